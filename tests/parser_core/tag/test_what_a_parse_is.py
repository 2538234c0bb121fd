import math

import pytest

from parser_core import limits
from parser_core.parsing import parse
from support.lexicons import FORMS, LEMMAS, TREES, lemma, tag_parser


def count(trees, sentence, lemmas="", forms="", axiom="s"):
    return parse(tag_parser(trees, lemmas, forms), sentence, axiom).count


def one_word(trees, features="", **fields):
    return count(trees, "w", lemma("w", "v", "f", **fields), f"w w [pos=v; {features}]")


@pytest.mark.parametrize(
    ("trees", "features", "expected"),
    [
        ("f: (s v<>[num=sg|pl])", "num=pl|du", 1),
        ("f: (s v<>[num=sg|pl])", "num=du", 0),
        ("f: (s v<>[num=Sg])", "num=sg", 0),
        ("f: (s v<>[f=p|q, g=r|s])", "f=p; g=r", 1),
        ("f: (s v<>[f=?X:p|q, g=?X])", "f=p; g=q", 0),
        ("f: (s v<>[agr=[num=sg]])", "num=pl", 1),
        ("f: (s v<>[agr=[num=sg]])", "agr=pl", 0),
        ("f: (s[agr=[num=sg], bot=[x=?Y]] v<>[top=[agr=[num=pl]], agr=[num=sg]])", "", 0),
        ("f: (s v<>[num=sg, top=[num=pl], bot=[num=pl]])", "num=pl", 1),
        ("f: (s v|n<>)", "", 1),
        ("f: (s n<>)", "", 0),
        ("f: (s np v<>)", "", 1),
        ("f: (s v<> _'[phon=e] _')", "", 1),
        ("f: (s v<> _'[lex=?X])", "", 0),
        ("f: (s v<> v<>)", "", 0),
        ("f: (s v<> p^@P)", "", 0),
        ("f: (s (v<> x))", "", 0),
        ("f: (s[top=[m=a], bot=[m=b]] v<>)", "", 0),
        ("f: (s v<>)\nf: (s v<>)", "", 2),
    ],
)
def test_one_word(trees, features, expected):
    assert one_word(trees, features) == expected


def test_a_filter_unifies_with_the_interface_and_passes_values_in():
    trees = "f: (s v<>) *= [p=+]\nf: (s v<>)\nf: (s v<>[n=?N]) *= [p=?N]"
    assert one_word(trees, filters="p=-") == 2
    assert one_word(trees, "n=+", filters="p=-") == 1


def test_an_equation_needs_its_node_and_anc_falls_back_on_the_anchor():
    assert one_word("f: (s v<>)", equations="X -> n=a") == 0
    assert one_word("f: (s v<>)", "n=b", equations="anc -> n=a") == 0
    assert one_word("f: (s@anc v<>)", "n=b", equations="anc -> n=a") == 1


def test_a_variable_of_a_lemma_is_shared_by_its_equations():
    trees = "f: (s@R[n=a] v<>)"
    assert one_word(trees, "n=b", equations="R -> n=?X anc -> n=?X") == 0
    assert one_word(trees, "n=b", equations="R -> n=?X anc -> n=?Y") == 1


def test_a_fixed_word_is_spelt_after_anchoring():
    trees, lemmas = "f: (s v<> p'[lex=?P]) *= [prep=?P]", lemma("w", "v", "f", filters="prep=on|at")
    found = [count(trees, f"w {word}", lemmas, "w w [pos=v]") for word in ("on", "at", "p")]
    assert found == [1, 1, 0]


def test_duplicate_entries_each_count():
    assert count(TREES, "John sleeps", LEMMAS + lemma("sleep", "v", "n0V"), FORMS * 2) == 8


def test_any_category_can_be_the_axiom():
    assert count(TREES, "John with Mary", LEMMAS, FORMS, axiom="np") == 1


def test_trees_without_an_anchor_are_used_only_if_none_has_one():
    assert count("g: (s w')", "w") == 1
    assert count("g: (s w')\nf: (s v<>)", "w", lemma("x", "v", "f"), "x x [pos=v]") == 0


def test_a_substituted_tree_covers_a_token():
    assert count("a: (s w' t!)\nb: (t _')", "w") == 0


def test_a_tree_that_covers_nothing_gives_infinitely_many_parses_unless_features_stop_it():
    assert count("a: (s w')\nb: (s s*)", "w") == math.inf
    assert count("a: (s w')\nb: (s[bot=[n=1]] s*[n=0])", "w") == 2


def test_counts_are_exact_and_parses_lazy_at_any_size():
    analysis = parse(tag_parser(TREES, LEMMAS, FORMS), "John loves Mary" + " with Mary" * 40, "s")
    assert analysis.count == math.comb(82, 41) // 42
    assert analysis.replay(analysis.count - 1).derived_tree.brackets().count("with") == 40


@pytest.mark.parametrize("limit", [{"memory": 0.001}, {"sentence_length": 2}])
def test_a_limit_gives_no_count(limit):
    limits.adopt(limits.Limits(**limit))
    analysis = parse(tag_parser(TREES, LEMMAS, FORMS), "John loves Mary", "s")
    assert analysis.count is None
    assert [problem.code for problem in analysis.problems] == ["limit"]


def test_features_that_grow_without_end_stop_at_a_limit():
    assert count("a: (s w')\nb: (s[bot=[n=[next=?X]]] s*[n=?X])\nc: (s[n=0] x')", "w") is None


def test_the_polarity_filter_drops_trees_that_cannot_balance():
    parser = tag_parser(TREES, LEMMAS + lemma("sleep", "v", "n0Vn1"), FORMS)
    clauses = [
        len(parser.recognize(["John", "sleeps"], "s", polarity=on).conversion.rcg.clauses)
        for on in (True, False)
    ]
    assert clauses[0] < clauses[1]

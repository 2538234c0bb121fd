import math

import pytest

import treewright
from parser_core.parsing import parse
from parser_core.tag.derivation import derivation_tree
from support.lexicons import lemma, tag_parser
from support.suites import read_cases


def argument(case, more=""):
    return f"(vp[bot=[mode=?M{case}]] np!@{case}[top=[case={case}{more}]] vp*[top=[mode=?M{case}]])"


TREES = f"""
name: (np/na[case=?C,num=?N] n<>/na[case=?C,num=?N])
clause: (s/na c<>/na vp![top=[mode=fin]])
intransitive: (vp[bot=[mode=fin]] v<>/na[num=?N]) + {argument("nom", ",num=?N")}
infinitive: (vp[bot=[mode=inf]] v<>/na) + {argument("acc")}
control: (vp[bot=[mode=fin]] vp*[top=[mode=inf]] v<>/na[num=?N]) + {argument("nom", ",num=?N")}
ordering: (vp[bot=[mode=inf]] vp*[top=[mode=inf]] v<>/na) + {argument("dat")}
island: (vp[bot=[mode=fin]] vp![top=[mode=inf]] v<>/na) + {argument("nom")}
"""
NOUNS = {
    "er": "case=nom; num=sg",
    "wir": "case=nom; num=pl",
    "ihn": "case=acc",
    "ihm": "case=dat",
    "mir": "case=dat",
}
VERBS = {
    "lacht": "intransitive",
    "sehen": "infinitive",
    "will": "control",
    "helfen": "ordering",
    "raten": "ordering",
    "leugnet": "island",
}
LEMMAS = lemma("weil", "c", "clause") + "".join(lemma(word, "n", "name") for word in NOUNS)
LEMMAS += "".join(lemma(word, "v", family) for word, family in VERBS.items())
FORMS = "weil weil [pos=c]\n" + "".join(f"{w} {w} [pos=n; {f}]\n" for w, f in NOUNS.items())
FORMS += "".join(f"{word} {word} [pos=v; num=sg]\n" for word in VERBS)


def analyse(sentence, trees="", lemmas="", forms="", **options):
    return parse(
        tag_parser(TREES + trees, LEMMAS + lemmas, FORMS + forms), sentence, "s", **options
    )


def heads(analysis, rank):
    """For each noun, the token of the verb whose argument it is."""
    found, nodes = {}, [derivation_tree(analysis.replay(rank).root)]
    for node in nodes:
        nodes += node.children
        if node.head is not None:
            assert node.token is None
            found[next(c.token for c in node.children if c.operation == "subst")] = node.head
    return tuple(head for _, head in sorted(found.items()))


def test_an_argument_reaches_its_head_through_root_adjunctions():
    analysis = analyse("weil ihn er sehen will")
    assert (analysis.count, heads(analysis, 0)) == (1, (3, 4))


def test_giving_an_argument_to_another_use_of_its_tuple_is_another_parse():
    for verbs in ("helfen helfen", "helfen raten"):
        analysis = analyse(f"weil ihn ihm mir er sehen {verbs} will")
        assert analysis.count == 2
        assert {heads(analysis, rank) for rank in range(2)} == {(5, 6, 7, 8), (5, 7, 6, 8)}


def test_many_verbs_are_counted_without_listing():
    sentence = f"weil ihn {'ihm mir ' * 6}er sehen {'helfen raten ' * 6}will"
    assert analyse(sentence).count == math.factorial(12)


def test_variables_are_shared_across_a_tuple():
    (problem,) = analyse("weil wir ihn sehen will").problems
    assert (problem.code, problem.feature, problem.tokens) == ("feature-clash", "num", (1, 4))
    assert "the argument tree" in problem.clash.where


def test_an_equation_holds_for_the_argument_of_its_own_word_only():
    picky = lemma("folgen", "v", "ordering", equations="dat -> top.num = pl")
    lemmas = picky + lemma("uns", "n", "name") + lemma("dir", "n", "name")
    forms = "folgen folgen [pos=v]\nuns uns [pos=n; num=pl]\ndir dir [pos=n; case=dat; num=sg]\n"
    analysis = analyse("weil ihn uns dir er sehen helfen folgen will", "", lemmas, forms)
    assert (analysis.count, heads(analysis, 0)) == (1, (5, 7, 6, 8))


@pytest.mark.parametrize(
    ("sentence", "tokens", "message"),
    [
        ("weil er sehen will", (2,), "'sehen' lacks an argument: an np with case=acc"),
        ("weil ihn ihn er sehen will", (2,), "the argument 'ihn' has no head"),
        ("weil ihm er lacht", (1,), "the argument 'ihm' has no head"),
        ("weil ihn er sehen leugnet", (1, 3), "the argument 'ihn' cannot reach its head 'sehen'"),
    ],
)
def test_faults_of_arguments_are_explained(sentence, tokens, message):
    analysis = analyse(sentence)
    (problem,) = [each for each in analysis.problems if each.severity == "error"]
    assert (analysis.count, problem.code) == (0, "no-derivation")
    assert problem.message.startswith(message)
    assert problem.tokens == tokens


@pytest.mark.parametrize(
    ("bound", "count", "said"),
    [(0, 1, ["warning"]), (1, 2, []), (5, 2, [])],
)
def test_a_bound_says_what_it_cuts_off(bound, count, said):
    analysis = analyse("weil er ihn sehen will", max_pending=bound)
    assert (analysis.count, [p.severity for p in analysis.problems]) == (count, said)
    assert all("cuts 1 of 2 parses off" in problem.message for problem in analysis.problems)


def test_a_bound_that_leaves_no_parse_is_the_explanation():
    analysis = analyse("weil ihn er sehen will", max_pending=0)
    assert (analysis.count, [(p.code, p.severity) for p in analysis.problems]) == (
        0,
        [("limit", "error")],
    )


def test_tuples_without_any_word_reach_a_limit_unless_they_are_bounded():
    parser = tag_parser("word: (s a')\nidle: (s s*) + (s s*)")
    assert parse(parser, "a", "s").count is None
    assert parse(parser, "a", "s", max_pending=1).count == math.inf


def test_a_word_of_an_unusable_tuple_is_told_why():
    (problem,) = parse(tag_parser("word: (s a')\nbad: (s b') + (s a')"), "b", "s").problems
    assert problem.message.endswith("that has no foot")


def test_the_scrambling_suite(grammars):
    folder = grammars / "german-scrambling"
    project = treewright.load(folder)
    for sentence, axiom, count in read_cases(folder / "sentences.suite"):
        result = project.parse(sentence, axiom)
        assert (result.count, bool(result.problems)) == (count, count == 0), sentence

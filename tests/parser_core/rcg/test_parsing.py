import math

import pytest

from parser_core.problems import TreewrightError
from parser_core.rcg import binarising, chart, top_down
from parser_core.rcg.derivations import derived_tree
from parser_core.rcg.parser import RangeParser
from parser_core.rcg.reading import read_rcg

FIGURE_5 = """S(X Y Z) -> A(X, Y) B(Z); A(a X, a Y) -> A(X, Y); A(a X, a Y) -> B(X) B(Y)
B(ε) -> ε; B(b) -> ε; A(ε, ε) -> ε"""
DOUBLING = "S(a X) -> S(X) S(X); S(a) -> ε"


def parser_of(text, **options):
    grammar = read_rcg(text.replace(";", "\n"), "g.rcg")
    assert not grammar.problems
    return RangeParser(grammar, **options)


def clauses(tree):
    return " ".join([tree.instance.rule.name, *map(clauses, tree.children)])


@pytest.mark.parametrize("indexed", [True, False])
def test_figure_5_of_the_tulipa_paper(indexed):
    parser = parser_of(FIGURE_5, indexed=indexed)
    analysis = parser.parse("a a b", "S")
    assert analysis.count == 3
    trees = [parser.tree(analysis, rank) for rank in range(3)]
    assert {clauses(tree): tree.instance.bindings["Z"] for tree in trees} == {
        "C0 C1 C5 C4": (2, 3),
        "C0 C2 C3 C3 C4": (2, 3),
        "C0 C2 C3 C4 C3": (3, 3),
    }


def test_figure_6_of_the_tulipa_paper():
    parser = parser_of("P(a X Y d Z) -> ε; Letters(b c e f) -> ε")
    forest = parser.forest(parser.parse("a b c d e f", "P"))
    assert [instance.bindings for instance, _ in forest.edges] == [
        {"X": (1, cut), "Y": (cut, 3), "Z": (4, 6)} for cut in (1, 2, 3)
    ]


@pytest.mark.parametrize(
    ("text", "sentence", "count"),
    [
        ("S(X) -> A(X) B(X); A(a) -> ε; B(b) -> ε", "b", 0),
        ("S(X Y) -> A(Y, X); A(a, b) -> ε", "b a", 1),
        ("S(a) -> ε; S(a) -> ε", "a", 2),
        ("S(X) -> E(ε); E(ε) -> ε; A(a) -> ε", "a a", 3),
        ("S(X) -> A(a); A(X) -> ε; B(b) -> ε", "a b a", 2),
        ("S(X) -> A(Y); A(a X) -> ε", "a a", 3),
        ("S(X Y) -> A(X, Y); A(X, X) -> ε; B(a) -> ε", "a a", 0),
        ("S(X Y Z) -> A(X Y) A(Y Z); A(a a) -> ε", "a a a", 1),
        ("S(X) -> S(X); S(a) -> ε", "a", math.inf),
        ("S(X) -> S(X) B(X); S(a) -> ε; B(b) -> ε", "a", 1),
        ("S(X) -> A(X) A(X); A(X) -> S(X); A(a) -> ε", "a", math.inf),
        ("S(a X) -> S(X) E(X); S(ε) -> ε; E(X) -> ε", "a " * 500, 1),
    ],
)
def test_counts(text, sentence, count):
    assert parser_of(text).parse(sentence, "S").count == count


def test_boundaries_follow_from_lengths_and_words(monkeypatch):
    monkeypatch.setattr(top_down, "MAX_STEPS", 30)
    parser = parser_of("S(U V W X Y) -> A(U) A(V) B(W) A(Y) A(Y); A(a a) -> ε; B(X b) -> ε")
    assert parser.parse("a " * 100 + "b " + "a " * 100, "S").count == 1


def test_the_chart_builds_no_item_beside_a_word_that_cannot_be_there(monkeypatch):
    monkeypatch.setattr(chart, "MAX_EDGES", 1000)
    parser = parser_of("S(X Y Z) -> A(X, Y, Z); A(a X, b Y, c Z) -> A(X, Y, Z); A(a, b, c) -> ε")
    assert parser.parse("a " * 50 + "b " * 50 + "c " * 50, "S").count == 1


def test_too_many_orders_are_parsed_top_down(monkeypatch):
    monkeypatch.setattr(binarising, "MAX_REORDERED", 0)
    parser = parser_of("S(X Y) -> A(Y, X); A(a, b) -> ε")
    assert (parser.method("S").name, parser.parse("b a", "S").count) == ("top-down", 1)


@pytest.mark.parametrize(
    ("text", "length", "reason"),
    [
        ("S(U V W X Y Z) -> ε; A(a) -> ε", 40, "10,000 steps"),
        (f"{DOUBLING}; S(a) -> ε", 40, "4,000 digits"),
        (DOUBLING, 501, "500 tokens"),
    ],
)
def test_limits(monkeypatch, text, length, reason):
    monkeypatch.setattr(top_down, "MAX_STEPS", 10_000)
    analysis = parser_of(text).parse("a " * length, "S")
    (problem,) = analysis.problems
    assert (analysis.count, problem.code) == (None, "limit")
    assert reason in problem.message


def test_the_first_parse_is_found_though_every_word_is_on_a_cycle():
    parser = parser_of("S(X) -> A(X); A(X) -> S(X); A(a X) -> S(X); A(a) -> ε")
    analysis = parser.parse("a " * 500, "S")
    brackets = derived_tree(parser.tree(analysis, 0), analysis.tokens).brackets()
    assert (analysis.count, brackets.count("(")) == (math.inf, 1000)


def test_a_derivation_of_exponential_size_is_cut_short(monkeypatch):
    monkeypatch.setattr(top_down, "MAX_SHOWN_CLAUSES", 100)
    parser = parser_of(DOUBLING)
    analysis = parser.parse("a " * 60, "S")
    assert analysis.count == 1
    assert "…" in derived_tree(parser.tree(analysis, 0), analysis.tokens).brackets()


@pytest.mark.parametrize(
    ("text", "sentence", "told"),
    [
        ("S(a X b) -> S(X); S(c) -> ε", "b c", "no S starts with 'b' (only 'a' or 'c')"),
        ("S(a X b) -> S(X); S(c) -> ε", "a b", "'b' never follows 'a'"),
        ("S(a X b) -> S(X); S(c) -> ε", "a c b b", "the largest piece: 'a c b' is S"),
        ("S(X b) -> A(X) A(X); A(a a) -> ε", "a a", "'a a' is A, while the axiom is S"),
        ("S(X a) -> A(X) A(X); A(a a) -> ε", "a", "every S has at least 3 words"),
        ("S(a X) -> B(X)", "a", "nothing defines 'B'"),
        ("S(a) -> ε", "", "the empty sentence is no S"),
    ],
)
def test_explanations(text, sentence, told):
    (problem,) = parser_of(text).parse(sentence, "S").problems
    assert problem.code == "no-derivation"
    assert told in problem.message
    assert problem.related


@pytest.mark.parametrize(("axiom", "told"), [("A", "has 2 arguments"), ("s", "did you mean 'S'")])
def test_a_bad_axiom(axiom, told):
    with pytest.raises(TreewrightError, match=told):
        parser_of(FIGURE_5).parse("a a", axiom)

from collections import Counter
from itertools import product
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from parser_core.forest import Ranking, nodes_below
from parser_core.rcg.derivations import derived_tree
from parser_core.rcg.parser import RangeParser
from parser_core.rcg.reading import read_cfg
from tests.support.range_brute_force import (
    WORDS,
    count_cfg,
    count_rcg,
    random_cfg,
    random_rcg,
    random_simple_rcg,
)

randoms = st.integers(0, 2**32).map(Random)


def sentences(parser, longest):
    words = [word for word in WORDS if word in parser.terminals]
    return [list(each) for n in range(longest + 1) for each in product(words, repeat=n)]


def deriving(make):
    """Half of all random grammars derive nothing; a second try leaves a quarter."""
    parser = RangeParser(make())
    found = any(parser.parse(each, "S", explain=False).count for each in sentences(parser, 2))
    return parser if found else RangeParser(make())


def some(parser, longest, random):
    """One that parses, if any does, and any one."""
    every = sentences(parser, longest)
    parsed = [each for each in every if parser.parse(each, "S", explain=False).count]
    return [random.choice(parsed or every), random.choice(every)]


def spelt(tree, ranges):
    assert tree.instance.ranges == ranges
    below = zip(tree.children, tree.instance.body_ranges, strict=True)
    return tree.instance.rule.number, tree.instance.points, *(spelt(*each) for each in below)


def first_trees(parser, analysis):
    ranks = range(min(analysis.count, 8))
    trees = {spelt(parser.tree(analysis, n), ((0, len(analysis.tokens)),)) for n in ranks}
    assert len(trees) == len(ranks)
    return trees


def edges(root):
    return Counter(
        (node.predicate, node.ranges, instance.rule.number, instance.points)
        for node in nodes_below(root)
        for instance, _ in node.edges
    )


@given(randoms)
def test_any_rcg(random):
    parser = deriving(lambda: random_rcg(random))
    for tokens in some(parser, random.choice([2, 2, 3]), random):
        analysis = parser.parse(tokens, "S")
        assert analysis.count == count_rcg(parser.grammar, tokens)
        first_trees(parser, analysis)


@given(randoms)
def test_a_simple_rcg(random):
    parser = deriving(lambda: random_simple_rcg(random, 3))
    for tokens in some(parser, random.choice([2, 2, 3]), random):
        assert parser.parse(tokens, "S").count == count_rcg(parser.grammar, tokens)


@given(randoms)
def test_both_methods_give_one_forest(random):
    grammar = random_simple_rcg(random, 6)
    chart, top_down = RangeParser(grammar), RangeParser(grammar, indexed=False)
    assert (chart.method("S").name, top_down.method("S").name) == ("indexed chart", "top-down")
    for tokens in sentences(chart, 4):
        ours, theirs = (each.parse(tokens, "S", explain=False) for each in (chart, top_down))
        assert ours.count == theirs.count
        if ours.count:
            assert edges(chart.forest(ours)) == edges(top_down.forest(theirs))
            assert Ranking(chart.forest(ours)).count == ours.count
            assert first_trees(chart, ours) == first_trees(top_down, theirs) or ours.count > 8


@given(randoms)
def test_a_cfg(random):
    rules = random_cfg(random)
    text = "\n".join(["# nonterm S A B", *(f"{head} -> {' '.join(body)}" for head, body in rules)])
    parser = RangeParser(read_cfg(text, "g.cfg"))
    for tokens in some(parser, 4, random):
        analysis = parser.parse(tokens, "S")
        assert analysis.count == count_cfg(rules, tokens)
        if analysis.count:
            brackets = derived_tree(parser.tree(analysis, 0), tokens).brackets()
            assert [word for word in brackets.replace(")", "").split() if word[0] != "("] == tokens

import random
from itertools import islice, product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from parser_core.generation import sampling
from parser_core.generation.ranges import RangeGenerator
from parser_core.generation.seeds import lexicon_trees
from parser_core.generation.trees import TreeGenerator
from parser_core.parsing import nested_forest, parse
from parser_core.problems import TreewrightError
from parser_core.rcg.parser import RangeParser
from parser_core.tag.sharing import shared_forest
from support import brute_force, random_tuples
from support.lexicons import tag_parser
from support.range_brute_force import count_rcg, random_rcg, random_simple_rcg

LONGEST = 4
SEEDS = st.integers(0, 2**32)
FEWER = settings(max_examples=settings().max_examples // 3)


def shortest_first(sentences):
    return sorted(set(sentences), key=lambda words: (len(words), words))


def random_parser(seed, tuples, anchored):
    kind = random_tuples.RandomTuples if tuples else brute_force.RandomTag
    grammar = kind(random.Random(seed), anchored)
    return grammar, tag_parser(grammar.notation, grammar.lemmas, grammar.forms)


@FEWER
@given(SEEDS, st.booleans(), st.booleans())
def test_the_language_of_trees(seed, tuples, anchored):
    grammar, parser = random_parser(seed, tuples, anchored)
    try:
        if tuples:
            expected = [words for words, _ in random_tuples.count_parses(grammar, LONGEST)]
        else:
            expected = brute_force.count_parses(grammar, LONGEST, most=1500)
    except brute_force.TooManyError:
        assume(False)
    assert list(TreeGenerator(parser.selector, "s").sentences(LONGEST)) == shortest_first(expected)


@FEWER
@given(SEEDS, st.booleans(), st.booleans())
def test_draws_parse_and_examples_use_their_tree(seed, tuples, anchored):
    _, parser = random_parser(seed, tuples, anchored)
    generator, chance = TreeGenerator(parser.selector, "s"), random.Random(seed)
    for words in filter(None, {generator.draw(chance, 5) for _ in range(15)}):
        assert len(words) <= 5
        assert parse(parser, words, "s").count
    for tree in islice((t for t in lexicon_trees(parser.selector) if not t.head), 4):
        if words := generator.example(generator.seeds_of([tree]), 4):
            rules = shared_forest(nested_forest(parser, parse(parser, words, "s"))).rules
            assert (tree.schema.name, tree.word) in {(rule.name, rule.word) for rule in rules}


@settings(max_examples=settings().max_examples // 5)
@given(SEEDS, st.booleans())
def test_the_language_of_an_rcg(seed, simple):
    chance = random.Random(seed)
    grammar = random_simple_rcg(chance, 3) if simple else random_rcg(chance)
    parser = RangeParser(grammar)
    try:
        generator = RangeGenerator(parser, grammar.start)
    except TreewrightError:
        assume(False)
    strings = (w for size in range(4) for w in product(sorted(parser.terminals), repeat=size))
    expected = [words for words in strings if count_rcg(grammar, list(words))]
    assert list(generator.sentences(3)) == expected
    assert {generator.draw(chance, 3) for _ in range(20)} <= {None, *expected}


@pytest.mark.parametrize("tuples", [False, True])
def test_a_sample_goes_on_until_it_has_the_whole_language(tuples, monkeypatch):
    monkeypatch.setattr(sampling, "PATIENCE", 5)
    sizes = []
    for seed in range(8):
        generator = TreeGenerator(random_parser(seed, tuples, True)[1].selector, "s")
        drawn = list(sampling.sample(generator, seed, 3))
        assert sorted(drawn) == sorted(generator.sentences(3))
        assert drawn == list(sampling.sample(generator, seed, 3))
        sizes.append(len(drawn))
    assert max(sizes) > 5

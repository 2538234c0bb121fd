import random
from itertools import islice, product

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from parser_core.factorised.splitting import split
from parser_core.generation import sampling, stock, trees
from parser_core.generation.seeds import lexicon_trees
from parser_core.generation.trees import TreeGenerator
from parser_core.grammar import Grammar
from parser_core.parsing import parse
from parser_core.problems import LimitError
from parser_core.tag.parser import TagParser
from parser_core.tag.selection import Selector, Templates
from support.lexicons import lexicon
from support.random_factorised import WORDS, RandomGrammar

LONGEST = 3
SEEDS = st.integers(0, 2**32)
FEWER = settings(max_examples=settings().max_examples // 5)


def random_parser(seed):
    sample = RandomGrammar(random.Random(seed), exclusive=seed % 2)
    grammar = Grammar.of(tree for schema in sample.schemata() for tree in split(schema))
    grammar.by_hypertags = True  # So the parts of a tree whose anchor is optional are used too.
    return TagParser(Selector(Templates(grammar), lexicon(sample.lemmas, sample.forms)))


def accepted(parser):
    strings = (words for size in range(LONGEST + 1) for words in product(WORDS, repeat=size))
    return [words for words in strings if parse(parser, words, "s", explain=False).count]


@FEWER
@given(SEEDS)
def test_the_language_is_what_parses(seed):
    parser = random_parser(seed)
    assert list(TreeGenerator(parser.selector, "s").sentences(LONGEST)) == accepted(parser)


@FEWER
@given(SEEDS)
@example(178978)  # A tree that covers no word must not be substituted.
def test_draws_and_examples_parse(seed):
    parser, chance = random_parser(seed), random.Random(seed)
    generator = TreeGenerator(parser.selector, "s")
    found = {generator.draw(chance, 4) for _ in range(10)}
    for tree in islice(lexicon_trees(parser.selector), 2):
        found.add(generator.example(generator.seeds_of([tree]), 4))
    for words in found - {None}:
        assert len(words) <= 4
        assert parse(parser, words, "s", explain=False).count


def test_a_sample_from_few_plain_trees_at_a_time_ends_with_the_whole_language(monkeypatch):
    monkeypatch.setattr(sampling, "PATIENCE", 10)
    monkeypatch.setattr(trees, "PLAIN_TREES", (2,))
    monkeypatch.setattr(trees, "DRAWS_PER_POOL", 3)
    sizes = []
    for seed in range(8):
        parser = random_parser(seed)
        generator = TreeGenerator(parser.selector, "s")
        drawn = list(sampling.sample(generator, seed, LONGEST))
        assert sorted(drawn) == sorted(accepted(parser))
        assert drawn == list(sampling.sample(generator, seed, LONGEST))
        sizes.append(len(drawn))
    assert max(sizes) > 5


def test_past_the_limit_the_shorter_sentences_have_been_given(monkeypatch):
    monkeypatch.setattr(stock, "MAX_PLAIN_TREES", 8)
    parser = random_parser(4)
    found, whole = [], accepted(parser)
    with pytest.raises(LimitError, match="more than 8 plain"):
        found += TreeGenerator(parser.selector, "s").sentences(LONGEST)
    assert found == [words for words in whole if len(words) <= len(found[-1])] != whole

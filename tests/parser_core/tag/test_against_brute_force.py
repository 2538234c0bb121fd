import random
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from parser_core.parsing import parse
from support.brute_force import WORDS, RandomTag, TooManyError, count_parses
from support.lexicons import tag_parser

LONGEST = 4
SENTENCES = [words for size in range(1, LONGEST + 1) for words in product(WORDS, repeat=size)]
SEEDS = st.integers(0, 2**32)
FEWER = settings(max_examples=settings().max_examples // 3)


def sample(seed, anchored=True):
    tag = RandomTag(random.Random(seed), anchored)
    try:
        expected = count_parses(tag, LONGEST, most=1500)
    except TooManyError:
        expected = None
    return tag_parser(tag.notation, tag.lemmas, tag.forms), expected


def counts(parser, polarity):
    found = {
        words: parse(parser, " ".join(words), "s", polarity=polarity, explain=False).count
        for words in SENTENCES
    }
    return {words: count for words, count in found.items() if count != 0}


@given(SEEDS)
def test_counts_with_and_without_the_polarity_filter(seed):
    parser, expected = sample(seed)
    assume(expected is not None)
    assert counts(parser, polarity=True) == expected
    assert counts(parser, polarity=False) == expected


@FEWER
@given(SEEDS)
def test_counts_without_anchors(seed):
    parser, expected = sample(seed, anchored=False)
    assume(expected is not None)
    assert counts(parser, polarity=True) == expected


@FEWER
@given(SEEDS, st.booleans())
def test_each_parse_spells_the_sentence_and_replays_without_a_clash(seed, anchored):
    parser, expected = sample(seed, anchored)
    assume(expected)
    for words, count in sorted(expected.items())[-4:]:
        analysis = parse(parser, " ".join(words), "s")
        replays = [analysis.replay(rank) for rank in range(min(count, 25))]
        assert len({signature(replay.root) for replay in replays}) == len(replays)
        for replay in replays:
            assert not replay.conflicts
            assert leaves(replay.derived_tree) == list(enumerate(words))


def signature(use):
    parts = tuple((node, signature(child)) for node, child in use.attached.items())
    return use.tree, tuple(use.tokens.items()), parts


def leaves(node):
    own = [(node.token, node.label)] if node.is_word and node.label else []
    return own + [leaf for child in node.children for leaf in leaves(child)]


@FEWER
@given(SEEDS, st.booleans())
def test_every_failure_is_explained(seed, anchored):
    tag = RandomTag(random.Random(seed), anchored)
    parser = tag_parser(tag.notation, tag.lemmas, tag.forms)
    for words in random.Random(seed).sample(SENTENCES, 12):
        analysis = parse(parser, " ".join(words), "s")
        assert bool(analysis.problems) == (analysis.count == 0)
        assert all(problem.severity == "error" for problem in analysis.problems[:1])
        for problem in analysis.problems:
            assert problem.tokens or problem.clash
            if problem.clash:
                first, second = problem.clash.values
                assert first.value != second.value
                assert problem.clash.path[0].span == first.span


@pytest.mark.parametrize("anchored", [True, False])
def test_the_random_grammars_are_not_trivial(anchored):
    counted = [sample(seed, anchored)[1] for seed in range(40)]
    assert sum(bool(each) and max(each.values()) > 1 for each in counted) >= 8

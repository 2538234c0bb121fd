import random
from collections import Counter
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from parser_core.parsing import parse
from support.brute_force import WORDS, TooManyError
from support.lexicons import tag_parser
from support.random_tuples import RandomTuples, count_parses

LONGEST = 4
SENTENCES = [words for size in range(1, LONGEST + 1) for words in product(WORDS, repeat=size)]
SEEDS = st.integers(0, 2**32)
FEWER = settings(max_examples=settings().max_examples // 3)


def sample(seed, anchored=True):
    grammar = RandomTuples(random.Random(seed), anchored)
    try:
        expected = count_parses(grammar, LONGEST)
    except TooManyError:
        expected = None
    return tag_parser(grammar.notation, grammar.lemmas, grammar.forms), expected


def within(expected, bound=99):
    counts = Counter()
    for (words, rank), count in expected.items():
        counts[words] += count * (rank <= bound)
    return +counts


@FEWER
@given(SEEDS, st.booleans(), st.booleans())
def test_counts(seed, anchored, polarity):
    parser, expected = sample(seed, anchored)
    assume(expected is not None)
    found = {w: parse(parser, w, "s", polarity=polarity, explain=False).count for w in SENTENCES}
    assert {words: count for words, count in found.items() if count != 0} == within(expected)


@FEWER
@given(SEEDS, st.booleans())
def test_a_bound_keeps_the_parses_of_its_rank_and_says_if_it_loses_any(seed, anchored):
    parser, expected = sample(seed, anchored)
    assume(expected)
    for bound in (0, 1):
        for words, total in within(expected).items():
            analysis = parse(parser, words, "s", max_pending=bound)
            assert analysis.count == within(expected, bound)[words]
            assert [p.code for p in analysis.problems] == ["limit"] * (analysis.count < total)


@FEWER
@given(SEEDS, st.booleans())
def test_parses_differ_and_replay_without_a_clash(seed, anchored):
    parser, expected = sample(seed, anchored)
    assume(expected)
    for words, count in within(expected).most_common(3):
        analysis = parse(parser, words, "s")
        replays = [analysis.replay(rank) for rank in range(min(count, 25))]
        assert len({signature(replay.root) for replay in replays}) == len(replays)
        for replay in replays:
            assert not replay.conflicts
            uses = replay.root.bottom_up()
            claimed = [argument for use in uses for argument in use.arguments]
            assert Counter(claimed) == Counter(use for use in uses if use.tree.head)
            assert all(use.tree.head is use.head.tree for use in claimed)


def signature(use):
    parts = tuple((node, signature(child)) for node, child in use.attached.items())
    return use.tree, tuple(use.tokens.items()), use.head and use.head.main_token, parts


@FEWER
@given(SEEDS, st.booleans())
def test_every_failure_is_explained(seed, anchored):
    grammar = RandomTuples(random.Random(seed), anchored)
    parser = tag_parser(grammar.notation, grammar.lemmas, grammar.forms)
    for words in random.Random(seed).sample(SENTENCES, 8):
        analysis = parse(parser, words, "s")
        assert bool(analysis.problems) == (analysis.count == 0)
        assert all(problem.severity == "error" for problem in analysis.problems[:1])


@pytest.mark.parametrize("anchored", [True, False])
def test_the_random_grammars_have_pending_arguments(anchored):
    counted = [sample(seed, anchored)[1] for seed in range(30)]
    assert sum(any(rank > 0 for _, rank in each or ()) for each in counted) >= 6

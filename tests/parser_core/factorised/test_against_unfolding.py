import random
from collections import Counter
from itertools import chain, product

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from parser_core.factorised.splitting import split
from parser_core.factorised.unfolding import Unfolding
from parser_core.grammar import Grammar
from parser_core.parsing import parse
from parser_core.tag.parser import TagParser
from parser_core.tag.selection import Selector, Templates
from parser_core.tag.sharing import shared_forest
from support.lexicons import lexicon, tag_parser
from support.random_factorised import WORDS, RandomGrammar, TooManyError

LONGEST = 3
MOST_LISTED = 12
SENTENCES = [words for size in range(1, LONGEST + 1) for words in product(WORDS, repeat=size)]
SEEDS = st.integers(0, 2**32)
FEWER = settings(max_examples=settings().max_examples // 3)


def parser_of(sample, schemata):
    return TagParser(
        Selector(Templates(Grammar.of(schemata)), lexicon(sample.lemmas, sample.forms))
    )


def factorised(sample):
    return parser_of(sample, [tree for schema in sample.schemata() for tree in split(schema)])


def unfolded(sample):
    try:
        families = sample.unfolded(LONGEST, most=150)
    except TooManyError:
        assume(False)
    return tag_parser("\n".join(chain(*families)), sample.lemmas, sample.forms)


def language(parser):
    """Each sentence with its count, and its derived trees if they are few."""
    found = {}
    for words in SENTENCES:
        analysis = parse(parser, words, "s", explain=False)
        if count := analysis.count:
            replays = [analysis.replay(rank) for rank in range(count * (count <= MOST_LISTED))]
            assert not any(replay.conflicts for replay in replays)
            found[words] = count, Counter(replay.derived_tree.brackets() for replay in replays)
    return found


@FEWER
@given(SEEDS)
def test_the_parses_are_those_of_the_unfolded_grammar(seed):
    sample = RandomGrammar(random.Random(seed))
    assert language(unfolded(sample)) == language(factorised(sample))


@FEWER
@given(SEEDS)
def test_ways_that_overlap_give_the_same_derived_trees(seed):
    sample = RandomGrammar(random.Random(seed), exclusive=False)
    theirs, ours = language(unfolded(sample)), language(factorised(sample))
    assert ours.keys() == theirs.keys()
    for words, (count, trees) in theirs.items():
        assert ours[words][0] <= count
        assert not trees or ours[words][1].keys() == trees.keys()


@FEWER
@given(SEEDS, st.booleans())
def test_our_own_unfolding_has_the_same_parses(seed, exclusive):
    sample = RandomGrammar(random.Random(seed), exclusive)
    trees = [tree for schema in sample.schemata() for tree in split(schema)]
    unfoldings = [Unfolding.of_schema(tree, LONGEST) for tree in trees if not tree.defect]
    assume(sum(each.count for each in unfoldings) < 200)
    plain = [each.schema(rank) for each in unfoldings for rank in range(each.count)]
    assert not any(tree.is_factorised or tree.assumptions for tree in plain)
    assert language(parser_of(sample, plain)) == language(factorised(sample))


@FEWER
@given(SEEDS)
def test_every_failure_is_explained_and_every_forest_can_be_read(seed):
    sample = RandomGrammar(random.Random(seed))
    parser = factorised(sample)
    for words in random.Random(seed).sample(SENTENCES, 12):
        analysis = parse(parser, words, "s")
        assert bool(analysis.problems) == (analysis.count == 0)
        if analysis.ranking:
            assert shared_forest(analysis.ranking.root).start
        elif parser.recognize(words, "s").spanning(0, len(words)):
            assert analysis.problems[0].clash


def test_the_random_grammars_are_not_trivial():
    found = [language(factorised(RandomGrammar(random.Random(seed)))) for seed in range(20)]
    assert sum(any(count > 1 for count, _ in each.values()) for each in found) >= 8

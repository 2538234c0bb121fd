"""Whatever can be had of a parse can be had with factorised trees, anchored or not."""

import math
import random
from functools import cache
from itertools import chain, product

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from parser_core.factorised.splitting import split
from parser_core.grammar import Grammar
from parser_core.lattices.lattice import Lattice
from parser_core.rcg.parser import RangeParser
from parser_core.rcg.reading import read_rcg
from parser_core.rcg.writing import write_rcg
from parser_core.tag.parser import TagParser
from parser_core.tag.selection import Selector, Templates
from parser_core.tag.steps import Stepper
from support import trees
from support.lexicons import lexicon
from support.random_factorised import WORDS, RandomGrammar, TooManyError
from treewright.editing.differences import differences
from treewright.formalisms.recording import STILL_DERIVED
from treewright.formalisms.tree_names import outline_of
from treewright.formalisms.trees import TreeFormalism

LONGEST = 3
SENTENCES = [" ".join(words) for n in range(LONGEST + 1) for words in product(WORDS, repeat=n)]
SEEDS = st.integers(0, 2**32)
FEWER = settings(max_examples=settings().max_examples // 6)


def sample_of(seed):
    """In half of them one tree has lost its anchor, so that it may be empty, or go in circles."""
    sample = RandomGrammar(random.Random(seed))
    for node in sample.roots[1 + seed // 2 % 2].walk() if seed % 2 else ():
        if node.mark == "<>":
            node.mark = ""
    return sample


def formalism_of(sample, grammar=None):
    grammar = grammar or Grammar.of(t for schema in sample.schemata() for t in split(schema))
    grammar.by_hypertags = True
    words = lexicon(sample.lemmas, sample.forms)
    return TreeFormalism(TagParser(Selector(Templates(grammar), words)))


def analyse(formalism, sentence, *, explain=False, lattice=False):
    return formalism.analyse(sentence, "s", explain=explain, max_pending=None, lattice=lattice)


def parsed(seed, most=4):
    formalism = formalism_of(sample_of(seed))
    found = [each for each in (analyse(formalism, s) for s in SENTENCES[1:]) if each.count]
    return formalism, random.Random(seed).sample(found, min(most, len(found)))


@FEWER
@given(SEEDS)
def test_trees_without_an_anchor_count_as_their_unfolding_does(seed):
    sample = sample_of(seed | 1)
    try:
        plain = trees.grammar("\n".join(chain(*sample.unfolded(LONGEST, most=60))))
    except TooManyError:
        assume(False)
    ours, theirs = formalism_of(sample), formalism_of(sample, plain)
    for sentence in SENTENCES:
        assert analyse(ours, sentence).count == analyse(theirs, sentence).count


def test_some_of_the_counts_are_infinite():
    counts = {each.count for seed in range(1, 24, 2) for each in parsed(seed)[1]}
    assert math.inf in counts
    assert len(counts) > 2


@FEWER
@given(SEEDS)
def test_the_forest_has_all_parses_and_the_rcg_accepts_the_sentence(seed):
    formalism, analyses = parsed(seed)
    for analysis in analyses:
        rcg = read_rcg(write_rcg(formalism.rcg(analysis)), "a.rcg")
        assert RangeParser(rcg).parse(analysis.tokens, rcg.start, explain=False).count
        forest = formalism.shared_forest(analysis)
        assert analysis.count == math.inf or trees_in(forest) == analysis.count


def trees_in(forest):
    @cache
    def count(rule):
        alternatives = forest.rules[rule].alternatives
        return sum(math.prod(sum(map(count, s.rules)) for s in each) for each in alternatives)

    return sum(map(count, forest.start))


@FEWER
@given(SEEDS)
def test_parses_have_dependencies_and_steps_and_differ(seed):
    formalism, analyses = parsed(seed)
    for analysis in analyses:
        tokens = list(analysis.tokens)
        found = [formalism.derivation(analysis, n) for n in range(int(min(3, analysis.count)))]
        for each in found:
            assert [arc.token for arc in each.dependencies] == list(range(len(tokens)))
            stepper = Stepper(each.steps, tokens)
            assert not stepper.stage(stepper.count - 1).conflicts
        for each in found[1:]:
            if each.derived_tree.brackets() != found[0].derived_tree.brackets():
                assert differences(each.steps, found[0].steps, tokens)


@FEWER
@given(SEEDS)
def test_a_recorded_parse_is_built_again_from_its_outline(seed):
    formalism, analyses = parsed(seed)
    for analysis in analyses:
        outline = outline_of(formalism.derivation(analysis, int(min(5, analysis.count)) - 1).steps)
        assert formalism.recorder.why_lost(analysis, outline)[0].code == STILL_DERIVED
        assert formalism.recorder.packed(analysis).uses


@FEWER
@given(SEEDS)
def test_a_lattice_has_the_parses_of_its_paths_and_any_failure_a_cause_and_a_cover(seed):
    formalism = formalism_of(sample_of(seed))
    paths = [analyse(formalism, " ".join(w), explain=True) for w in product("ab", "bc", "ca")]
    whole = analyse(formalism, "(a|b) (b|c) (c|a)", explain=True, lattice=True)
    assert whole.count == sum(each.count for each in paths)
    for each in (each for each in paths if each.count == 0):
        assert each.problems[0].severity == "error"
        for start, end, piece in formalism.cover(each, Lattice.of(each.tokens)).constituents:
            assert not piece.replay.conflicts
            used = sorted(t for use in piece.steps.bottom_up() for t in use.all_tokens)
            assert used == list(range(start, end))

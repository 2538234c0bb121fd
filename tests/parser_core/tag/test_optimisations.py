"""Stacks and the left-corner filter change no parse. Here they are on for short sentences too."""

import random
from collections import Counter
from itertools import product
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from parser_core.dependencies import dependencies_of
from parser_core.factorised.splitting import split
from parser_core.forest import Ranking
from parser_core.grammar import Grammar
from parser_core.parsing import nested_forest, parse
from parser_core.tag import parser as tag
from parser_core.tag import stacking, tracing
from parser_core.tag.anchoring import add_tree
from parser_core.tag.derivation import derivation_at
from parser_core.tag.replay import Replay
from parser_core.tag.selection import Selector, Templates
from parser_core.walks import fold
from support.brute_force import WORDS, RandomTag
from support.lexicons import lexicon, tag_parser
from support.random_factorised import RandomGrammar

SEEDS = st.integers(0, 2**32)
FEWER = settings(max_examples=settings().max_examples // 4)
SENTENCES = [words for size in range(1, 5) for words in product(WORDS, repeat=size)]
MODIFIERS = """
    noun: (s[bot=[n=p]] a')
    left: (s[bot=[n=?N]] a' s*[top=[n=?N]])
    right: (s[bot=[n=q]] s* a' s!)
"""


def signature(root):
    def build(use, parts):
        addresses = use.tree.schema.addresses
        tokens = sorted((addresses[node], token) for node, token in use.tokens.items())
        sites = [addresses[node] for node in use.attached]
        return use.tree.schema.name, tuple(tokens), tuple(zip(sites, parts, strict=True))

    return fold(root, lambda use: use.parts(), build)


def derivations(ranking):
    if ranking is None or ranking.count > 30:
        return ranking and ranking.count
    return Counter(signature(derivation_at(ranking, rank)) for rank in range(ranking.count))


def assert_same_parses(parser, sentences):
    plain = [parse(parser, words, "s", explain=False) for words in sentences]
    with patch.object(stacking, "LEAST_PAIRS", 0), patch.object(tag, "CORNERS_FROM", 0):
        for words, expected in zip(sentences, plain, strict=True):
            found = parse(parser, words, "s", explain=False)
            assert derivations(found.ranking) == derivations(expected.ranking)


@FEWER
@given(SEEDS)
def test_random_modifiers(seed):
    chance = random.Random(seed)

    def node(mark=""):
        top, bottom = chance.choices(("", "f=p", "f=q", "f=?X"), (3, 1, 1, 3), k=2)
        return f"{chance.choice(('s', 's', 's', 's|t'))}{mark}[top=[{top}],bot=[{bottom}]]"

    shapes = ("a' {}", "{} a'", "b' {}", "{} b' s!", "a' {} b'", "(s b' {})")
    trees = [f"noun: ({node()} a')"] + [
        f"modifier: ({node(chance.choice(('', '', '', '/na')))} {shape.format(node('*'))})"
        for shape in chance.sample(shapes, 4)
    ]
    sentences = [words for size in range(2, 6) for words in product("ab", repeat=size)]
    assert_same_parses(tag_parser("\n".join(trees), "", ""), chance.sample(sentences, 20))


@settings(max_examples=settings().max_examples // 10)
@given(SEEDS, st.booleans())
def test_random_trees(seed, anchored):
    sample = RandomTag(random.Random(seed), anchored)
    assert_same_parses(tag_parser(sample.notation, sample.lemmas, sample.forms), SENTENCES)


def factorised_parser(seed):
    sample = RandomGrammar(random.Random(seed))
    grammar = Grammar.of(tree for schema in sample.schemata() for tree in split(schema))
    return tag.TagParser(Selector(Templates(grammar), lexicon(sample.lemmas, sample.forms)))


@FEWER
@given(SEEDS)
def test_random_factorised_trees(seed):
    assert_same_parses(factorised_parser(seed), SENTENCES[:39])


def test_the_exported_forest_is_nested():
    parser = tag_parser(MODIFIERS, "", "")
    analysis = parse(parser, "a " * 4, "s")
    assert parser.recognize(analysis.tokens, "s").conversion.stacks
    nested = Ranking(nested_forest(parser, analysis))
    assert analysis.count == 4  # Three left trees, or a right one with a left one at three sites.
    assert derivations(nested) == derivations(analysis.ranking)


def test_left_and_right_modifiers_make_a_cubic_chart():
    parser = tag_parser(MODIFIERS, "", "")
    small, large = (parser.recognize(["a"] * size, "s").chart.edges for size in (20, 40))
    assert large < 2**3 * small


def test_corners_keep_useless_items_out():
    parser = tag_parser("noun: (s a')\nleft: (s a' s*)", "", "")
    filtered = parser.recognize(["a"] * 30, "s").chart.edges
    with patch.object(tag, "CORNERS_FROM", 31):
        assert filtered < parser.recognize(["a"] * 30, "s").chart.edges / 2


@FEWER
@given(SEEDS, st.booleans())
def test_evident_categories_are_those_that_unification_gives(seed, anchored):
    sample = RandomTag(random.Random(seed), anchored)
    assert_same_without_shortcuts(tag_parser(sample.notation, sample.lemmas, sample.forms))


@FEWER
@given(SEEDS)
def test_evident_categories_of_factorised_trees(seed):
    assert_same_without_shortcuts(factorised_parser(seed))


def assert_same_without_shortcuts(parser):
    def told(words):
        analysis = parse(parser, words, "s")
        replays = map(analysis.replay, range(min(analysis.count or 0, 3)))
        parses = [(r.bare_tree, dependencies_of(r), r.derived_tree) for r in replays]
        return analysis.problems, parses

    quick = list(map(told, SENTENCES[:20]))
    with (
        patch.object(Replay, "evident_category", lambda *_: None),
        patch.object(tracing, "_add_tree", add_tree),
    ):
        assert list(map(told, SENTENCES[:20])) == quick


def test_a_parse_is_shown_without_unifying_it_again():
    replay = parse(tag_parser(MODIFIERS, "", ""), "a a", "s").replay(0)
    with patch.object(tracing.Trace, "__init__", side_effect=AssertionError):
        assert replay.bare_tree.brackets() == "(s a (s a))"
        assert (replay.semantics, len(dependencies_of(replay))) == ((), 2)

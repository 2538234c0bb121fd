"""Lattices, multi-word forms and covers, held against parsing one plain sentence at a time."""

import re
from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parser_core.generation.trees import TreeGenerator
from parser_core.lattices.notation import lattice_of, read_items
from parser_core.parsing import parse
from parser_core.rcg.parser import RangeParser
from support.brute_force import RandomTag
from support.lexicons import tag_parser
from support.random_tuples import RandomTuples
from support.range_brute_force import random_rcg, random_simple_rcg
from treewright.formalisms.ranges import RangeFormalism
from treewright.formalisms.trees import TreeFormalism
from treewright.output.json_format import parse_json
from treewright.results import Result

randoms = st.integers(0, 2**32).map(Random)
FEWER = settings(max_examples=settings().max_examples // 10)
KINDS = ["tag", "unanchored", "tuples", "simple rcg", "any rcg"]


def random_lattice(random, words, depth=2):
    """The notation, and what it spells."""
    text, paths = "", {()}
    for _ in range(random.choice([0, 1, 1, 2]) if depth < 2 else random.randint(1, 3)):
        if depth and random.random() < 0.35 * depth + 0.1:
            parts = [random_lattice(random, words, depth - 1) for _ in range(random.randint(1, 3))]
            written = f"({'|'.join(own for own, _ in parts)})"
            options = set().union(*(own for _, own in parts))
        else:
            written = random.choice(words)
            options = {(written,)}
        text, paths = f"{text} {written}", {a + b for a in paths for b in options}
    return text, paths


def small_lattice(random, words):
    while True:
        text, paths = random_lattice(random, words)
        if 1 < len(paths) <= 12 and max(map(len, paths)) <= 4:
            return text, paths


class Sample:
    def __init__(self, kind, random):
        self.kind = kind
        if kind.endswith("rcg"):
            rules = random_rcg(random) if kind == "any rcg" else random_simple_rcg(random, 4)
            self.formalism, self.axiom, self.words = RangeFormalism(RangeParser(rules)), "S", "ab"
        else:
            tag = (RandomTuples if kind == "tuples" else RandomTag)(random, kind != "unanchored")
            self.formalism = TreeFormalism(tag_parser(tag.notation, tag.lemmas, tag.forms))
            self.axiom, self.words = "s", "abc"

    def parse(self, text, axiom=None, *, explain=False, lattice=False, partial=False):
        analysis = self.formalism.analyse(
            text, axiom or self.axiom, explain=explain, max_pending=None, lattice=lattice
        )
        return Result(text, analysis, self.formalism, partial=partial)

    def categories(self):
        if self.axiom == "S":
            return {rule.head[0] for rule in self.formalism.parser.rules if rule.head[1] == 1}
        selector = self.formalism.parser.selector
        templates = (
            t for name in selector.grammar.families for t in selector.templates.of_family(name)
        )
        return {
            "s",
            *(cat for t in templates for own in t.categories.values() for cat in own or ()),
        }


def described(parses):
    return Counter(repr((each.tokens, parse_json(each, 0))) for each in parses)


@given(randoms)
def test_the_notation_spells_each_path_once(random):
    text, paths = random_lattice(random, "ab")
    lattice = lattice_of(read_items(text), lambda word: [word])
    assert sorted(lattice.paths()) == sorted(paths)
    assert (lattice.path_count, lattice.longest) == (len(paths), max(map(len, paths)))
    assert all(arc.start < arc.end for arc in lattice.arcs)


def compare_with_paths(sample, random):
    """Gives the number of paths that parse."""
    text, paths = small_lattice(random, [*sample.words * 4, "x"])
    each = [sample.parse(" ".join(path)) for path in paths]
    whole = sample.parse(text, lattice=True, explain=True)
    if any(result.count is None for result in each):
        return 0
    assert whole.count == sum(result.count for result in each)
    assert tuple(whole.tokens) in paths
    assert any(problem.severity == "error" for problem in whole.problems) == (not whole)
    if whole.count <= 20:
        assert described(whole.parses) == described(p for result in each for p in result.parses)
    else:
        assert all(tuple(parse.tokens) in paths for parse in whole.parses[:3])
    return sum(map(bool, each))


@pytest.mark.parametrize("kind", KINDS)
@FEWER
@given(randoms)
def test_a_lattice_has_the_parses_of_its_paths(kind, random):
    sample = Sample(kind, random)
    for _ in range(3):
        compare_with_paths(sample, random)


@pytest.mark.parametrize("kind", KINDS)
def test_some_random_lattices_have_several_paths_that_parse(kind):
    assert any(compare_with_paths(Sample(kind, Random(n)), Random(n)) > 1 for n in range(100))


@pytest.mark.parametrize("kind", KINDS[:4])
@FEWER
@given(randoms)
def test_a_cover_is_minimal(kind, random):
    sample = Sample(kind, random)
    categories = sample.categories()

    @cache
    def is_constituent(words):
        counts = [sample.parse(" ".join(words), category).count for category in categories]
        return None if None in counts else any(counts)

    def costs(words):
        """Of every cover: its gaps and its constituents."""
        if not words:
            return [(0, 0)]
        ends = [n for n in range(1, len(words) + 1) if is_constituent(words[:n])]
        found = [(gaps, number + 1) for n in ends for gaps, number in costs(words[n:])]
        return found + [(gaps + 1, number) for gaps, number in costs(words[1:])]

    words = [*sample.words * 3, "x"]
    sentence = tuple(random.choices(words, k=5))
    for text, paths in [(" ".join(sentence), {sentence}), small_lattice(random, words)]:
        result = sample.parse(text, lattice=len(paths) > 1, partial=True)
        if result.count != 0 or any(problem.code == "limit" for problem in result.problems):
            assert result.partial is None
            continue
        cover = result.partial
        best = min(cost for path in paths if path for cost in costs(path))
        assert (len(cover.gaps), len(cover.constituents)) == best
        assert tuple(cover.tokens) in paths
        for each in cover.constituents:
            assert is_constituent(tuple(cover.tokens[each.start : each.end]))
            assert (
                sorted(leaves(each.derived_tree))
                == [*enumerate(cover.tokens)][each.start : each.end]
            )


def leaves(node):
    own = [(node.token, node.label)] if node.is_word and node.label else []
    return own + [leaf for child in node.children for leaf in leaves(child)]


def segmentations(words):
    """With 'd' for any of the occurrences of 'a b'."""
    if not words:
        return [()]
    joined = [("d", *rest) for rest in segmentations(words[2:])] if words[:2] == ("a", "b") else []
    return joined + [(words[0], *rest) for rest in segmentations(words[1:])]


@pytest.mark.parametrize("make", [RandomTag, RandomTuples])
@settings(max_examples=settings().max_examples // 20)
@given(randoms)
def test_a_multi_word_form_counts_as_one_word_would(make, random):
    tag = make(random, True)
    ours, plain = (
        tag_parser(tag.notation, tag.lemmas, tag.forms + re.sub("(?m)^. ", f"{form} ", tag.forms))
        for form in ('"a b"', "d")
    )

    def expected(words):
        return sum(parse(plain, each, "s", explain=False).count for each in segmentations(words))

    short = [words for size in (1, 2, 3) for words in product("abc", repeat=size)]
    for words in [*short, tuple("abab"), tuple("cabc")]:
        assert parse(ours, words, "s", explain=False).count == expected(words)
    text, paths = small_lattice(random, "aabbc")
    whole = TreeFormalism(ours).analyse(text, "s", explain=True, max_pending=None, lattice=True)
    assert whole.count == sum(map(expected, paths))
    generated = list(TreeGenerator(ours.selector, "s").sentences(3))
    assert sorted(generated) == sorted(filter(expected, short))

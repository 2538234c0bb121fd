"""Generation under selectional restrictions.

The complete search tests them in its states. The search for one sentence knows only of features,
so what it finds is parsed.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from random import Random

from parser_core.forest import ForestNode, labels_below
from parser_core.furcation.parser import FurcationParser
from parser_core.generation.language import Language
from parser_core.generation.realisation import Fact, realising_starts
from parser_core.generation.seeds import lexicon_trees
from parser_core.generation.stock import Stock
from parser_core.generation.trees import TreeGenerator
from parser_core.problems import LimitError
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.states import State

MAX_CANDIDATES = 200
"""Sentences that may have a tree only in a derivation that loses."""


class FurcationGenerator(TreeGenerator):
    def __init__(self, parser: FurcationParser, axiom: str) -> None:
        super().__init__(parser.selector, axiom)
        self._parser = parser
        self._states = self._sensed = parser.new_states(tolerant=False)

    def draw(self, random: Random, longest: int) -> tuple[str, ...] | None:
        sentence = super().draw(random, longest)
        return sentence if sentence and self._parses(sentence) else None

    def example(self, seeds: Stock, longest: int) -> tuple[str, ...] | None:
        """Its preferred parses use one of the trees."""
        own = seeds.up_to(longest, longest)
        wanted = {(seed.tree.schema, word) for seed in own for word in seed.anchors}

        def shows(sentence: tuple[str, ...]) -> bool:
            trees = labels_below(self._parses(sentence))
            return any((t.schema, t.word) in wanted for t in trees if isinstance(t, ElementaryTree))

        if (first := super().example(seeds, longest)) and shows(first):
            return first
        marked = [*(replace(seed, covers=1) for seed in own), *self._stock.up_to(longest, longest)]
        sentences = Language(marked, self._states, self._axiom, longest, 1).sentences()
        with suppress(LimitError):
            return next(filter(shows, islice(sentences, MAX_CANDIDATES if seeds else 0)), None)
        return None

    def realising(self, facts: Sequence[Fact]) -> Stock:
        def starts(tree: ElementaryTree) -> Iterator[tuple[State, int]]:
            for state, covers in realising_starts(tree, self._states, facts):
                if start := self._sensed.with_sense(tree, (state, 0)):
                    yield start[0], covers

        return Stock(lexicon_trees(self._selector), starts)

    def _parses(self, sentence: Sequence[str]) -> ForestNode | None:
        recognition = self._parser.recognize(sentence, self._axiom, quiet=True)
        goal = recognition.goal()
        return goal and self._parser.unify(recognition, goal, self._axiom)

"""Generation from a tree grammar."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from random import Random

from parser_core.generation.language import Language
from parser_core.generation.realisation import Fact, realising_seeds
from parser_core.generation.search import Search
from parser_core.generation.seeds import Seed, lexicon_trees, seeds_of
from parser_core.tag.selection import ElementaryTree, Selector
from parser_core.tag.states import States


class TreeGenerator:
    def __init__(self, selector: Selector, axiom: str) -> None:
        self._selector = selector
        self._axiom = axiom
        self._hierarchy = selector.lexicon.meanings.hierarchy
        self._states = States(self._hierarchy, tolerant=False)

    @cached_property
    def _seeds(self) -> list[Seed]:
        return self.seeds_of(lexicon_trees(self._selector))

    @cached_property
    def _search(self) -> Search:
        return Search(self._seeds, self._hierarchy, self._axiom)

    def seeds_of(self, trees: Iterable[ElementaryTree]) -> list[Seed]:
        return seeds_of(trees, self._states)

    def sentences(self, longest: int) -> Iterator[tuple[str, ...]]:
        return Language(self._seeds, self._states, self._axiom, longest).sentences()

    def draw(self, random: Random, longest: int) -> tuple[str, ...] | None:
        return self._search.draw(random, longest)

    def example(self, seeds: Sequence[Seed], longest: int) -> tuple[str, ...] | None:
        return self._search.example(seeds, longest)

    def realising(self, facts: Sequence[Fact]) -> list[Seed]:
        return realising_seeds(self._selector, self._states, facts)

    def realisations(
        self, seeds: Sequence[Seed], facts: Sequence[Fact], longest: int
    ) -> Iterator[tuple[str, ...]]:
        everything = (1 << len(facts)) - 1
        return Language(seeds, self._states, self._axiom, longest, everything).sentences()

"""Generation from a tree grammar."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from random import Random

from parser_core.generation.language import Language
from parser_core.generation.realisation import Fact, realising_seeds
from parser_core.generation.search import Search
from parser_core.generation.seeds import lexicon_trees
from parser_core.generation.stock import Stock
from parser_core.tag.selection import ElementaryTree, Selector
from parser_core.tag.states import States

PLAIN_TREES = (200, 1_000, 4_000)
"""How many of the plain trees that factorised ones stand for a search has, at each attempt."""
DRAWS_PER_POOL = 200
"""After so many draws, a sample goes on with other plain trees."""


class TreeGenerator:
    def __init__(self, selector: Selector, axiom: str) -> None:
        self._selector = selector
        self._axiom = axiom
        self._hierarchy = selector.lexicon.meanings.hierarchy
        self._states = States(self._hierarchy, tolerant=False)
        self._searches: dict[tuple[int, int], tuple[Search, bool]] = {}
        self._pool: tuple[Random, int, int, Search] | None = None

    @cached_property
    def _stock(self) -> Stock:
        return self.seeds_of(lexicon_trees(self._selector))

    def _search(self, longest: int, most: int) -> tuple[Search, bool]:
        """With whether it has all the trees."""
        if (longest, most) not in self._searches:
            seeds, is_all = self._stock.some(longest, most)
            self._searches[longest, most] = Search(seeds, self._hierarchy, self._axiom), is_all
        return self._searches[longest, most]

    def seeds_of(self, trees: Iterable[ElementaryTree]) -> Stock:
        return Stock(trees, lambda tree: filter(None, [self._states.start(tree)]))

    def sentences(self, longest: int) -> Iterator[tuple[str, ...]]:
        return self._language(self._stock, longest, 0)

    def _language(self, stock: Stock, longest: int, literals: int) -> Iterator[tuple[str, ...]]:
        """Factorised trees are unfolded one length at a time, so short sentences come at once."""
        for size in range(longest + 1):
            is_last = not stock.has_more(size, longest)
            end = longest if is_last else size
            seeds = stock.up_to(end, longest)
            yield from Language(seeds, self._states, self._axiom, end, literals).sentences(size)
            if is_last:
                return

    def draw(self, random: Random, longest: int) -> tuple[str, ...] | None:
        search, is_all = self._search(longest, PLAIN_TREES[0])
        if not is_all:
            owner, length, draws, search = self._pool or (None, 0, 0, search)
            if (owner, length) != (random, longest) or draws == DRAWS_PER_POOL:
                seeds, _ = self._stock.some(longest, PLAIN_TREES[0], random)
                search, draws = Search(seeds, self._hierarchy, self._axiom), 0
            self._pool = random, longest, draws + 1, search
        return search.draw(random, longest)

    def example(self, seeds: Stock, longest: int) -> tuple[str, ...] | None:
        for most in PLAIN_TREES if seeds else ():
            (search, has_all), (own, is_all) = (
                self._search(longest, most),
                seeds.some(longest, most),
            )
            words = search.example(own, longest)
            if words is not None or (has_all and is_all):
                return words
        return None

    def realising(self, facts: Sequence[Fact]) -> Stock:
        return realising_seeds(self._selector, self._states, facts)

    def realisations(
        self, seeds: Stock, facts: Sequence[Fact], longest: int
    ) -> Iterator[tuple[str, ...]]:
        return self._language(seeds, longest, (1 << len(facts)) - 1)

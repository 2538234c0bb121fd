"""The seeds of some trees. A factorised one is unfolded only as far as sentences need it."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from math import gcd
from random import Random
from typing import TYPE_CHECKING

from parser_core.generation.seeds import Seed, Start, grouped, is_phrase
from parser_core.problems import LimitError
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.states import State

if TYPE_CHECKING:
    from parser_core.factorised.sizes import Sizes

MAX_PLAIN_TREES = 30_000
MAX_ROUNDS = 200

Starts = Callable[[ElementaryTree], Iterable[tuple[State, int]]]
"""The states that a tree can start in, each with the literals that it then expresses."""


class _Folded:
    """Factorised trees that differ only in the word of their anchor."""

    def __init__(self, tree: ElementaryTree, starts: Starts) -> None:
        self.tree = tree
        self.words: dict[str, None] = {}
        self._starts = starts
        self._sizes: dict[int, Sizes] = {}
        self._plain: dict[tuple[int, int, int], list[Start]] = {}

    def sizes(self, longest: int) -> "Sizes":
        if longest not in self._sizes:
            from parser_core.factorised.sizes import Sizes

            self._sizes[longest] = Sizes(self.tree, min(longest, MAX_ROUNDS))
        return self._sizes[longest]

    def plain(self, longest: int, size: int, number: int) -> list[Start]:
        """Neighbouring ranks differ in one corner only, so the numbers are spread over them."""
        key, sizes = (longest, size, number), self.sizes(longest)
        if key not in self._plain:
            count = sizes.count(size)
            stride = count * 5 // 8 or 1
            while gcd(stride, count) > 1:
                stride += 1
            tree = self.tree.variant(sizes.way(size, number * stride % count))
            self._plain[key] = [Start(tree, *each, self.words) for each in self._starts(tree)]
        return self._plain[key]


class Stock:
    def __init__(self, trees: Iterable[ElementaryTree], starts: Starts) -> None:
        self.covers = 0
        """The literals that some tree expresses, as bits."""
        self._plain: list[Start] = []
        folded: dict[Hashable, _Folded] = {}
        for tree in trees:
            found, shape, words = tuple(starts(tree)), tree.shape, [tree.word] if tree.word else []
            for _, covers in found:
                self.covers |= covers
            if not shape.template.expression:
                self._plain += [Start(tree, *each, words) for each in found]
            elif found:
                key = shape.template, found, (*shape.words.values(),), (*filter(is_phrase, words),)
                group = folded.setdefault(key, _Folded(tree, starts))
                group.words.update(dict.fromkeys(words))
        self._folded = list(folded.values())

    def __bool__(self) -> bool:
        return bool(self._plain or self._folded)

    def has_more(self, size: int, longest: int) -> bool:
        """Whether `up_to` may give more for a larger size."""
        return size < longest and any(each.sizes(longest).largest > size for each in self._folded)

    def up_to(self, size: int, longest: int) -> list[Seed]:
        """At least all that a sentence of that size can have."""
        if size > MAX_ROUNDS and self.has_more(MAX_ROUNDS - 1, longest):
            raise LimitError(f"a star is unfolded to at most {MAX_ROUNDS} rounds")
        cells = self._cells(size, longest)
        if sum(count for *_, count in cells) > MAX_PLAIN_TREES:
            raise LimitError(
                f"for those of {size} words, the factorised trees stand for more than "
                f"{MAX_PLAIN_TREES:,} plain ones"
            )
        return self._seeds(longest, ((f, own, n) for f, own, count in cells for n in range(count)))

    def some(
        self, longest: int, most: int, random: Random | None = None
    ) -> tuple[list[Seed], bool]:
        """With about `most` unfolded trees, the small ones first, and whether these are all.

        With `random`, as many again are drawn from the rest.
        """
        cells = self._cells(min(longest, MAX_ROUNDS), longest)
        smallest = {folded: size for folded, size, _ in reversed(cells)}
        total, level = sum(count for *_, count in cells), 0
        quotas: Sequence[int] = [0] * len(cells)
        while sum(quotas) < min(most, total):
            quotas = [min(n, (1 << level) >> (size - smallest[f])) for f, size, n in cells]
            level += 1
        picks = [
            (f, size, n) for (f, size, _), q in zip(cells, quotas, strict=True) for n in range(q)
        ]
        is_all = len(picks) == total
        if random and not is_all:
            picks += [
                (f, size, random.randrange(n)) for f, size, n in random.choices(cells, k=most)
            ]
        return self._seeds(longest, picks), is_all

    def _cells(self, size: int, longest: int) -> list[tuple[_Folded, int, int]]:
        """How many plain trees of each size each group has."""
        return [
            (folded, own, count)
            for folded in self._folded
            for own in range(min(size, folded.sizes(longest).largest) + 1)
            if (count := folded.sizes(longest).count(own))
        ]

    def _seeds(self, longest: int, picks: Iterable[tuple[_Folded, int, int]]) -> list[Seed]:
        unfolded = [start for folded, *which in picks for start in folded.plain(longest, *which)]
        return grouped([*self._plain, *unfolded])

"""The left-corner filter of the chart, and its mirror image.

An item is only of use if a derivation can have it after the word that precedes it, and before the
word that follows it. Most useless items fail this.
"""

from collections.abc import Hashable, Iterable, Iterator

from parser_core.lattices.lattice import Lattice
from parser_core.rcg.approximation import ANY, EDGE, Approximation, Rewriting
from parser_core.rcg.chart import Places
from parser_core.rcg.clauses import Clause, Rcg


def approximation_of(rcg: Rcg) -> Approximation:
    def rewritings() -> Iterator[Rewriting]:
        for clause in rcg.clauses:
            if clause.head not in rcg.users:
                yield from _rewritings(clause)
        for head, parts in rcg.mixtures.items():
            yield ("mixture", head), []
            for argument in (0, 1):
                yield (head, argument), [("mixture", head)]
                for part in parts:
                    yield ("mixture", head), [("mixture", head), (part, argument)]

    return Approximation(rewritings())


def _rewritings(clause: Clause) -> Iterator[Rewriting]:
    if not clause.body:
        yield (clause.head, 0), [] if clause.word is None else [clause.word]
        yield (clause.head, 1), []
    for number, pieces in enumerate(clause.pattern):
        parts: list[Hashable] = [(clause.body[part], argument) for part, argument in pieces]
        yield (clause.head, number), parts


class Corners:
    def __init__(self, words: Approximation, roots: Iterable[int], *, whole: bool) -> None:
        """The roots are wanted over the `whole` sentence, or else anywhere."""
        self._words = words
        self._neighbours = words.neighbours([(root, 0) for root in roots], EDGE if whole else ANY)

    def places(self, lattice: Lattice) -> Places:
        before, after = [0] * (lattice.end + 1), [0] * (lattice.end + 1)
        before[0] = after[-1] = EDGE
        for start, end, word, _ in lattice.arcs:
            before[end] |= (bit := self._words.bit(word))
            after[start] |= bit
        known: dict[tuple[int, int], list[bool]] = {}

        def allowed(side: int, words: int) -> list[bool]:
            if (side, words) not in known:
                known[side, words] = [bool(bit & words) for bit in (before, after)[side]]
            return known[side, words]

        def places(predicate: int, argument: int) -> list[list[bool]]:
            return [allowed(n, self._neighbours[n][predicate, argument]) for n in (0, 1)]

        return places

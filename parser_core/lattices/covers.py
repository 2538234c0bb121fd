"""The best cover of a sentence or a lattice by constituents."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from parser_core.lattices.lattice import Lattice

_Derivation = TypeVar("_Derivation")


class Cover(NamedTuple, Generic[_Derivation]):
    tokens: Sequence[str]
    """Of the path that is covered."""
    constituents: Sequence[tuple[int, int, _Derivation]]
    """From left to right, each with its start and end among these tokens."""

    @property
    def gaps(self) -> list[int]:
        covered = {n for start, end, _ in self.constituents for n in range(start, end)}
        return [n for n in range(len(self.tokens)) if n not in covered]


class _Choice(NamedTuple):
    """How to go on from a state, and what it costs up to the end."""

    gaps: int
    constituents: int
    end: int
    skipped: str | None


def best_cover(
    lattice: Lattice,
    spans: Iterable[tuple[int, int]],
    build: Callable[[int, int, int], tuple[_Derivation, Sequence[str]]],
) -> Cover[_Derivation]:
    """With the fewest gaps, then the fewest constituents, then the longest from the left.

    `spans` are the pairs of states that a constituent lies between. `build` gets such a pair and
    the number of tokens before it, and gives the constituent with its tokens.
    """
    ends = defaultdict(list)
    for start, end in sorted(spans, reverse=True):
        ends[start].append(end)
    best = {lattice.end: _Choice(0, 0, lattice.end, None)}
    for state in reversed(range(lattice.end)):
        options = [_Choice(best[e].gaps, best[e].constituents + 1, e, None) for e in ends[state]]
        options += [
            _Choice(best[step.end].gaps + 1, best[step.end].constituents, step.end, step.word)
            for step in lattice.leaving[state]
        ]
        best[state] = min(options, key=lambda option: option[:2])

    tokens: list[str] = []
    constituents, state = [], 0
    while state != lattice.end:
        choice = best[state]
        if choice.skipped is None:
            derivation, own = build(state, choice.end, len(tokens))
            constituents.append((len(tokens), len(tokens) + len(own), derivation))
            tokens += own
        else:
            tokens.append(choice.skipped)
        state = choice.end
    return Cover(tokens, constituents)

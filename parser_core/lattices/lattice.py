"""What the chart reads: words on the arcs of an acyclic automaton. A sentence is one path."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple


class Arc(NamedTuple):
    start: int
    end: int
    word: str
    tokens: tuple[str, ...]
    """The word itself, or for a multi-word form the tokens that it spans."""


class Lattice:
    """States ascend along every arc, from 0 to `end`. No two paths have the same tokens."""

    def __init__(
        self, steps: Sequence[Arc], has_empty_path: bool, phrases: Sequence[Arc] = ()
    ) -> None:
        self.steps = steps
        """The arcs of single tokens, in the order of their starts."""
        self.phrases = phrases
        """The multi-word forms. Each runs beside its tokens, and makes no path of its own."""
        self.arcs = sorted([*steps, *phrases], key=lambda arc: arc.start) if phrases else steps
        self.has_empty_path = has_empty_path
        self.end = max((arc.end for arc in steps), default=0)

    @classmethod
    def of(cls, tokens: Sequence[str]) -> "Lattice":
        return cls([Arc(n, n + 1, token, (token,)) for n, token in enumerate(tokens)], not tokens)

    @cached_property
    def words(self) -> list[str]:
        return list(dict.fromkeys(arc.word for arc in self.arcs))

    @cached_property
    def leaving(self) -> list[list[Arc]]:
        """The steps from each state."""
        arcs: list[list[Arc]] = [[] for _ in range(self.end + 1)]
        for arc in self.steps:
            arcs[arc.start].append(arc)
        return arcs

    @cached_property
    def _by_place(self) -> dict[tuple[int, int, str], Arc]:
        return {(arc.start, arc.end, arc.word): arc for arc in self.arcs}

    def arc(self, start: int, end: int, word: str) -> Arc:
        return self._by_place[start, end, word]

    @cached_property
    def path_count(self) -> int:
        counts = [1] + [0] * self.end
        for arc in self.steps:
            counts[arc.end] += counts[arc.start]
        return counts[self.end] + self.has_empty_path if self.steps else 1

    @cached_property
    def longest(self) -> int:
        """The most tokens on a path."""
        lengths = [0] * (self.end + 1)
        for arc in self.steps:
            lengths[arc.end] = max(lengths[arc.end], lengths[arc.start] + 1)
        return lengths[self.end]

    def paths(self) -> Iterator[tuple[str, ...]]:
        """Earlier alternatives first, and the empty path last."""
        stack: list[tuple[int, tuple[str, ...]]] = [(0, ())] if self.steps else []
        while stack:
            state, tokens = stack.pop()
            if state == self.end:
                yield tokens
            stack += [(arc.end, (*tokens, arc.word)) for arc in reversed(self.leaving[state])]
        if self.has_empty_path:
            yield ()

    def steps_outside_phrases(self) -> list[Arc]:
        inside = {step for phrase in self.phrases for step in self._steps_of(phrase)}
        return [step for step in self.steps if step not in inside]

    def _steps_of(self, phrase: Arc) -> Iterable[Arc]:
        ways: list[tuple[int, tuple[Arc, ...]]] = [(phrase.start, ())]
        for token in phrase.tokens:
            ways = [
                (step.end, (*way, step))
                for state, way in ways
                for step in self.leaving[state]
                if step.word == token
            ]
        return (step for state, way in ways if state == phrase.end for step in way)

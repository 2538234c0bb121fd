"""The chart of Koller and Thater (2005): each set of fragments is solved once, and only counted."""

import math
from collections.abc import Generator, Iterator, Sequence

from parser_core.scope.splits import Budget, Split, Splitter

Goal = tuple[int, int, int]
"""A set of fragments, those of them that may be on top, and those that must be."""
Arrangement = dict[tuple[int, int] | None, list[int]]
"""The fragments in each hole, by its fragment and number. Under None are those at the top."""
_Choice = tuple[int, int, list[int], list[Goal]]
"""A split's number of readings, its top fragment, and the holes of its parts with their goals."""


class Chart:
    """With `plugging`, each hole takes exactly one fragment; without, solved forms are counted.

    With `any_one`, the search ends at the first reading, and the count is 1 or 0.
    """

    def __init__(
        self, splitter: Splitter, budget: Budget, *, plugging: bool, any_one: bool = False
    ) -> None:
        self._splitter = splitter
        self._plugging = plugging
        self._any_one = any_one
        self._counts: dict[tuple[int, int], int] = {}
        self._listed: dict[Goal, list[_Choice]] = {}
        everything = (1 << splitter.size) - 1
        groups = [everything] if plugging else splitter.components(everything, everything, budget)
        self._goals = [(group, splitter.tops(group), 0) for group in groups]
        self.count = 0 if splitter.is_contradictory else self._fill(budget)

    def _fill(self, budget: Budget) -> int:
        total = 1
        for first in self._goals:
            stack = [(first, self._solve(first, budget))]
            while stack:
                (group, _, pinned), solving = stack[-1]
                if goal := next(solving, None):
                    stack.append((goal, self._solve(goal, budget)))
                    continue
                stack.pop()
                # A solved form of the whole would give one of every subset.
                if not (self._counts[group, pinned] or pinned or self._plugging):
                    return 0
            total *= self._counts[first[0], 0]
        return total

    def _solve(self, goal: Goal, budget: Budget) -> Generator[Goal, None, None]:
        """Enters the goal's count, after yielding each goal that must be entered before."""
        counts, splitter, total = self._counts, self._splitter, 0
        for top, parts in self._splits(goal, budget):
            ways, pinned = 1, splitter.pinned[top]
            for _, part in parts:
                key = part, part & pinned
                if key not in counts:
                    yield self._below(goal, top, part)
                ways *= counts[key]
                if not ways:
                    break
            total += ways
            if total and self._any_one:
                break
        counts[goal[0], goal[2]] = total

    def _splits(self, goal: Goal, budget: Budget) -> Iterator[Split]:
        group, tops, pinned = goal
        if pinned:
            tops &= pinned if pinned.bit_count() == 1 else 0
        return self._splitter.splits(group, tops, self._plugging, budget)

    def _below(self, goal: Goal, top: int, part: int) -> Goal:
        return part, self._splitter.tops(part, goal[1], top), part & self._splitter.pinned[top]

    def arrangement(self, rank: int) -> Arrangement:
        """The reading of that rank, found without making any other."""
        arrangement: Arrangement = {}
        stack: list[tuple[tuple[int, int] | None, Goal, int]] = [
            (None, goal, share) for goal, share in self._shares(self._goals, rank)
        ]
        while stack:
            hole, goal, rank = stack.pop()
            for ways, top, holes, goals in self._choices(goal):
                if rank < ways:
                    arrangement.setdefault(hole, []).append(top)
                    for number, share in zip(holes, self._shares(goals, rank), strict=True):
                        stack.append(((top, number), *share))
                    break
                rank -= ways
        return arrangement

    def _choices(self, goal: Goal) -> list[_Choice]:
        """Counting keeps no splits. Those of a listed reading serve its neighbours too."""
        if goal not in self._listed:
            choices = []
            for top, parts in self._splits(goal, Budget(math.inf)):
                goals = [self._below(goal, top, part) for _, part in parts]
                # A part is not in the chart if one before it has no reading.
                if ways := math.prod(self._counts.get((each[0], each[2]), 0) for each in goals):
                    choices.append((ways, top, [hole for hole, _ in parts], goals))
            self._listed[goal] = choices
        return self._listed[goal]

    def _shares(self, goals: Sequence[Goal], rank: int) -> Iterator[tuple[Goal, int]]:
        for goal in goals:
            rank, share = divmod(rank, self._counts[goal[0], goal[2]])
            yield goal, share

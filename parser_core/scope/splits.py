"""The ways to put one fragment on top of a set of fragments, and the others in its holes.

This is the step of Bodirsky, Duchier, Niehren and Miele (2004): without the top fragment, the
set falls into connected parts, and each must go into one hole. In a normal graph, the constraints
name that hole. Where they leave a choice, every choice is a split, so the step is right for any
graph. Sets of fragments, and of a fragment's holes, are the bits of an integer.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from parser_core.problems import LimitError
from parser_core.scope.graph import Constraint, Fragments

Part = tuple[int, int]
"""A hole of the top fragment, and a set of fragments in it."""
Split = tuple[int, Sequence[Part]]

_SEARCHED_IN_A_STEP = 8
"""Looking at so many fragments costs about as much as the rest of a split."""


class Budget:
    def __init__(self, steps: float) -> None:
        self._left = steps

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise LimitError


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


class Splitter:
    """The constraints, as each fragment sees them."""

    def __init__(self, fragments: Fragments, constraints: Sequence[Constraint]) -> None:
        self.size = size = len(fragments.roots)
        self._hole_counts = [len(holes) for holes in fragments.holes]
        self._neighbours = [0] * size
        self._above = [0] * size
        self._demands: list[dict[int, int]] = [{} for _ in range(size)]
        """For a set of a fragment's holes, the fragments that can only be in one of those."""
        self.pinned = [0] * size
        """The fragments that are either above this one, or directly in one of its holes."""
        self.is_contradictory = False
        """Whether a constraint fails within one fragment."""
        filled = set()
        for upper, lower in fragments.edges(constraints):
            high, low = fragments.positions[upper], fragments.positions[lower]
            if high.fragment == low.fragment:
                self.is_contradictory |= low.nodes.start not in high.nodes
                continue
            self._demand(high.fragment, high.holes, low.fragment)
            if upper not in fragments.labellings:
                filled.add(upper)
            if high.nodes.start == 0 and lower not in fragments.labellings:
                # A root also dominates the hole that it fills.
                self._demand(low.fragment, low.holes, high.fragment)
                self.pinned[low.fragment] |= 1 << high.fragment
            else:
                self._above[low.fragment] |= 1 << high.fragment
        self.has_open_holes = len(filled) < sum(self._hole_counts)
        """Whether there is a hole that no constraint puts a fragment in."""

    def _demand(self, fragment: int, holes: range, other: int) -> None:
        demands, bits = self._demands[fragment], (1 << holes.stop) - (1 << holes.start)
        demands[bits] = demands.get(bits, 0) | 1 << other
        self._neighbours[fragment] |= 1 << other
        self._neighbours[other] |= 1 << fragment

    def tops(self, group: int, known: int = 0, removed: int | None = None) -> int:
        """The members that no other must be above. Those `known` were so before a removal."""
        tops, above = known & group, self._above
        doubtful = group if removed is None else group & self._neighbours[removed]
        for fragment in members(doubtful):
            if not above[fragment] & group:
                tops |= 1 << fragment
        return tops

    def components(self, group: int, seeds: int, budget: Budget) -> list[int]:
        """The connected parts of a group, each of which is known to have one of the seeds."""
        found, neighbours, searched = [], self._neighbours, 0
        while seeds:
            reached = pending = seeds & -seeds
            while pending and seeds & ~reached:
                last = pending.bit_length() - 1
                new = neighbours[last] & group & ~reached
                reached |= new
                pending ^= 1 << last | new
            seeds &= ~reached
            searched += reached.bit_count()
            found.append(reached if seeds else group)
            group &= ~reached
        budget.spend(1 + searched // _SEARCHED_IN_A_STEP)
        return found

    def splits(self, group: int, tops: int, plugging: bool, budget: Budget) -> Iterator[Split]:
        """In a plugging, each hole gets one part. Otherwise, group and parts are connected."""
        for top in members(tops):
            rest = group ^ 1 << top
            seeds = rest if plugging else rest & self._neighbours[top]
            parts = self.components(rest, seeds, budget)
            choices = self._holes_for(parts, top)
            if not all(choices):
                continue
            if plugging:
                yield from self._pluggings(top, parts, choices, budget)
            elif sum(map(int.bit_count, choices)) == len(parts):
                yield top, [(c.bit_length() - 1, p) for c, p in zip(choices, parts, strict=True)]
            else:
                for holes in product(*map(members, choices)):
                    budget.spend(len(parts))
                    yield top, list(zip(holes, parts, strict=True))

    def _holes_for(self, parts: list[int], top: int) -> list[int]:
        choices, demands = [], self._demands[top].items()
        for part in parts:
            allowed = (1 << self._hole_counts[top]) - 1
            for holes, others in demands:
                if others & part:
                    allowed &= holes
            choices.append(allowed)
        return choices

    def _pluggings(
        self, top: int, parts: list[int], choices: list[int], budget: Budget
    ) -> Iterator[Split]:
        """A hole can take a set that has one fragment more than it has holes."""
        counts = self._hole_counts
        spares = [sum(1 - counts[fragment] for fragment in members(part)) for part in parts]
        for holes in product(*map(members, choices)):
            budget.spend(1 + len(parts) // _SEARCHED_IN_A_STEP)
            groups, spare = [0] * counts[top], [0] * counts[top]
            for hole, part, number in zip(holes, parts, spares, strict=True):
                groups[hole] |= part
                spare[hole] += number
            if all(number == 1 for number in spare):
                yield top, list(enumerate(groups))

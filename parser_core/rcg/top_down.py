"""Tabulated top-down parsing of any positive RCG.

An instance of a clause waits at the first predicate of its body that is not known to hold, and
goes on if that is ever proved. So a failure stops it, a cycle needs no care, and nothing recurses.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from parser_core import limits
from parser_core.forest import ForestNode, Ranking
from parser_core.problems import LimitError
from parser_core.rcg.approximation import approximate
from parser_core.rcg.distances import FAR, Distances, argument_lengths, distances
from parser_core.rcg.rules import (
    MAX_SHOWN_CLAUSES,
    Boundary,
    Instance,
    InstanceTree,
    Predicate,
    Range,
    RangeNode,
    Rule,
    Shape,
)

MAX_STEPS = 5_000_000
_POLLED_EVERY = 20_000
MAX_STEPS_FOR_PIECES = 300_000


_Points = tuple[int, ...]


class _Plan(NamedTuple):
    """A clause on one sentence."""

    rule: Rule
    shape: Shape
    domains: list[list[int]]
    """The positions that each point can have, in ascending order."""
    limits: list[list[tuple[int, int, int]]]
    """For each point: an earlier one, and the least and greatest distance from it."""


_Task = tuple[RangeNode, _Plan, _Points, tuple[RangeNode, ...]]
"""A goal, and an instance as far as it is bound, with the parts that it has asked for."""


class TopDown:
    name = "top-down"

    def __init__(self, rules: Mapping[Predicate, Sequence[Rule]], axiom: str) -> None:
        self._axiom = axiom
        every = [rule for own in rules.values() for rule in own]
        self._lengths = argument_lengths(every)
        self._distances = {
            rule: most for rule in every if (most := distances(rule, self._lengths)) is not None
        }
        self._approximation = approximate(self._distances)

    def forest(self, tokens: Sequence[str]) -> ForestNode | None:
        return _Table(self._plans(tokens), _most_steps()).solve(self._axiom, 0, len(tokens))

    def pieces(self, tokens: Sequence[str]) -> Iterator[tuple[Range, Rule]]:
        plans = self._plans(tokens)
        names = [name for name, arity in plans if arity == 1]
        table = _Table(plans, MAX_STEPS_FOR_PIECES)
        with suppress(LimitError):
            for length in range(1, len(tokens) + 1):
                for start in range(len(tokens) - length + 1):
                    for name in names:
                        if node := table.solve(name, start, start + length):
                            yield node.ranges[0], node.edges[0][0].rule

    def constituents(
        self, tokens: Sequence[str], spans: Sequence[Range]
    ) -> dict[Range, ForestNode]:
        """For each of the spans, the first predicate of one argument that holds of it."""
        plans = self._plans(tokens)
        names = [name for name, arity in plans if arity == 1]
        table = _Table(plans, _most_steps())
        return {
            span: node
            for span in spans
            if (node := next(filter(None, (table.solve(name, *span) for name in names)), None))
        }

    def tree(self, ranking: Ranking, rank: int) -> InstanceTree:
        return ranking.tree(rank, InstanceTree, MAX_SHOWN_CLAUSES)

    def instances(self, root: ForestNode, length: int) -> RangeNode:
        assert isinstance(root, RangeNode)
        return root

    def _plans(self, tokens: Sequence[str]) -> dict[Predicate, list[_Plan]]:
        positions: dict[str, int] = defaultdict(int)
        for position, token in enumerate(tokens):
            positions[token] |= 1 << position
        plans = defaultdict(list)
        for rule, most in self._distances.items():
            shape = rule.shape
            if shape and all(word in positions for word, _ in shape.terminals):
                domains = _narrowed(self._domains(rule, shape, positions, len(tokens)), most)
                if all(domains):
                    plans[rule.head].append(_Plan(rule, shape, domains, _limits(most)))
        return dict(plans)

    def _domains(
        self, rule: Rule, shape: Shape, positions: Mapping[str, int], length: int
    ) -> list[list[int]]:
        """By the terminals, and by the words that the body's arguments can start and end with."""
        anywhere, words = (2 << length) - 1, self._approximation
        domains = [anywhere] * shape.bound[-1]

        def restrict(boundary: Boundary, allowed: int) -> None:
            point, offset = boundary
            domains[point] &= allowed >> offset if offset > 0 else allowed << -offset

        def before(bits: int) -> int:
            return sum(own for word, own in positions.items() if words.bit(word) & bits)

        for stretch in shape.variables.values():
            for boundary in stretch:
                restrict(boundary, anywhere)
        for word, start in shape.terminals:
            restrict(start, positions[word])
        for part, stretches in zip(rule.body, shape.body, strict=True):
            for number, (start, end) in enumerate(stretches):
                if self._lengths[part][number][0]:
                    restrict(start, before(words.first[part, number]))
                    restrict(end, before(words.last[part, number]) << 1)
        return [[n for n in range(length + 1) if domain >> n & 1] for domain in domains]


def _narrowed(domains: list[list[int]], most: Distances) -> list[list[int]]:
    if not all(domains):
        return domains
    narrowed = []
    for point, domain in enumerate(domains):
        low = max(other[0] - most[point][q] for q, other in enumerate(domains))
        high = min(other[-1] + most[q][point] for q, other in enumerate(domains))
        narrowed.append(domain[bisect_left(domain, low) : bisect_right(domain, high)])
    return narrowed


def _limits(most: Distances) -> list[list[tuple[int, int, int]]]:
    return [
        [(q, -row[q], most[q][point]) for q in range(point) if min(row[q], most[q][point]) < FAR]
        for point, row in enumerate(most)
    ]


def _positions(plan: _Plan, points: _Points) -> list[int]:
    """Those that the next point can have."""
    low, high = 0, FAR
    for other, least, most in plan.limits[len(points)]:
        position = points[other]
        if position + least > low:
            low = position + least
        if position + most < high:
            high = position + most
    domain = plan.domains[len(points)]
    return domain[bisect_left(domain, low) : bisect_right(domain, high)]


def _matched(plan: _Plan, ranges: Sequence[Range]) -> _Points | None:
    """The points of the head, if it fits these ranges."""
    points: _Points = ()
    for stretch, positions in zip(plan.shape.head, ranges, strict=True):
        for (point, offset), position in zip(stretch, positions, strict=True):
            if point < len(points):
                if points[point] != position - offset:
                    return None
            elif position - offset in _positions(plan, points):
                points += (position - offset,)
            else:
                return None
    return points


def _most_steps() -> int:
    return limits.current().scaled(MAX_STEPS, "memory")


class _Table:
    def __init__(self, plans: Mapping[Predicate, Sequence[_Plan]], most_steps: int) -> None:
        self._plans = plans
        self._most_steps = most_steps
        self._steps = 0
        self._goals: dict[tuple[str, tuple[Range, ...]], RangeNode] = {}
        self._waiting: dict[RangeNode, list[_Task]] = defaultdict(list)
        self._agenda: list[_Task] = []

    def solve(self, name: str, start: int, end: int) -> RangeNode | None:
        goal = self._goal(name, ((start, end),))
        while self._agenda:
            self._advance(*self._agenda.pop())
        return goal if goal.edges else None

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > (most := self._most_steps):
            advice = limits.advice("memory")
            raise LimitError(f"instantiating the clauses took more than {most:,} steps{advice}")
        if self._steps % _POLLED_EVERY < steps:
            limits.poll()

    def _goal(self, name: str, ranges: tuple[Range, ...]) -> RangeNode:
        goal = self._goals.get((name, ranges))
        if goal is None:
            goal = self._goals[name, ranges] = RangeNode(name, ranges)
            plans = self._plans.get((name, len(ranges)), ())
            self._spend(1 + len(plans))
            for plan in reversed(plans):
                if (points := _matched(plan, ranges)) is not None:
                    self._agenda.append((goal, plan, points, ()))
        return goal

    def _extended(self, plan: _Plan, points: _Points, size: int) -> list[_Points]:
        found = [points]
        for _ in range(len(points), size):
            shorter, found = found, []
            for each in shorter:
                positions = _positions(plan, each)
                self._spend(len(positions))
                found += [(*each, position) for position in positions]
        return found

    def _advance(
        self, goal: RangeNode, plan: _Plan, points: _Points, parts: tuple[RangeNode, ...]
    ) -> None:
        """Bind only the points that the next predicate needs, and ask for it."""
        rule, shape, done = plan.rule, plan.shape, len(parts)
        self._spend(1)
        bindings = self._extended(plan, points, shape.bound[done + 1])
        if done == len(shape.order):
            body = tuple([parts[shape.order.index(number)] for number in range(done)])
            if bindings and not goal.edges:
                self._agenda += self._waiting.pop(goal, ())
            goal.edges += [(Instance(rule, each), body) for each in bindings]
            return
        name, stretches = rule.body[shape.order[done]][0], shape.body[shape.order[done]]
        for each in bindings:
            ranges = [(each[p] + before, each[q] + after) for (p, before), (q, after) in stretches]
            part = self._goal(name, tuple(ranges))
            queue = self._agenda if part.edges else self._waiting[part]
            queue.append((goal, plan, each, (*parts, part)))

"""A bottom-up chart parser for simple RCG, whose items form a packed forest.

An empty argument has no position. So a trace is one item and not one per position, and an
auxiliary tree with nothing left of its foot costs no more than a context-free rule.

Positions are the states of a lattice. The arguments of an item may lie on different paths, but
those of a whole derivation join up into one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from operator import getitem, itemgetter
from typing import Any, NamedTuple

from parser_core import limits
from parser_core.forest import Edge, ForestNode
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError
from parser_core.rcg.clauses import Clause, Pattern, Rcg

MAX_EDGES = 5_000_000
_POLLED_EVERY = 20_000

Bounds = tuple[int, ...]
Places = Callable[[int, int], Sequence[Sequence[bool]]]
"""For a predicate and an argument: at which positions it may start, and at which it may end."""
_Getter = Callable[[Bounds], Any]


class Item(ForestNode):
    """A predicate that holds of some ranges. Its edges are labelled with clauses."""

    __slots__ = ("bounds", "predicate")

    def __init__(self, predicate: int, bounds: Bounds, edges: list[Edge]) -> None:
        self.edges = edges
        self.predicate = predicate
        self.bounds = bounds
        """Start and end of each argument that is not empty, in ascending order."""


class _Plan(NamedTuple):
    """How a clause combines items, given which of their arguments are empty."""

    filled: int
    """The head's arguments that are not empty, as bits."""
    keys: tuple[Bounds, Bounds]
    """The bounds of each body item that must equal those of the other."""
    touching: tuple[tuple[int, int], ...]
    """Bounds of one item that must be equal, as an empty argument lay between them."""
    result: _Getter
    """The head's bounds, from those of the body laid end to end."""
    gaps: range
    """The head's bounds that a gap follows."""

    def allows(self, body: Bounds, head: Bounds) -> bool:
        for left, right in self.touching:
            if body[left] != body[right]:
                return False
        for gap in self.gaps:  # noqa: SIM110 (a generator is slower)
            if head[gap] > head[gap + 1]:
                return False
        return True


@cache
def _plan(pattern: Pattern, body_filled: tuple[int, ...]) -> _Plan:
    first_size = 2 * body_filled[0].bit_count()
    filled = 0
    keys: tuple[list[int], list[int]] = ([], [])
    touching = []
    result: list[int] = []
    for number, pieces in enumerate(pattern):
        starts = [
            child * first_size + 2 * (body_filled[child] & ((1 << argument) - 1)).bit_count()
            for child, argument in pieces
            if body_filled[child] >> argument & 1
        ]
        if starts:
            filled |= 1 << number
            result += (starts[0], starts[-1] + 1)
        for left, right in pairwise(starts):
            low, high = sorted((left + 1, right))
            if low < first_size <= high:
                keys[0].append(low)
                keys[1].append(high - first_size)
            else:
                touching.append((low, high))
    gaps = range(1, len(result) - 1, 2)
    both = tuple(keys[0]), tuple(keys[1])
    return _Plan(filled, both, tuple(touching), _getter(tuple(result)), gaps)


@cache
def _getter(positions: Bounds) -> _Getter:
    return itemgetter(*positions) if positions else lambda _: ()


_WORD = _Plan(1, ((), ()), (), _getter((0, 1)), range(0))
_NOTHING = _Plan(0, ((), ()), (), _getter(()), range(0))


class _Step:
    """A clause on items of given kinds."""

    __slots__ = ("clause", "head", "is_sure", "plan", "result")

    def __init__(self, clause: Clause, plan: _Plan) -> None:
        self.clause = clause
        self.plan = plan
        self.result = plan.result
        self.is_sure = not (plan.touching or plan.gaps)
        """Whether items with equal keys always combine."""
        self.head: _Kind | None = None


_Join = tuple[_Step, int, _Getter, dict[Any, list[Item]]]
"""With the position of an item in the body, its key, and the partners by their keys."""


class _Kind:
    """The items of one predicate with the same empty arguments."""

    __slots__ = ("done", "filled", "indexes", "items", "joins", "places", "promotions")

    def __init__(self, filled: int) -> None:
        self.filled = filled
        self.items: dict[Bounds, Item] = {}
        self.done: list[Item] = []
        self.indexes: dict[Bounds, tuple[_Getter, dict[Any, list[Item]]]] = {}
        self.promotions: list[_Step] = []
        self.joins: list[_Join] = []
        self.places: list[Sequence[bool]] = []

    def index(self, positions: Bounds) -> dict[Any, list[Item]]:
        if positions not in self.indexes:
            key, index = _getter(positions), defaultdict(list)
            for item in self.done:
                index[key(item.bounds)].append(item)
            self.indexes[positions] = key, index
        return self.indexes[positions][1]


class Chart:
    def __init__(
        self,
        rcg: Rcg,
        lattice: Lattice,
        places: Places | None = None,
        most_edges: int | None = None,
    ) -> None:
        self.edges = 0
        self._lattice = lattice
        self._rcg = rcg
        self._places = places
        self._most_edges = most_edges or limits.current().scaled(MAX_EDGES, "memory")
        self._next_poll = min(_POLLED_EVERY, self._most_edges)
        self._kinds: dict[int, dict[int, _Kind]] = defaultdict(dict)
        self._users: dict[int, list[tuple[Clause, int]]] = defaultdict(list)
        self._late: set[int] = set()
        self._agenda: list[tuple[_Kind, Item]] = []
        positions = defaultdict(list)
        for arc in lattice.arcs:
            positions[arc.word].append((arc.start, arc.end))
        self._index(rcg.clauses)
        for clause in rcg.clauses.copy():
            if clause.word is not None:
                for bounds in positions.get(clause.word, ()):
                    self._derive(_Step(clause, _WORD), bounds, ())
            elif not clause.body:
                self._derive(_Step(clause, _NOTHING), (), ())
        try:
            self._close()
        finally:
            self._unwire()

    def _index(self, clauses: Sequence[Clause]) -> None:
        for clause in clauses:
            for position, predicate in enumerate(clause.body):
                self._users[predicate].append((clause, position))

    def items(self, predicate: int) -> Iterator[Item]:
        for kind in self._kinds[predicate].values():
            yield from kind.items.values()

    def find(self, predicate: int, start: int, end: int) -> Item | None:
        """The item of a predicate with one argument over these tokens."""
        kind = self._kinds[predicate].get(int(start < end))
        return kind.items.get((start, end) if start < end else ()) if kind else None

    def goal(self, predicate: int) -> Item | None:
        """The derivations of a predicate with one argument over any whole path."""
        lattice = self._lattice
        whole = self.find(predicate, 0, lattice.end)
        empty = self.find(predicate, 0, 0) if lattice.has_empty_path and lattice.end else None
        if not (whole and empty):
            return whole or empty
        return Item(predicate, whole.bounds, whole.edges + empty.edges)

    def _close(self) -> None:
        for kind, item in self._agenda:  # It grows as items are found.
            bounds = item.bounds
            kind.done.append(item)
            for key, index in kind.indexes.values():
                index[key(bounds)].append(item)
            for step in kind.promotions:
                self._derive(step, bounds, (item,))
            for step, position, key, partners in kind.joins:
                if others := partners.get(key(bounds)):
                    for other in others:
                        if position == 0:
                            self._derive(step, bounds + other.bounds, (item, other))
                        elif other is not item:
                            self._derive(step, other.bounds + bounds, (other, item))
            if self.edges > self._next_poll:
                self._poll()

    def _poll(self) -> None:
        if self.edges > (most := self._most_edges):
            raise LimitError(f"the chart grew past {most:,} edges{limits.advice('memory')}")
        limits.poll()
        self._next_poll = min(self.edges + _POLLED_EVERY, most)

    def _unwire(self) -> None:
        """Steps and kinds refer to each other, which would leave the chart to the collector."""
        for kinds in self._kinds.values():
            for kind in kinds.values():
                del kind.promotions, kind.joins, kind.indexes, kind.done

    def _derive(self, step: _Step, joined: Bounds, body: tuple[Item, ...]) -> None:
        """Most of a parse is spent here, so it calls as little as it can."""
        bounds = step.result(joined)
        if not (step.is_sure or step.plan.allows(joined, bounds)):
            return
        if (kind := step.head) is None:
            if step.clause.needs_token and not bounds:
                return
            kind = step.head = self._kind(step.clause.head, step.plan.filled)
        item = kind.items.get(bounds)
        if item is not None:
            item.edges.append((step.clause, body))
        elif not kind.places or all(map(getitem, kind.places, bounds)):
            item = kind.items[bounds] = Item(step.clause.head, bounds, [(step.clause, body)])
            self._agenda.append((kind, item))
        else:
            return
        self.edges += 1

    def _kind(self, predicate: int, filled: int) -> _Kind:
        return self._kinds[predicate].get(filled) or self._new_kind(predicate, filled)

    def _new_kind(self, predicate: int, filled: int) -> _Kind:
        """Wire a kind to those that it can combine with, so that no item visits an idle clause."""
        kind = self._kinds[predicate][filled] = _Kind(filled)
        if later := self._rcg.users.pop(predicate, None):
            self._late.add(predicate)
            clauses = list(later())
            self._rcg.clauses += clauses
            self._index(clauses)
        if self._places and predicate not in self._late:
            arguments = (n for n in range(filled.bit_length()) if filled >> n & 1)
            kind.places = [side for n in arguments for side in self._places(predicate, n)]
        for clause, position in self._users[predicate]:
            if len(clause.body) == 1:
                kind.promotions.append(_Step(clause, _plan(clause.pattern, (filled,))))
                continue
            for other in self._kinds[clause.body[1 - position]].values():
                if position == 1 and other is kind:
                    continue
                pair = (other, kind) if position else (kind, other)
                plan = _plan(clause.pattern, (pair[0].filled, pair[1].filled))
                step = _Step(clause, plan)
                for side in (0, 1):
                    partners = pair[1 - side].index(plan.keys[1 - side])
                    pair[side].joins.append((step, side, _getter(plan.keys[side]), partners))
        return kind

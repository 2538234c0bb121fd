"""Productions as constraints on range boundaries, and their instances (Boullier 2000)."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from parser_core.forest import ForestNode
from parser_core.rcg.grammar import Argument, Call, Production, Symbol

MAX_SHOWN_CLAUSES = 10_000
"""A range may be empty, or used twice, so a derivation can be exponentially large."""

Range = tuple[int, int]
Predicate = tuple[str, int]
"""Name and arity: a name with two arities is two predicates."""

Boundary = tuple[int, int]
"""A point of the clause, and an offset from it."""
Stretch = tuple[Boundary, Boundary]
_Value = TypeVar("_Value")


def predicate_of(call: Call) -> Predicate:
    return call.predicate, len(call.arguments)


class Shape(NamedTuple):
    """Boundaries that are a fixed number of terminals apart share one point.

    The points are numbered in the order in which they are bound: first those of the head.
    """

    head: tuple[Stretch, ...]
    body: tuple[tuple[Stretch, ...], ...]
    variables: dict[str, Stretch]
    terminals: tuple[tuple[str, Boundary], ...]
    """Each occurrence, with its start."""
    order: tuple[int, ...]
    """In which to try the body: next is always the predicate with the fewest unbound points."""
    bound: tuple[int, ...]
    """How many points the head binds, then each of these predicates, then the whole clause."""


class Rule:
    def __init__(self, number: int, production: Production) -> None:
        self.number = number
        self.production = production
        self.head = predicate_of(production.head)
        self.body = tuple(map(predicate_of, production.body))

    @property
    def name(self) -> str:
        return f"C{self.number}"

    @property
    def terminals(self) -> list[Symbol]:
        calls = self.production.head, *self.production.body
        return [s for call in calls for each in call.arguments for s in each if not s.is_variable]

    @cached_property
    def is_simple(self) -> bool:
        """Each variable is once in the head, and once a whole argument in the body."""
        head, body = self.production.head, self.production.body
        below = [argument for call in body for argument in call.arguments]
        above = [(s,) for argument in head.arguments for s in argument if s.is_variable]
        return len(above) == len(below) == len(set(above)) and set(above) == set(below)

    @cached_property
    def shape(self) -> Shape | None:
        """None if no ranges can meet the clause, as in `A(a X, X a) -> B(X X a)`."""
        return _shape(self.production)

    def by_variable(self, body: Iterable[Sequence[_Value]]) -> dict[Symbol, _Value]:
        """Of a simple clause, from a value for each argument of each predicate of its body."""
        return {
            argument[0]: value
            for call, values in zip(self.production.body, body, strict=True)
            for argument, value in zip(call.arguments, values, strict=True)
        }

    def placed(self, ranges: Sequence[Range], lengths: Sequence[Sequence[int]]) -> "Instance":
        """Of a simple clause, from the head's ranges and the lengths of the body's arguments."""
        shape = self.shape
        assert shape is not None
        points = [0] * shape.bound[-1]
        length = self.by_variable(lengths)
        arguments = zip(self.production.head.arguments, shape.head, ranges, strict=True)
        for argument, ((point, offset), _), (position, _) in arguments:
            points[point] = position - offset
            for symbol in argument:
                position += length.get(symbol, 1)
                if symbol.is_variable:
                    point, offset = shape.variables[symbol.text][1]
                    points[point] = position - offset
        return Instance(self, tuple(points))


class Instance(NamedTuple):
    """A clause with each variable and each occurrence of a terminal bound to a range."""

    rule: Rule
    points: tuple[int, ...]

    @property
    def _shape(self) -> Shape:
        assert self.rule.shape is not None
        return self.rule.shape

    def _range(self, stretch: Stretch) -> Range:
        (start, before), (end, after) = stretch
        return self.points[start] + before, self.points[end] + after

    @property
    def ranges(self) -> tuple[Range, ...]:
        """Of the head's arguments."""
        return tuple(map(self._range, self._shape.head))

    @property
    def body_ranges(self) -> list[tuple[Range, ...]]:
        return [tuple(map(self._range, call)) for call in self._shape.body]

    @property
    def bindings(self) -> dict[str, Range]:
        return {name: self._range(stretch) for name, stretch in self._shape.variables.items()}


class RangeNode(ForestNode):
    """A predicate that holds of some ranges.

    Each edge is labelled with an `Instance`, and has a part for each predicate of its body.
    """

    __slots__ = ("predicate", "ranges")

    def __init__(self, predicate: str, ranges: tuple[Range, ...]) -> None:
        self.edges = []
        self.predicate = predicate
        self.ranges = ranges


class InstanceTree(NamedTuple):
    """One derivation. Where one was cut short, an instance with a body has no children."""

    instance: Instance
    children: Sequence["InstanceTree"]


def reachable(rules: Sequence[Rule], start: Predicate) -> dict[Predicate, list[Rule]]:
    """The rules by their head, nearest to the start first."""
    by_head = defaultdict(list)
    for rule in rules:
        by_head[rule.head].append(rule)
    found = {start: by_head[start]}
    queue = [start]
    for predicate in queue:  # It grows.
        for part in (part for rule in found[predicate] for part in rule.body):
            if part not in found:
                found[part] = by_head[part]
                queue.append(part)
    return found


_Links = Mapping[Hashable, list[tuple[Hashable, int]]]


def _shape(production: Production) -> Shape | None:
    links: _Links = defaultdict(list)
    variables: dict[str, None] = {}
    terminals = []

    def link(left: Hashable, right: Hashable, distance: int) -> None:
        links[left].append((right, distance))
        links[right].append((left, -distance))

    def ends(argument: Argument) -> tuple[Hashable, Hashable]:
        start = last = object()
        for symbol in argument:
            if symbol.is_variable:
                variables[symbol.text] = None
                link(last, (symbol.text, 0), 0)
                last = (symbol.text, 1)
            else:
                terminals.append((symbol.text, last))
                link(last, last := object(), 1)
        link(last, last, 0)
        return start, last

    head, *body = ([*map(ends, call.arguments)] for call in (production.head, *production.body))
    places = _places(links)
    if places is None:
        return None

    def points(call: Sequence[tuple[Hashable, Hashable]]) -> Iterator[Hashable]:
        return (places[end][0] for argument in call for end in argument)

    known = dict.fromkeys(points(head))
    order, bound, left = [], [len(known)], {n: set(points(call)) for n, call in enumerate(body)}
    while left:
        order.append(min(left, key=lambda n: sum(point not in known for point in left[n])))
        del left[order[-1]]
        known.update(dict.fromkeys(points(body[order[-1]])))
        bound.append(len(known))
    known.update(dict.fromkeys(point for point, _ in places.values()))
    numbers = {point: number for number, point in enumerate(known)}
    at = {end: (numbers[point], offset) for end, (point, offset) in places.items()}
    return Shape(
        tuple((at[start], at[end]) for start, end in head),
        tuple(tuple((at[start], at[end]) for start, end in call) for call in body),
        {name: (at[name, 0], at[name, 1]) for name in variables},
        tuple((word, at[start]) for word, start in terminals),
        tuple(order),
        (*bound, len(known)),
    )


def _places(links: _Links) -> dict[Hashable, tuple[Hashable, int]] | None:
    """For each boundary, the first that it is linked with and the distance, if these agree."""
    places: dict[Hashable, tuple[Hashable, int]] = {}
    for first in links:
        queue = [(first, 0)] if first not in places else []
        for boundary, offset in queue:  # It grows.
            if boundary not in places:
                places[boundary] = first, offset
                queue += [(other, offset + distance) for other, distance in links[boundary]]
            elif places[boundary][1] != offset:
                return None
    return places

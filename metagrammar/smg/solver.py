"""The minimal trees of a description: those in which no node dominates more than it must.

Parent edges make fragments, so only the roots of fragments are still to be placed. Sisters are
never put in order here: what is stated of them, and of the nodes below them, is kept as it is.
"""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from metagrammar.smg.description import Link, Vertex
from metagrammar.smg.reasons import NoTreeError, Reason, Stage, of_statements
from metagrammar.smg.store import Site
from metagrammar.smg.syntax import spelt
from parser_core.problems import LimitError

MAX_PLACINGS = 3_000

Place = tuple[Site, str]
_Placing = frozenset[tuple[Vertex, Vertex]]
"""Nodes, each with the root of a fragment that it dominates."""


class Shape(NamedTuple):
    root: Vertex
    parents: Mapping[Vertex, Vertex]
    order: Mapping[tuple[Vertex, Vertex], Link]
    """Sisters of which the first precedes the second, with a statement that says so."""


def _failure(sentence: str, *places: Place) -> NoTreeError:
    return of_statements(Stage.SHAPE, sentence, places)


class Solver:
    """`leaves` can have no children, for the reason given. The links have no cycle."""

    def __init__(
        self, nodes: Sequence[Vertex], links: Sequence[Link], leaves: Mapping[Vertex, Place]
    ) -> None:
        self._nodes, self._leaves = nodes, leaves
        self._bits = {node: 1 << number for number, node in enumerate(nodes)}
        self._edges: dict[Vertex, Link] = {}
        self._dominances = [link for link in links if link.operator == ">>+"]
        self._precedences = [link for link in links if link.operator == "<"]
        for link in links:
            upper, lower = link.left.find(), link.right.find()
            if link.operator[0] == ">" and upper in leaves:
                raise _failure("a leaf has a child", leaves[upper], link.place)
            if link.operator == ">>":
                first = self._edges.setdefault(lower, link)
                if first.left.find() is not upper:
                    sentence = f"'{spelt(lower.key)}' has two parents, which no '=' makes one"
                    raise _failure(sentence, first.place, link.place)
        self._parents = {lower: link.left.find() for lower, link in self._edges.items()}
        self._tops = [node for node in nodes if node not in self._parents]
        self._obstacles: dict[str, Reason] = {}

    def shapes(self) -> list[Shape]:
        """Raises `NoTreeError` if there is none."""
        start: _Placing = frozenset()
        for link in self._dominances:
            if (placed := self._with(start, link.left.find(), link.right.find())) is None:
                upward = [*_upwards(self._parents, link.right.find())][:-1]
                places = [link.place, *(self._edges[node].place for node in upward)]
                raise _failure("no tree can have all of these", *places)
            start = placed
        found: dict[tuple[int, ...], Shape] = {}
        stack, seen = [start], {start}
        while stack:
            result = self._examine(stack.pop())
            if isinstance(result, tuple):
                found.setdefault(*result)
                continue
            fresh = [each for each in result if each is not None and each not in seen]
            seen.update(fresh)
            stack += reversed(fresh)
            if len(seen) > MAX_PLACINGS:
                raise LimitError(f"its nodes can be placed in more than {MAX_PLACINGS:,} ways")
        if not found:
            kinds = ("order", "root", "chain", "precedence")
            raise NoTreeError(next(self._obstacles[k] for k in kinds if k in self._obstacles))
        width = len(self._nodes)
        packed = [sum(mask << n * width for n, mask in enumerate(masks)) for masks in found]
        return [
            shape
            for own, shape in zip(packed, found.values(), strict=True)
            if not any(other != own and other & own == other for other in packed)
        ]

    def _with(self, placing: _Placing, upper: Vertex, lower: Vertex) -> _Placing | None:
        *upward, top = _upwards(self._parents, lower)
        if upper in upward or upper is top:
            return placing
        if upper in self._leaves or top in _upwards(self._parents, upper):
            return None
        return placing | {(upper, top)}

    def _note(self, kind: str, sentence: str, places: Sequence[Place]) -> None:
        if kind not in self._obstacles:
            self._obstacles[kind] = _failure(sentence, *places).reason

    def _examine(self, placing: _Placing) -> tuple[tuple[int, ...], Shape] | list[_Placing | None]:
        """A tree, with the nodes above each node; or the ways to go on."""
        bits = self._bits
        uppers = {node: [self._parents[node]] if node in self._parents else [] for node in bits}
        for upper, top in sorted(placing, key=lambda pair: bits[pair[0]]):
            uppers[top].append(upper)
        above = dict.fromkeys(bits, 0)
        try:
            for node in TopologicalSorter(uppers).static_order():
                for upper in uppers[node]:
                    above[node] |= above[upper] | bits[upper]
        except CycleError:
            self._note(
                "chain", "no tree can have all of these", [e.place for e in self._dominances]
            )
            return []

        def are_in_line(first: Vertex, second: Vertex) -> bool:
            return bool(above[first] & bits[second] or above[second] & bits[first])

        for link in self._precedences:
            if are_in_line(link.left.find(), link.right.find()):
                places = [link.place, *(each.place for each in self._dominances)]
                self._note("precedence", "a node precedes one above or below it", places)
                return []
        for top in self._tops:
            for first, second in combinations(uppers[top], 2):
                if not are_in_line(first, second):
                    names = f"'{spelt(first.key)}' and '{spelt(second.key)}'"
                    places = [e.place for e in self._dominances if e.left.find() in (first, second)]
                    self._note("chain", f"{names} cannot both be above one node", places)
                    return [self._with(placing, first, second), self._with(placing, second, first)]
        roots = [top for top in self._tops if not uppers[top]]
        if len(roots) > 1:
            places = [(root.site, spelt(root.key)) for root in roots]
            self._note("root", "several nodes have no parent, and none can be the root", places)
            return [
                placing | {(root, other) for other in roots if other is not root}
                for root in roots
                if root not in self._leaves
            ]
        parents = {
            node: max(own, key=lambda upper: above[upper].bit_count())
            for node, own in uppers.items()
            if own
        }
        order = {_sisters(parents, link): link for link in reversed(self._precedences)}
        if cycle := _cycle(order):
            places = [order[pair].place for pair in pairwise(cycle)]
            self._note(
                "order", f"the children of '{spelt(parents[cycle[0]].key)}' have no order", places
            )
            return [
                self._with(placing, upper, lower) for upper, lower in permutations(cycle[1:], 2)
            ]
        return tuple(above.values()), Shape(roots[0], parents, order)


def _upwards(parents: Mapping[Vertex, Vertex], node: Vertex) -> Iterator[Vertex]:
    yield node
    while node in parents:
        node = parents[node]
        yield node


def _sisters(parents: Mapping[Vertex, Vertex], link: Link) -> tuple[Vertex, Vertex]:
    """Those that are, or are above, the two nodes."""
    left, right = link.left.find(), link.right.find()
    if parents[left] is parents[right]:
        return left, right
    ways = (reversed([*_upwards(parents, node)]) for node in (left, right))
    return next((one, other) for one, other in zip(*ways, strict=False) if one is not other)


def _cycle(order: Mapping[tuple[Vertex, Vertex], Link]) -> list[Vertex] | None:
    """Each precedes the next, and the last is the first again."""
    sorter: TopologicalSorter[Vertex] = TopologicalSorter()
    for first, second in order:
        sorter.add(second, first)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(error.args[1])
    return None

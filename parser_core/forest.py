"""Packed forests of any formalism: count the trees, and take one by its rank.

Every node of a forest has at least one finite tree. Nothing here recurses.
"""

import heapq
import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import sub
from typing import Any, TypeVar

from parser_core.walks import fold, strong_components

Edge = tuple[Any, tuple["ForestNode", ...]]
"""One way to build a node: a label and the parts."""

_Result = TypeVar("_Result")


class ForestNode:
    __slots__ = ("edges",)

    def __init__(self, edges: list[Edge]) -> None:
        self.edges = edges

    def parts(self) -> list["ForestNode"]:
        return [child for _, children in self.edges for child in children]


def components(root: ForestNode) -> Iterator[tuple[list[ForestNode], bool]]:
    """The strongly connected ones below a node, parts before wholes, with whether they cycle."""
    return strong_components([root], ForestNode.parts)


def nodes_below(root: ForestNode | None) -> list[ForestNode]:
    """Parts before wholes, so the root is last."""
    return [node for nodes, _ in components(root) for node in nodes] if root else []


def labels_below(root: ForestNode | None) -> Iterator[Any]:
    """Of all edges."""
    return (label for node in nodes_below(root) for label, _ in node.edges)


_Choice = tuple[ForestNode, int, int]
"""A tree of a node: its turns, and its rank among those with as many."""


class Ranking:
    """The trees of a forest in a fixed order.

    Infinitely many are ordered by their turns: how often they take an edge that lies on a cycle,
    and is no shortest way out of it. Each number of turns has finitely many trees, so every
    tree gets a rank.
    """

    def __init__(self, root: ForestNode, ceiling: int | None = None) -> None:
        """No count goes above `ceiling`; the ranks below it keep their trees."""
        self._ceiling = ceiling
        self.root = root
        self._order: list[ForestNode] = []
        self._cycle: dict[ForestNode, dict[ForestNode, int]] = {}
        for nodes, cyclic in components(root):
            if cyclic:
                depths = _depths(nodes)
                self._cycle.update(dict.fromkeys(nodes, depths))
            self._order += depths if cyclic else nodes
        self._counts: list[dict[ForestNode, int]] = []
        self._count_next_layer()
        self.count: int | float = math.inf if self._cycle else self._counts[0][root]

    def _count_next_layer(self) -> None:
        turns = len(self._counts)
        layer: dict[ForestNode, int] = {}
        self._counts.append(layer)
        for node in self._order:
            if self._cycle:
                layer[node] = sum(count for *_, count in self._options(node, turns))
            else:
                layer[node] = _count(node, layer)
            if self._ceiling and layer[node] > self._ceiling:
                layer[node] = self._ceiling

    def _options(self, node: ForestNode, turns: int) -> Iterator[tuple[Edge, Sequence[int], int]]:
        """Each edge, with each way to share the turns among its parts, and the number of trees."""
        depths = self._cycle.get(node, {})
        for edge in node.edges:
            children = edge[1]
            turning = any(depths[c] >= depths[node] for c in children if c in depths)
            for shares in _shares(turns - turning, len(children)):
                counts = [self._counts[share][c] for c, share in zip(children, shares, strict=True)]
                yield edge, shares, math.prod(counts)

    def tree(
        self,
        rank: int,
        build: Callable[[Any, list[_Result]], _Result],
        most: float = math.inf,
        may_cut: Callable[[ForestNode], bool] = bool,
    ) -> _Result:
        """Fold the tree of that rank: `build` gets each label with the results of its parts.

        Of the nodes that it `may_cut`, those after the first `most` are given no parts.
        """
        if not 0 <= rank < self.count:
            raise IndexError(rank)
        if rank == 0 and not self._cycle and most == math.inf:
            return first_tree(self.root, build)
        decide = self._decide if self._cycle else self._decide_without_turns
        turns = 0
        while rank >= self._counts[turns][self.root]:
            rank -= self._counts[turns][self.root]
            turns += 1
            if turns == len(self._counts):
                self._count_next_layer()
        visited = itertools.count()

        def below(at: tuple[ForestNode, Any, list[_Choice]]) -> list[Any]:
            if most < math.inf and may_cut(at[0]) and next(visited) >= most:
                return []
            return [(part[0], *decide(part)) for part in at[2]]

        top = self.root, *decide((self.root, turns, rank))
        return fold(top, below, lambda at, results: build(at[1], results))

    def _decide(self, choice: _Choice) -> tuple[Any, list[_Choice]]:
        node, turns, rank = choice
        for (label, children), shares, count in self._options(node, turns):
            if rank < count:
                parts = []
                for child, share in zip(children, shares, strict=True):
                    rank, own = divmod(rank, self._counts[share][child])
                    parts.append((child, share, own))
                return label, parts
            rank -= count
        raise IndexError(choice[2])

    def _decide_without_turns(self, choice: _Choice) -> tuple[Any, list[_Choice]]:
        """The same for a forest without a cycle, which is much quicker."""
        (node, _, rank), counts = choice, self._counts[0]
        for label, children in node.edges:
            parts, rest, count = [], rank, 1
            for child in children:
                rest, own = divmod(rest, counts[child])
                parts.append((child, 0, own))
                count *= counts[child]
            if rank < count:
                return label, parts
            rank -= count
        raise IndexError(choice[2])


def _count(node: ForestNode, counts: dict[ForestNode, int]) -> int:
    total = 0
    for _, children in node.edges:
        product = 1
        for child in children:
            product *= counts[child]
        total += product
    return total


def first_tree(root: ForestNode, build: Callable[[Any, list[_Result]], _Result]) -> _Result:
    """That of rank 0 in a forest without a cycle. Nothing needs to be counted for it."""
    return fold(
        root, lambda node: node.edges[0][1], lambda node, parts: build(node.edges[0][0], parts)
    )


def _depths(cycle: Sequence[ForestNode]) -> dict[ForestNode, int]:
    """How many levels each node needs to get out of its component, in ascending order."""
    members = set(cycle)
    edges = [(node, members.intersection(parts)) for node in cycle for _, parts in node.edges]
    users = defaultdict(list)
    for node, waiting in edges:
        for part in waiting:
            users[part].append((node, waiting))
    depths: dict[ForestNode, int] = {}
    queue = [(node, 0) for node, waiting in edges if not waiting]
    for node, depth in queue:  # It grows.
        if node not in depths:
            depths[node] = depth
            for user, waiting in users[node]:
                waiting.remove(node)
                if not waiting:
                    queue.append((user, depth + 1))
    return depths


def _shares(total: int, parts: int) -> Iterable[tuple[int, ...]]:
    if total <= 0 or parts == 0:
        return [(0,) * parts] if total == 0 else []
    cuts = itertools.combinations_with_replacement(range(total + 1), parts - 1)
    return [tuple(map(sub, (*each, total), (0, *each))) for each in cuts]


def cheapest(root: ForestNode, cost: Callable[[Any], int]) -> tuple[int, ForestNode]:
    """The least cost of a tree, by its labels, and the forest of all that have it (Knuth 1977)."""
    nodes = nodes_below(root)
    edges = [(node, *edge) for node in nodes for edge in node.edges]
    waiting = [len(children) for *_, children in edges]
    users: dict[ForestNode, list[int]] = defaultdict(list)
    for number, (*_, children) in enumerate(edges):
        for child in children:
            users[child].append(number)
    ready = [(cost(label), n) for n, (_, label, children) in enumerate(edges) if not children]
    heapq.heapify(ready)
    costs: dict[ForestNode, int] = {}
    kept: dict[ForestNode, ForestNode] = {}
    while ready:
        total, number = heapq.heappop(ready)
        node, label, children = edges[number]
        if node not in costs:
            costs[node], kept[node] = total, ForestNode([])
            for user in users[node]:
                waiting[user] -= 1
                if not waiting[user]:
                    _, user_label, parts = edges[user]
                    heapq.heappush(ready, (cost(user_label) + sum(costs[p] for p in parts), user))
        if total == costs[node]:
            kept[node].edges.append((label, tuple(kept[child] for child in children)))
    return costs[root], kept[root]

"""The orders of an unordered tree. Precedence of two nodes is that of two sisters above them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from metagrammar.solver.description import NOT_NEXT, Budget
from metagrammar.solver.dominance import Shape
from metagrammar.solver.merging import NO_PARENT

Children = dict[int, tuple[int, ...]]
Relation = tuple[str, int, int]


class _Order:
    def __init__(self, shape: Shape, budget: Budget) -> None:
        self._shape = shape
        self._budget = budget
        self.sisters: dict[int, list[int]] = {node: [] for node in shape.parent}
        for node, parent in shape.parent.items():
            if parent != NO_PARENT:
                self.sisters[parent].append(node)
        self._before = dict.fromkeys(shape.parent, 0)
        """The sisters that must stand left of each node, as bits."""
        self._next: dict[int, int] = {}
        self._previous: dict[int, int] = {}

    def climb(self, node: int, other: int) -> list[int]:
        """From a node up to the one whose parent dominates the other."""
        parent, line = self._shape.parent, self._shape.line[other]
        way = [node]
        while not line >> parent[way[-1]] & 1:
            way.append(parent[way[-1]])
        return way

    def put_first(self, node: int) -> None:
        for sister in self.sisters[self._shape.parent[node]]:
            if sister != node:
                self._before[sister] |= 1 << node

    def put_last(self, node: int) -> None:
        for sister in self.sisters[self._shape.parent[node]]:
            if sister != node:
                self._before[node] |= 1 << sister

    def precede(self, left: int, right: int, *, immediately: bool) -> bool:
        *lefts, left_sister = self.climb(left, right)
        *rights, right_sister = self.climb(right, left)
        self._before[right_sister] |= 1 << left_sister
        if not immediately:
            return True
        for node in lefts:
            self.put_last(node)
        for node in rights:
            self.put_first(node)
        return (
            self._next.setdefault(left_sister, right_sister) == right_sister
            and self._previous.setdefault(right_sister, left_sister) == left_sister
        )

    def rank(self, sisters: list[int], ranks: Mapping[int, int]) -> None:
        pairs = list(combinations([node for node in sisters if node in ranks], 2))
        for first, second in pairs:
            if ranks[first] != ranks[second]:
                low, high = sorted((first, second), key=ranks.__getitem__)
                self._before[high] |= 1 << low
        # Equal ranks get one order: that of the description, if nothing speaks against it.
        for first, second in pairs:
            if ranks[first] == ranks[second]:
                known = self._before[second]
                self._before[second] |= 1 << first
                if next(self.permutations(sisters), None) is None:
                    self._before[second] = known

    def permutations(
        self, left: list[int], placed: tuple[int, ...] = (), done: int = 0
    ) -> Iterator[tuple[int, ...]]:
        if not left:
            yield placed
            return
        bound = self._next.get(placed[-1]) if placed else None
        for node in left:
            if not self._before[node] & ~done and bound in (None, node):
                self._budget.spend()
                rest = [other for other in left if other != node]
                yield from self.permutations(rest, (*placed, node), done | 1 << node)

    def is_solvable(self, sisters: list[int]) -> bool:
        """A cycle is found here at once; permuting would try the free sisters in every order."""
        left, done = sisters, 0
        while left:
            free = [node for node in left if not self._before[node] & ~done]
            if not free:
                return False
            done |= sum(1 << node for node in free)
            left = [node for node in left if node not in free]
        return next(self.permutations(sisters), None) is not None

    def is_next(self, children: Children, left: int, right: int) -> bool:
        parent, _, line = self._shape
        if line[left] >> right & 1 or line[right] >> left & 1:
            return False
        *lefts, left_sister = self.climb(left, right)
        *rights, right_sister = self.climb(right, left)
        row = children[parent[left_sister]]
        return (
            row.index(left_sister) + 1 == row.index(right_sister)
            and all(children[parent[node]][-1] == node for node in lefts)
            and all(children[parent[node]][0] == node for node in rights)
        )


def ordered_trees(
    shape: Shape, relations: Sequence[Relation], ranks: Mapping[int, int], budget: Budget
) -> Iterator[Children]:
    order = _Order(shape, budget)
    for operator, left, right in relations:
        if operator == "-L>":
            order.put_first(right)
        elif operator == "-R>":
            order.put_last(right)
        elif operator[0] == ">" and not order.precede(left, right, immediately=operator == ">>"):
            return
    rows = [(node, sisters) for node, sisters in order.sisters.items() if len(sisters) > 1]
    for _, sisters in rows:
        if ranks:
            order.rank(sisters, ranks)
        if not order.is_solvable(sisters):
            return
    children = {node: tuple(sisters) for node, sisters in order.sisters.items()}
    forbidden = [(left, right) for operator, left, right in relations if operator == NOT_NEXT]

    def arrange(row: int) -> Iterator[Children]:
        if row < len(rows):
            node, sisters = rows[row]
            for children[node] in order.permutations(sisters):
                yield from arrange(row + 1)
        elif not any(order.is_next(children, left, right) for left, right in forbidden):
            yield dict(children)

    yield from arrange(0)

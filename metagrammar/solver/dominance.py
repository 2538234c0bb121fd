"""The unordered trees over merged nodes: each loose fragment hangs somewhere, or is the root."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from metagrammar.solver.description import Budget
from metagrammar.solver.merging import NO_PARENT

Pair = tuple[int, int]


class Shape(NamedTuple):
    """A forest, which is a tree in the end."""

    parent: dict[int, int]
    top: dict[int, int]
    """The root of each node's fragment."""
    line: dict[int, int]
    """Each node with its ancestors, as bits."""


def unordered_trees(
    parent: dict[int, int],
    above: Sequence[Pair],
    apart: Sequence[Pair],
    budget: Budget,
    root: int | None = None,
) -> Iterator[Shape]:
    """In `above` the first dominates the second; in `apart` neither dominates the other."""

    def holds(shape: Shape) -> bool:
        # A fragment only gains ancestors from outside, so a pair within one is decided.
        _, top, line = shape
        return all(top[a] != top[b] or line[b] >> a & 1 for a, b in above) and not any(
            line[b] >> a & 1 or line[a] >> b & 1 for a, b in apart
        )

    def hang(shape: Shape, loose: list[int], root: int | None) -> Iterator[Shape]:
        if not loose:
            yield shape
            return
        fragment, top = loose[0], shape.top
        if root is None and not any(top[b] == fragment != top[a] for a, b in above):
            yield from hang(shape, loose[1:], fragment)
        for host in shape.parent:
            if top[host] != fragment:
                budget.spend()
                if holds(joined := _attached(shape, fragment, host)):
                    yield from hang(joined, loose[1:], root)

    start = _fragments(parent)
    if start and holds(start) and (root is None or parent[root] == NO_PARENT):
        loose = [node for node in parent if parent[node] == NO_PARENT and node != root]
        yield from hang(start, loose, root)


def _fragments(parent: dict[int, int]) -> Shape | None:
    top, line = {}, {}
    for node in parent:
        ancestor, seen = node, 1 << node
        while parent[ancestor] != NO_PARENT:
            ancestor = parent[ancestor]
            if seen >> ancestor & 1:
                return None
            seen |= 1 << ancestor
        top[node], line[node] = ancestor, seen
    return Shape(parent, top, line)


def _attached(shape: Shape, fragment: int, host: int) -> Shape:
    top, line = shape.top.copy(), shape.line.copy()
    for node, own in shape.top.items():
        if own == fragment:
            top[node] = top[host]
            line[node] |= line[host]
    return Shape(shape.parent | {fragment: host}, top, line)

"""Walks over trees and graphs of any depth. A sentence can nest deeper than Python's calls may."""

import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Any, TypeVar

_Node = TypeVar("_Node")
_Result = TypeVar("_Result")

Descent = Generator[Any, Any, _Result]
"""A recursive call, written with `(yield f(x))` in place of `f(x)`. `descend` runs it."""


def descend(call: Descent[_Result]) -> _Result:
    stack, result = [call], None
    while True:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as stop:
            stack.pop()
            if not stack:
                outcome: _Result = stop.value
                return outcome
            result = stop.value


def each_of(calls: Iterable[Descent[_Result]]) -> Descent[list[_Result]]:
    """A comprehension cannot yield."""
    results = []
    for call in calls:
        results.append((yield call))
    return results


def fold(
    root: _Node,
    children: Callable[[_Node], Sequence[_Node]],
    combine: Callable[[_Node, list[_Result]], _Result],
) -> _Result:
    """Compute over a tree from the leaves up."""
    stack: list[tuple[_Node, Iterator[_Node], list[_Result]]] = [(root, iter(children(root)), [])]
    while True:
        node, pending, results = stack[-1]
        for child in pending:
            stack.append((child, iter(children(child)), []))
            break
        else:
            stack.pop()
            result = combine(node, results)
            if not stack:
                return result
            stack[-1][2].append(result)


def preorder(root: _Node, children: Callable[[_Node], Sequence[_Node]]) -> Iterator[_Node]:
    stack = [root]
    while stack:
        yield (node := stack.pop())
        stack += reversed(children(node))


def strong_components(
    roots: Iterable[_Node], successors: Callable[[_Node], Iterable[_Node]]
) -> Iterator[tuple[list[_Node], bool]]:
    """Each after all those that it reaches, with whether it has a cycle (Tarjan 1972)."""
    finished = math.inf
    low: dict[_Node, float] = {}
    self_loops = set()
    for root in roots:
        if root in low:
            continue
        low[root], unplaced = 0, [root]
        stack = [(root, 0, iter(successors(root)))]
        while stack:
            node, position, pending = stack[-1]
            for child in pending:
                if child not in low:
                    low[child] = len(unplaced)
                    stack.append((child, len(unplaced), iter(successors(child))))
                    unplaced.append(child)
                    break
                if low[child] < low[node]:
                    low[node] = low[child]
                elif child == node:
                    self_loops.add(node)
            else:
                stack.pop()
                if low[node] == position:
                    nodes = unplaced[position:]
                    del unplaced[position:]
                    for member in nodes:
                        low[member] = finished
                    yield nodes, len(nodes) > 1 or node in self_loops
                else:
                    parent = stack[-1][0]
                    low[parent] = min(low[parent], low[node])

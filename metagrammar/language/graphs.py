"""The graph of imports and calls, walked without recursion."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from parser_core.walks import strong_components

Graph = Mapping[str, Sequence[str]]


def components(graph: Graph) -> Iterator[list[str]]:
    """The strongly connected components, each after all those that it reaches."""
    return (names for names, _ in strong_components(graph, graph.__getitem__))


def reached(
    successors: Callable[[str], Iterable[str]], roots: Iterable[str]
) -> dict[str, str | None]:
    """What the roots reach, nearest first, each with the name before it on a shortest path."""
    found: dict[str, str | None] = dict.fromkeys(roots)
    queue = deque(found)
    while queue:
        name = queue.popleft()
        for successor in successors(name):
            if successor not in found:
                found[successor] = name
                queue.append(successor)
    return found


def shortest_cycle(graph: Graph, start: str) -> list[str]:
    """The names on it, from `start`, which must lie on a cycle."""
    before = reached(graph.__getitem__, [start])
    cycle = [next(name for name in before if start in graph[name])]
    while previous := before[cycle[-1]]:
        cycle.append(previous)
    return cycle[::-1]

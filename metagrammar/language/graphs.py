"""The graph of imports and calls, walked without recursion."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

Graph = Mapping[str, Sequence[str]]


def components(graph: Graph) -> Iterator[list[str]]:
    """The strongly connected components (Tarjan 1972), each after all those that it reaches."""
    number: dict[str, int] = {}
    low: dict[str, int] = {}
    pending: list[str] = []
    for root in graph:
        path = [] if root in number else [(root, iter(graph[root]), len(pending))]
        while path:
            name, successors, height = path[-1]
            if name not in number:
                number[name] = low[name] = len(number)
                pending.append(name)
            for successor in successors:
                if successor not in number:
                    path.append((successor, iter(graph[successor]), len(pending)))
                    break
                low[name] = min(low[name], low[successor])
            else:
                path.pop()
                if low[name] == number[name]:
                    component = pending[height:]
                    del pending[height:]
                    low.update(dict.fromkeys(component, len(graph)))
                    yield component
                else:
                    low[path[-1][0]] = min(low[path[-1][0]], low[name])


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

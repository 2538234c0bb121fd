"""The ways to meet the guards of a node: those that bind the tree's variables differently."""

from collections.abc import Iterable, Iterator, Sequence

from parser_core.factoring import AllOf, AnyOf, Condition, Guard, conditions_of
from parser_core.features.graph import Graph, Packed, Scope
from parser_core.features.values import Structure, Value, Variable
from parser_core.problems import LimitError
from parser_core.tag.anchoring import sides_of

MAX_WAYS = 1_000

Way = tuple[Condition, ...]


def names_in(value: Value) -> Iterator[str]:
    """Of its variables and labels."""
    inner = [each.value for each in value.walk()] if isinstance(value, Structure) else []
    for each in (value, *inner):
        if name := each.name if isinstance(each, Variable) else each.label:
            yield name


def cells_of(graph: Graph, scope: Scope, *guards: Guard) -> list[int]:
    """Of the variables that the guards mention."""
    sides = (side for each in conditions_of(*guards) for side in (each.left, each.right))
    names = dict.fromkeys(name for side in sides for name in names_in(side.value))
    return [graph.add(Variable(name), scope) for name in names]


def ways_to_meet(graph: Graph, scope: Scope, guards: Iterable[Guard]) -> list[list[Way]]:
    """One way of each list is to be taken. Guards that share nothing stay apart.

    What is sure to hold is left out, and so are ways that fail: but for one, if there is no
    other, which an explanation can show.
    """
    groups: list[tuple[set[int], list[Guard]]] = []
    for guard in _conjuncts(guards):
        reached = graph.uses(cells_of(graph, scope, guard))
        cells = {cell for cell in reached if not isinstance(graph.contents[cell], str)}
        # Conditions without a choice cost nothing together.
        cells |= {-1} if isinstance(guard, Condition) else set()
        near = [group for group in groups if group[0] & cells]
        groups = [group for group in groups if not group[0] & cells]
        members = [member for _, others in near for member in others]
        groups.append((cells.union(*(others for others, _ in near)), [*members, guard]))
    found = [_Search(graph, scope, group).ways(AllOf(tuple(group))) for _, group in groups]
    return [ways for ways in found if ways != [()]]


def _conjuncts(guards: Iterable[Guard]) -> Iterator[Guard]:
    for guard in guards:
        if isinstance(guard, AllOf):
            yield from _conjuncts(guard.parts)
        else:
            yield guard


class _Search:
    def __init__(self, graph: Graph, scope: Scope, guards: Sequence[Guard]) -> None:
        cells = cells_of(graph, scope, *guards)
        conditions = list(conditions_of(*guards))
        sides = [cell for each in conditions for cell in sides_of(graph, each, scope)]
        self._packed = graph.pack([*sides, *cells], share_atoms=False)
        roots = self._packed.roots
        self._sides = {each: roots[2 * n : 2 * n + 2] for n, each in enumerate(conditions)}
        self._variables = roots[len(sides) :]
        self._as_it_is = self._binding(())

    def _binding(self, way: Way) -> Packed | None:
        graph = Graph(self._packed.contents)
        for condition in way:
            graph.unify(*self._sides[condition])
        return None if graph.clashes else graph.pack(self._variables, share_atoms=True)

    def ways(self, guard: Guard) -> list[Way]:
        if isinstance(guard, Condition):
            return self._distinct([(guard,)])
        if isinstance(guard, AnyOf):
            return self._distinct([way for part in guard.parts for way in self.ways(part)])
        found: list[Way] = [()]
        for part in guard.parts:
            others = self.ways(part)
            found = self._distinct([way + other for way in found for other in others])
        return found

    def _distinct(self, ways: list[Way]) -> list[Way]:
        by_binding: dict[Packed | None, Way] = {}
        for way in ways:
            by_binding.setdefault(self._binding(way), way)
            if len(by_binding) > MAX_WAYS:
                raise LimitError(f"a guard can be met in more than {MAX_WAYS:,} ways")
        if self._as_it_is in by_binding:
            return [()]
        return [way for binding, way in by_binding.items() if binding] or ways[:1]

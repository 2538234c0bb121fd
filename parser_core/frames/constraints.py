"""Holds the frames of a feature graph to a hierarchy."""

from collections.abc import Iterator, Sequence

from parser_core.features.graph import Graph, Step, Types
from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure, Value, Variable
from parser_core.frames.hierarchy import Closure, Condition, Constraint, Hierarchy, Path

CONSTRAINT = Step("constraint")

_Lineage = frozenset[Constraint]
"""The constraints by which a cell, and the frames above it, came to be."""


def enforce(graph: Graph, hierarchy: Hierarchy) -> None:
    """Close all types, and add what the constraints imply.

    A constraint such as `person -> mother : person` has no end. So it is not applied to a frame
    that only repeats one above it, nor twice along one path of new frames.
    """
    if not hierarchy.constraints:
        return
    old = range(len(graph.contents))
    lineages: dict[int, _Lineage] = {}
    changed = True
    while changed:
        changed = False
        written = set(map(graph.find, old)) if lineages else ()
        for frame in list(_frames(graph)):
            closure = _closed(graph, frame, hierarchy)
            lineage = frozenset() if frame in written else lineages.get(frame, frozenset())
            for constraint in closure.constraints if closure else ():
                if (
                    _holds(graph, frame, constraint.antecedent, hierarchy)
                    and not _holds(graph, frame, constraint.consequent, hierarchy)
                    and constraint not in lineage
                    and not _is_blocked(graph, frame, constraint, hierarchy)
                ):
                    size = len(graph.contents)
                    _impose(graph, frame, constraint)
                    new = range(size, len(graph.contents))
                    lineages.update(dict.fromkeys(new, lineage | {constraint}))
                    changed = True


def watched(graph: Graph, hierarchy: Hierarchy, roots: Sequence[int]) -> list[int]:
    """The frames that the roots do not reach, but which what they reach may yet subject to a
    constraint."""
    if not hierarchy.constraints:
        return []
    waiting = [frame for frame in _frames(graph) if _is_waiting(graph, frame, hierarchy)]
    kept: list[int] = []
    while waiting:
        seen = graph.uses([*roots, *kept]).keys()
        waiting = [frame for frame in waiting if frame not in seen]
        found = [
            frame
            for frame in waiting
            if any(c in seen and not isinstance(graph.content(c), str) for c in graph.uses([frame]))
        ]
        if not found:
            break
        kept += found
    return kept


def _is_waiting(graph: Graph, frame: int, hierarchy: Hierarchy) -> bool:
    closure, arcs = _closed(graph, frame, hierarchy), graph.arcs(frame)
    return closure is not None and any(
        all(path[0] in arcs for each in constraint.antecedent for path in _paths(each) if path)
        and not _holds(graph, frame, constraint.antecedent, hierarchy)
        for constraint in closure.constraints
    )


def _frames(graph: Graph) -> Iterator[int]:
    for cell, content in enumerate(graph.contents):
        is_frame = isinstance(content, tuple) and content and content[0][0] == FRAME_TYPE
        if is_frame and graph.parents[cell] == cell:
            yield cell


def _closed(graph: Graph, frame: int, hierarchy: Hierarchy) -> Closure | None:
    """None if it is no frame, or its types have clashed."""
    cell = graph.arcs(frame).get(FRAME_TYPE)
    types = None if cell is None else graph.types(cell)
    if cell is None or types is None:
        return None
    closure = hierarchy.close(types)
    if hierarchy.refutes(types):
        graph.refute(cell, hierarchy)
        return None
    if isinstance(graph.content(cell), Types):
        graph.contents[graph.find(cell)] = Types(closure.types)
    return closure


def _follow(graph: Graph, cell: int, path: Path) -> int | None:
    for attribute in path:
        if (found := graph.arcs(cell).get(attribute)) is None:
            # What has clashed absorbs everything.
            return graph.find(cell) if graph.has_clashed(cell) else None
        cell = found
    return graph.find(cell)


def _paths(condition: Condition) -> list[Path]:
    return [condition.path] if condition.other is None else [condition.path, condition.other]


def _holds(graph: Graph, frame: int, conditions: Sequence[Condition], hierarchy: Hierarchy) -> bool:
    for condition in conditions:
        cell = _follow(graph, frame, condition.path)
        if cell is None:
            return False
        if graph.has_clashed(cell):
            continue
        if condition.other is not None:
            other = _follow(graph, frame, condition.other)
            if other is None or not (graph.are_one(cell, other) or graph.has_clashed(other)):
                return False
        elif condition.type:
            types = graph.arcs(cell).get(FRAME_TYPE)
            if types is None:
                return False
            own = graph.types(types)
            if own is not None and condition.type not in own | hierarchy.close(own).types:
                return False
    return True


def _is_blocked(graph: Graph, frame: int, constraint: Constraint, hierarchy: Hierarchy) -> bool:
    """Whether all that the frame would get, a frame above it has got already."""
    if len(graph.arcs(frame)) > 1:
        return False
    frame, own = graph.find(frame), _closed(graph, frame, hierarchy)
    return own is not None and any(
        _follow(graph, above, path) == frame
        and (theirs := _closed(graph, above, hierarchy)) is not None
        and own.types <= theirs.types
        for above in list(_frames(graph))
        for condition in constraint.consequent
        for path in _paths(condition)
        if path and above != frame
    )


def _impose(graph: Graph, frame: int, constraint: Constraint) -> None:
    def feature(name: str, value: Value) -> Feature:
        return Feature(name, value, constraint.span, origin=str(constraint))

    def typed(*types: str) -> Feature:
        return feature(FRAME_TYPE, Atoms(types))

    def at(path: Path, value: Value) -> Value:
        for attribute in reversed(path):
            value = Structure((typed(), feature(attribute, value)))
        return value

    step, graph.step = graph.step, CONSTRAINT
    with graph.on_behalf_of(graph.arcs(frame)[FRAME_TYPE]):
        for condition in constraint.consequent:
            scope: dict[str, int] = {}
            end = Structure((typed(condition.type),)) if condition.type else Variable("end")
            for path in _paths(condition):
                graph.unify(frame, graph.add(at(path, end), scope))
    graph.step = step

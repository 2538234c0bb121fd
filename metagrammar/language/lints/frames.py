"""Frame types that no frame can have."""

from collections.abc import Iterator

from metagrammar.language import signature
from metagrammar.language.program import Program
from metagrammar.language.statements import Place
from metagrammar.solver.frames import Frames, NoType
from metagrammar.solver.terms import ATOM, Origin, Store, Term
from parser_core.frames.hierarchy import Constraint, Hierarchy
from parser_core.problems import LimitError, Problem, Related

_NOWHERE = Origin("", Place(0, 0, 0, 0))
_MOST_STOPS = 5
"""Each type that runs into a limit takes long."""


def check_types(program: Program) -> Iterator[Problem]:
    """The subtypes of an inconsistent type are so because of it, and are not reported."""
    hierarchy = signature.hierarchy(program.frame_types, program.frame_constraints)
    violations = dict(_violations(hierarchy))
    spans = dict(reversed(program.frame_types))
    above = {name: hierarchy.close(frozenset([name])).types for name in violations}
    for name, constraint in violations.items():
        if all(name in above[other] for other in above[name] if other in violations):
            message = f"no frame can have the type '{name}': by itself it violates '{constraint}'"
            related = (Related(constraint.span, "the constraint"),)
            yield Problem("inconsistent-type", "warning", message, spans[name], related)


def _violations(hierarchy: Hierarchy) -> Iterator[tuple[str, Constraint]]:
    stops = 0
    for name in hierarchy.types:
        frames = Frames(hierarchy, Store())
        frames.new([Term(ATOM, name, _NOWHERE)], _NOWHERE)
        try:
            failure = frames.settle()
        except LimitError:  # A class that uses the type is told so.
            if (stops := stops + 1) == _MOST_STOPS:
                return
            continue
        if failure and not isinstance(failure, NoType):
            yield name, failure.constraint

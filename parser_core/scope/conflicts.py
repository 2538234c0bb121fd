"""Why a graph has no reading."""

from collections.abc import Sequence

from parser_core.problems import LimitError, Problem, Related
from parser_core.scope.chart import Chart
from parser_core.scope.graph import Constraint, Fragments
from parser_core.scope.splits import Budget, Splitter
from parser_core.wording import listing


def conflict(
    fragments: Fragments, constraints: Sequence[Constraint], budget: Budget, *, plugging: bool
) -> Problem:
    """Names constraints that cannot hold together, though they can without any one of them."""

    def is_solvable(some: Sequence[Constraint]) -> bool:
        budget.spend(len(fragments.roots) + len(some))
        return Chart(Splitter(fragments, some), budget, plugging=plugging, any_one=True).count > 0

    core, caveat = list(constraints), ""
    # Dropping long runs first finds a small conflict in a large graph in few trials.
    length = len(core)
    try:
        while length:
            for start in reversed(range(0, len(core), length)):
                rest = core[:start] + core[start + length :]
                if not is_solvable(rest):
                    core = rest
            length //= 2
    except LimitError:
        caveat = "; the search for fewer that conflict met its limit"
    message = (
        f"{listing([constraint.text for constraint in core], most=12)} "
        f"cannot {'hold' if len(core) == 1 else 'hold together'}"
        f"{' if each hole takes exactly one fragment' if plugging else ''}{caveat}"
    )
    related = tuple(Related(each.span, each.text) for each in core if each.span)
    return Problem("unsolvable", "error", message, core[0].span, related)

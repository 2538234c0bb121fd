"""The readings of a dominance graph: counted at once, and written out on demand."""

from parser_core.problems import LimitError, Problem
from parser_core.scope.chart import Chart
from parser_core.scope.conflicts import conflict
from parser_core.scope.graph import DominanceGraph, Fragments, GraphError
from parser_core.scope.slips import stray_nodes
from parser_core.scope.splits import Budget, Splitter
from parser_core.wording import counted

MAX_STEPS = 1_000_000
MAX_FRAGMENTS = 20_000
CONJUNCTION = " & "


class Readings:
    """If there is one fragment for each hole and one for the top, a reading is a plugging.

    Otherwise there can be none, and a reading is a solved form: fragments that share a hole
    are conjoined, and a hole may stay open.
    """

    def __init__(self, graph: DominanceGraph, max_steps: int = MAX_STEPS) -> None:
        self.count: int | None = None
        """None if the graph was refused. The problems say why."""
        self.problems: list[Problem] = []
        try:
            self._fragments = Fragments(graph.labellings)
            self.count = self._count(graph, max_steps)
            self.problems += stray_nodes(graph, self._fragments)
        except GraphError as error:
            self.problems.append(error.problem)

    def _count(self, graph: DominanceGraph, max_steps: int) -> int:
        fragments = self._fragments
        size, holes = len(fragments.roots), sum(map(len, fragments.holes))
        if size > MAX_FRAGMENTS:
            message = f"the graph has {size:,} fragments, and the limit is {MAX_FRAGMENTS:,}"
            raise GraphError("limit", message, graph.span)
        splitter, budget = Splitter(fragments, graph.constraints), Budget(max_steps)
        # Where the numbers fit and no hole is open, the solved forms are the pluggings.
        plugging = size == holes + 1 and splitter.has_open_holes
        try:
            if not Chart(splitter, budget, plugging=False, any_one=True).count:
                plugging = False
            elif (chart := Chart(splitter, budget, plugging=plugging)).count:
                self._chart = chart
                if size != holes + 1:
                    self.problems.append(_no_plugging(size, holes, graph))
                return chart.count
        except LimitError:
            cause = (
                "it has holes that no constraint fills, so every way to fill them must be tried"
                if plugging
                else "too many of its fragments can be nested in any order"
            )
            message = f"counting the graph's readings takes more than {max_steps:,} steps: {cause}"
            raise GraphError("limit", message, graph.span) from None
        budget = Budget(max_steps)
        self.problems.append(conflict(fragments, graph.constraints, budget, plugging=plugging))
        return 0

    def reading(self, rank: int) -> str:
        """The formula of a reading. Ranks count from 0, in the same order on every run."""
        if not 0 <= rank < (self.count or 0):
            raise IndexError("there is no reading of this rank")
        fragments, arrangement = self._fragments, self._chart.arrangement(rank)
        written = []
        # Each entry is a text, and the node that follows it.
        stack: list[tuple[str, str | None]] = []

        def conjoin(plugs: list[int]) -> None:
            first, *others = (fragments.roots[plug] for plug in sorted(plugs))
            stack.extend((CONJUNCTION, root) for root in reversed(others))
            stack.append(("", first))

        conjoin(arrangement[None])
        while stack:
            text, node = stack.pop()
            written.append(text)
            if node is None:
                continue
            position = fragments.positions[node]
            if labelling := fragments.labellings.get(node):
                stack += reversed([*zip(labelling.texts, (*labelling.children, None), strict=True)])
            elif plugs := arrangement.get((position.fragment, position.holes.start)):
                conjoin(plugs)
            else:
                written.append(f"?{node.removeprefix('?')}")
        return "".join(written)


def _no_plugging(size: int, holes: int, graph: DominanceGraph) -> Problem:
    effect = "conjoin fragments" if size > holes else "leave holes open"
    message = (
        f"{counted(size, 'fragment')} cannot fill the top and {counted(holes, 'hole')} one to one, "
        f"so the readings are solved forms, which {effect}"
    )
    return Problem("no-plugging", "warning", message, graph.span)

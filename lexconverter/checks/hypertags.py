"""What the hypertags of some trees have, and the filters that ask for something else."""

from collections.abc import Iterable, Iterator

from lexconverter.checks.naming import problem
from parser_core.factoring import conditions_of
from parser_core.features.graph import AllBut, Graph
from parser_core.features.values import paths_of
from parser_core.grammar import TreeSchema
from parser_core.hypertags import trees_name
from parser_core.lexicon import LemmaEntry
from parser_core.problems import Problem
from parser_core.tag.anchoring import add_tree, sides_of
from parser_core.wording import nearest

Path = tuple[str, ...]

_MOST_PATHS = 2_000
"""Of one tree. Shared structures can have very many."""


class Hypertags:
    def __init__(self, trees: Iterable[TreeSchema]) -> None:
        self.features: dict[Path, set[str]] = {}
        """Under each path."""
        self.values: dict[Path, set[str]] = {}
        """That a tree or one of its guards names."""
        self.shared: set[Path] = set()
        """A word may put any feature there, for another tree to read."""
        for tree in trees:
            self._add(tree)

    def _add(self, tree: TreeSchema) -> None:
        graph = Graph()
        cells = add_tree(graph, tree)
        guards = (g for n in tree.nodes for g in (*n.factoring.present, *n.factoring.absent))
        named: dict[int, set[str]] = {}
        guarded: list[int] = []
        for condition in conditions_of(*guards):
            guarded += (sides := sides_of(graph, condition, cells.meaning.scope))
            for cell, other in (sides, sides[::-1]):
                named.setdefault(graph.find(cell), set()).update(_named(graph, other))
        outside = graph.uses([*guarded, *(half for each in cells.nodes.values() for half in each)])
        queue: list[tuple[Path, tuple[int, ...]]] = [((), (graph.find(cells.interface),))]
        for path, (*above, cell) in queue:  # It grows.
            arcs = graph.arcs(cell)
            self.features.setdefault(path, set()).update(arcs)
            self.values.setdefault(path, set()).update(_named(graph, cell), named.get(cell, ()))
            if cell in outside and isinstance(graph.content(cell), tuple | None):
                self.shared.add(path)
            if cell not in above and len(queue) < _MOST_PATHS:
                queue += [((*path, n), (*above, cell, graph.find(c))) for n, c in arcs.items()]


def _named(graph: Graph, cell: int) -> Iterable[str]:
    content = graph.content(cell)
    return content.members if isinstance(content, AllBut) else graph.atoms(cell) or ()


def unknown_features(lemma: LemmaEntry, trees: Hypertags) -> Iterator[Problem]:
    for above, feature in paths_of(lemma.filters):
        known = trees.features.get(above)
        if known is None or feature.name in known:
            continue
        # Where the trees have atoms the entry clashes, which is told as such.
        if above and (above in trees.shared or (trees.values[above] and not known)):
            continue
        message = (
            f"no tree {trees_name(lemma)} has '{'.'.join((*above, feature.name))}' in its "
            "hypertag, so it has no effect"
        )
        # A bracket may stand in the wrong place.
        homes = sorted(path for path, names in trees.features.items() if feature.name in names)
        meant = nearest(feature.name, sorted(known))
        if homes and not meant:
            message += f"; there is '{'.'.join((*homes[0], feature.name))}'"
        yield problem("unknown-feature", message, feature.name_span or feature.span, meant)

"""Unifies one derivation again, in a graph that remembers where each value comes from."""

from functools import lru_cache

from parser_core.features.graph import Step
from parser_core.features.traced import TracedGraph
from parser_core.frames.constraints import enforce
from parser_core.grammar import Node, NodeType, TreeSchema
from parser_core.tag.anchoring import Contribution, TreeCells, add_tree, close
from parser_core.tag.derivation import Use


class Trace:
    """With `stop`, only so many attachments are made. Cells are numbered alike whatever it is."""

    def __init__(self, root: Use, axiom: str | None, stop: int | None) -> None:
        self.graph = graph = TracedGraph(root)
        self.cells: dict[Use, TreeCells] = {}
        self.contributions: dict[Use, list[Contribution]] = {}
        self._hierarchy = root.tree.meanings.hierarchy
        # Each tree is settled first, so that a clash between two trees shows where they meet.
        for use in root.bottom_up():
            self._settle(use)
        self.conflict_counts = [len(graph.conflicts)]
        """Before the first attachment, and after each."""
        for use, site in attachments_of(root)[:stop]:
            self._attach(use, site, use.attached[site])
            self.conflict_counts.append(len(graph.conflicts))
        self.conflicts = tuple(graph.conflicts)
        if axiom:
            top = self.cells[root].nodes[root.tree.schema.root].top
            graph.unify(top, graph.new((("cat", graph.new(axiom)),)))

    def _settle(self, use: Use) -> None:
        graph, owner = self.graph, use.head or use
        if owner not in self.cells:
            graph.owner, tree = owner, owner.tree.head or owner.tree
            self.cells[owner] = _add_tree(graph, tree.schema)
            self.contributions[owner] = tree.impose(graph, self.cells[owner])
        graph.owner = use
        self.cells[use] = cells = self.cells[owner]
        for node in reversed(use.tree.schema.nodes):
            if node not in use.attached and node.type is not NodeType.SUBST:
                close(graph, cells, node)
        enforce(graph, self._hierarchy)

    def _attach(self, use: Use, site: Node, child: Use) -> None:
        graph, schema = self.graph, child.tree.schema
        ours, theirs = self.cells[use].nodes[site], self.cells[child].nodes
        graph.owner = use
        graph.step = Step("adjunction" if schema.foot else "substitution", site, "top")
        graph.unify(ours.top, theirs[schema.root].top)
        if schema.foot:
            graph.step = Step("adjunction", site, "bot")
            graph.unify(ours.bot, theirs[schema.foot].bot)
        enforce(graph, self._hierarchy)


def attachments_of(root: Use) -> list[tuple[Use, Node]]:
    """Each host with a site, in the order in which they are unified."""
    return [(use, site) for use in root.bottom_up() for site in use.attached]


def _add_tree(graph: TracedGraph[Use], schema: TreeSchema) -> TreeCells:
    """The derivations of a sentence have most trees in common, and copying one is cheaper."""
    alone, cells = _traced_alone(schema)
    return add_tree(graph, schema) if alone.clashes else cells.shifted(graph.graft(alone))


@lru_cache(maxsize=128)
def _traced_alone(schema: TreeSchema) -> tuple[TracedGraph[None], TreeCells]:
    graph = TracedGraph(None)
    return graph, add_tree(graph, schema)

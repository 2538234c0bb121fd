"""Unifies one derivation again, with tracing, for its derived tree, semantics and clashes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from parser_core.analyses import DerivedNode, fold
from parser_core.features.graph import Step
from parser_core.features.traced import TracedGraph, ValueReader
from parser_core.features.values import Structure
from parser_core.frames.constraints import enforce
from parser_core.grammar import Formula, FrameSemantics, Node, NodeType
from parser_core.tag.anchoring import Contribution, TreeCells, add_tree, close
from parser_core.tag.derivation import Use
from parser_core.tag.meaning import Meaning

UNKNOWN_CATEGORY = "_"


@dataclass(eq=False)
class _Draft:
    """A node of the derived tree while trees are still being spliced."""

    cell: int | None
    """None for a word."""
    token: int | None = None
    children: list["_Draft"] = field(default_factory=list)
    word: str = ""


class Replay:
    """With `stop`, only so many attachments are made. Cells are numbered alike whatever it is."""

    def __init__(
        self, root: Use, tokens: Sequence[str], axiom: str | None = None, stop: int | None = None
    ) -> None:
        self.root = root
        self.tokens = tokens
        self.graph = graph = TracedGraph(root)
        self.cells: dict[Use, TreeCells] = {}
        self._contributions: dict[Use, list[Contribution]] = {}
        self._hierarchy = root.tree.meanings.hierarchy
        uses = root.bottom_up()
        # Each tree is settled first, so that a clash between two trees shows where they meet.
        for use in uses:
            self._settle(use)
        self.attachments = [(use, site) for use in uses for site in use.attached][:stop]
        self.conflict_counts = [len(graph.conflicts)]
        """Before the first attachment, and after each."""
        for use, site in self.attachments:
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
            self.cells[owner] = add_tree(graph, tree.schema)
            self._contributions[owner] = tree.impose(graph, self.cells[owner])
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

    def _splice(
        self, use: Use, parts: list[tuple[_Draft, _Draft | None]]
    ) -> tuple[_Draft, _Draft | None]:
        """The root and the foot of what a use derives."""
        attached = dict(zip(use.attached, parts, strict=True))
        feet = []

        def build(node: Node, children: list[_Draft]) -> _Draft:
            if node.type is NodeType.LEX:
                return _Draft(None, use.tokens.get(node), word=use.word_at(node))
            if node in use.tokens:
                children = [_Draft(None, use.tokens[node], word=use.word_at(node))]
            if node in attached:
                root, foot = attached[node]
                if not use.attached[node].tree.schema.branch:
                    if foot:
                        foot.children = children
                    return root
                children = [
                    c for own in root.children for c in (children if own is foot else [own])
                ]
            draft = _Draft(self.cells[use].nodes[node].top, None, children)
            if node.type is NodeType.FOOT:
                feet.append(draft)
            return draft

        root = fold(use.tree.schema.root, lambda node: node.children, build)
        return root, next(iter(feet), None)

    @cached_property
    def _meaning(self) -> Meaning:
        return Meaning(self.graph, self._contributions)

    @cached_property
    def _results(self) -> tuple[DerivedNode, tuple[Formula, ...], FrameSemantics]:
        graph = self.graph
        top, _ = fold(self.root, Use.parts, self._splice)
        cells: list[int | None] = []
        fold(top, lambda draft: draft.children, lambda draft, _: cells.append(draft.cell))
        reader = ValueReader(graph, [*(c for c in cells if c is not None), *self._meaning.cells])

        def finish(draft: _Draft, children: list[DerivedNode]) -> DerivedNode:
            if draft.cell is None:
                return DerivedNode(draft.word, True, draft.token, Structure(), ())
            atoms = graph.atoms(graph.arcs(draft.cell).get("cat")) or (UNKNOWN_CATEGORY,)
            features = reader.value(draft.cell)
            features = features if isinstance(features, Structure) else Structure()
            return DerivedNode("|".join(sorted(atoms)), False, None, features, tuple(children))

        # The meaning is read first, so that its names do not depend on the syntax.
        semantics, frame = self._meaning.semantics(reader), self._meaning.frame(reader)
        return fold(top, lambda draft: draft.children, finish), semantics, frame

    @property
    def derived_tree(self) -> DerivedNode:
        return self._results[0]

    @property
    def semantics(self) -> tuple[Formula, ...]:
        """The formulas of all the trees and macros, in the order of their words."""
        return self._results[1]

    @property
    def formula_tokens(self) -> tuple[tuple[int, ...], ...]:
        return self._meaning.formula_tokens

    @property
    def frame(self) -> FrameSemantics:
        return self._results[2]

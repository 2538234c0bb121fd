"""Unifies one derivation again, with tracing, for its derived tree, semantics and clashes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from parser_core.analyses import DerivedNode, fold
from parser_core.features.graph import Step
from parser_core.features.traced import TracedGraph, ValueReader
from parser_core.features.values import Atoms, Structure, Value, Variable
from parser_core.grammar import Dominance, Formula, Literal, Node, NodeType
from parser_core.semantics import terms_of
from parser_core.tag.anchoring import TreeCells, add_tree, anchor, close
from parser_core.tag.derivation import Use

UNKNOWN_CATEGORY = "_"


@dataclass(eq=False)
class _Draft:
    """A node of the derived tree while trees are still being spliced."""

    cell: int | None
    """None for a word."""
    token: int | None = None
    children: list["_Draft"] = field(default_factory=list)


class Replay:
    """With `stop`, only so many attachments are made. Cells are numbered alike whatever it is."""

    def __init__(
        self, root: Use, tokens: Sequence[str], axiom: str | None = None, stop: int | None = None
    ) -> None:
        self.root = root
        self.tokens = tokens
        self.graph = graph = TracedGraph(root)
        self.cells: dict[Use, TreeCells] = {}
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
            if tree.lemma:
                anchor(graph, self.cells[owner], tree.lemma, tree.form)
        graph.owner = use
        self.cells[use] = cells = self.cells[owner]
        for node in reversed(use.tree.schema.nodes):
            if node not in use.attached and node.type is not NodeType.SUBST:
                close(graph, cells, node)

    def _attach(self, use: Use, site: Node, child: Use) -> None:
        graph, schema = self.graph, child.tree.schema
        ours, theirs = self.cells[use].nodes[site], self.cells[child].nodes
        graph.owner = use
        graph.step = Step("adjunction" if schema.foot else "substitution", site, "top")
        graph.unify(ours.top, theirs[schema.root].top)
        if schema.foot:
            graph.step = Step("adjunction", site, "bot")
            graph.unify(ours.bot, theirs[schema.foot].bot)

    def _splice(
        self, use: Use, parts: list[tuple[_Draft, _Draft | None]]
    ) -> tuple[_Draft, _Draft | None]:
        """The root and the foot of what a use derives."""
        attached = dict(zip(use.attached, parts, strict=True))
        feet = []

        def build(node: Node, children: list[_Draft]) -> _Draft:
            if node.type is NodeType.LEX:
                return _Draft(None, use.tokens.get(node))
            if node in use.tokens:
                children = [_Draft(None, use.tokens[node])]
            if node in attached:
                root, foot = attached[node]
                if foot:
                    foot.children = children
                return root
            draft = _Draft(self.cells[use].nodes[node].top, None, children)
            if node.type is NodeType.FOOT:
                feet.append(draft)
            return draft

        root = fold(use.tree.schema.root, lambda node: node.children, build)
        return root, next(iter(feet), None)

    @cached_property
    def _results(self) -> tuple[DerivedNode, tuple[Formula, ...]]:
        graph = self.graph
        top, _ = fold(self.root, Use.parts, self._splice)
        cells: list[int | None] = []
        fold(top, lambda draft: draft.children, lambda draft, _: cells.append(draft.cell))
        uses = sorted(self.cells, key=lambda use: min(use.tokens.values(), default=0))
        terms = {
            (use, id(term)): graph.add(term, self.cells[use].scope)
            for use in uses
            for formula in use.tree.schema.semantics
            for term in terms_of(formula)
        }
        reader = ValueReader(graph, [*(c for c in cells if c is not None), *terms.values()])

        def resolve(use: Use, formula: Formula) -> Formula:
            def read(term: Value, prefix: str = "x") -> Value:
                cell = terms[use, id(term)]
                atoms = graph.atoms(cell)
                return Atoms(tuple(sorted(atoms))) if atoms else Variable(reader.name(cell, prefix))

            if isinstance(formula, Literal):
                label = read(formula.label, "l") if formula.label else None
                arguments = tuple(map(read, formula.arguments))
                return Literal(label, read(formula.predicate), arguments, formula.negated)
            if isinstance(formula, Dominance):
                return Dominance(read(formula.left, "l"), read(formula.right, "l"))
            return read(formula)

        def finish(draft: _Draft, children: list[DerivedNode]) -> DerivedNode:
            if draft.cell is None:
                word = "" if draft.token is None else self.tokens[draft.token]
                return DerivedNode(word, True, draft.token, Structure(), ())
            atoms = graph.atoms(graph.arcs(draft.cell).get("cat")) or (UNKNOWN_CATEGORY,)
            features = reader.value(draft.cell)
            features = features if isinstance(features, Structure) else Structure()
            return DerivedNode("|".join(sorted(atoms)), False, None, features, tuple(children))

        semantics = tuple(resolve(use, f) for use in uses for f in use.tree.schema.semantics)
        return fold(top, lambda draft: draft.children, finish), semantics

    @property
    def derived_tree(self) -> DerivedNode:
        return self._results[0]

    @property
    def semantics(self) -> tuple[Formula, ...]:
        """The formulas of all the trees, in the order of their words."""
        return self._results[1]

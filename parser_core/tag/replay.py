"""One derivation, with its derived tree, semantics and clashes."""

from collections.abc import Callable, Sequence
from functools import cached_property

from parser_core.analyses import DerivedNode
from parser_core.features.traced import Conflict, TracedGraph, ValueReader
from parser_core.features.values import Structure
from parser_core.grammar import Formula, FrameSemantics, Node
from parser_core.tag.anchoring import TreeCells
from parser_core.tag.derivation import Use
from parser_core.tag.meaning import Meaning
from parser_core.tag.splicing import Sketch, sketch
from parser_core.tag.tracing import Trace, attachments_of
from parser_core.walks import fold, preorder

UNKNOWN_CATEGORY = "_"

_NO_FEATURES = Structure()


class Replay:
    """It unifies only for what the trees do not tell by themselves; see `Trace` for `stop`.

    An `axiom` is for a parse alone, in which nothing clashes.
    """

    def __init__(
        self, root: Use, tokens: Sequence[str], axiom: str | None = None, stop: int | None = None
    ) -> None:
        self.root = root
        self.tokens = tokens
        self._axiom = axiom
        self._stop = stop

    @cached_property
    def _trace(self) -> Trace:
        return Trace(self.root, self._axiom, self._stop)

    @property
    def graph(self) -> TracedGraph[Use]:
        return self._trace.graph

    @property
    def cells(self) -> dict[Use, TreeCells]:
        return self._trace.cells

    @property
    def conflicts(self) -> tuple[Conflict[Use], ...]:
        return self._trace.conflicts

    @property
    def conflict_counts(self) -> list[int]:
        """Before the first attachment, and after each."""
        return self._trace.conflict_counts

    @cached_property
    def attachments(self) -> list[tuple[Use, Node]]:
        return attachments_of(self.root)[: self._stop]

    def evident_category(self, use: Use, node: Node) -> str | None:
        """Of a node's top, if it takes no unification: without a clash, an atom stays as it is."""
        atoms = use.tree.shape.categories.get(node) if self._axiom else None
        return next(iter(atoms)) if atoms and len(atoms) == 1 else None

    @cached_property
    def _meaning(self) -> Meaning:
        return Meaning(self.graph, self._trace.contributions)

    @cached_property
    def _may_mean(self) -> bool:
        trees = (use.tree.head or use.tree for use in self.root.bottom_up())
        return any(
            t.schema.semantics or t.schema.frame or t.frame or (t.lemma and t.lemma.calls)
            for t in trees
        )

    @cached_property
    def _sketch(self) -> Sketch:
        return sketch(self.root)

    def _top(self, use: Use, node: Node) -> int:
        return self.cells[use].nodes[node].top

    def _label(self, use: Use, node: Node) -> str:
        if category := self.evident_category(use, node):
            return category
        graph, _ = self.graph, self._meaning  # A term may bind a variable that is a category.
        atoms = graph.atoms(graph.arcs(self._top(use, node)).get("cat"))
        return "|".join(sorted(atoms or (UNKNOWN_CATEGORY,)))

    def _derived(self, features: Callable[[Use, Node], Structure]) -> DerivedNode:
        def finish(each: Sketch, children: list[DerivedNode]) -> DerivedNode:
            use, node = each.use, each.node
            if each.is_word:
                return DerivedNode(use.word_at(node), True, use.tokens.get(node), _NO_FEATURES, ())
            label = self._label(use, node)
            return DerivedNode(label, False, None, features(use, node), tuple(children))

        return fold(self._sketch, lambda each: each.children, finish)

    @cached_property
    def _reading(self) -> tuple[ValueReader[Use], tuple[Formula, ...], FrameSemantics]:
        """The meaning is read first, so that its names do not depend on the syntax."""
        nodes = preorder(self._sketch, lambda each: each.children)
        cells = [self._top(each.use, each.node) for each in nodes if not each.is_word]
        reader = ValueReader(self.graph, [*cells, *self._meaning.cells])
        return reader, self._meaning.semantics(reader), self._meaning.frame(reader)

    @cached_property
    def bare_tree(self) -> DerivedNode:
        """The derived tree without its features."""
        return self._derived(lambda _use, _node: _NO_FEATURES)

    @cached_property
    def derived_tree(self) -> DerivedNode:
        reader = self._reading[0]

        def features(use: Use, node: Node) -> Structure:
            value = reader.value(self._top(use, node))
            return value if isinstance(value, Structure) else _NO_FEATURES

        return self._derived(features)

    @property
    def semantics(self) -> tuple[Formula, ...]:
        """The formulas of all the trees and macros, in the order of their words."""
        return self._reading[1] if self._may_mean else ()

    @property
    def formula_tokens(self) -> tuple[tuple[int, ...], ...]:
        return self._meaning.formula_tokens if self._may_mean else ()

    @property
    def frame(self) -> FrameSemantics:
        return self._reading[2] if self._may_mean else FrameSemantics()

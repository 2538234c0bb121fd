"""A tree schema made ready for parsing, once: its features unified and its shape binarised."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary

from parser_core.features.graph import Graph
from parser_core.grammar import ADJOINABLE, SPELLING_FEATURES, Node, NodeType, TreeSchema
from parser_core.tag.anchoring import TreeCells, add_tree, close
from parser_core.tag.evident import EMPTY_WORD, Known, evident, spelt
from parser_core.tag.outlines import Category, Part, outline
from parser_core.tag.program import Instruction, Op, binarise

if TYPE_CHECKING:
    from parser_core.factorised.expression import Expression
    from parser_core.factorised.variants import Pieces

__all__ = ["EMPTY_WORD", "Category", "Op", "Template"]


class Template:
    """The trees of a tuple have one graph, and know the categories and words of all."""

    def __init__(
        self,
        schema: TreeSchema,
        index: int,
        head: "Template | None" = None,
        known: Known | None = None,
    ) -> None:
        self.schema = schema
        self.index = index
        self._head = head
        self.is_variant = False
        """Whether it is one of the plain trees of a factorised tree."""
        self.expression: Expression | None = None
        """A factorised tree has this for a program, and here only the slots for its parent."""
        if schema.is_factorised:
            from parser_core.factorised import expression

            self.expression = expression.Expression(self.graph, self.cells)
        found = None if head else evident(schema, known)
        self.categories = found.categories if found else self.read_categories(self.graph)
        self.fixed_words = found.fixed_words if found else self.read_fixed_words(self.graph)
        self.arguments = [Template(argument, index, self) for argument in schema.arguments]
        self.shape_is_open = not found and self._shape_is_open()
        """Whether anchoring may change a category or a fixed word."""

    @cached_property
    def _unified(self) -> tuple[Graph, TreeCells]:
        if self._head:
            return self._head._unified
        graph = Graph()
        cells = add_tree(graph, self.schema)
        for node in () if self.schema.is_factorised else self.schema.tuple_nodes:
            if node.type not in ADJOINABLE and node.type is not NodeType.SUBST:
                close(graph, cells, node)
        return graph, cells

    @property
    def graph(self) -> Graph:
        return self._unified[0]

    @property
    def cells(self) -> TreeCells:
        return self._unified[1]

    @cached_property
    def program(self) -> list[Instruction]:
        return [] if self.expression else binarise(self.schema.root)

    @cached_property
    def outline(self) -> list[Part]:
        return self.outline_with(self.categories, self.fixed_words)

    def outline_with(
        self, categories: Mapping[Node, Category], words: Mapping[Node, frozenset[str]]
    ) -> list[Part]:
        schema = self.schema
        return outline(self.program, categories, words, schema.root if schema.foot else None)

    @cached_property
    def slots(self) -> list[int]:
        """The cells that other trees meet, in program order; last those that face the parent."""
        nodes, schema = self.cells.nodes, self.schema
        slots: list[int] = []
        for op, node in self.program:
            if op is Op.ADJOIN:
                slots += nodes[node]
            elif op is Op.SUBSTITUTE:
                slots.append(nodes[node].top)
        return [*slots, nodes[schema.root].top, *([nodes[schema.foot].bot] if schema.foot else [])]

    @cached_property
    def weight(self) -> int:
        """The lighter of two derivations is the plainer."""
        words = map(self.fixed_words.__getitem__, self.schema.nodes_of(NodeType.LEX))
        empties = sum(op is Op.EMPTY for op, _ in self.program)
        return len(self.schema.nodes) + empties + sum(EMPTY_WORD in each for each in words)

    @cached_property
    def stops(self) -> list[Instruction]:
        """The leaves and sites, where something happens in a derivation, in program order."""
        return [each for each in self.program if each.op not in (Op.APPEND, Op.PREPEND)]

    @cached_property
    def sides(self) -> tuple[bool, bool]:
        """Whether an auxiliary tree may have a leaf to the left of its foot, and to the right."""
        if any(node.factoring.order is not None for node in self.schema.nodes):
            return True, True
        leaves = [node for node in self.schema.nodes if not node.children]
        return leaves[0] is not self.schema.foot, leaves[-1] is not self.schema.foot

    def variant(self, way: "Pieces") -> "Template":
        """Parses that take the same way have the same one, as long as any of them lives."""
        from parser_core.factorised.variants import plain_tree

        if (found := self._variants.get(way)) is None:
            found = self._variants[way] = Template(plain_tree(self.schema, way), self.index)
            found.is_variant = True
        return found

    @cached_property
    def _variants(self) -> "WeakValueDictionary[Pieces, Template]":
        return WeakValueDictionary()

    def read_categories(self, graph: Graph) -> Mapping[Node, Category]:
        return {
            node: graph.atoms(graph.arcs(halves.top).get("cat"))
            for node, halves in self.cells.nodes.items()
            if node.type is not NodeType.LEX or node is self.schema.root
        }

    def read_fixed_words(self, graph: Graph) -> Mapping[Node, frozenset[str]]:
        """What each `lex` node matches. A value that is still unbound matches nothing."""
        words = {}
        for node in self.cells.schema.tuple_nodes_of(NodeType.LEX):
            arcs = graph.arcs(self.cells.nodes[node].top)
            feature = next((name for name in SPELLING_FEATURES if name in arcs), None)
            atoms = (graph.atoms(arcs[feature]) or ()) if feature else (EMPTY_WORD,)
            words[node] = frozenset(spelt(feature or "", atom) for atom in atoms)
        if self.expression:
            words.update(self.expression.guarded_words(graph))
        return words

    def _shape_is_open(self) -> bool:
        values = [*self.categories.values(), *self.fixed_words.values()]
        if any(not atoms or len(atoms) > 1 for atoms in values):
            return True
        if self.expression and self.expression.has_guarded_words:
            return True
        if not self.fixed_words:
            return False
        # A fixed word that shares its whole structure can be respelt from another node.
        others = [half for n, halves in self.cells.nodes.items() for half in halves]
        uses = self.graph.uses([self.cells.interface, *others])
        return any(uses[self.graph.find(self.cells.nodes[n].top)] > 2 for n in self.fixed_words)

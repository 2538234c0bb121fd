"""A tree schema made ready for parsing, once: its features unified and its shape binarised."""

from collections.abc import Mapping
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakValueDictionary

from parser_core.analyses import fold
from parser_core.features.graph import Graph
from parser_core.grammar import (
    ADJOINABLE,
    ANCHORS,
    COANCHORS,
    SPELLING_FEATURES,
    Node,
    NodeType,
    TreeSchema,
)
from parser_core.tag.anchoring import TreeCells, add_tree, close

if TYPE_CHECKING:
    from parser_core.factorised.expression import Expression
    from parser_core.factorised.variants import Pieces

Category = frozenset[str] | None
"""The atoms that a category may be; None for a variable."""

EMPTY_WORD = ""


class Op(Enum):
    ANCHOR = auto()
    WORD = auto()
    """A coanchor or a fixed word."""
    EMPTY = auto()
    FOOT = auto()
    SUBSTITUTE = auto()
    ADJOIN = auto()
    """At the node just built, if anything does."""
    APPEND = auto()
    PREPEND = auto()
    """A sister, to the right or the left of what was built before her."""


class Instruction(NamedTuple):
    op: Op
    node: Node


class Template:
    """The trees of a tuple have one graph, and know the categories and words of all."""

    def __init__(self, schema: TreeSchema, index: int, head: "Template | None" = None) -> None:
        self.schema = schema
        self.index = index
        self.graph: Graph = head.graph if head else Graph()
        self.cells: TreeCells = head.cells if head else add_tree(self.graph, schema)
        self.expression: Expression | None = None
        """A factorised tree has this for a program, and here only the slots for its parent."""
        if schema.is_factorised:
            from parser_core.factorised import expression

            self.expression = expression.Expression(self.graph, self.cells)
        for node in () if head or self.expression else schema.tuple_nodes:
            if node.type not in ADJOINABLE and node.type is not NodeType.SUBST:
                close(self.graph, self.cells, node)
        self.program = [] if self.expression else _binarise(schema.root)
        self.categories = self.read_categories(self.graph)
        self.fixed_words = self.read_fixed_words(self.graph)
        self.arguments = [Template(argument, index, self) for argument in schema.arguments]

        self.slots: list[int] = []
        """The cells that other trees meet, in program order; last those that face the parent."""
        for op, node in self.program:
            if op is Op.ADJOIN:
                self.slots += self.cells.nodes[node]
            elif op is Op.SUBSTITUTE:
                self.slots.append(self.cells.nodes[node].top)
        self.slots.append(self.cells.nodes[schema.root].top)
        if schema.foot:
            self.slots.append(self.cells.nodes[schema.foot].bot)

        empties = sum(op is Op.EMPTY for op, _ in self.program)
        empties += sum(EMPTY_WORD in self.fixed_words[n] for n in schema.nodes_of(NodeType.LEX))
        self.weight = len(schema.nodes) + empties
        """The lighter of two derivations is the plainer."""

        self.shape_is_open = self._shape_is_open()
        """Whether anchoring may change a category or a fixed word."""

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
            words[node] = frozenset(
                EMPTY_WORD if (feature, a) == ("phon", "e") else a for a in atoms
            )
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


def _binarise(root: Node) -> list[Instruction]:
    """A postfix program for the yield of a tree.

    Sisters join their head one by one, so that most items of the chart hold the anchor.
    """

    def build(node: Node, parts: list[list[Instruction]]) -> list[Instruction]:
        if parts:
            head = max(range(len(parts)), key=lambda number: _headedness(parts[number]))
            program = parts[head]
            for part in parts[head + 1 :]:
                program += [*part, Instruction(Op.APPEND, node)]
            for part in reversed(parts[:head]):
                program += [*part, Instruction(Op.PREPEND, node)]
        else:
            program = [Instruction(leaf_op(node.type), node)]
        if node.type in ADJOINABLE:
            program.append(Instruction(Op.ADJOIN, node))
        return program

    return fold(root, lambda node: node.children, build)


def _headedness(program: list[Instruction]) -> tuple[bool, bool]:
    return program[0].op is Op.ANCHOR, program[0].op is Op.WORD


def leaf_op(kind: NodeType) -> Op:
    if kind in ANCHORS:
        return Op.ANCHOR
    if kind in COANCHORS or kind is NodeType.LEX:
        return Op.WORD
    return {NodeType.FOOT: Op.FOOT, NodeType.SUBST: Op.SUBSTITUTE}.get(kind, Op.EMPTY)

"""What to show of an elementary tree: marks, top and bottom, interface and semantics."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal as OneOf

from parser_core.factoring import Condition, conditions_of
from parser_core.features.graph import Graph
from parser_core.features.traced import TracedGraph, ValueReader
from parser_core.features.values import FRAME_TYPE, Structure, Variable
from parser_core.frames.constraints import enforce
from parser_core.grammar import (
    ANCHORS,
    COANCHORS,
    INNER,
    SPELLING_FEATURES,
    Formula,
    FrameSemantics,
    Literal,
    Node,
    NodeType,
    Relation,
    TreeSchema,
)
from parser_core.lexicon import FormEntry, LemmaEntry, LexicalFrame, Meanings
from parser_core.problems import Span
from parser_core.semantics import spell_constant, terms_of
from parser_core.tag.anchoring import add_tree, anchor, coanchor_words, sides_of
from parser_core.tag.replay import UNKNOWN_CATEGORY
from parser_core.walks import fold
from treewright.drawing.figures import (
    CLASH,
    Figure,
    GuardLine,
    Matrix,
    Phrase,
    Row,
    shown_atoms,
    side_by_side,
)
from treewright.drawing.frames import frame_figures
from treewright.drawing.operators import SIGNS, with_operators

_Part = tuple[str, int | None, dict[str, int]]
"""A matrix to be: its title, its own cell if it has one, and its features."""

MARKS: dict[NodeType, OneOf["", "↓", "*", "◇"]] = {NodeType.SUBST: "↓", NodeType.FOOT: "*"}
MARKS |= dict.fromkeys((*ANCHORS, *COANCHORS), "◇")
_NO_ADJUNCTION = (NodeType.NADJ, NodeType.NADJ_ANCHOR, NodeType.NADJ_COANCHOR)


@dataclass(frozen=True, slots=True)
class Plate:
    """One elementary tree, or a tuple, with all that belongs to it. Tags hold across its parts."""

    name: str
    figure: Figure | None
    """None for an entry that describes no node."""
    interface: Matrix
    semantics: tuple[Phrase, ...]
    classes: tuple[str, ...]
    """Each once, in the order of the trace."""
    entries: str = ""
    """The lexicon entries that anchor it, in words."""
    relations: tuple[str, ...] = ()
    """Of a description: its dominance and precedence, as the metagrammar would write them."""
    is_tuple: bool = False
    """Whether the figure is a row of a head and its arguments."""
    frames: tuple[Figure, ...] = ()
    guards: tuple[GuardLine, ...] = ()
    extent: str = ""
    """Of a factorised tree: how many plain trees it stands for, in words."""
    interface_name: str = "interface"


def plate_of(
    schema: TreeSchema,
    lemma: LemmaEntry | None = None,
    form: FormEntry | None = None,
    frame: LexicalFrame | None = None,
    meanings: Meanings | None = None,
    *,
    is_fragment: bool = False,
    traced: bool = False,
) -> Plate:
    """A plain leaf is an empty element, unless the tree is a fragment that others complete.

    `traced` finds where each value is written, which is slower.
    """
    whole, converted = schema, schema.converted
    schema = converted.written if converted else schema
    reader = _Reader(TracedGraph(None) if traced else Graph(), schema, lemma, form, frame, meanings)
    if reader.framed and not traced:  # Only a traced graph can be read back.
        return plate_of(whole, lemma, form, frame, meanings, is_fragment=is_fragment, traced=True)
    # Tags are numbered as they are read, from the root on.
    matrices = {node: reader.matrices(node) for node in schema.tuple_nodes}
    interface = reader.matrix(reader.interface)
    guards, off = reader.guards()
    words = {node: "|".join(sorted(each)) for node, each in coanchor_words(schema, lemma).items()}
    spans = {node: lemma.span for node in words if lemma}
    if form and schema.anchor:
        words[schema.anchor], spans[schema.anchor] = form.form, form.span
    arguments = {each.root: number for number, each in enumerate(schema.arguments, 1)}

    def build(node: Node, children: list[Figure]) -> Figure:
        if words.get(node):
            children.append(Figure(words[node], is_word=True, span=spans.get(node)))
        elif not (children or is_fragment) and node.type in INNER:
            children.append(Figure("", is_word=True))
        notes = ["coanchor"] * (node.type in COANCHORS) + ["NA"] * (node.type in _NO_ADJUNCTION)
        if node in arguments:
            notes.insert(0, f"argument {arguments[node]}")
        if node.mark not in (None, "none"):
            notes.append(f"mark={node.mark}")
        label = reader.labels[node]
        if converted and node is schema.root:
            notes[:0], label = converted.types, whole.starred(label)
        figure = Figure(
            label,
            tuple(children),
            is_word=node.type is NodeType.LEX,
            subscript=node.given_name or "",
            origin=node.origin or "",
            span=node.span,
            mark=MARKS.get(node.type, ""),
            note=", ".join(notes),
            matrices=matrices[node],
            is_off=node in off,
        )
        return with_operators(node, figure) if schema.is_factorised else figure

    entries = (
        f"{lemma.lemma}/{lemma.cat}, {'family ' * bool(lemma.family)}{lemma.choice}"
        if lemma
        else ""
    )
    return Plate(
        schema.name,
        side_by_side(fold(each.root, lambda node: node.children, build) for each in schema.members),
        interface,
        tuple(reader.formula(*each) for each in reader.formulas),
        tuple(dict.fromkeys(schema.trace)),
        f"{entries}, frame {frame.name}" if frame else entries,
        is_tuple=bool(schema.arguments),
        frames=reader.frame_figures(),
        guards=guards,
    )


class _Reader:
    """Reads a tree back from its feature graph. Top and bottom stay apart."""

    def __init__(
        self,
        graph: Graph,
        schema: TreeSchema,
        lemma: LemmaEntry | None,
        form: FormEntry | None,
        frame: LexicalFrame | None,
        meanings: Meanings | None,
    ) -> None:
        self._graph = graph
        self._cells = cells = add_tree(graph, schema)
        meaning = [cells.meaning]
        if lemma:
            meaning += anchor(
                graph, cells, lemma, form, frame, meanings.macros if meanings else None
            )
        if meanings:
            enforce(graph, meanings.hierarchy)
        self.formulas = [
            (formula, [graph.add(term, part.scope) for term in terms_of(formula)])
            for part in meaning
            for formula in part.formulas
        ]
        self._terms = [graph.find(cell) for _, terms in self.formulas for cell in terms]
        guards = (g for n in schema.nodes for g in (*n.factoring.present, *n.factoring.absent))
        self._sides = {c: sides_of(graph, c, cells.meaning.scope) for c in conditions_of(*guards)}
        self._terms += (graph.find(cell) for pair in self._sides.values() for cell in pair)
        halves = [half for pair in cells.nodes.values() for half in pair]
        self._uses = graph.uses([*halves, cells.interface, *self._terms])
        self._wholes = set(map(graph.find, (*halves, cells.interface)))
        held = (cell for cell in self._uses if self._is_frame(cell))
        self._frames = [*(graph.find(cell) for part in meaning for cell in part.frames), *held]
        self._relations = [
            (each.name, [graph.add(term, part.scope) for term in each.arguments])
            for part in meaning
            for each in part.relations
        ]
        self.framed = [*self._frames, *(cell for _, each in self._relations for cell in each)]

        self.labels: dict[Node, str] = {}
        self._parts = {node: self._split(node) for node in schema.tuple_nodes}
        self.interface: _Part = ("", graph.find(cells.interface), self._arcs(cells.interface))
        parts = [part for each in self._parts.values() for part in each]
        self._mentions = self._count([*parts, self.interface])
        self._tags: dict[int, int] = {}

    def _is_frame(self, cell: int) -> bool:
        return cell not in self._wholes and FRAME_TYPE in self._graph.arcs(cell)

    def _arcs(self, cell: int) -> dict[str, int]:
        """A frame is drawn apart, and here is only its tag."""
        arcs = {} if self._is_frame(cell) else self._graph.arcs(cell)
        return {name: self._graph.find(to) for name, to in arcs.items() if name != FRAME_TYPE}

    def frame_figures(self) -> tuple[Figure, ...]:
        """Call it last, when the tags of the rest are known."""
        graph = self._graph
        if not self.framed or not isinstance(graph, TracedGraph):
            return ()
        reader = ValueReader(graph, [*self.framed, *self._tags])
        seen: set[int] = set()
        frames = [reader.frame(cell, seen) for cell in self._frames if cell not in seen]
        relations = (
            Relation(name, tuple(reader.value(cell) for cell in cells))
            for name, cells in self._relations
        )
        frame = FrameSemantics(tuple(f for f in frames if isinstance(f, Structure)), (*relations,))
        return (*frame_figures(frame, {reader.name(c): tag for c, tag in self._tags.items()}),)

    def _text(self, cell: int | None) -> str:
        return "" if cell is None else shown_atoms(self._graph.content(cell))

    def _split(self, node: Node) -> list[_Part]:
        """What was written beside top and bottom is shown once, and the label not again."""
        cells = [self._graph.find(half) for half in self._cells.nodes[node]]
        top, bot = map(self._arcs, cells)
        names = SPELLING_FEATURES if node.type is NodeType.LEX else ("cat",)
        name = next((n for n in names if (n in top or n in bot) and node.type not in SIGNS), "")
        label = self._text(top.get(name)) or self._text(bot.get(name))
        is_empty = node.type is NodeType.LEX and (not name or (name, label) == ("phon", "e"))
        self.labels[node] = "" if is_empty else label or SIGNS.get(node.type, UNKNOWN_CATEGORY)

        own = 2 if top.get(name) == bot.get(name) else 1
        for half in (top, bot):
            if label and self._text(half.get(name)) == label:
                is_shared_choice = ("|" in label or label[0] == "~") and self._uses[
                    half[name]
                ] > own
                if not is_shared_choice:
                    del half[name]
        both = {}
        if all(self._uses[cell] == 1 for cell in cells):
            beside = {feature.name for feature in node.features.features}
            both = {n: cell for n, cell in top.items() if n in beside and bot.get(n) == cell}
        return [
            ("", None, both),
            ("top", cells[0], {n: cell for n, cell in top.items() if n not in both}),
            ("bot", cells[1], {n: cell for n, cell in bot.items() if n not in both}),
        ]

    def _count(self, parts: Iterable[_Part]) -> Mapping[int, int]:
        """How often each cell is shown, if a shared structure is spelt only once."""
        mentions: Counter[int] = Counter()
        pending = list(self._terms)
        for _, cell, arcs in parts:
            if cell is not None:
                mentions[cell] += 1
            if cell is None or mentions[cell] == 1:
                pending += arcs.values()
        for cell in pending:  # It grows.
            mentions[cell] += 1
            if mentions[cell] == 1:
                pending += self._arcs(cell).values()
        mentions.update(self._graph.uses(self.framed).keys())
        return mentions

    def _tag(self, cell: int | None) -> int | None:
        """Atoms need none: equal ones cannot be told apart."""
        if cell is None or self._mentions[cell] < 2 or isinstance(self._graph.content(cell), str):
            return None
        return self._tags.setdefault(cell, len(self._tags) + 1)

    def matrices(self, node: Node) -> tuple[Matrix, ...]:
        top = self._cells.nodes[node].top
        matrices = (self.matrix(part, top) for part in self._parts[node])
        return tuple(each for each in matrices if each.rows or each.tag)

    def _span(self, holder: int | None, path: str) -> Span | None:
        graph = self._graph
        if not isinstance(graph, TracedGraph):
            return None
        for name in path.split("."):
            holder = None if holder is None else graph.arcs(holder).get(name)
        origin = None if holder is None else graph.origin(holder)
        return origin.feature.span if origin else None

    def matrix(self, part: _Part, top: int | None = None) -> Matrix:
        """What is neither bound nor shared says nothing, and is left out."""
        title, whole, arcs = part
        stack = [] if whole in self._tags else list(reversed(arcs.items()))
        whole_tag = self._tag(whole)
        rows = []
        if text := self._text(whole):  # An atom where a structure belongs.
            rows.append(Row("", text))
        while stack:
            path, cell = stack.pop()
            if cell not in self._tags:
                stack += [(f"{path}.{n}", to) for n, to in reversed(self._arcs(cell).items())]
            text, tag = self._text(cell), self._tag(cell)
            if text or tag:
                span = self._span(top if whole is None else whole, path)
                rows.append(Row(path, text, tag, text == CLASH, cell, span))
        return Matrix(tuple(rows), title, whole_tag)

    def _term(self, cell: int) -> Phrase:
        cell = self._graph.find(cell)
        is_structure = isinstance(self._graph.content(cell), tuple) and not self._is_frame(cell)
        if is_structure and cell not in self._tags:
            matrix = self.matrix(("", cell, self._arcs(cell)))
            rows = [(f"{row.path}=", row.tag or "", row.value) for row in matrix.rows]
            return (matrix.tag or "", "[", *_joined(rows, ", "), "]")
        if text := self._text(cell):
            atoms = sorted(self._graph.atoms(cell) or ())
            return (self._tag(cell) or "", "|".join(map(spell_constant, atoms)) or text)
        return (self._tags.setdefault(cell, len(self._tags) + 1),)

    def guards(self) -> tuple[tuple[GuardLine, ...], frozenset[Node]]:
        if not self._sides:
            return (), frozenset()
        from treewright.drawing.guards import guards_of

        cells = self._cells
        return guards_of(cells.schema, self._graph, cells.meaning.scope, self._condition)

    def _condition(self, condition: Condition) -> Phrase:
        """A place is named as it was written, and has the tag that it has in the tree."""
        features = condition.left, condition.right
        written = [side.strip() for side in condition.text.partition("=")[::2]]
        sides: list[Phrase] = []
        for feature, text, cell in zip(features, written, self._sides[condition], strict=True):
            if isinstance(feature.value, Variable):
                sides.append((text or feature.name, self._tag(self._graph.find(cell)) or ""))
            else:
                sides.append((text if "[" in text else str(feature.value),))
        return _joined(sides, " = ")

    def formula(self, formula: Formula, cells: Iterable[int]) -> Phrase:
        terms = list(map(self._term, cells))
        if not isinstance(formula, Literal):
            return _joined(terms, " << ")
        label = (*terms.pop(0), ":") if formula.label else ()
        return ("~" * formula.negated, *label, *terms[0], "(", *_joined(terms[1:], ","), ")")


def _joined(phrases: Iterable[Phrase], separator: str) -> Phrase:
    return tuple(piece for phrase in phrases for piece in (separator, *phrase))[1:]

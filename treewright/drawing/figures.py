"""What to show of a tree, whatever it is then drawn with."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.features.graph import AllBut, Content
from parser_core.features.values import Structure, Value, Variable
from parser_core.problems import Span
from parser_core.walks import fold, preorder

CLASH = "⊥"

Emphasis = Literal["", "marked", "clash"]
Tag = int | str
"""A number, or the name that a parse gives to a frame or variable."""
Phrase = tuple[str | int, ...]
"""Text, and between it the numbers of tags."""


@dataclass(frozen=True, slots=True)
class Row:
    """One line of a feature matrix."""

    path: str
    """`num`, or inside a nested structure `agr.num`."""
    value: str
    tag: Tag | None = None
    """Rows with one tag share their value."""
    clashes: bool = False
    cell: int | None = field(default=None, compare=False)
    """Rows with one cell were unified, though as atoms they need no tag."""
    span: Span | None = field(default=None, compare=False)
    """Where the value is written."""
    inner: "Matrix | None" = None
    """The value, if it is drawn as a matrix of its own."""
    is_type: bool = False
    """The types of a frame, which have no path."""


class Matrix(NamedTuple):
    rows: tuple[Row, ...]
    title: str = ""
    """Such as `top` or `bot`."""
    tag: Tag | None = None
    """Of the whole structure."""
    is_relation: bool = False
    """Drawn on one line, as `title(value, value)`."""


@dataclass(frozen=True, slots=True)
class Figure:
    """A node and all below it. From the top: edge; label, subscript and mark; note; matrices."""

    label: str
    """The empty string is drawn as the empty word."""
    children: tuple["Figure", ...] = ()
    is_word: bool = False
    subscript: str = ""
    mark: Literal["", "↓", "*", "◇"] = ""
    note: str = ""
    matrices: tuple[Matrix, ...] = ()
    edge: str = ""
    """The label of the edge from the parent."""
    dashed: bool = False
    """Whether that edge is dashed."""
    token: int | None = None
    emphasis: Emphasis = ""
    colour: str = ""
    """Of a node of a description: `red`, `black` or `white`."""
    follows: Literal["", "next", "later"] = ""
    """How a description orders the node after its left sister."""
    is_row: bool = False
    """No node: its children are trees that stand side by side."""
    is_bare: bool = False
    """No label: only matrices."""
    is_operator: bool = False
    """Of a factorised tree: the label stands in a diamond."""
    repeat: Literal["", "?", "*"] = ""
    """Whether the subtree is optional, or starred."""
    is_guarded: bool = False
    is_off: bool = False
    """The guards leave no tree that has the node."""
    origin: str = field(default="", compare=False)
    """The class that wrote the node."""
    span: Span | None = field(default=None, compare=False)


class Heading(str):
    """A caption that belongs to what follows it."""

    __slots__ = ()


class Linked(str):
    """A caption that says what is written at `span`."""

    span: Span | None = None


class GuardLine(NamedTuple):
    case: str
    """`if Subject`, or `if no Subject`."""
    conditions: tuple[Phrase, ...]
    verdict: str
    """`holds` or `never`, if the tree's values decide it."""
    span: Span


def shown_types(types: Iterable[str]) -> str:
    return " & ".join(sorted(types))


def shown_atoms(content: Content) -> str:
    """Nothing for what is no atom, and no set of them."""
    if isinstance(content, AllBut):
        return f"~{shown_atoms(content.members)}"
    if isinstance(content, frozenset):
        return "|".join(sorted(content)) or CLASH
    return (content or '""') if isinstance(content, str) else ""


def side_by_side(figures: Iterable[Figure]) -> Figure:
    trees = tuple(figures)
    return trees[0] if len(trees) == 1 else Figure("", trees, is_row=True)


def without_matrices(figure: Figure) -> Figure:
    return fold(
        figure,
        lambda node: node.children,
        lambda node, children: replace(node, children=tuple(children), matrices=()),
    )


def derived_figure(node: DerivedNode, *, features: bool = False) -> Figure:
    nodes = preorder(node, lambda each: each.children)
    tags = shared_tags(each.features for each in nodes) if features else {}

    def build(node: DerivedNode, children: list[Figure]) -> Figure:
        if node.is_word:
            return Figure(node.shown, is_word=True, token=node.token)
        rows = matrix_rows(node.features, tags) if features else ()
        rows = tuple(row for row in rows if (row.path, row.value) != ("cat", node.label))
        return Figure(
            node.label or "?",
            tuple(children) or (Figure("", is_word=True),),
            matrices=(Matrix(rows),) if rows else (),
        )

    return fold(node, lambda node: node.children, build)


def edge_label(operation: str | None, address: str | None, site: str | None) -> str:
    return " ".join(filter(None, (operation, address, site)))


def derivation_figure(node: DerivationNode) -> Figure:
    def build(node: DerivationNode, children: list[Figure]) -> Figure:
        if node.call is not None:
            bindings = (f"{name}={start}-{end}" for name, (start, end) in node.bindings)
            return Figure(node.call, tuple(children), note=" ".join((node.tree, *bindings)))
        return Figure(
            node.tree if node.word is None else node.word,
            tuple(children),
            is_word=node.word is not None,
            note="" if node.word is None else node.tree,
            edge=edge_label(node.operation, node.address, node.site),
            dashed=node.operation in ("adj", "furc"),
            token=node.token,
        )

    return fold(node, lambda node: node.children, build)


def shared_tags(structures: Iterable[Structure]) -> dict[str, int]:
    """Number the variables and labels that occur more than once, in order of appearance."""
    uses = Counter(label_of(f.value) for structure in structures for f in structure.walk())
    shared = [name for name, count in uses.items() if name is not None and count > 1]
    return {name: number for number, name in enumerate(shared, 1)}


def matrix_rows(structure: Structure, tags: dict[str, int]) -> tuple[Row, ...]:
    """Flatten a structure. What is neither bound nor shared says nothing, and is left out."""
    rows = []
    stack = [(feature.name, feature.value) for feature in reversed(structure.features)]
    while stack:
        path, value = stack.pop()
        tag = tags.get(label_of(value) or "")
        text = ""
        if isinstance(value, Structure):
            stack.extend((f"{path}.{f.name}", f.value) for f in reversed(value.features))
        elif not isinstance(value, Variable):
            text = str(value)
        if text or tag:
            rows.append(Row(path, text, tag))
    return tuple(rows)


def label_of(value: Value) -> str | None:
    return value.name if isinstance(value, Variable) else value.label

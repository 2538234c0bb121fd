"""The syntax tree of a class.

It holds no file and no absolute line, so that a class that only moves is neither parsed nor
compiled again. These objects are never changed once they are built.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Place(NamedTuple):
    """Like a `Span`, but its lines count from 0 at the first line of the class."""

    line: int
    column: int
    end_line: int
    end_column: int


@dataclass(slots=True, eq=False)
class Name:
    """An identifier, in NFC. In an expression it is a variable if the scope has it."""

    text: str
    place: Place
    sigil: Literal["", "?", "!"] = ""


@dataclass(slots=True, eq=False)
class Constant:
    text: str
    """A string without its quotes and escapes; an integer without leading zeros."""
    kind: Literal["bool", "int", "string"]
    place: Place


@dataclass(slots=True, eq=False)
class AtomicDisjunction:
    """`@{a, b}`. Its names are constants, whatever the scope has."""

    members: tuple[Name | Constant, ...]
    place: Place


@dataclass(slots=True, eq=False)
class ValueChoice:
    """`{a | b}`, which splits the solution."""

    options: tuple["Expression", ...]
    place: Place


@dataclass(slots=True, eq=False)
class Attribute:
    name: Name
    value: "Expression | None"
    """None for a bare property: `name = +`, or an abbreviation."""
    place: Place


@dataclass(slots=True, eq=False)
class Avm:
    attributes: tuple[Attribute, ...]
    place: Place


@dataclass(slots=True, eq=False)
class Dot:
    base: "Expression"
    name: Name
    place: Place


Expression = Name | Constant | AtomicDisjunction | ValueChoice | Avm | Dot


@dataclass(slots=True, eq=False)
class Conjunction:
    """With no parts, the empty side of `{| S |}`. `S *= [...]` is `S` and an `Interface`."""

    parts: tuple["Statement", ...]
    place: Place
    mixed_at: Place | None = None
    """The first `|` that follows its `;` with no brackets between them."""


@dataclass(slots=True, eq=False)
class Disjunction:
    """`a | b | c` has three options."""

    options: tuple["Statement", ...]
    place: Place
    mixed_at: Place | None = None
    """The first `;` that follows its `|` with no brackets between them."""


@dataclass(slots=True, eq=False)
class Equation:
    left: Expression
    right: Expression
    place: Place


@dataclass(slots=True, eq=False)
class Call:
    name: Name
    arguments: tuple[Expression, ...]
    result: Expression | None
    """The `?C` of `?C = A[]`."""
    place: Place


@dataclass(slots=True, eq=False)
class Dimension:
    name: Literal["syn", "sem", "iface", "frame", "lemma", "morpho"]
    body: "Statement"
    place: Place


@dataclass(slots=True, eq=False)
class Interface:
    value: Expression
    place: Place


Operator = Literal["->", "->+", "->*", "-L>", "-R>", ">>", ">>+", ">>*"]


@dataclass(slots=True, eq=False)
class Child:
    node: "NodeStatement"
    dominance: Operator
    """From the enclosing node."""
    precedence: Operator | None
    """From the child before; None for the first."""


@dataclass(slots=True, eq=False)
class NodeStatement:
    variable: Expression | None
    properties: Expression | None
    features: Expression | None
    children: tuple[Child, ...]
    place: Place
    """`node ?N`, without what follows."""


@dataclass(slots=True, eq=False)
class Relation:
    left: Expression
    operator: Operator
    right: Expression
    negated: bool
    place: Place


@dataclass(slots=True, eq=False)
class Predication:
    """A literal of `<sem>`; with `arguments` None, a lone identifier."""

    label: Expression | None
    predicate: Expression
    arguments: tuple[Expression, ...] | None
    negated: bool
    place: Place


@dataclass(slots=True, eq=False)
class ScopeConstraint:
    left: Expression
    right: Expression
    place: Place


@dataclass(slots=True, eq=False)
class Frame:
    variable: Name | None
    types: tuple[Name, ...]
    attributes: tuple[tuple[Name, "Expression | Frame"], ...]
    place: Place


@dataclass(slots=True, eq=False)
class FrameRelation:
    """`near(?X, ?Y)`; `?A >* ?B` has the name `>*`."""

    name: Name
    arguments: tuple[Expression, ...]
    place: Place


@dataclass(slots=True, eq=False)
class Field:
    """`name <- value` of `<lemma>` and `<morpho>`."""

    name: Name
    value: Expression
    arguments: Avm | None
    """Of `sem <- Name[...]`."""
    place: Place


@dataclass(slots=True, eq=False)
class LemmaFilter:
    attribute: Attribute
    place: Place


@dataclass(slots=True, eq=False)
class LemmaEquation:
    node: Name
    attribute: Attribute
    place: Place


@dataclass(slots=True, eq=False)
class LemmaCoanchor:
    node: Name
    word: Expression
    cat: Expression
    place: Place


Statement = (
    Conjunction
    | Disjunction
    | Equation
    | Call
    | Dimension
    | Interface
    | NodeStatement
    | Relation
    | Predication
    | ScopeConstraint
    | Frame
    | FrameRelation
    | Field
    | LemmaFilter
    | LemmaEquation
    | LemmaCoanchor
)


class Renaming(NamedTuple):
    old: Name
    new: Name
    """The same as `old` if it is only listed."""


@dataclass(slots=True, eq=False)
class Import:
    call: Call
    only: tuple[Renaming, ...] | None
    """What `as [...]` lists."""


@dataclass(slots=True, eq=False)
class ClassSyntax:
    name: Name
    parameters: tuple[Name, ...]
    imports: tuple[Import, ...]
    exports: tuple[Renaming, ...]
    exports_all: bool
    declared: tuple[Name, ...]
    body: Statement | None
    place: Place
    digest: str
    """Of its text. It is the same only if all of the above is, places included."""

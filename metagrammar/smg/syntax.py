"""The syntax tree of a `.smg` file. Names are in NFC, and every part has its exact span."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from parser_core.problems import Problem, Span
from parser_core.wording import nearest

Key = tuple[str, ...]
"""The namespaces of a name, outermost first, and then the name."""


def spelt(key: Key) -> str:
    return "::".join(key)


def near_names(key: Key, known: Iterable[Key]) -> Sequence[str]:
    """What it may be a slip for: the same name in other namespaces, or else similar names."""
    others = [each for each in known if each != key]
    namesakes = [spelt(each) for each in others if each[-1] == key[-1]]
    return namesakes[:3] or nearest(spelt(key), map(spelt, others))


class Name(NamedTuple):
    text: str
    span: Span
    """Without a sigil. That of a quoted constant has its quotes, which `text` has not."""


@dataclass(frozen=True, slots=True, eq=False)
class Qualified:
    """A node, a variable or a resource: `A`, `ns::A`."""

    parts: tuple[Name, ...]
    key: Key
    span: Span

    @property
    def text(self) -> str:
        return spelt(self.key)


@dataclass(frozen=True, slots=True, eq=False)
class MacroUse:
    """`@name`: a template among values, and a named path among steps."""

    name: Name
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Choice:
    """`a`, `a|b` or `~a|b`. A template by itself is no choice."""

    members: tuple[Name | MacroUse, ...]
    negated: bool
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Var:
    """`$name` within a value. As a side of an equation it is a `Path`."""

    name: Qualified
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Pair:
    name: Name
    value: "Term"
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Avm:
    pairs: tuple[Pair, ...]
    span: Span


Term = Choice | Var | Avm | MacroUse


@dataclass(frozen=True, slots=True, eq=False)
class Path:
    start: Literal["node", "father", "desc", "variable"]
    name: Qualified | None
    """Of the node or the variable."""
    steps: tuple[Name | MacroUse, ...]
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Equation:
    left: Path | Term
    right: Path | Term
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Junction:
    operator: Literal[",", "|"]
    parts: tuple["Formula", ...]
    span: Span


Formula = Equation | Junction


@dataclass(frozen=True, slots=True, eq=False)
class Inheritance:
    parent: Name
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Resource:
    sign: Literal["+", "-"]
    name: Qualified
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Relation:
    operator: Literal["=", ">>", ">>+", "<"]
    left: Qualified
    right: Qualified
    span: Span

    def __str__(self) -> str:
        return f"{self.left.text} {self.operator} {self.right.text}"


@dataclass(frozen=True, slots=True, eq=False)
class Decoration:
    """`node A : […]`, or `desc : […]`. The target has no steps."""

    target: Path
    value: Term
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Guarded:
    """`A => G` is `present`, `~ A => G` is `absent`, and `A + G` is `tied`."""

    kind: Literal["present", "absent", "tied"]
    node: Qualified
    formula: Formula
    span: Span


Statement = Inheritance | Resource | Relation | Decoration | Equation | Guarded
"""Its span leaves out the `;`."""


@dataclass(frozen=True, slots=True, eq=False)
class Class:
    name: Name
    statements: tuple[Statement, ...]
    span: Span
    is_damaged: bool = False
    """Whether some of its text was skipped."""


@dataclass(frozen=True, slots=True, eq=False)
class Template:
    name: Name
    value: Term
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class NamedPath:
    name: Name
    steps: tuple[Name | MacroUse, ...]
    span: Span


@dataclass(frozen=True, slots=True, eq=False)
class Disabling:
    name: Name
    span: Span


Item = Class | Template | NamedPath | Disabling


@dataclass(frozen=True, slots=True, eq=False)
class Document:
    file: str
    items: tuple[Item, ...]
    comments: tuple[Span, ...]
    problems: tuple[Problem, ...]

    @property
    def classes(self) -> list[Class]:
        return [item for item in self.items if isinstance(item, Class)]


Part = Item | Statement | Junction | Path | Term | Pair


def walk(root: Part) -> Iterator[Part]:
    """The part and all within it, in the order of the text. Names are not parts."""
    stack: list[Part | Name] = [root]
    while stack:
        part = stack.pop()
        if isinstance(part, Name):
            continue
        yield part
        match part:
            case Class(statements=inner):
                stack += reversed(inner)
            case Junction(parts=formulas):
                stack += reversed(formulas)
            case Avm(pairs=pairs):
                stack += reversed(pairs)
            case Choice(members=names) | Path(steps=names) | NamedPath(steps=names):
                stack += reversed(names)
            case Equation(left, right) | Decoration(left, right):
                stack += right, left
            case Pair(value=value) | Template(value=value):
                stack.append(value)
            case Guarded(formula=formula):
                stack.append(formula)


def joined(first: Span, last: Span) -> Span:
    return Span(first[0], first[1], first[2], last[3], last[4])

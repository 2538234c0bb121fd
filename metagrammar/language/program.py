"""A metagrammar with its includes read and its names resolved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from metagrammar.language.declarations import Declaration, FrameConstraint
from metagrammar.language.outline import Outline
from metagrammar.language.statements import ClassSyntax, Place
from parser_core.problems import Problem, Span


@dataclass(slots=True, eq=False)
class Scope:
    variables: tuple[str, ...]
    """Parameters, declared and inherited names, each once."""
    exports: Mapping[str, str]
    """From the name that heirs and dots see to the name here; inherited ones too."""
    inherited: Sequence[Mapping[str, str]]
    """For each import in order: from a name that it exports to the name here."""
    is_partial: bool = False
    """A syntax error, an unknown import or a cycle, here or above, may hide further names."""
    calls: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """From a variable to the classes whose call it may stand for."""


@dataclass(slots=True, eq=False)
class Class:
    syntax: ClassSyntax
    """Of a class with a syntax error, the name and whatever of the header was read."""
    file: str
    line: int
    scope: Scope
    uses: tuple[str, ...]
    """The defined classes that it imports or calls, each once."""
    broken: bool
    """It has an error, lies on a cycle, or imports a broken class. It then has no solution.

    A call of an unknown class, or with the wrong number of arguments, fails only that call.
    """
    outline: Outline

    @property
    def name(self) -> str:
        return self.syntax.name.text

    @property
    def name_span(self) -> Span:
        return self.span(self.syntax.name.place)

    def span(self, place: Place) -> Span:
        return span_at(self.file, self.line, place)


class Declared(NamedTuple):
    """An item other than a class, and where it stands."""

    syntax: Declaration
    file: str
    line: int

    def span(self, place: Place) -> Span:
        return span_at(self.file, self.line, place)


def span_at(file: str, first_line: int, place: Place) -> Span:
    line, column, end_line, end_column = place
    return Span(file, first_line + line, column, first_line + end_line, end_column)


@dataclass(frozen=True, slots=True)
class Principle:
    name: str
    arguments: tuple[tuple[str, str], ...]
    """As many as `signature.PRINCIPLE_ARGUMENTS` says. A bare `a` is `("a", "+")`."""
    span: Span


@dataclass(frozen=True, slots=True)
class Mutex:
    name: str
    members: Mapping[str, Span]


class Mention(NamedTuple):
    name: str
    span: Span


@dataclass(eq=False)
class Program:
    file: str
    files: Sequence[str]
    """Every file that was read, or looked for in vain."""
    texts: Mapping[str, str]
    """Of those that were read."""
    classes: Mapping[str, Class]
    values: Sequence[Mention]
    """In order, with repeats; only those that name a class."""
    principles: Sequence[Principle]
    """Only the well-formed and known ones."""
    mutexes: Sequence[Mutex]
    """Only the sets that are enforced."""
    abbreviations: Mapping[str, tuple[str, str]]
    """From a bare property to the property and the constant that it stands for."""
    features: Mapping[str, frozenset[str] | None]
    """Each declared feature, field of a record or property, with its values (None: any)."""
    macro_classes: Sequence[Mention]
    """What `semantics` lists."""
    externs: Sequence[str]
    dimensions: frozenset[str]
    """Those that any class writes."""
    problems: Sequence[Problem]
    """Of reading and resolving. The lints are found on demand."""
    declarations: Sequence[Declared]
    """All items but the classes, in order and as written."""
    frame_types: Sequence[Mention]
    frame_constraints: Sequence[tuple[FrameConstraint, Span]]
    unread_words: frozenset[str]
    """The names in text that a syntax error made unreadable. It may define or use them."""
    unread_declared: frozenset[str]
    """Those of them that do not stand in a class."""
    is_partial: bool
    """It is a fragment, or an include is missing: any name may be defined elsewhere."""

    @property
    def describes_trees(self) -> bool:
        return bool(self.values) and "syn" in self.dimensions

    @property
    def has_meanings(self) -> bool:
        return bool(self.frame_types or self.frame_constraints or self.macro_classes)

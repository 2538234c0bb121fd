"""Places in source files, and the problems that every front reports."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from parser_core.wording import printable

if TYPE_CHECKING:
    from parser_core.tag.derivation import Use

Severity = Literal["error", "warning", "note"]


class Span(NamedTuple):
    """A stretch of a file. Lines and code-point columns count from 1; the end is exclusive."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int

    @classmethod
    def start_of(cls, file: str) -> "Span":
        return cls(file, 1, 1, 1, 1)

    @classmethod
    def of_line(cls, file: str, line: int) -> "Span":
        return cls(file, line, 1, line, 1)

    def contains(self, line: int, column: int) -> bool:
        """Whether a cursor there touches the span; one just after its end does."""
        return (self.line, self.column) <= (line, column) <= (self.end_line, self.end_column)

    def shares_a_line(self, other: "Span") -> bool:
        is_near = self.line <= other.end_line and other.line <= self.end_line
        return is_near and self.file == other.file

    def overlaps(self, other: "Span") -> bool:
        return self.file == other.file and self[1:3] < other[3:] and other[1:3] < self[3:]


class Related(NamedTuple):
    """Another place that bears on a problem."""

    span: Span
    message: str


@dataclass(frozen=True, slots=True)
class ClashValue:
    """One of the two values of a clash."""

    value: str
    token: int | None
    """The word that brought the value, by its entries or by its tree."""
    message: str
    span: Span
    """Where the value is written."""
    shown_at: Span
    """What to underline: `span`, or for compiled XML the `*FAM` line that chose the tree."""
    in_tree: bool = False
    """Whether a tree has the value, and not an entry of the lexicon."""


@dataclass(frozen=True, slots=True)
class Clash:
    """Two values that had to unify, and where they met."""

    values: tuple[ClashValue, ClashValue]
    tree: str
    node: str
    side: str
    """`top`, `bot`, `top/bot` (the halves of one node) or `interface`."""
    where: str
    """The meeting point, in words."""
    path: tuple[Related, ...]
    """The way from the first value to the second."""
    analysis: int = 0
    """Clashes with one number belong to one derivation; those of another are an alternative."""
    derived: str = ""
    """The tree that this derivation would give, in brackets."""
    _derivation: "Use | None" = field(default=None, compare=False, repr=False)
    """For stepping through it."""


@dataclass(frozen=True, slots=True)
class Piece:
    """A stretch of a sentence that has a derivation of its own, whole or nearly."""

    tokens: tuple[int, ...]
    category: str | None
    """None for a word that anchors no tree."""
    needs: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Problem:
    """Something wrong in a file (it has a `span`) or with a sentence (it has `tokens`)."""

    code: str
    severity: Severity
    message: str
    span: Span | None = None
    related: tuple[Related, ...] = ()
    suggestions: tuple[str, ...] = ()
    """The nearest known names, best first. The message already quotes them."""
    tokens: tuple[int, ...] = ()
    feature: str | None = None
    clash: Clash | None = None
    layer: str | None = None
    """What an unknown word lacks: its `form`, `lemma`, `family` or `tree`."""
    pieces: tuple[Piece, ...] = ()


class TreewrightError(Exception):
    """The work could not be done at all. The message is one line, fit for the user."""

    def __init__(self, message: str, span: Span | None = None, code: str = "unreadable") -> None:
        super().__init__(message, span, code)
        self.problem = Problem(code, "error", message, span)

    def __str__(self) -> str:
        span, message = self.problem.span, self.problem.message
        return printable(f"{span.file}:{span.line}:{span.column}: {message}" if span else message)


class LimitError(Exception):
    """A parse outgrew a stated limit."""


def in_file_order(problems: Iterable[Problem]) -> list[Problem]:
    """Sort by place, and drop exact repeats."""
    return sorted(dict.fromkeys(problems), key=lambda p: p.span or Span.start_of(""))

"""Any positive RCG, as a file writes it. A CFG is one whose predicates have one argument."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from parser_core.problems import Problem, Span

DEFAULT_START = "S"
CONVERTED = "Converted from trees by Treewright, for one sentence."
"""The comment by which a folder's grammar is told from an export of it."""


@dataclass(frozen=True, slots=True)
class Symbol:
    """A terminal, or a variable of its clause."""

    text: str
    """In NFC, without brackets or a variable's `_`."""
    is_variable: bool
    span: Span | None = field(default=None, compare=False)


Argument = tuple[Symbol, ...]
"""Empty for ε."""


@dataclass(frozen=True, slots=True)
class Call:
    """A predicate with its arguments, on either side of a clause."""

    predicate: str
    arguments: tuple[Argument, ...]
    span: Span | None = field(default=None, compare=False)
    """Of the predicate's name."""


@dataclass(frozen=True, slots=True)
class Production:
    """A clause of any form. `clauses.Clause` is the normal form that the chart takes."""

    head: Call
    body: tuple[Call, ...]
    span: Span | None = field(default=None, compare=False)

    def symbols(self) -> list[Symbol]:
        calls = self.head, *self.body
        return [symbol for call in calls for argument in call.arguments for symbol in argument]


@dataclass(eq=False)
class RangeGrammar:
    productions: Sequence[Production]
    """In the order of the file. One that stands twice counts twice."""
    start: str = DEFAULT_START
    start_span: Span | None = None
    """Where the file names the start predicate, if it does."""
    problems: Sequence[Problem] = ()
    """Of reading it. A clause with an error is not among the productions."""
    is_converted: bool = field(default=False, kw_only=True)
    context_free: bool = False
    """Whether it was written as a CFG, and so is to be spoken of as one."""
    declared: Sequence[Call] = ()
    """The names on a CFG's `# nonterm` lines, without arguments."""
    broken: Sequence[Call] = ()
    """The predicates on lines with an error, without arguments: they are not missing or unused."""

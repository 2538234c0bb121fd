"""What any formalism answers for a sentence. Importing it loads no parser."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from parser_core import limits
from parser_core.forest import Ranking
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError, Problem, Span

if TYPE_CHECKING:
    from parser_core.tag.replay import Replay

MAX_REPAIRED_TOKENS = 30


@dataclass(frozen=True, slots=True)
class Analysis:
    tokens: Sequence[str]
    axiom: str
    count: int | float | None
    """None if a limit stopped the parse."""
    problems: Sequence[Problem] = ()
    ranking: Ranking | None = None
    max_pending: int | None = None
    lattice: Lattice | None = None
    """If the input was one. `tokens` is then the path of the first parse, or the one explained."""

    @property
    def has_paths(self) -> bool:
        """Whether its parses may differ in their tokens."""
        return self.lattice is not None and self.lattice.path_count > 1

    def replay(self, rank: int) -> "Replay":
        from parser_core.tag.derivation import derivation_at, lay_on_path
        from parser_core.tag.replay import Replay

        if self.ranking is None:
            raise IndexError(rank)
        root = derivation_at(self.ranking, rank)
        return Replay(root, lay_on_path(root) if self.has_paths else self.tokens, self.axiom)


@dataclass(frozen=True, slots=True)
class Repair:
    kind: Literal["form", "equation", "filter", "family"]
    message: str
    token: int
    count: int | float
    """Of the parses after the change."""
    old: str
    new: str
    """Empty if something is dropped."""
    span: Span | None = None
    """What changes in the lexicon; None if a word of the sentence does."""


def stopped(error: Exception, what: str = "the parse") -> Problem:
    return Problem("limit", "error", f"{what} was stopped: {reason_for(error)}")


def reason_for(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return f"the memory ran out before the limit 'memory' of {limits.current().memory:,} MB"
    return str(error) if isinstance(error, LimitError) else "a tree is nested too deeply"

"""What tests need of a formalism: its parses as text, in which no name is a generated one.

That text is stored in snapshots, so a change to it is a new version of their format.
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from parser_core.answers import Analysis
from parser_core.problems import Problem, Span

if TYPE_CHECKING:
    from treewright.formalisms import Derivation

STILL_DERIVED = "still-derived"
"""The code of the note by which `why_lost` says that some parse still has that outline."""


class Part(NamedTuple):
    """Of a grammar or a lexicon: what a sentence may use."""

    kind: str
    """`family`, `tree`, `lemma`, `form`, `frame`, `predicate` or `clause`."""
    key: str
    """The same in every process that has the same files."""
    name: str
    span: Span | None
    within: str | None = None
    """The key of the part that has this one."""


class Packed(NamedTuple):
    """All the parses of a sentence, told without listing them."""

    uses: set[str]
    """Each tree with its word, or each clause, that some parse has."""
    constituents: set[str]
    """The same, with each stretch of the sentence that they cover."""
    samples: Sequence["Derivation"]
    """A few parses, whose choice does not depend on the order of the grammar."""


class Recorder(Protocol):
    @property
    def nouns(self) -> tuple[str, str]:
        """For a family, and for one of its members."""

    def family_sizes(self) -> dict[str, int]: ...
    def parts(self) -> Iterator[Part]: ...
    def used(self, analysis: Analysis) -> set[str]:
        """The keys of the parts that are in some parse."""

    def outline(self, analysis: Analysis, derivation: "Derivation") -> list[str]:
        """The derivation tree, a line for each node."""

    def packed(self, analysis: Analysis) -> Packed: ...
    def use_of(self, line: str) -> str:
        """What a line of an outline is among `Packed.uses`."""

    def is_of_family(self, line: str, family: str) -> bool:
        """Of a line of an outline, or a use."""

    def why_lost(self, analysis: Analysis, outline: Sequence[str]) -> list[Problem]:
        """What stands in the way of a derivation of an earlier grammar, as far as that shows."""

    def why_unused(self, analysis: Analysis, use: str) -> list[Problem]:
        """The same, for one of `Packed.uses`."""

"""What results need of a formalism. Each module here gives it for one kind of grammar."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol, Self

from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.answers import Analysis, Repair
from parser_core.lattices.lattice import Lattice
from parser_core.problems import Span, TreewrightError

if TYPE_CHECKING:
    from parser_core.dependencies import Dependency
    from parser_core.grammar import Formula, FrameSemantics
    from parser_core.lattices.covers import Cover
    from parser_core.rcg.grammar import RangeGrammar
    from parser_core.shared_forest import SharedForest
    from parser_core.tag.derivation import Use
    from treewright.drawing.figures import Figure
    from treewright.formalisms.recording import Recorder


class Difference(NamedTuple):
    message: str
    span: Span | None = None


def other_path(ours: Sequence[str], theirs: Sequence[str]) -> Difference:
    """Parses of different paths of a lattice are not compared tree by tree."""
    return Difference(f"the words are '{' '.join(ours)}', not '{' '.join(theirs)}'")


def require_one_path(analysis: Analysis) -> None:
    if analysis.has_paths:
        raise TreewrightError(
            "the forest of a lattice is not written, as its formats number the tokens of one "
            "sentence; parse one of the paths"
        )


class Drawn(NamedTuple):
    """A parse whose nodes lead to their sources, with what tells it from another."""

    derived: "Figure"
    derivation: "Figure"
    differences: Sequence[Difference]


class Derivation(Protocol):
    """One parse."""

    @property
    def tokens(self) -> Sequence[str]:
        """Of its own path."""

    @property
    def bare_tree(self) -> DerivedNode:
        """The derived tree without its features, which may be much cheaper."""

    @property
    def derived_tree(self) -> DerivedNode: ...
    @property
    def derivation_tree(self) -> DerivationNode: ...
    @property
    def semantics(self) -> "tuple[Formula, ...]": ...
    @property
    def formula_tokens(self) -> tuple[tuple[int, ...], ...]: ...
    @property
    def frame(self) -> "FrameSemantics": ...
    @property
    def dependencies(self) -> "tuple[Dependency, ...] | None": ...
    @property
    def steps(self) -> "Use | None":
        """What a `Stepper` takes, if the parse can be stepped through."""

    def drawn(self, other: Self | None, *, features: bool) -> Drawn: ...


class RepairSearch(Protocol):
    complete: bool
    """False once a limit has left a change untried."""

    def repairs(self) -> Iterator[Repair]: ...


class Formalism(Protocol):
    """The parser of one grammar."""

    @property
    def has_dependencies(self) -> bool: ...
    @property
    def summary(self) -> str:
        """Its size, for the log."""

    @property
    def recorder(self) -> "Recorder": ...

    def analyse(
        self,
        sentence: str,
        axiom: str,
        *,
        explain: bool,
        max_pending: int | None,
        lattice: bool = False,
    ) -> Analysis: ...
    def cover(self, analysis: Analysis, lattice: Lattice) -> "Cover[Derivation]":
        """The best one by constituents. Raises `LimitError`."""

    def derivation(self, analysis: Analysis, rank: int) -> Derivation: ...
    def repair_search(self, analysis: Analysis) -> RepairSearch: ...
    def shared_forest(self, analysis: Analysis) -> "SharedForest": ...
    def rcg(self, analysis: Analysis) -> "RangeGrammar":
        """The one that parsed the sentence."""

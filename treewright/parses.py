"""One parse: its trees, its meaning and its dependencies."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.grammar import Dominance, Formula, FrameSemantics
from parser_core.problems import Problem
from parser_core.semantics import spell_formula
from parser_core.wording import printable
from treewright.formalisms import Derivation
from treewright.nodes import DerivationTree, DerivedTree
from treewright.ranked import Ranked

if TYPE_CHECKING:
    from parser_core.dependencies import Dependency
    from parser_core.lexicon import FormEntry, LemmaEntry
    from parser_core.scope import readings as scope
    from treewright.drawing.arcs import Arcs

READINGS_SHOWN = 10


class _Frame(dict[str, Any]):
    def __init__(self, frame: FrameSemantics) -> None:
        from treewright.output.frame_format import frame_json

        super().__init__(frame_json(frame))
        self._frame = frame

    def __repr__(self) -> str:
        try:
            return super().__repr__()
        except RecursionError:
            return f"<Frame {' '.join(map(repr, self._frame.frames))}>"

    def _repr_svg_(self) -> str:
        from treewright.drawing.frames import named_figures
        from treewright.drawing.svg import sheet_to_svg

        return sheet_to_svg(named_figures(self._frame))


class _Dependencies(list["Dependency"]):
    _words: Sequence[str] = ()

    def _repr_svg_(self) -> str:
        from treewright.drawing.svg import sheet_to_svg

        return sheet_to_svg([arcs_of(self._words, self)])


class Readings(Ranked[str]):
    """The scope readings of a parse, as formulas."""

    def __init__(self, readings: "scope.Readings") -> None:
        super().__init__("reading", readings.count, readings.reading)
        self.count: int | None = readings.count
        """None if they could not be counted."""
        self.problems: list[Problem] = readings.problems
        """Why there is none, or no count."""


class Parse:
    """One derivation, with one choice of entries for each word."""

    def __init__(self, derivation: Derivation) -> None:
        self._derivation = derivation
        self._tokens = derivation.tokens

    @property
    def tokens(self) -> list[str]:
        """What its token indices refer to: the sentence, or its own path through a lattice."""
        return list(map(str, self._tokens))

    @cached_property
    def derived_tree(self) -> DerivedTree:
        return DerivedTree(self._derivation.derived_tree)

    @cached_property
    def derivation_tree(self) -> DerivationTree:
        return DerivationTree(self._derivation.derivation_tree)

    @property
    def derived(self) -> str:
        """The derived tree in brackets: `(s (np John) …)`."""
        return self._derivation.bare_tree.brackets()

    @property
    def semantics(self) -> list[str]:
        """The formulas of the trees after unification, such as `l0:love(e,j,m)`."""
        return [spell_formula(formula) for formula in self._derivation.semantics]

    @property
    def semantics_tokens(self) -> list[list[int]]:
        """For each formula, the tokens of the words that brought it."""
        return list(map(list, self._derivation.formula_tokens))

    @cached_property
    def readings(self) -> Readings | None:
        """None if the semantics has no scope constraint."""
        formulas = self._derivation.semantics
        if not any(isinstance(formula, Dominance) for formula in formulas):
            return None  # Before the import, which most parses can do without.
        from parser_core.scope.flat import scope_of

        found = scope_of(formulas)
        return None if found is None else Readings(found)

    @cached_property
    def frame(self) -> dict[str, Any] | None:
        """As in the JSON: `frames` and `relations`. None if the parse has neither."""
        frame = self._derivation.frame
        return _Frame(frame) if frame else None

    @cached_property
    def dependencies(self) -> "list[Dependency] | None":
        """One for each token. None for an RCG or a CFG."""
        if (found := self._derivation.dependencies) is None:
            return None
        dependencies = _Dependencies(found)
        dependencies._words = self._tokens
        return dependencies

    def __repr__(self) -> str:
        return printable(f"<Parse {self.derived}>")

    def _repr_svg_(self) -> str:
        from treewright.output.svg_format import parse_svg

        return parse_svg(self)


class Constituent(Parse):
    """A parse of the tokens from `start` up to `end`, of any category."""

    def __init__(self, start: int, end: int, derivation: Derivation) -> None:
        super().__init__(derivation)
        self.start = start
        self.end = end

    @property
    def category(self) -> str:
        return self._derivation.bare_tree.label

    def __repr__(self) -> str:
        return printable(f"<Constituent {self.start}-{self.end} {self.derived}>")

    def _repr_svg_(self) -> str:
        return self.derived_tree._repr_svg_()


def arcs_of(tokens: Sequence[str], dependencies: "Sequence[Dependency]") -> "Arcs":
    """Those of a constituent are drawn over its own words."""
    from parser_core.dependencies import Dependency
    from treewright.drawing.arcs import Arcs

    start = dependencies[0].token if dependencies else 0
    own = [
        Dependency(token - start, None if head is None else head - start, label)
        for token, head, label in dependencies
    ]
    return Arcs(tokens[start : start + len(own)], own)


def bare_tree_of(parse: Parse) -> DerivedNode:
    return parse._derivation.bare_tree


def derived_tree_of(parse: Parse) -> DerivedNode:
    return parse._derivation.derived_tree


def derivation_tree_of(parse: Parse) -> DerivationNode:
    return parse._derivation.derivation_tree


def formulas_of(parse: Parse) -> tuple[Formula, ...]:
    return parse._derivation.semantics


def frame_of(parse: Parse) -> FrameSemantics:
    return parse._derivation.frame


def entries_of(parse: Parse) -> "dict[int, tuple[FormEntry, LemmaEntry]]":
    """By the token of each anchor."""
    root = parse._derivation.steps
    return {
        use.token: (use.tree.form, use.tree.lemma)
        for use in (root.bottom_up() if root else ())
        if use.token is not None and use.tree.form and use.tree.lemma
    }

"""What parsing a sentence gives."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from functools import cached_property
from itertools import count as naturals
from pathlib import Path
from typing import TYPE_CHECKING, Any

from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.dependencies import Dependency
from parser_core.grammar import Dominance, Formula, FrameSemantics
from parser_core.lattices.lattice import Lattice
from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.parsing import MAX_TOKENS, Analysis, stopped
from parser_core.problems import LimitError, Problem, TreewrightError
from parser_core.repairs import Repair
from parser_core.semantics import spell_formula
from treewright.drawing.figures import derivation_figure, derived_figure
from treewright.formalisms import Derivation, Drawn, Formalism, RepairSearch
from treewright.ranked import Ranked

if TYPE_CHECKING:
    from parser_core.scope import readings as scope
    from treewright.drawing.arcs import Arcs

READINGS_SHOWN = 10


class _DerivedTree(DerivedNode):
    def _repr_svg_(self) -> str:
        from treewright.drawing.svg import to_svg

        return to_svg(derived_figure(self))


class _DerivationTree(DerivationNode):
    def _repr_svg_(self) -> str:
        from treewright.drawing.svg import to_svg

        return to_svg(derivation_figure(self))


class _Frame(dict[str, Any]):
    def __init__(self, frame: FrameSemantics) -> None:
        from treewright.output.frame_format import frame_json

        super().__init__(frame_json(frame))
        self._frame = frame

    def _repr_svg_(self) -> str:
        from treewright.drawing.frames import named_figures
        from treewright.drawing.svg import sheet_to_svg

        return sheet_to_svg(named_figures(self._frame))


class _Dependencies(list[Dependency]):
    words: Sequence[str] = ()

    def _repr_svg_(self) -> str:
        from treewright.drawing.svg import sheet_to_svg

        return sheet_to_svg([arcs_of(self.words, self)])


class Readings(Ranked[str]):
    """The scope readings of a parse, as formulas."""

    def __init__(self, readings: "scope.Readings") -> None:
        super().__init__("reading", readings.count, readings.reading)
        self.count: int | None = readings.count
        """None if they could not be counted."""
        self.problems: list[Problem] = readings.problems
        """Why there is none, or no count."""


def _fields(node: DerivedNode | DerivationNode) -> list[Any]:
    return [getattr(node, field.name) for field in fields(node)]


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
    def derived_tree(self) -> DerivedNode:
        return _DerivedTree(*_fields(self._derivation.derived_tree))

    @cached_property
    def derivation_tree(self) -> DerivationNode:
        return _DerivationTree(*_fields(self._derivation.derivation_tree))

    @property
    def derived(self) -> str:
        """The derived tree in brackets: `(s (np John) …)`."""
        return self.derived_tree.brackets()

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
    def dependencies(self) -> list[Dependency] | None:
        """One for each token. None for an RCG or a CFG."""
        if (found := self._derivation.dependencies) is None:
            return None
        dependencies = _Dependencies(found)
        dependencies.words = self._tokens
        return dependencies

    def __repr__(self) -> str:
        return f"<Parse {self.derived}>"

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
        return self.derived_tree.label

    def __repr__(self) -> str:
        return f"<Constituent {self.start}-{self.end} {self.derived}>"

    def _repr_svg_(self) -> str:
        return _DerivedTree(*_fields(self.derived_tree))._repr_svg_()


class PartialParse:
    """The best cover of a sentence that has no parse."""

    def __init__(self, analysis: Analysis, formalism: Formalism) -> None:
        if len(analysis.tokens) > MAX_TOKENS:
            raise LimitError(f"the sentence has more than {MAX_TOKENS} tokens")
        cover = formalism.cover(analysis, analysis.lattice or Lattice.of(analysis.tokens))
        self.tokens: list[str] = list(map(str, cover.tokens))
        """The sentence, or the path of a lattice that is covered best."""
        self.constituents = [Constituent(*each) for each in cover.constituents]
        self.gaps: list[int] = cover.gaps
        """The tokens that no constituent covers."""

    def __repr__(self) -> str:
        return f"<PartialParse {self.constituents}, gaps {self.gaps}>"


class Parses(Ranked[Parse]):
    """The parses of a sentence."""

    def __init__(self, analysis: Analysis, formalism: Formalism) -> None:
        def at(rank: int) -> Parse:
            return Parse(formalism.derivation(analysis, rank))

        super().__init__("parse", analysis.count, at)


class Repairs:
    """The single changes that make a sentence parse. They are looked for as they are asked for."""

    def __init__(self, search: RepairSearch) -> None:
        self._search = search
        self._pending = search.repairs()
        self._found: list[Repair] = []

    def __iter__(self) -> Iterator[Repair]:
        for index in naturals():
            if index == len(self._found):
                if (repair := next(self._pending, None)) is None:
                    return
                self._found.append(repair)
            yield self._found[index]

    def __bool__(self) -> bool:
        return any(self)

    @property
    def complete(self) -> bool:
        """False if a limit left a change untried."""
        self._found.extend(self._pending)
        return self._search.complete


class Result:
    """True if the sentence has a parse."""

    def __init__(
        self, sentence: str, analysis: Analysis, formalism: Formalism, *, partial: bool = False
    ) -> None:
        self._formalism = formalism
        self._analysis = analysis
        self.sentence = sentence
        self.tokens: list[str] = list(map(str, analysis.tokens))
        """Of a lattice: the path of the first parse, or without one the path that is explained."""
        self.paths: int | None = analysis.lattice.path_count if analysis.lattice else None
        """The number of distinct paths, if the input was a lattice."""
        self.count: int | float | None = analysis.count
        """Exact at any size; `math.inf` for infinitely many; None if a limit stopped the parse."""
        self.parses = Parses(analysis, formalism)
        self.problems: list[Problem] = list(analysis.problems)
        self.repairs = Repairs(formalism.repair_search(analysis))
        self.partial: PartialParse | None = None
        """If it was asked for, and the count is 0."""
        if partial and self.count == 0 and all(p.code != "syntax" for p in self.problems):
            try:
                self.partial = PartialParse(analysis, formalism)
            except (LimitError, RecursionError) as error:
                limit = stopped(error, "the search for a partial parse")
                self.problems.append(replace(limit, severity="warning"))

    def __bool__(self) -> bool:
        return bool(self.parses)

    def to_json(
        self,
        max: int = 10,
        offset: int = 0,
        relative_to: Path | None = None,
        *,
        repairs: bool = False,
        max_readings: int = READINGS_SHOWN,
    ) -> dict[str, Any]:
        """The object that `parse --format json` prints."""
        from treewright.output.json_format import result_json

        if max < 0 or offset < 0 or max_readings < 0:
            raise ValueError("max, offset and max_readings cannot be negative")
        return result_json(self, max, offset, relative_to, repairs, max_readings)

    def export_forest(self, format: str = "text") -> str:
        """All parses at once, as `parse --forest` prints them: `text`, `json` or `xml`."""
        from treewright.exports import forest_document

        return forest_document(self, format)

    def export_rcg(self, format: str = "text") -> str:
        """The RCG that parsed the sentence, as `parse --rcg` prints it: `text` or `xml`."""
        from treewright.exports import rcg_document

        return rcg_document(self, format)

    def __repr__(self) -> str:
        from treewright.output.text_format import verdict

        return f"<Result {self.sentence!r}: {verdict(self)}>"

    def _repr_svg_(self) -> str:
        from treewright.output.svg_format import results_svg

        return results_svg([self], 3, 0)


def arcs_of(tokens: Sequence[str], dependencies: Sequence[Dependency]) -> "Arcs":
    """Those of a constituent are drawn over its own words."""
    from treewright.drawing.arcs import Arcs

    start = dependencies[0].token if dependencies else 0
    own = [
        Dependency(token - start, None if head is None else head - start, label)
        for token, head, label in dependencies
    ]
    return Arcs(tokens[start : start + len(own)], own)


def formulas_of(parse: Parse) -> tuple[Formula, ...]:
    return parse._derivation.semantics


def frame_of(parse: Parse) -> FrameSemantics:
    return parse._derivation.frame


def entries_of(parse: Parse) -> dict[int, tuple[FormEntry, LemmaEntry]]:
    """By the token of each anchor."""
    root = parse._derivation.steps
    return {
        use.token: (use.tree.form, use.tree.lemma)
        for use in (root.bottom_up() if root else ())
        if use.token is not None and use.tree.form and use.tree.lemma
    }


def require_dependencies(result: Result) -> None:
    if not result._formalism.has_dependencies:
        raise TreewrightError(
            "only a tree grammar gives dependencies: the rules of an RCG or a CFG have no head word"
        )


def ranks_shown(result: Result, most: int, offset: int) -> range:
    return range(offset, int(min(offset + most, result.count or 0)))


def compared(result: Result, index: int, *, features: bool) -> tuple[Drawn, int | None]:
    """A parse against the one before it, or the first against the second; with that one's index."""
    other = None if result.count == 1 else index - 1 if index else 1
    theirs = None if other is None else result.parses[other]._derivation
    return result.parses[index]._derivation.drawn(theirs, features=features), other


def without_forest(result: Result) -> Result:
    """For keeping many: it has the count and the problems, but cannot give parses."""
    return Result(result.sentence, replace(result._analysis, ranking=None), result._formalism)

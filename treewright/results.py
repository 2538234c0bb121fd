"""What parsing a sentence gives."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count as naturals
from pathlib import Path
from typing import Any

from parser_core import limits
from parser_core.answers import Analysis, Repair, stopped
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError, Problem, TreewrightError
from treewright.formalisms import Drawn, Formalism, RepairSearch
from treewright.parses import READINGS_SHOWN, Constituent, Parse
from treewright.ranked import Ranked


class PartialParse:
    """The best cover of a sentence that has no parse."""

    def __init__(self, analysis: Analysis, formalism: Formalism) -> None:
        limits.require_length(len(analysis.tokens))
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

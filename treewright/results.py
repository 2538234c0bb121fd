"""What parsing a sentence gives."""

import math
import sys
from collections.abc import Iterator
from dataclasses import fields, replace
from functools import cached_property
from itertools import count as naturals
from pathlib import Path
from typing import Any, overload

from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.grammar import Formula
from parser_core.parsing import Analysis
from parser_core.problems import Problem
from parser_core.repairs import Repair
from parser_core.semantics import spell_formula
from treewright.drawing.figures import derivation_figure, derived_figure
from treewright.formalisms import Derivation, Drawn, Formalism, RepairSearch


class _DerivedTree(DerivedNode):
    def _repr_svg_(self) -> str:
        from treewright.drawing.svg import to_svg

        return to_svg(derived_figure(self))


class _DerivationTree(DerivationNode):
    def _repr_svg_(self) -> str:
        from treewright.drawing.svg import to_svg

        return to_svg(derivation_figure(self))


def _fields(node: DerivedNode | DerivationNode) -> list[Any]:
    return [getattr(node, field.name) for field in fields(node)]


class Parse:
    """One derivation, with one choice of entries for each word."""

    def __init__(self, derivation: Derivation) -> None:
        self._derivation = derivation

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

    def __repr__(self) -> str:
        return f"<Parse {self.derived}>"

    def _repr_svg_(self) -> str:
        from treewright.output.svg_format import parse_svg

        return parse_svg(self)


class Parses:
    """The parses of a sentence, in a fixed order. Each is built when it is asked for."""

    def __init__(self, analysis: Analysis, formalism: Formalism) -> None:
        self._analysis = analysis
        self._formalism = formalism
        self._count = analysis.count or 0

    def _at(self, rank: int) -> Parse:
        return Parse(self._formalism.derivation(self._analysis, rank))

    def __bool__(self) -> bool:
        return self._count > 0

    def __len__(self) -> int:
        if self._count > sys.maxsize:
            raise OverflowError("there are too many parses for len(); use the result's count")
        return int(self._count)

    def __iter__(self) -> Iterator[Parse]:
        ranks = naturals() if self._count == math.inf else range(int(self._count))
        return map(self._at, ranks)

    @overload
    def __getitem__(self, index: int) -> Parse: ...
    @overload
    def __getitem__(self, index: slice) -> list[Parse]: ...
    def __getitem__(self, index: int | slice) -> Parse | list[Parse]:
        ranks = self._ranks(index)
        if isinstance(index, slice):
            return [self._at(rank) for rank in ranks[index]]
        try:
            return self._at(ranks[index])
        except IndexError:
            raise IndexError(f"there is no parse {index}") from None

    def _ranks(self, index: int | slice) -> range:
        if self._count != math.inf:
            return range(int(self._count))
        bounds = (index.start or 0, index.stop) if isinstance(index, slice) else (index,)
        if any(bound is None or bound < 0 for bound in bounds):
            raise IndexError("infinitely many parses have no end to count from")
        return range(max(bounds) + 1)

    def __repr__(self) -> str:
        return f"<Parses: {self._count}>"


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

    def __init__(self, sentence: str, analysis: Analysis, formalism: Formalism) -> None:
        self._formalism = formalism
        self._analysis = analysis
        self.sentence = sentence
        self.tokens: list[str] = list(analysis.tokens)
        self.count: int | float | None = analysis.count
        """Exact at any size; `math.inf` for infinitely many; None if a limit stopped the parse."""
        self.parses = Parses(analysis, formalism)
        self.problems: list[Problem] = list(analysis.problems)
        self.repairs = Repairs(formalism.repair_search(analysis))

    def __bool__(self) -> bool:
        return bool(self.parses)

    def to_json(
        self,
        max: int = 10,
        offset: int = 0,
        relative_to: Path | None = None,
        *,
        repairs: bool = False,
    ) -> dict[str, Any]:
        """The object that `parse --format json` prints."""
        from treewright.output.json_format import result_json

        if max < 0 or offset < 0:
            raise ValueError("max and offset cannot be negative")
        return result_json(self, max, offset, relative_to, repairs)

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


def formulas_of(parse: Parse) -> tuple[Formula, ...]:
    return parse._derivation.semantics


def compared(result: Result, index: int, *, features: bool) -> tuple[Drawn, int | None]:
    """A parse against the one before it, or the first against the second; with that one's index."""
    other = None if result.count == 1 else index - 1 if index else 1
    theirs = None if other is None else result.parses[other]._derivation
    return result.parses[index]._derivation.drawn(theirs, features=features), other


def without_forest(result: Result) -> Result:
    """For keeping many: it has the count and the problems, but cannot give parses."""
    return Result(result.sentence, replace(result._analysis, ranking=None), result._formalism)

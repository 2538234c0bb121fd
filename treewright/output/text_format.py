"""Results and problems for a terminal."""

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from parser_core.problems import Clash, Problem, Span, TreewrightError
from parser_core.wording import counted
from treewright.drawing.characters import cells, visible
from treewright.files import shown
from treewright.parses import (
    READINGS_SHOWN,
    Constituent,
    Parse,
    Readings,
    arcs_of,
    bare_tree_of,
    derivation_tree_of,
    frame_of,
)
from treewright.results import PartialParse, Result

if TYPE_CHECKING:
    from treewright.drawing.arcs import Arcs
    from treewright.drawing.figures import Figure

_STRIDE = 1 << 16
_LONGEST_QUOTED_LINE = 200


def verdict(result: Result) -> str:
    return "stopped at a limit" if result.count is None else parses_counted(result.count)


def parses_counted(count: int | float) -> str:
    if count == math.inf:
        return "infinitely many parses"
    return counted(int(count), "parse") if count else "no parse"


def readings_heading(readings: Readings, shown: int) -> str:
    if not readings.count:
        return "The readings were not counted" if readings.count is None else "No reading"
    return counted(readings.count, "reading") + f", {shown} shown" * (shown < readings.count)


def reading_lines(readings: Readings, most: int) -> list[str]:
    shown = readings[:most]
    lines = [f"{number}. {reading}" for number, reading in enumerate(shown, 1)]
    lines += (problem_line(problem, None) for problem in readings.problems)
    return [readings_heading(readings, len(shown)) + ":" * bool(lines), *lines]


def cover_lines(partial: PartialParse) -> list[str]:
    """A heading and, if there is a constituent, the sentence with brackets."""
    tokens, constituents = partial.tokens, partial.constituents
    if not constituents:
        reason = "no part of the sentence is a constituent" if tokens else "there is no token"
        return [f"No partial parse: {reason}"]
    parts = {gap: tokens[gap] for gap in partial.gaps}
    parts |= {each.start: _bracketed(each, tokens) for each in constituents}
    return [
        f"Partial parse: {counted(len(constituents), 'constituent')} over "
        f"{len(tokens) - len(partial.gaps)} of {counted(len(tokens), 'token')}",
        " ".join(parts[start] for start in sorted(parts)),
    ]


def headed_constituents(partial: PartialParse) -> Iterator[tuple[str, Constituent]]:
    for number, each in enumerate(partial.constituents, 1):
        yield f"Constituent {number}, {_bracketed(each, partial.tokens)}", each


def _bracketed(constituent: Constituent, tokens: Sequence[str]) -> str:
    return f"[{constituent.category} {' '.join(tokens[constituent.start : constituent.end])}]"


def place(span: Span, relative_to: Path | None) -> str:
    return f"{shown(span.file, relative_to)}:{span.line}:{span.column}"


def problem_line(problem: Problem, relative_to: Path | None) -> str:
    where = f"{place(problem.span, relative_to)}: " if problem.span else ""
    return visible(f"{where}{problem.severity}: {problem.message} [{problem.code}]")


def failure_line(error: TreewrightError, relative_to: Path | None) -> str:
    span, where = error.problem.span, "treewright"
    if span:
        whole = span == Span.start_of(span.file)
        where = shown(span.file, relative_to) if whole else place(span, relative_to)
    return visible(f"{where}: error: {error.problem.message}")


@dataclass(frozen=True, slots=True)
class TextFormat:
    relative_to: Path | None
    read: Callable[[Path], str]
    width: int | None = None
    ascii_only: bool = False
    dependencies: bool = False
    readings: int = READINGS_SHOWN

    def result(self, result: Result, most: int, offset: int) -> str:
        blocks = [f"{visible(' '.join(result.sentence.split()))}: {verdict(result)}"]
        parses = result.parses[offset : offset + most]
        for number, parse in enumerate(parses, offset + 1):
            heading = f"Parse {number}, derived tree:"
            if result._analysis.has_paths:
                heading = f"Parse {number}: {visible(' '.join(parse.tokens))}\n\nDerived tree:"
            blocks += self._parse(heading, parse)
        if parses and offset + len(parses) < (result.count or 0):
            blocks.append(f"For the next parses, add --offset {offset + len(parses)}")
        elif result and most and not parses:
            blocks.append(f"--offset {offset} is past the last parse")
        blocks += self.explanation(result.problems)
        if result.partial:
            blocks += self._partial(result.partial, trees=most > 0)
        return "\n\n".join(blocks)

    def _parse(self, heading: str, parse: Parse) -> Iterator[str]:
        from treewright.drawing.figures import derivation_figure, derived_figure

        yield f"{heading}\n{self._draw(derived_figure(bare_tree_of(parse)))}"
        yield f"Derivation:\n{self._draw(derivation_figure(derivation_tree_of(parse)))}"
        yield from self._meaning(parse)

    def _partial(self, partial: PartialParse, *, trees: bool) -> Iterator[str]:
        from treewright.drawing.figures import derived_figure

        yield "\n  ".join(map(visible, cover_lines(partial)))
        for heading, each in headed_constituents(partial) if trees else ():
            yield f"{visible(heading)}:\n{self._draw(derived_figure(bare_tree_of(each)))}"
            yield from self._meaning(each)

    def repairs(self, result: Result) -> Iterator[str]:
        """Line by line, as they are found."""
        for number, repair in enumerate(result.repairs):
            if number == 0:
                yield "\nIt parses after any one of these changes:"
            where = f"{place(repair.span, self.relative_to)}: " if repair.span else ""
            yield visible(f"  {where}{repair.message} ({parses_counted(repair.count)})")
        if not result.repairs.complete:
            yield (
                "  (Not every change was tried.)"
                if result.repairs
                else "\nNot every repair was tried."
            )

    def _meaning(self, parse: Parse) -> Iterator[str]:
        from treewright.drawing.frames import named_figures

        if self.dependencies and parse.dependencies:
            yield f"Dependencies:\n{self._draw(arcs_of(parse.tokens, parse.dependencies))}"
        if parse.semantics:
            yield visible(f"Semantics: {', '.join(parse.semantics)}")
        if parse.readings is not None:
            yield "\n  ".join(map(visible, reading_lines(parse.readings, self.readings)))
        if figures := named_figures(frame_of(parse)):
            yield "Frame:\n" + "\n\n".join(map(self._draw, figures))

    def _draw(self, figure: "Figure | Arcs") -> str:
        from treewright.drawing.arcs import Arcs
        from treewright.drawing.text import arcs_to_text, to_text

        width = self.width and self.width - 2
        if isinstance(figure, Arcs):
            text = arcs_to_text(figure, ascii_only=self.ascii_only, width=width)
        else:
            text = to_text(figure, ascii_only=self.ascii_only, width=width)
        return textwrap.indent(text, "  ")

    def explanation(self, problems: Sequence[Problem]) -> Iterator[str]:
        analysis, told = None, set()
        # One missing word is a likelier cause than several clashes.
        if sum(bool(p.clash and p.clash.analysis == 0) for p in problems) > 1:
            problems = sorted(problems, key=lambda problem: problem.code != "other-reading")
        # It says which words the others speak of.
        problems = sorted(problems, key=lambda problem: problem.code != "nearest-path")
        for problem in problems:
            lines = [problem_line(problem, self.relative_to)]
            if problem.clash:
                if problem.clash.analysis != analysis:
                    analysis = problem.clash.analysis
                    lead = "Or, with other entries or trees" if analysis else "The nearest analysis"
                    yield visible(f"{lead}: {problem.clash.derived}")
                if problem.clash.values not in told:
                    told.add(problem.clash.values)
                    lines += self._clash(problem.clash)
            else:
                for span, message in problem.related:
                    lines += self._quotation(span, message)
            yield "\n".join(lines)

    def _clash(self, clash: Clash) -> Iterator[str]:
        for value in clash.values:
            if value.shown_at == value.span:
                yield from self._quotation(value.span, value.message)
            else:
                yield self._pointer(value.span, value.message, "  ")
                yield from self._quotation(value.shown_at, "this line chose that tree")
        yield visible(f"  They meet {clash.where}.")
        # Alternatives mostly travel the same way, and JSON has them all.
        if clash.analysis == 0:
            yield "  The way from one value to the other:"
            for span, message in clash.path:
                yield self._pointer(span, message, "    ")

    def _pointer(self, span: Span, message: str, indent: str) -> str:
        return visible(f"{indent}{place(span, self.relative_to)}: {message}")

    def _quotation(self, span: Span, message: str) -> Iterator[str]:
        yield self._pointer(span, message, "  ")
        line = self._line(span)
        if not line.strip() or len(line) > _LONGEST_QUOTED_LINE:
            return
        end = span.end_column - 1 if span.end_line == span.line else len(line)
        before, within = line[: span.column - 1].lstrip(), line[span.column - 1 : end]
        before, within, after = (
            visible(part.replace("\t", "  ")) for part in (before, within, line[end:])
        )
        yield f"      {before}{within}{after}".rstrip()
        yield f"      {' ' * cells(before)}{'^' * max(1, cells(within))}"

    def _line(self, span: Span) -> str:
        try:
            text = self.read(Path(span.file))
        except TreewrightError:
            return ""
        start, before = 0, span.line - 1
        while (passed := text.count("\n", start, start + _STRIDE)) < before and start < len(text):
            start, before = start + _STRIDE, before - passed
        for _ in range(before):
            start = text.find("\n", start) + 1
        return text[start : start + _LONGEST_QUOTED_LINE + 1].partition("\n")[0]

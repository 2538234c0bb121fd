"""The edits that format one text, checked to change nothing that is read."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from lexconverter.decoding import is_xml
from lexconverter.files import Kind, sniff
from lexconverter.spacing import LaidOut
from lexconverter.text import layout as lexicons
from parser_core.problems import Span, TreewrightError
from treewright.edits import Edit, edited, line_starts, shared_start
from treewright.formatting import suites
from treewright.project.metagrammars import is_metagrammar
from treewright.project.range_grammars import RANGE_SUFFIXES
from treewright.project.roles import KINDS, SUFFIXES
from treewright.project.smg import is_smg
from treewright.suites import SUFFIX as SUITE_SUFFIX

_BLANKS = re.compile(r"\s+")


class Language(NamedTuple):
    lay_out: Callable[[str], LaidOut]
    essence: Callable[[str], object]


class Formatting(NamedTuple):
    text: str
    edits: list[Edit]
    skipped: list[Span]
    """Where the items start that could not be read, and so stay as they are."""


def has_source_suffix(path: Path) -> bool:
    return is_metagrammar(path) or is_smg(path) or path.suffix.lower() in (*SUFFIXES, SUITE_SUFFIX)


def language_of(path: Path, text: str) -> Language | None:
    """By the suffix, or else by the content. XML, RCG and CFG files have none."""
    suffix = path.suffix.lower()
    if suffix == SUITE_SUFFIX:
        return Language(suites.lay_out, suites.essence)
    if is_smg(path):
        from treewright.formatting import smg

        return Language(smg.lay_out, smg.essence)
    if is_metagrammar(path):
        from metagrammar.language import layout

        return Language(layout.lay_out, layout.essence)
    if is_xml(text) or suffix in RANGE_SUFFIXES:
        return None
    kind: Kind | None = KINDS[SUFFIXES[suffix]] if suffix in SUFFIXES else sniff(text)
    if kind is None:
        return None
    return Language(partial(lexicons.lay_out, kind=kind), partial(lexicons.essence, kind=kind))


def format_text(text: str, file: str, language: Language, lines: range | None = None) -> Formatting:
    """The lines of `text` end in a line feed. With `lines`, only those are formatted.

    Raises if the result would not read as the text does.
    """
    new, skipped = language.lay_out(text)
    starts = line_starts(text)

    def span(start: int, end: int) -> Span:
        first, last = bisect_right(starts, start), bisect_right(starts, end)
        return Span(file, first, start - starts[first - 1] + 1, last, end - starts[last - 1] + 1)

    edits = []
    if new != text:
        if _BLANKS.sub("", new) != _BLANKS.sub("", text):
            raise refusal(file)
        edits = [Edit(span(start, end), blanks) for start, end, blanks in _changes(text, new)]
        if lines is not None:
            edits = [edit for edit in edits if _is_within(edit.span, lines)]
            new = edited(text, edits)
        if language.essence(new) != language.essence(text):
            raise refusal(file)
    return Formatting(new, edits, [span(offset, offset) for offset in skipped])


def refusal(file: str) -> TreewrightError:
    message = "formatting would change how this file is read, so it is left as it is"
    return TreewrightError(message, Span.start_of(file), "not-formatted")


def _is_within(span: Span, lines: range) -> bool:
    """The blanks between two lines also hold the indentation of the second."""
    return span.end_line in lines or (span.line in lines and span.end_column == 1)


def _changes(old: str, new: str) -> Iterator[tuple[int, int, str]]:
    """The texts differ in white space only, so no search is needed to match them up."""
    before, after = _gaps(old), _gaps(new)
    passed = 0
    for place in sorted(before.keys() | after.keys()):
        was, now = before.get(place, ""), after.get(place, "")
        if was != now:
            tail = shared_start(was[::-1], now[::-1])
            head = shared_start(was[: len(was) - tail], now[: len(now) - tail])
            start = place + passed
            yield start + head, start + len(was) - tail, now[head : len(now) - tail]
        passed += len(was)


def _gaps(text: str) -> dict[int, str]:
    """Each run of white space, by the number of other characters before it."""
    gaps, passed = {}, 0
    for gap in _BLANKS.finditer(text):
        gaps[gap.start() - passed] = gap[0]
        passed += len(gap[0])
    return gaps

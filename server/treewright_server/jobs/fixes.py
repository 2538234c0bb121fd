"""Quick fixes."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from parser_core.problems import Span
from treewright.editing.fixes import fixes
from treewright.editing.fixes.changes import Fix
from treewright_server.analysis import Analysis
from treewright_server.translation import Json


class Offered(NamedTuple):
    title: str
    is_sure: bool
    edits: list[tuple[str, int | None, list[Json]]]
    """By URI, with the version of the document if it is open."""
    code: str
    range: Json | None
    """With the code, what tells the diagnostic that it mends."""


def quick_fixes(
    analysis: Analysis, path: Path, start: tuple[int, int], end: tuple[int, int]
) -> list[Offered]:
    translator = analysis.translator
    first, last = sorted(translator.cursor(path, *each) for each in (start, end))
    return [
        Offered(
            fix.title,
            fix.is_sure,
            _edits(analysis, fix),
            problem.code,
            translator.range(problem.span) if problem.span else None,
        )
        for problem, fix in fixes(analysis.workspace, Span(str(path), *first, *last))
    ]


def _edits(analysis: Analysis, fix: Fix) -> list[tuple[str, int | None, list[Json]]]:
    found = []
    for file in dict.fromkeys(change.span.file for change in fix.changes):
        document, line_end = analysis.documents.get(Path(file)), _line_end(analysis, Path(file))
        edits = [
            {"range": analysis.translator.range(span), "newText": text.replace("\n", line_end)}
            for span, text in fix.changes
            if span.file == file
        ]
        uri = analysis.translator.location(Span.start_of(file))["uri"]
        found.append((uri, document.version if document else None, edits))
    return found


def _line_end(analysis: Analysis, path: Path) -> str:
    if document := analysis.documents.get(path):
        return "\r\n" if "\r\n" in document.text else "\n"
    with suppress(OSError), path.open("rb") as file:
        return "\r\n" if b"\r\n" in file.read(1 << 16) else "\n"
    return "\n"

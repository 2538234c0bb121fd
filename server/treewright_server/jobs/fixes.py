"""Quick fixes."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from parser_core.problems import Span
from treewright.editing.fixes import fixes
from treewright.editing.fixes.changes import Fix
from treewright_server.analysis import Analysis
from treewright_server.jobs.file_edits import text_edits, why_not_editable
from treewright_server.translation import Json


class Offered(NamedTuple):
    title: str
    is_sure: bool
    edits: list[tuple[str, int | None, list[Json]]]
    """By URI, with the version of the document if it is open."""
    code: str
    range: Json | None
    """With the code, what tells the diagnostic that it mends."""
    refusal: str | None


def quick_fixes(
    analysis: Analysis,
    path: Path,
    start: tuple[int, int],
    end: tuple[int, int],
    in_use: Sequence[Path] = (),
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
            _refusal(analysis, fix, [path, *in_use]),
        )
        for problem, fix in fixes(analysis.workspace, Span(str(path), *first, *last))
    ]


def _refusal(analysis: Analysis, fix: Fix, in_use: Sequence[Path]) -> str | None:
    files = {Path(change.span.file) for change in fix.changes}
    return next(filter(None, (why_not_editable(analysis, f, in_use) for f in sorted(files))), None)


def _edits(analysis: Analysis, fix: Fix) -> list[tuple[str, int | None, list[Json]]]:
    found = []
    for file in dict.fromkeys(change.span.file for change in fix.changes):
        document, uri = analysis.documents.get(Path(file)), analysis.translator.uri(file)
        edits = text_edits(analysis, Path(file), (e for e in fix.changes if e.span.file == file))
        found.append((uri, document.version if document else None, edits))
    return found

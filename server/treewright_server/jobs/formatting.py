"""Formatting."""

from pathlib import Path

from parser_core.problems import TreewrightError
from treewright.formatting.texts import format_text, language_of
from treewright_server.analysis import Analysis, Encoded, encoded
from treewright_server.jobs.file_edits import text_edits


def edits(analysis: Analysis, path: Path, lines: range | None) -> Encoded | str:
    """The edits of an open document, or the reason why there are none."""
    if path not in analysis.documents:
        return encoded(None)
    text = analysis.workspace.text(path)
    language = language_of(path, text)
    if language is None:
        return encoded(None)
    try:
        found = format_text(text, str(path), language, lines).edits
    except TreewrightError as error:
        return error.problem.message
    return encoded(text_edits(analysis, path, found))

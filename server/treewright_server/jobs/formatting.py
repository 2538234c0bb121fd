"""Formatting."""

from pathlib import Path

from parser_core.problems import TreewrightError
from treewright.edits import line_end_of
from treewright.formatting.texts import format_text, language_of
from treewright_server.analysis import Analysis, Encoded, encoded


def edits(analysis: Analysis, path: Path, lines: range | None) -> Encoded | str:
    """The edits of an open document, or the reason why there are none."""
    document = analysis.documents.get(path)
    if document is None:
        return encoded(None)
    text = analysis.workspace.text(path)
    language = language_of(path, text)
    if language is None:
        return encoded(None)
    try:
        found = format_text(text, str(path), language, lines).edits
    except TreewrightError as error:
        return error.problem.message
    line_end, place = line_end_of(document.text), analysis.translator.range
    return encoded(
        [{"range": place(span), "newText": new.replace("\n", line_end)} for span, new in found]
    )

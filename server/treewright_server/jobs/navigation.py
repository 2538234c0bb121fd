"""The outline, and definitions."""

from pathlib import Path

from parser_core.problems import TreewrightError
from treewright.editing.definition import definitions
from treewright.editing.outline import outline as symbols_of
from treewright_server.analysis import Analysis, Encoded, encoded


def outline(analysis: Analysis, path: Path, hierarchical: bool) -> Encoded:
    try:
        symbols = symbols_of(analysis.workspace, path)
    except TreewrightError:
        symbols = []
    return encoded([analysis.translator.symbol(symbol, hierarchical) for symbol in symbols])


def definition(analysis: Analysis, path: Path, line: int, character: int) -> Encoded:
    cursor = analysis.translator.cursor(path, line, character)
    spans = definitions(analysis.workspace, path, *cursor)
    return encoded([analysis.translator.location(span) for span in spans] or None)

"""Outlines and workspace symbols, definitions, references and highlights."""

from collections.abc import Sequence
from pathlib import Path

from parser_core.problems import Span, TreewrightError
from treewright.editing.definition import definitions
from treewright.editing.names.references import references as names_at
from treewright.editing.outline import outline as symbols_of
from treewright.editing.ranges.scope import scope_of
from treewright.editing.smg import smg_name_at
from treewright.editing.symbols import search
from treewright_server.analysis import Analysis, Encoded, encoded

_READ, _WRITE = 2, 3


def outline(analysis: Analysis, path: Path, hierarchical: bool) -> Encoded:
    try:
        symbols = symbols_of(analysis.workspace, path)
    except TreewrightError:
        symbols = []
    return encoded([analysis.translator.symbol(symbol, hierarchical) for symbol in symbols])


def symbols(analysis: Analysis, paths: Sequence[Path], query: str) -> Encoded:
    return encoded(
        [
            analysis.translator.symbol(each._replace(span=each.name_span), hierarchical=False)
            | {"containerName": each.detail}
            for each in search(analysis.workspace, paths, query)
        ]
    )


def definition(analysis: Analysis, path: Path, line: int, character: int) -> Encoded:
    cursor = analysis.translator.cursor(path, line, character)
    spans = definitions(analysis.workspace, path, *cursor)
    return encoded([analysis.translator.location(span) for span in spans] or None)


def _mentions(
    analysis: Analysis, path: Path, cursor: tuple[int, int], others: Sequence[Path] = ()
) -> list[tuple[Span, bool]]:
    """Each with whether it is a definition."""
    scope = scope_of(analysis.workspace, path)
    if scope and (found := scope.references(*cursor)):
        return [(each.span, each.defines) for each in found]
    if name := smg_name_at(analysis.workspace, path, *cursor):
        return name.references()
    names = names_at(analysis.workspace, path, *cursor, others)
    return [(each.span, each.defines) for each in names]


def references(
    analysis: Analysis,
    path: Path,
    line: int,
    character: int,
    others: Sequence[Path],
    declarations: bool,
) -> Encoded:
    cursor = analysis.translator.cursor(path, line, character)
    found = _mentions(analysis, path, cursor, others)
    wanted = (span for span, defines in found if declarations or not defines)
    return encoded([analysis.translator.location(span) for span in wanted])


def highlights(analysis: Analysis, path: Path, line: int, character: int) -> Encoded:
    cursor = analysis.translator.cursor(path, line, character)
    return encoded(
        [
            {
                "range": analysis.translator.range(span),
                "kind": _WRITE if defines else _READ,
            }
            for span, defines in _mentions(analysis, path, cursor)
            if span.file == str(path)
        ]
    )

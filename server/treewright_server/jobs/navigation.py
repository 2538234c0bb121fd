"""Outlines and workspace symbols, definitions, references and highlights."""

from collections.abc import Sequence
from pathlib import Path

from parser_core.problems import TreewrightError
from treewright.editing.definition import definitions
from treewright.editing.names.references import references as mentions_at
from treewright.editing.outline import outline as symbols_of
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


def references(
    analysis: Analysis,
    path: Path,
    line: int,
    character: int,
    others: Sequence[Path],
    declarations: bool,
) -> Encoded:
    cursor = analysis.translator.cursor(path, line, character)
    found = mentions_at(analysis.workspace, path, *cursor, others)
    wanted = (each for each in found if declarations or not each.defines)
    return encoded([analysis.translator.location(each.span) for each in wanted])


def highlights(analysis: Analysis, path: Path, line: int, character: int) -> Encoded:
    cursor = analysis.translator.cursor(path, line, character)
    return encoded(
        [
            {
                "range": analysis.translator.range(each.span),
                "kind": _WRITE if each.defines else _READ,
            }
            for each in mentions_at(analysis.workspace, path, *cursor)
            if each.span.file == str(path)
        ]
    )

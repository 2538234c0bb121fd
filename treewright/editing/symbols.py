"""Finds what the projects in use define, by a few letters of its name."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from parser_core.problems import TreewrightError
from parser_core.tokens import nfc
from treewright.editing.names.extent import parts_in
from treewright.editing.outline import Symbol, outline
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace

MOST_SYMBOLS = 500
"""Editors ask again with each letter."""


def search(workspace: Workspace, paths: Sequence[Path], query: str) -> list[Symbol]:
    """The names that have the query's letters in order, in any case; the closest first."""
    wanted = nfc(query).strip().casefold()
    letters = re.compile("".join(f"[^{re.escape(each)}]*+{re.escape(each)}" for each in wanted))

    def distance(symbol: Symbol) -> tuple[bool, bool, int, str]:
        name = symbol.name.casefold()
        return not name.startswith(wanted), wanted not in name, len(name), name

    found = [each for each in _symbols(workspace, paths) if letters.match(each.name.casefold())]
    return sorted(found, key=distance)[:MOST_SYMBOLS]


def _symbols(workspace: Workspace, paths: Sequence[Path]) -> Iterator[Symbol]:
    files = {path for path in paths if workspace.sources.is_file(path)}
    for root in {workspace.root_of(path) for path in paths}:
        with suppress(TreewrightError):
            files.update(*(part.files for part in parts_in(workspace, root)))
    for path in sorted(files):
        with suppress(TreewrightError):
            if is_smg(path):
                from treewright.editing.smg import overviews, source

                yield from overviews.supplies(source.source_of(workspace, path))
            for symbol in outline(workspace, path):
                # A `value` line only repeats the name of its class.
                if symbol.kind not in ("include", "value", "axiom", "sentence"):
                    yield symbol

"""Folding."""

from pathlib import Path

from treewright.editing.folding import folds
from treewright_server.analysis import Analysis, Encoded, encoded


def ranges(analysis: Analysis, path: Path, most: int | None, kinds: list[str] | None) -> Encoded:
    """`kinds` are those that the client knows, if it says."""
    found = folds(analysis.workspace, path)
    if most is not None and len(found) > most:
        found = sorted(sorted(found, key=lambda fold: fold.line - fold.end_line)[:most])
    return encoded(
        [
            {"startLine": fold.line - 1, "endLine": fold.end_line - 1}
            | ({"kind": fold.kind} if fold.kind and (kinds is None or fold.kind in kinds) else {})
            for fold in found
        ]
    )

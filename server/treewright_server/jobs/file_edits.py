"""Edits for the client, and what they must respect in a file that it has yet to open."""

import codecs
from collections.abc import Iterable
from pathlib import Path

from lexconverter.decoding import marked_encoding
from treewright.edits import Edit, line_end_of
from treewright_server.analysis import Analysis
from treewright_server.bounds import is_within
from treewright_server.translation import Json


def why_not_editable(analysis: Analysis, path: Path, in_use: Iterable[Path]) -> str | None:
    """`in_use` are the files and folders that the user has opened."""
    if path in analysis.documents:
        return None
    if not is_within(path, map(analysis.workspace.root_of, in_use)):
        return f"{path} leads outside the project and the editor's folders; open it first"
    try:
        data = path.read_bytes()
        if not data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data.decode("utf-8")
    except UnicodeDecodeError:  # An editor would open it as UTF-8, and lose letters on saving it.
        return f"{path.name} is not in UTF-8; open it in its own encoding first, or convert it"
    except OSError as error:
        return f"{path.name} cannot be read: {error.strerror}"
    return None


def text_edits(analysis: Analysis, path: Path, edits: Iterable[Edit]) -> list[Json]:
    """With the line ends that the file has."""
    end, place = _line_end(analysis, path), analysis.translator.range
    return [{"range": place(span), "newText": text.replace("\n", end)} for span, text in edits]


def _line_end(analysis: Analysis, path: Path) -> str:
    if document := analysis.documents.get(path):
        return line_end_of(document.text)
    try:
        with path.open("rb") as file:
            head = file.read(1 << 16)
    except OSError:
        return "\n"
    return line_end_of(head.decode(marked_encoding(head) or "utf-8", "replace"))

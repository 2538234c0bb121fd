"""What an edit must respect in a file that the editor has yet to open."""

import codecs
from pathlib import Path

from lexconverter.decoding import marked_encoding
from treewright.edits import line_end_of
from treewright_server.analysis import Analysis


def why_not_editable(analysis: Analysis, path: Path) -> str | None:
    """An editor would open the file as UTF-8, and lose its accented letters on saving it."""
    if path in analysis.documents:
        return None
    try:
        data = path.read_bytes()
        if not data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data.decode("utf-8")
    except UnicodeDecodeError:
        return f"{path.name} is not in UTF-8; open it in its own encoding first, or convert it"
    except OSError as error:
        return f"{path.name} cannot be read: {error.strerror}"
    return None


def line_end(analysis: Analysis, path: Path) -> str:
    if document := analysis.documents.get(path):
        return line_end_of(document.text)
    try:
        with path.open("rb") as file:
            head = file.read(1 << 16)
    except OSError:
        return "\n"
    return line_end_of(head.decode(marked_encoding(head) or "utf-8", "replace"))

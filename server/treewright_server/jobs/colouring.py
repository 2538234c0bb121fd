"""Semantic tokens, of the protocol's standard types only, so that every theme has colours."""

from collections.abc import Sequence
from pathlib import Path

from treewright.editing.colouring import Colour, stretches
from treewright_server.analysis import Analysis, Encoded, encoded

_TYPES: dict[Colour, str] = {
    "class": "class",
    "family": "class",
    "variable": "variable",
    "node": "parameter",
    "feature": "property",
    "type": "type",
    "value": "enumMember",
    "lemma": "function",
    "form": "string",
    "macro": "macro",
    "mutex": "namespace",
    "include": "string",
    "string": "string",
    "number": "number",
    "keyword": "keyword",
    "comment": "comment",
    "predicate": "function",
    "terminal": "string",
}
TYPES = list(dict.fromkeys(_TYPES.values()))
MODIFIERS = ["declaration"]


def tokens(analysis: Analysis, path: Path, lines: range | None, known: Sequence[str]) -> Encoded:
    """`known` are the types that the client has."""
    numbers = {colour: TYPES.index(name) for colour, name in _TYPES.items() if name in known}
    data: list[int] = []
    last_line = last_start = 0
    for span, colour, defines in stretches(analysis.workspace, path, lines):
        if colour in numbers:
            place = analysis.translator.range(span)
            line, start = place["start"]["line"], place["start"]["character"]
            offset = start - last_start if line == last_line else start
            length = place["end"]["character"] - start
            data += (line - last_line, offset, length, numbers[colour], int(defines))
            last_line, last_start = line, start
    return encoded({"data": data})

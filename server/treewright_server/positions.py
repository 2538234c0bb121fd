"""Columns in code points, and in the code units that the client counts."""

import re

BOM = "\ufeff"
_LINE_END = re.compile(r"\r\n?|\n")
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def split_lines(text: str) -> list[str]:
    """As the protocol does. `str.splitlines` would also break at a form feed or U+2028."""
    return _LINE_END.split(text) if "\r" in text else text.split("\n")


def to_units(line: str, code_points: int, encoding: str) -> int:
    """The length in code units of the start of a line."""
    codec, width = _CODECS[encoding]
    return len(line[:code_points].encode(codec, "surrogatepass")) // width


def to_code_points(line: str, units: int, encoding: str) -> int:
    """The inverse. Past the end means the end, and inside a character means before it."""
    if line.isascii():
        return min(units, len(line))
    for index, character in enumerate(line):
        units -= to_units(character, 1, encoding)
        if units < 0:
            return index
    return len(line)


def offset_at(text: str, line: int, units: int, encoding: str) -> int:
    """The index into `text` of a position of the client."""
    start = 0
    line_ends = _LINE_END.finditer(text)
    for _ in range(line):
        if not (passed := next(line_ends, None)):
            return len(text)
        start = passed.end()
    end = next(line_ends, None)
    return start + to_code_points(text[start : end.start() if end else None], units, encoding)

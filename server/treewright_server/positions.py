"""Columns in code points, and in the code units that the client counts."""

import re
from bisect import bisect_left, bisect_right
from itertools import islice

BOM = "\ufeff"
_LINE_END = re.compile(r"\r\n?|\n")
_STRIDE = 1 << 15
"""Lines are counted in so many characters at a time."""
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def split_lines(text: str) -> list[str]:
    """As the protocol does. `str.splitlines` would also break at a form feed or U+2028."""
    return _LINE_END.split(text) if "\r" in text else text.split("\n")


class Lines:
    """Those of a text. A long one is split only around the lines that are asked for."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._starts = [0]
        self._numbers = [0]
        """Of the line at each start."""
        self._split: dict[int, list[str]] = {}

    def revised(self, text: str, head: int, tail: int) -> "Lines":
        """Of a text that shares so many characters with this one at its start and at its end."""
        new, shift = Lines(text), len(text) - len(self.text)
        kept = max(1, bisect_left(self._starts, head))
        new._starts, new._numbers = self._starts[:kept], self._numbers[:kept]
        moved = bisect_right(self._starts, len(self.text) - tail)
        if moved < len(self._starts):
            between = text[new._starts[-1] : self._starts[moved] + shift]
            added = new._numbers[-1] + _count_lines(between) - self._numbers[moved]
            new._starts += [start + shift for start in self._starts[moved:]]
            new._numbers += [number + added for number in self._numbers[moved:]]
        return new

    def get(self, line: int) -> str | None:
        _, lines, row = self._around(line)
        return lines[row] if row < len(lines) else None

    def offset(self, line: int, units: int, encoding: str) -> int:
        """The index into the text of a position of the client."""
        start, lines, row = self._around(line)
        if row >= len(lines):
            return len(self.text)
        for line_end in islice(_LINE_END.finditer(self.text, start), row):
            start = line_end.end()
        return start + to_code_points(lines[row], units, encoding)

    def _around(self, line: int) -> tuple[int, list[str], int]:
        """Where some lines start, those lines, and which of them this one is."""
        text, starts, numbers = self.text, self._starts, self._numbers
        while numbers[-1] <= line and (end := _LINE_END.search(text, starts[-1] + _STRIDE)):
            numbers.append(numbers[-1] + _count_lines(text[starts[-1] : end.end()]))
            starts.append(end.end())
        at = bisect_right(numbers, line) - 1
        if at not in self._split:
            stop = starts[at + 1] if at + 1 < len(starts) else None
            self._split[at] = split_lines(text[starts[at] : stop])
        return starts[at], self._split[at], line - numbers[at]


def _count_lines(text: str) -> int:
    return text.count("\n") + ("\r" in text and text.count("\r") - text.count("\r\n"))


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

"""Replacements in a text, as formatting, renaming and quick fixes make them."""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from parser_core.problems import Span

_LINE_END = re.compile(r"\r\n?|\n")


class Edit(NamedTuple):
    span: Span
    text: str


def edited(text: str, edits: Iterable[Edit]) -> str:
    """The text may have any line ends, which new lines then get, and a byte-order mark."""
    if not (edits := sorted(edits, key=lambda edit: edit.span)):
        return text
    starts, line_end = line_starts(text), line_end_of(text)
    starts[0] = int(text.startswith("\ufeff"))
    pieces: list[str] = []
    position = 0
    for (_, line, column, end_line, end_column), new in edits:
        pieces += text[position : starts[line - 1] + column - 1], new.replace("\n", line_end)
        position = starts[end_line - 1] + end_column - 1
    return "".join([*pieces, text[position:]])


def line_starts(text: str) -> list[int]:
    if "\r" in text:
        return [0, *(end.end() for end in _LINE_END.finditer(text))]
    return [0, *accumulate(len(line) + 1 for line in text.split("\n")[:-1])]


def line_end_of(text: str) -> str:
    """The one that most of its lines have."""
    if "\r" not in text:
        return "\n"
    both = text.count("\r\n")
    counts = {"\n": text.count("\n") - both, "\r\n": both, "\r": text.count("\r") - both}
    return max(counts, key=counts.__getitem__)


def shared_start(first: Sequence[str], second: Sequence[str]) -> int:
    """The number of characters, or of lines, that both start with."""
    differences = (n for n, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))

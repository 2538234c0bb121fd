"""Writes a text again token by token, with other white space and with all its comments."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple


class Break(Enum):
    """Whether a token starts a line. After a line comment it always does."""

    NEVER = auto()
    AS_WRITTEN = auto()
    ALWAYS = auto()
    PARAGRAPH = auto()
    """With a blank line before the token, or before its comments."""


class LaidOut(NamedTuple):
    text: str
    skipped: list[int]
    """The offsets, in the old text, of the items that could not be read."""


class Tail(NamedTuple):
    """The end of a line, such as a comment, that its author may have aligned with others."""

    line: int
    written: int
    """Its column in the old text."""
    padded: bool
    least: int
    """The first column that is free in the new text."""


def width(text: str) -> int:
    """In the cells of a terminal or an editor."""
    if "\t" in text:
        cells = 0
        *before, last = text.split("\t")
        for part in before:
            cells = (cells + width(part)) // 8 * 8 + 8
        return cells + width(last)
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    cells = wcswidth(text)
    return cells if cells >= 0 else len(text)


def tail_at(text: str, offset: int, line: int, least: int) -> Tail:
    before = text[text.rfind("\n", 0, offset) + 1 : offset]
    return Tail(line, width(before), before.endswith(("  ", "\t", "\t ")), least)


def aligned(tails: Sequence[Tail], *, alone: bool) -> Iterator[int]:
    """Their new columns. Padded neighbours stay in line; `alone`: so does one with none."""
    start = 0
    for end, tail in enumerate(tails, 1):
        if end == len(tails) or tails[end][:2] != (tail.line + 1, tail.written):
            run, start = tails[start:end], end
            if any(each.padded for each in run) and (alone or len(run) > 1):
                yield from [max(tail.written, *(each.least for each in run))] * len(run)
            else:
                yield from (each.least for each in run)


class Writer:
    """Tokens are given in order, by their offsets. All that lies between them is kept."""

    def __init__(self, text: str, comment_marks: str = "%") -> None:
        self._text = text
        # What stands between two tokens is kept as written if it has more than blanks and line
        # comments: a block comment, a page break, a stray byte-order mark.
        self._plain = re.compile(rf"(?:[^\S\f]++|[{comment_marks}].*+)*+")
        self._position = 0
        self._lines = [""]
        self._comments: list[tuple[Tail, str]] = []
        self._skipped: list[int] = []
        self._after_skipped = False

    @property
    def column(self) -> int:
        return width(self._lines[-1])

    @property
    def indent(self) -> int:
        """Of the line that is being written."""
        return len(self._lines[-1]) - len(self._lines[-1].lstrip(" "))

    def put(
        self,
        start: int,
        end: int,
        space: int = 1,
        line: Break = Break.NEVER,
        indent: int = 0,
        *,
        blanks: int = 0,
        comment_indent: int | None = None,
    ) -> None:
        """`space` counts if the line goes on, else `indent`. At most `blanks` blank lines stay."""
        margin = " " * (indent if comment_indent is None else comment_indent)
        if self._pass_gap(start, line, margin, blanks):
            self._lines[-1] = " " * indent
        elif self._lines[-1]:
            self._lines[-1] += " " * space
        self._copy(start, end)
        self._after_skipped = False

    def item(self, start: int, end: int, line: Break = Break.ALWAYS) -> None:
        """The first token of an entry, a class or a declaration."""
        self.put(start, end, 1, line, blanks=2)

    def skip(self, start: int, end: int) -> None:
        """An item that stays as it is, with the blanks before it and the lines after it."""
        self._pass_gap(start, Break.AS_WRITTEN, "", 2)
        before = self._text[self._position : start]
        self._lines[-1] += before[len(before.rstrip()) :].rpartition("\n")[2]
        self._copy(start, end)
        self._skipped.append(start)
        self._after_skipped = True

    def finish(self) -> LaidOut:
        if self._after_skipped:
            self._copy(self._position, len(self._text))
        else:
            self._pass_gap(len(self._text), Break.ALWAYS, "", 2)
            while len(self._lines) > 1 and not self._lines[-2] and not self._ends_in_comment():
                self._lines.pop()
        columns = aligned([tail for tail, _ in self._comments], alone=True)
        for (tail, comment), column in zip(self._comments, columns, strict=True):
            code = self._lines[tail.line]
            self._lines[tail.line] = code + " " * (column - width(code)) + comment
        return LaidOut("\n".join(self._lines), self._skipped)

    def _ends_in_comment(self) -> bool:
        return bool(self._comments) and self._comments[-1][0].line == len(self._lines) - 2

    def _copy(self, start: int, end: int) -> None:
        first, *rest = self._text[start:end].split("\n")
        self._lines[-1] += first
        self._lines += rest
        self._position = end

    def _pass_gap(self, end: int, line: Break, margin: str, blanks: int) -> bool:
        """Writes what stands before the next token. Whether that token starts a line."""
        gap = self._text[self._position : end]
        if self._after_skipped or (gap.strip(" ") and not self._plain.fullmatch(gap)):
            kept = len(gap.rstrip(" \t"))
            self._copy(self._position, self._position + kept)
            if gap[:kept].endswith("\n"):
                return True
            if self._after_skipped or line in (Break.NEVER, Break.AS_WRITTEN):
                return False
        elif gap.strip() or (line is not Break.NEVER and "\n" in gap):
            self._pass_lines(gap, margin, blanks, line is Break.PARAGRAPH)
            return True
        elif line in (Break.NEVER, Break.AS_WRITTEN) or not self._position:
            return False
        elif line is Break.PARAGRAPH:
            self._lines.append("")
        self._lines.append("")
        return True

    def _pass_lines(self, gap: str, margin: str, blanks: int, paragraph: bool) -> None:
        lines, offset, waiting = self._lines, self._position, 0
        parts = gap.split("\n")
        if not offset:
            lines.clear()
        elif paragraph and all(part.strip() for part in parts[1:-1]):
            waiting = 1
        for number, part in enumerate(parts):
            comment, at = part.strip(), offset + len(part) - len(part.lstrip())
            offset += len(part) + 1
            after_blank = number > 0 and not parts[number - 1].strip()
            if number == 0 and lines:
                if comment:
                    tail = tail_at(self._text, at, len(lines) - 1, self.column + 1)
                    self._comments.append((tail, comment))
            elif not comment:
                waiting += bool(lines) and number < len(parts) - 1
            elif not after_blank and self._goes_on(tail := tail_at(self._text, at, len(lines), 0)):
                self._comments.append((tail, comment))
                lines.append("")
            else:
                lines += [""] * min(waiting, blanks) + [margin + comment]
                waiting = 0
        lines += [""] * (min(waiting, blanks) + 1)

    def _goes_on(self, tail: Tail) -> bool:
        """Whether a comment stands right under one that ends a line of code."""
        return bool(self._comments) and self._comments[-1][0][:2] == (tail.line - 1, tail.written)

"""The text of a file by offsets, for features that work on what no reader accepts yet."""

import re
from bisect import bisect_left
from functools import cached_property
from itertools import accumulate
from pathlib import Path

from lexconverter.decoding import is_xml
from lexconverter.files import sniff
from parser_core.problems import Span
from parser_core.typography import NAME_CHARACTERS, Typography
from treewright.project.metagrammars import is_metagrammar
from treewright.project.roles import Role, role_of
from treewright.project.workspace import Workspace

LONGEST_OVERVIEW = 2_000_000
"""Characters. Editors ask for a lexicon's folds and colours anew after each edit."""
_STRIDE = 1 << 11
"""Lines are counted in so many characters at a time, since a long text is slow to split."""
_MARKS = Typography(f"[{NAME_CHARACTERS}]")
_ODD_BLANK = re.compile(r"[^\S \t\n]")


def with_plain_blanks(text: str) -> str:
    """For Unicode spaces, and for direction marks outside words. No character moves."""
    return text if text.isascii() else _ODD_BLANK.sub(" ", _MARKS.plain(text))


class Text:
    def __init__(self, workspace: Workspace, path: Path | str) -> None:
        """Raises if the file cannot be read."""
        self.path = Path(path)
        self.text = workspace.text(self.path)
        self._workspace = workspace

    @cached_property
    def role(self) -> Role | None:
        """`GRAMMAR` for any XMG metagrammar, and None for XML."""
        if is_metagrammar(self.path):
            return Role.GRAMMAR
        role = role_of(self._workspace.sources, self.path)
        if role is not Role.SUITE and is_xml(self.text):
            return None
        if role is None and (kind := sniff(self.text)):
            return Role[kind.name]
        return None if role is Role.GRAMMAR else role

    @cached_property
    def _breaks(self) -> list[int]:
        """The number of line ends before each stride, and last that of all."""
        starts = range(0, len(self.text), _STRIDE)
        return [0, *accumulate(self.text.count("\n", at, at + _STRIDE) for at in starts)]

    def offset(self, line: int, column: int) -> int:
        """Past the end of a line or of the text means that end."""
        if line > self._breaks[-1] + 1:
            return len(self.text)
        stride = max(0, bisect_left(self._breaks, line - 1) - 1)
        piece = self.text[stride * _STRIDE : (stride + 1) * _STRIDE]
        rest = piece.split("\n", line - 1 - self._breaks[stride])[-1]
        start = stride * _STRIDE + len(piece) - len(rest)
        return min(start + column - 1, self.line_end(start))

    def offsets(self, span: Span) -> tuple[int, int]:
        return self.offset(span.line, span.column), self.offset(span.end_line, span.end_column)

    def position(self, offset: int) -> tuple[int, int]:
        stride = offset // _STRIDE
        breaks = self._breaks[stride] + self.text.count("\n", stride * _STRIDE, offset)
        return breaks + 1, offset - self.line_start(offset) + 1

    def span(self, start: int, end: int) -> Span:
        return Span(str(self.path), *self.position(start), *self.position(end))

    def at(self, span: Span) -> str:
        return self.text[slice(*self.offsets(span))]

    def between(self, start: int, end: int) -> str:
        """With plain blanks."""
        return with_plain_blanks(self.text[start:end])

    def line_before(self, offset: int) -> str:
        """With plain blanks."""
        return self.between(self.line_start(offset), offset)

    def line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def line_end(self, offset: int) -> int:
        return self.text.find("\n", offset) % (len(self.text) + 1)

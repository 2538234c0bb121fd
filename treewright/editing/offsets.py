"""The text of a file by offsets, for features that work on what no reader accepts yet."""

from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from pathlib import Path

from lexconverter.decoding import is_xml
from lexconverter.files import sniff
from parser_core.problems import Span
from treewright.project.metagrammars import is_metagrammar
from treewright.project.roles import Role, role_of
from treewright.project.workspace import Workspace

LONGEST_OVERVIEW = 2_000_000
"""Characters. Editors ask for a lexicon's folds and colours anew after each edit."""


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
    def _line_starts(self) -> list[int]:
        lengths = (len(line) + 1 for line in self.text.split("\n")[:-1])
        return [0, *accumulate(lengths)]

    def offset(self, line: int, column: int) -> int:
        """Past the end of a line or of the text means that end."""
        if line > len(self._line_starts):
            return len(self.text)
        start = self._line_starts[line - 1]
        return min(start + column - 1, self.line_end(start))

    def offsets(self, span: Span) -> tuple[int, int]:
        return self.offset(span.line, span.column), self.offset(span.end_line, span.end_column)

    def position(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def span(self, start: int, end: int) -> Span:
        return Span(str(self.path), *self.position(start), *self.position(end))

    def at(self, span: Span) -> str:
        return self.text[slice(*self.offsets(span))]

    def line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def line_end(self, offset: int) -> int:
        return self.text.find("\n", offset) % (len(self.text) + 1)

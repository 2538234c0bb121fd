"""Projects written as one marked-up text.

    --- en.mph
    loves ⟦lo‸ve⟧ [pos=v]
    --- en.lex
    *ENTRY: ⟦love⟧

`--- name` starts a file, ‸ is the cursor, and ⟦ ⟧ enclose the ranges that a test expects.
"""

import re
import textwrap

from parser_core.problems import Span
from treewright.project.workspace import Workspace


class Marked:
    def __init__(self, folder, text):
        self.folder = folder
        self.workspace = Workspace()
        self.cursor = None
        """(path, line, column)"""
        self.spans = []
        parts = re.split(r"^--- (\S+)\n", textwrap.dedent(text).lstrip("\n"), flags=re.MULTILINE)
        for name, body in zip(parts[1::2], parts[2::2], strict=True):
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(self._unmark(path, body), encoding="utf-8")
        self.spans.sort()

    def _unmark(self, path, body):
        line, column, opened = 1, 1, []
        for character in body:
            if character == "‸":
                self.cursor = path, line, column
            elif character == "⟦":
                opened.append((line, column))
            elif character == "⟧":
                self.spans.append(Span(str(path), *opened.pop(), line, column))
            else:
                line, column = (line + 1, 1) if character == "\n" else (line, column + 1)
        return re.sub("[‸⟦⟧]", "", body)

import re
from pathlib import Path

import pytest

from lexconverter.decoding import decode
from metagrammar.language.lints import lint
from metagrammar.language.loading import load_program
from parser_core.problems import TreewrightError


class Source:
    """A metagrammar in memory. `«` and `»` mark the ranges where problems are expected."""

    def __init__(self, text, files=(), fragment=False):
        texts = {"main.mg": text, **dict(files)}
        self.marked = {f"/g/{name}": text for name, text in texts.items()}
        self.program = load_program("/g/main.mg", self.read, fragment=fragment)
        self.classes = self.program.classes

    def read(self, path):
        if path not in self.marked:
            raise TreewrightError("there is no such file")
        return re.sub("[«»]", "", self.marked[path])

    def text_at(self, span):
        lines = self.read(span.file).split("\n")[span.line - 1 : span.end_line]
        lines[-1] = lines[-1][: span.end_column - 1]
        return "\n".join(lines)[span.column - 1 :]

    def errors(self):
        return self.told(self.program.problems)

    def lints(self):
        assert not self.program.problems
        return self.told(lint(self.program))

    def told(self, problems):
        """The codes and messages, once the ranges are seen to be the marked ones."""
        for path, marked in self.marked.items():
            lines = [[*line, ""] for line in self.read(path).split("\n")]
            for span in (problem.span for problem in problems if problem.span.file == path):
                first, last = lines[span.line - 1], lines[span.end_line - 1]
                first[span.column - 1] = "«" + first[span.column - 1]
                last[span.end_column - 2] += "»"
            assert "\n".join(map("".join, lines)) == marked
        return [f"{problem.code}: {problem.message}" for problem in problems]


@pytest.fixture(scope="session")
def source():
    return Source


@pytest.fixture(scope="session")
def read_file():
    return lambda path: decode(Path(path).read_bytes(), path)

"""Spans, problems and symbols as the protocol's JSON.

This runs in the workers, which have the text of every file. It builds plain dictionaries, so that
they need not load lsprotocol.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from parser_core.problems import Problem, Span, TreewrightError
from parser_core.wording import counted
from treewright.editing.outline import Symbol
from treewright.editing.unpacking import is_packed, unpacked_copy
from treewright.project.workspace import Workspace
from treewright_server.documents import Document, Revision
from treewright_server.positions import BOM, Lines, to_code_points, to_units

Json = dict[str, Any]
Diagnostics = dict[Path, list[Json]]

MOST_DIAGNOSTICS = 1000
"""For one file. Editors show no more, and slow down on them."""

_SEVERITIES = {"error": 1, "warning": 2, "note": 3}
_SYMBOL_KINDS = {
    "include": 1,
    "lemma": 5,
    "class": 5,
    "feature": 7,
    "mutex": 3,
    "type": 10,
    "macro": 12,
    "predicate": 12,
    "value": 14,
    "axiom": 14,
    "form": 15,
    "sentence": 15,
}


class _File(NamedTuple):
    text: str
    shown: Path
    """What the editor is to open."""
    uri: str
    lines: Lines | None
    """None if every character is one code unit."""
    skipped: int
    """The code points that the editor has on the first line before the readers' first column."""


class Translator:
    def __init__(self, workspace: Workspace, documents: Mapping[Path, Document], encoding: str):
        self._workspace = workspace
        self._documents = documents
        self._encoding = encoding
        self._files: dict[str, _File] = {}
        self._earlier: dict[str, _File] = {}

    def look_again(self) -> None:
        """Files may have changed since the last call."""
        self._earlier.update(self._files)
        self._files = {}

    def follow(self, path: Path, text: str, revision: Revision) -> None:
        """Comes before the document changes, so that its lines need not be counted again."""
        known = self._files.pop(str(path), None) or self._earlier.pop(str(path), None)
        old = self._documents.get(path)
        if known and known.lines and old and known.text is old.text:
            lines = known.lines.revised(text, revision.head, revision.tail)
            self._earlier[str(path)] = known._replace(text=text, lines=lines)

    def cursor(self, path: Path, line: int, units: int) -> tuple[int, int]:
        """A position of the client, as a line and column of a span."""
        file = self._file(str(path))
        if file.lines and (text := file.lines.get(line)) is not None:
            units = to_code_points(text, units, self._encoding)
        return line + 1, max(0, units - (0 if line else file.skipped)) + 1

    def range(self, span: Span) -> Json:
        file = self._file(span.file)
        return {
            "start": self._position(file, span.line, span.column),
            "end": self._position(file, span.end_line, span.end_column),
        }

    def uri(self, file: Path | str) -> str:
        return self._file(str(file)).uri

    def location(self, span: Span) -> Json:
        return {"uri": self.uri(span.file), "range": self.range(span)}

    def symbol(self, symbol: Symbol, hierarchical: bool) -> Json:
        # VS Code drops the whole outline for one blank name, or one name outside its entry.
        name = symbol.name if symbol.name.strip() else f'"{symbol.name}"'
        spans = (symbol.span, symbol.name_span)
        whole = Span(symbol.span.file, *min(s[1:3] for s in spans), *max(s[3:] for s in spans))
        common = {"name": name, "kind": _SYMBOL_KINDS[symbol.kind]}
        if not hierarchical:
            return common | {"location": self.location(whole)}
        ranges = {"range": self.range(whole), "selectionRange": self.range(symbol.name_span)}
        return common | ranges | {"detail": symbol.detail}

    def diagnostics(self, problems: Iterable[Problem], fallback: Path) -> Diagnostics:
        """By file. A problem with no file to show it in goes to the top of `fallback`."""
        by_file: dict[str, list[Problem]] = defaultdict(list)
        for problem in problems:
            by_file[problem.span.file if problem.span else str(fallback)].append(problem)
        top = Span.start_of(str(fallback))
        found: Diagnostics = defaultdict(list)
        for name, group in by_file.items():
            if not self._exists(Path(name)) and self._exists(fallback):
                group = [replace(p, span=top, message=f"{name}: {p.message}") for p in group]
                name = top.file
            found[self._file(name).shown] += [self._diagnostic(p, top) for p in _capped(group)]
        return dict(found)

    def _exists(self, path: Path) -> bool:
        try:
            return path in self._documents or path.is_file()
        except OSError:
            return False

    def _diagnostic(self, problem: Problem, top: Span) -> Json:
        diagnostic: Json = {
            "range": self.range(problem.span or top),
            "severity": _SEVERITIES[problem.severity],
            "code": problem.code,
            "source": "treewright",
            "message": problem.message,
        }
        if problem.related:
            diagnostic["relatedInformation"] = [
                {"location": self.location(span), "message": message}
                for span, message in problem.related
            ]
        return diagnostic

    def _position(self, file: _File, line: int, column: int) -> Json:
        line, units = max(0, line - 1), max(0, column - 1)
        if file.lines and (text := file.lines.get(line)) is not None:
            units = to_units(text, units + (0 if line else file.skipped), self._encoding)
        return {"line": line, "character": units}

    def _file(self, name: str) -> _File:
        if name not in self._files:
            self._files[name] = self._read(Path(name), self._earlier.pop(name, None))
        return self._files[name]

    def _read(self, path: Path, earlier: _File | None) -> _File:
        if document := self._documents.get(path):
            text = document.text
            return _File(text, path, document.uri, _lines(text, earlier), int(text.startswith(BOM)))
        # An editor hides the byte-order mark of a file that it opens, as the readers do.
        try:
            text = self._workspace.text(path)
            if is_packed(path):
                if earlier and earlier.text == text and earlier.shown.is_file():
                    return earlier
                path = unpacked_copy(path, text)
        except (TreewrightError, OSError):
            text = ""
        return _File(text, path, path.as_uri(), _lines(text, earlier), 0)


def breakdown(message: str) -> Json:
    """A diagnostic for the top of a file, which needs no worker."""
    top = {"line": 0, "character": 0}
    place = {"range": {"start": top, "end": top}}
    return place | {"severity": 1, "code": "internal", "source": "treewright", "message": message}


def _lines(text: str, earlier: _File | None) -> Lines | None:
    if earlier and earlier.text is text:
        return earlier.lines
    return None if text.isascii() else Lines(text)


def _capped(problems: list[Problem]) -> list[Problem]:
    """The gravest problems of a file, and one that stands for the rest."""
    if len(problems) <= MOST_DIAGNOSTICS:
        return problems
    ranked = sorted(problems, key=lambda problem: _SEVERITIES[problem.severity])
    kept, rest = ranked[: MOST_DIAGNOSTICS - 1], ranked[MOST_DIAGNOSTICS - 1 :]
    message = (
        f"{counted(len(rest), 'more problem')} of this file are not shown; "
        "'treewright check' lists them all"
    )
    return [*kept, Problem("too-many-problems", "note", message, rest[0].span)]

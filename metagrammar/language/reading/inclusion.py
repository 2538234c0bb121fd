"""Follows the includes of a metagrammar, and lines up the text of its items."""

import re
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from metagrammar.language.reading.splitting import Chunk, split
from metagrammar.language.reading.tokens import NAME, masked, scan
from metagrammar.language.statements import Place
from metagrammar.language.survey import include_candidates
from parser_core import limits
from parser_core.problems import Problem, Related, Span, TreewrightError
from parser_core.tokens import nfc

MOST_SPLICES = 10_000
MOST_MACRO_TOKENS = 1_000

_NAME = re.compile(NAME)
_UNFINISHED = re.compile(r"class\b[^{]*|.*[=:]", re.DOTALL)

Macros = tuple[tuple[str, tuple[tuple[str, str], ...]], ...]
"""Names, each with the kinds and texts of the tokens that it stands for."""


class Segment(NamedTuple):
    """A stretch of an item. Only an include or a macro line inside it makes more than one."""

    text: str
    line: int
    column: int
    mention: Place | None
    """For the text of another file: the place that all its tokens take."""
    macros: Macros
    """Those that the text uses."""


@dataclass(slots=True)
class Item:
    file: str
    line: int
    segments: list[Segment]
    depth: int
    has_gap: bool = False
    """An include inside it failed, so that its syntax errors mean nothing."""


@dataclass(slots=True)
class _OpenFile:
    path: str
    chunks: Iterator[Chunk]
    item: Item | None = None
    """The item that text without a keyword would go on with."""
    mention: Place | None = None
    """Set while `item` belongs to an including file."""
    after_failure: bool = False


@dataclass
class Inclusion:
    main: str
    read: Callable[[str], str]
    identity: Callable[[str], Hashable]
    items: list[Item] = field(default_factory=list)
    texts: dict[str, str | TreewrightError] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    _stack: list[_OpenFile] = field(default_factory=list)
    _included: dict[str, Span] = field(default_factory=dict)
    _macros: dict[str, tuple[tuple[str, str], ...]] = field(default_factory=dict)
    _first_paths: dict[Hashable, str] = field(default_factory=dict)
    _splices: int = 0

    def follow(self, text: str) -> None:
        self.texts[self.main] = text
        self._first_paths[self.identity(self.main)] = self.main
        self._stack.append(_OpenFile(self.main, iter(split(text))))
        while self._stack:
            file = self._stack[-1]
            chunk = next(file.chunks, None)
            if chunk is None:
                self._stack.pop()
            elif chunk.kind == "include":
                file.after_failure = not self._include(file, chunk)
                if file.after_failure and file.item and _is_unfinished(file.item):
                    file.item.has_gap = True
            elif chunk.kind == "macro":
                self._define(file, chunk)
            else:
                self._add(file, chunk)

    def _add(self, file: _OpenFile, chunk: Chunk) -> None:
        item = file.item
        if chunk.kind == "item" or not item or not _is_unfinished(item):
            item = Item(file.path, chunk.line, [], 0, file.after_failure and chunk.kind == "rest")
            self.items.append(item)
            file.item, file.mention = item, None
        file.after_failure = False
        line, column = (0, 1) if file.mention else (chunk.line - item.line, chunk.column)
        macros = self._macros_in(chunk.text) if self._macros else ()
        item.segments.append(Segment(chunk.text, line, column, file.mention, macros))
        item.depth += chunk.depth

    def _macros_in(self, text: str) -> Macros:
        names = dict.fromkeys(map(nfc, _NAME.findall(text)))
        return tuple((name, self._macros[name]) for name in names if name in self._macros)

    def _define(self, file: _OpenFile, chunk: Chunk) -> None:
        name, *tokens = scan(chunk.text, chunk.line, chunk.column)
        body: list[tuple[str, str]] = []
        for token in tokens:
            body += self._macros.get(token.text, [(token.kind, token.text)])
            if len(body) > MOST_MACRO_TOKENS:
                message = f"the macro '{name.text}' stands for over {MOST_MACRO_TOKENS:,} tokens"
                self._error("limit", message, Span(file.path, *name.place))
                return
        self._macros[name.text] = tuple(body)

    def _include(self, file: _OpenFile, chunk: Chunk) -> bool:
        span = Span(file.path, chunk.line, chunk.column, chunk.line, chunk.column + chunk.width)
        found = self._find(chunk.text, span)
        if not found:
            self.missing.append(chunk.text)
            return False
        path, chunks = found
        if path == self.main or path in self._included:
            paths = [other.path for other in self._stack]
            if path in paths:
                names = [PurePath(other).name for other in (*paths[paths.index(path) :], path)]
                message = f"'{chunk.text}' includes itself"
                message += f": {' → '.join(names)}" if len(names) > 2 else ""
                self._error("include-cycle", message, span)
                return False
        if len(self._stack) > (most := limits.current().include_depth):
            message = f"includes are nested more than {most:,} deep{limits.advice('include_depth')}"
            self._error("limit", message, span)
            return False
        opened = _OpenFile(path, iter(chunks))
        if file.item and _is_unfinished(file.item):
            line = chunk.line - file.item.line
            opened.item = file.item
            opened.mention = file.mention or Place(line, span.column, line, span.end_column)
        if path in self._included:
            if not opened.item or any(other.kind == "item" for other in chunks):
                message = f"'{chunk.text}' is already included, and is not read again"
                related = (Related(self._included[path], "first included here"),)
                self.problems.append(Problem("duplicate-include", "note", message, span, related))
                return True
            self._splices += 1
            if self._splices == MOST_SPLICES:
                self._error("limit", f"files are included over {MOST_SPLICES:,} times", span)
            if self._splices >= MOST_SPLICES:
                return False
        self._included.setdefault(path, span)
        self._stack.append(opened)
        return True

    def _find(self, name: str, span: Span) -> tuple[str, tuple[Chunk, ...]] | None:
        reasons = []
        for path in include_candidates(name, span.file, self.main):
            if path not in self.texts:
                try:
                    self.texts[path] = self.read(path)
                except TreewrightError as error:
                    self.texts[path] = error
            text = self.texts[path]
            if isinstance(text, str):
                return self._first_paths.setdefault(self.identity(path), path), split(text)
            reasons.append(text.problem.message)
        self._error("missing-include", f"cannot include '{name}': {reasons[0]}", span)
        return None

    def _error(self, code: str, message: str, span: Span) -> None:
        self.problems.append(Problem(code, "error", message, span))


def _is_unfinished(item: Item) -> bool:
    if item.depth > 0 or item.has_gap:
        return True
    return bool(_UNFINISHED.fullmatch(masked("\n".join(part.text for part in item.segments))))

"""Lays out a metagrammar. Only white space changes, and the author's line breaks mostly stay."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from lexconverter.spacing import Break, LaidOut, Writer
from metagrammar.language.reading.inclusion import Segment
from metagrammar.language.reading.items import read_item
from metagrammar.language.reading.splitting import Chunk, split
from metagrammar.language.reading.tokens import CLOSERS, STRING, in_context, masked, scan

_INDENT = 2
_SECTIONS = ("import", "export", "declare")
_CLOSING = frozenset(CLOSERS.values())
_NAMES = ("NAME", "VARIABLE")
_TREE_MARKS = ("...", "...+", ",,,", ",,,+")
_SIGNS = ("+", "-")
_COMMENT = re.compile(rf"{STRING}|(%.*)")


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


@dataclass(slots=True)
class _Bracket:
    kind: str
    is_block: bool
    """Whether it holds statements or nodes, and not a list."""
    is_open: bool
    """Whether its content starts on a new line, and its closer may too."""
    outer: int
    inner: int
    dimension: str = ""


def lay_out(text: str) -> LaidOut:
    out, code = Writer(text), masked(text)
    starts = [0, 0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    depth = 0
    for chunk in split(text):
        start = starts[chunk.line] + chunk.column - 1
        end = start + chunk.width
        if chunk.kind in ("include", "macro"):
            keyword = code.rindex(chunk.kind, 0, start)
            if depth > 0:  # It is a part of a class, which cannot be read without it.
                out.skip(keyword, end)
            else:
                out.item(keyword, keyword + len(chunk.kind))
                out.put(start, end)
            continue
        depth = chunk.depth + (depth if chunk.kind == "rest" else 0)
        if _is_readable(chunk):
            tokens = [
                _Token(token.kind, token.text, starts[line] + column - 1, starts[last] + stop - 1)
                for token in in_context(scan(chunk.text, chunk.line, chunk.column))
                for line, column, last, stop in [token.place]
            ]
            _Item(out, text, tokens).write()
        else:
            out.skip(start, end)
    return out.finish()


def essence(text: str) -> object:
    """All that a layout must keep: the tokens of each item, and the comments."""
    items = [
        (chunk.kind, [(token.kind, token.text) for token in in_context(scan(chunk.text))])
        for chunk in split(text)
    ]
    return items, [comment.rstrip() for comment in _COMMENT.findall(text) if comment]


def _is_readable(chunk: Chunk) -> bool:
    reading = read_item((Segment(chunk.text, 0, chunk.column, None, ()),))
    return chunk.kind == "item" and reading.syntax is not None and reading.complaint is None


class _Item:
    """A class or a declaration that has no syntax error."""

    def __init__(self, out: Writer, text: str, tokens: list[_Token]) -> None:
        self._out = out
        self._text = text
        self._tokens = tokens
        self._is_class = tokens[0].kind == "class"
        self._stack: list[_Bracket] = []
        self._end_of_open_block = -1
        self._closers: dict[int, int] = {}
        opened = []
        for index, token in enumerate(tokens):
            if token.kind in CLOSERS:
                opened.append(index)
            elif token.kind in _CLOSING:
                self._closers[opened.pop()] = index

    def write(self) -> None:
        tokens, out, stack = self._tokens, self._out, self._stack
        out.item(tokens[0].start, tokens[0].end)
        for index, token in enumerate(tokens[1:], 1):
            previous = tokens[index - 1]
            space = self._space(index) or not _can_touch(previous.text, token.text)
            line, indent = self._line(index)
            closes = token.kind in _CLOSING
            at_edge = closes or previous.kind in CLOSERS
            has_comment = "%" in self._text[previous.end : token.start]
            out.put(
                token.start,
                token.end,
                int(space),
                line,
                indent,
                blanks=int(has_comment or (bool(stack) and not at_edge)),
                comment_indent=stack[-1].inner if closes else None,
            )
            if closes:
                closed = stack.pop()
                if closed.is_block and closed.is_open:
                    self._end_of_open_block = index
            elif token.kind in CLOSERS:
                stack.append(self._bracket(index))

    def _has_break(self, first: int, last: int) -> bool:
        return "\n" in self._text[self._tokens[first].end : self._tokens[last].start]

    def _opens_block(self, index: int) -> bool:
        kind, previous = self._tokens[index].kind, self._tokens[index - 1].kind
        if not self._is_class or kind not in ("{", "{|", "(") or previous in ("@", "*="):
            return False
        if not self._stack:
            return kind == "{"
        if not self._stack[-1].is_block:
            return False
        if previous in (";", "|", *CLOSERS):
            return True
        return kind == "{" and previous not in ("=", "<-", "->", "/")

    def _bracket(self, index: int) -> _Bracket:
        kind, previous = self._tokens[index].kind, self._tokens[index - 1]
        around = self._stack[-1] if self._stack else None
        dimension = around.dimension if around else ""
        dimension = previous.text if previous.kind == "DIMENSION" else dimension
        closer = self._closers[index]
        if self._opens_block(index):
            outer = around.inner if around else 0
            is_open = self._has_break(index, closer)
            return _Bracket(kind, True, is_open, outer, outer + _INDENT, dimension)
        hangs, outer = closer > index + 1 and self._has_break(index, index + 1), self._out.indent
        inner = outer + _INDENT if hangs else self._out.column
        return _Bracket(kind, False, hangs, outer, inner, dimension)

    def _line(self, index: int) -> tuple[Break, int]:
        """Whether the token starts a line, and at which column if it does."""
        if not self._stack:
            return self._line_outside(index)
        kind, previous = self._tokens[index].kind, self._tokens[index - 1].kind
        around = self._stack[-1]
        if kind in _CLOSING:
            return Break.ALWAYS if around.is_open else Break.NEVER, around.outer
        if not around.is_block:
            joined = kind in ("=", ":", ".") or previous in ("@", ".")
            return Break.NEVER if joined else Break.AS_WRITTEN, around.inner
        if previous in _TREE_MARKS or kind == ";":
            return Break.NEVER, around.inner
        if previous in CLOSERS or kind in _TREE_MARKS or (kind == "node" and previous != "|"):
            return Break.ALWAYS if around.is_open else Break.NEVER, around.inner
        if previous == ";" and index - 2 == self._end_of_open_block:
            return Break.ALWAYS, around.inner
        if previous in (";", "|") or kind in ("|", "*="):
            return Break.AS_WRITTEN, around.inner
        if previous == "DIMENSION" or (
            self._opens_block(index) and self._has_break(index, self._closers[index])
        ):
            return Break.NEVER, around.inner
        return Break.AS_WRITTEN, around.inner + 2 * _INDENT

    def _line_outside(self, index: int) -> tuple[Break, int]:
        kind, last = self._tokens[index].kind, len(self._tokens) - 1
        if kind in _SECTIONS or self._opens_block(index):
            return Break.ALWAYS if self._has_break(0, last) else Break.NEVER, 0
        if index == 1 or kind in CLOSERS or kind in ("=", ":"):
            return Break.NEVER, _INDENT
        return Break.AS_WRITTEN, 0 if kind == "*=" else _INDENT

    def _space(self, index: int) -> bool:
        """Whether a blank comes before the token, if it goes on with the line."""
        tokens = self._tokens
        kind, previous = tokens[index].kind, tokens[index - 1].kind
        around = self._stack[-1] if self._stack else None
        if around and (previous in CLOSERS or kind in _CLOSING):
            is_empty = previous in CLOSERS and kind in _CLOSING
            return around.is_block and around.kind != "(" and not is_empty
        if kind in (",", ";", ".", "..") or previous in (".", "..", "@", "~", "!", "DIMENSION"):
            return False
        if "=" in (kind, previous):
            value = tokens[index + (kind == "=")].kind
            is_attribute = not around.is_block if around else self._is_class
            return not is_attribute or value in _SIGNS or self._is_constraint()
        if ":" in (kind, previous):
            if around and around.dimension == "<sem>":
                return False
            return previous == ":" or tokens[0].kind in ("feature", "property", "type")
        if kind in ("[", "(") and previous in _NAMES:
            return self._names_a_node(index - 1)
        return not (previous == "*" and kind in ("*", "NAME"))

    def _is_constraint(self) -> bool:
        return self._tokens[0].kind == "frame-constraints"

    def _names_a_node(self, index: int) -> bool:
        while self._tokens[index - 1].kind == ".":
            index -= 2
        return self._tokens[index - 1].kind in ("node", "props", "feats")


@lru_cache(maxsize=1 << 12)
def _can_touch(first: str, second: str) -> bool:
    apart = [token.text for token in (*scan(first), *scan(second))]
    return [token.text for token in scan(first + second)] == apart

"""Cuts a line into tokens, and tells a well-formed one without loading Lark.

The expressions say what the Lark grammars beside them say; a test holds the two equal.
"""

import re
from enum import StrEnum
from typing import NamedTuple
from unicodedata import normalize

from parser_core.problems import Span
from parser_core.tokens import nfc
from parser_core.typography import Typography

TYPOGRAPHY = Typography(r"[^\s()\[\],%|→⟶>-]")


class Kind(StrEnum):
    """The names are those of the Lark grammars; a line's letters are matched against its shape."""

    ARROW = ">"
    OPEN = "("
    CLOSE = ")"
    COMMA = ","
    BAR = "|"
    BRACKETED = "b"
    QUOTED = "q"
    WORD = "w"
    COMMENT = "%"
    STRAY = "?"


class Token(NamedTuple):
    kind: Kind
    text: str
    span: Span

    @property
    def value(self) -> str:
        """Without brackets, quotes and escapes."""
        if self.kind is Kind.BRACKETED:
            return nfc(self.text[1:-1].strip())
        if self.kind is Kind.QUOTED:
            mark, quoted = ("_", self.text[1:]) if self.text[0] == "_" else ("", self.text)
            return normalize("NFC", mark + _ESCAPE.sub(_unescaped, nfc(quoted[1:-1])))
        return nfc(self.text)


class Notation(NamedTuple):
    name: str
    directives: tuple[str, ...]
    token: re.Pattern[str]
    clause: re.Pattern[str]

    def tokens(self, line: str, file: str = "", number: int = 1, start: int = 0) -> list[Token]:
        return [
            Token(
                _KINDS[match.lastgroup],
                match[0],
                Span(file, number, match.start() + 1, number, match.end() + 1),
            )
            for match in self.token.finditer(TYPOGRAPHY.plain(line), start)
        ]

    def is_clause(self, tokens: list[Token]) -> bool:
        return bool(self.clause.fullmatch("".join([token.kind for token in tokens])))

    def is_word(self, text: str) -> bool:
        """Whether the text can stand without quotes, wherever on a line."""
        match = self.token.match(text)
        is_whole = match is not None and match.lastgroup == "WORD" and match[0] == text
        return is_whole and text.isprintable() and text[0] != "#"


def _alternatives(**patterns: str) -> re.Pattern[str]:
    patterns = {"COMMENT": "%.*", "ARROW": "--?>|[→⟶]", **patterns, "STRAY": r"\S"}
    return re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in patterns.items()))


_KINDS: dict[str | None, Kind] = {kind.name: kind for kind in Kind}
_CALL = r"[wq]\([wqb,]*\)"
RCG = Notation(
    "rcg",
    ("start",),
    _alternatives(
        OPEN=r"\(",
        CLOSE=r"\)",
        COMMA=",",
        BRACKETED=r"\[[^\[\]]*\]",
        QUOTED=r"""_?(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|“[^”]*”|‘[^’]*’)""",
        WORD=r"""(?!_?['"“‘])(?:[^\s()\[\],%"→⟶-]|-(?!-?>))+""",
    ),
    re.compile(rf"{_CALL}>(?:[wb]|{_CALL}(?:,?{_CALL})*)?%?"),
)
CFG = Notation(
    "cfg",
    ("start", "nonterm"),
    _alternatives(
        BAR=r"\|",
        QUOTED=r"""(?:"(?!\s)(?:[^"\\]|\\.)+(?<!\s)"|'(?:[^'\\\s]|\\.)+'|“[^”]+”|‘[^’]+’)"""
        r"(?![^\s|%])",
        WORD=r"(?:[^\s|→⟶-]|-(?!-?>))+",
    ),
    re.compile(r"w>[wq|]*%?"),
)

_ESCAPE = re.compile(r"""\\(?:([\\"'])|u\{((?:10|[0-9a-fA-F])?[0-9a-fA-F]{1,4})\})""")


def _unescaped(match: re.Match[str]) -> str:
    if match[1]:
        return match[1]
    code = int(match[2], 16)
    return match[0] if 0xD800 <= code <= 0xDFFF else chr(code)


def quote(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(c if c.isprintable() else f"\\u{{{ord(c):x}}}" for c in escaped) + '"'


def is_epsilon(word: str) -> bool:
    """Of a word without brackets or quotes."""
    return word in ("ε", "ϵ", "ɛ", "𝜀", "𝜖") or word.lower() in ("eps", "epsilon")


def is_capitalised(word: str) -> bool:
    return word[:1].isupper()

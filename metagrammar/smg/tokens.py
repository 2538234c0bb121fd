"""The lexical rules of SMG. No word is reserved: a keyword is one by its place."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parser_core.problems import Span
from parser_core.tokens import nfc
from parser_core.typography import INVISIBLE, NAME_CHARACTERS, STARS, Typography

_LETTERS = rf"[{NAME_CHARACTERS}{INVISIBLE}]++"
NAME = rf"{_LETTERS}(?:[-'’]{_LETTERS})*+"
_STRING = r"""(?:"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')"""

_TOKEN = re.compile(
    rf"""[^\S\n]*+(?:
      (?P<NAME>{NAME})
    | (?P<LINE>\n)
    | (?P<COMMENT>(?:%%|\#).*+)
    | (?P<FOREIGN_COMMENT>(?:%|//).*+|/\*(?s:.*?)(?:\*/|\Z))
    | (?P<STRING>{_STRING})
    | (?P<FOREIGN><(?:syn|sem|iface|frame)>|->[+*]?|>>\*|\*=|:=|==|!=|&&|\|\|)
    | (?P<SIGN>>>\+|>>|≫[+⁺]?|⇒|<:|::|=>|[-+*~=<:;,.|@$(){{}}\[\]])
    | (?P<STRAY>\S)
    )""",
    re.VERBOSE,
)
_TYPOGRAPHY = Typography(
    f"[{NAME_CHARACTERS}]", signs=f"[{STARS}−]", quoted=rf"(?<![{NAME_CHARACTERS}]){_STRING}"
)
_TYPED = str.maketrans({"≫": ">>", "⁺": "+", "⇒": "=>"})
_ESCAPE = re.compile(r"\\(.)")
_CALLED = {"node": "NODE", "father": "FATHER", "value": "VALUE"}
_DECLARING = {"template": "TEMPLATE", "path": "PATH", "disable": "DISABLE"}
_MEMBERS = frozenset({"NAME", "STRING", "+", "-", "*", "@"})


class Token(NamedTuple):
    kind: str
    """A sign is its own kind. FOREIGN ones belong to other languages."""
    text: str
    """Of a string: what it stands for."""
    span: Span


def scan(text: str, file: str) -> Iterator[Token]:
    """With the comments."""
    line, before = 1, -1
    for match in _TOKEN.finditer(_TYPOGRAPHY.plain(text).rstrip()):
        kind = match.lastgroup or ""
        start, end = match.span(kind)
        if kind == "LINE":
            line, before = line + 1, start
            continue
        written, first_line, column = match[kind], line, start - before
        if kind == "SIGN":
            kind = written = written.translate(_TYPED)
        elif kind == "NAME":
            written = nfc(written)
        elif kind == "STRING":
            written = nfc(_ESCAPE.sub(r"\1", written[1:-1]))
        elif "\n" in written:
            line, before = line + written.count("\n"), start + written.rindex("\n")
        yield Token(kind, written, Span(file, first_line, column, line, end - before))


def kinds_in_context(tokens: Sequence[Token]) -> Iterator[str]:
    """For one statement or declaration: the terminal that each token is in the Lark grammar."""
    previous = ""
    in_value: list[bool] = []
    is_declaration = False

    def kind_at(index: int) -> str:
        return tokens[index].kind if index < len(tokens) else ""

    def keyword(index: int) -> str | None:
        text, following = tokens[index].text, kind_at(index + 1)
        if text in _CALLED and following == "(":
            return _CALLED[text]
        if text == "desc" and not (is_declaration or any(in_value)):
            return "DESC" if following not in ("::", ">>", ">>+", "<", "=>", "+") else None
        return None

    for index, token in enumerate(tokens):
        kind = token.kind
        if kind == "NAME" and previous not in (".", "@", "$", "::", "<:"):
            kind = keyword(index) or kind
            if index == 0 and kind_at(1) in ("NAME", "@"):
                is_declaration = token.text in _DECLARING
                kind = "NODE" if token.text == "node" else _DECLARING.get(token.text, kind)
        elif kind == "|" and previous in _MEMBERS:
            following = kind_at(index + 1)
            starts_path = following == "NAME" and keyword(index + 1)
            if any(in_value) or (following in _MEMBERS and not starts_path):
                kind = "BAR"
        elif kind in ("(", "["):
            in_value.append(kind == "[" or previous in _CALLED.values())
        elif kind in (")", "]") and in_value:
            in_value.pop()
        yield kind
        previous = kind

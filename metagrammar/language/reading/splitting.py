"""Cuts a file where its items start, so that each is parsed, cached and mended on its own.

No item has a terminator, and brackets cannot be trusted in a file that is being edited. So an
item ends where a keyword stands that, by its surroundings, starts the next one.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from metagrammar.language.reading.tokens import (
    CONTEXTUAL_ITEM_KEYWORDS,
    ITEM_KEYWORDS,
    LETTER,
    NAME,
    NAME_END,
    NAME_PART,
    masked,
)

_WORDS = "|".join((*ITEM_KEYWORDS, *CONTEXTUAL_ITEM_KEYWORDS, "include", "macro"))
_KEYWORD = re.compile(rf"(?:{_WORDS}){NAME_END}")
_JOINED = re.compile(rf"{NAME_PART}|[-?!.]")
_FILE_NAME = re.compile(rf'\s*("+|(?!(?:{_WORDS})\s)(?:{NAME_PART}|[-./\\])+)')
_MACRO = re.compile(rf"[ \t]+{NAME}.*")
_NAMED = re.compile(rf'[ \t]+(?:{LETTER}|\*|")|\*|(?<=types|aints|tions)\s*=')
_SURELY_ITEM = re.compile(
    rf"class[\s*]+{NAME}\s*(?:[{{\[]|(?:import|export|declare){NAME_END})|value\s+{NAME}[ \t]*$",
    re.MULTILINE,
)
_WANTS_NAME = re.compile(rf"(?:[:=?]|<-|(?<![\w?-])(?:{_WORDS}|import|export|declare))\s*\Z")
_LISTS_NAMES = re.compile(r"class\b[^{]*\b(?:export|declare)\b[^{]*")
_AS_ATTRIBUTE = re.compile(r"\s*[:=]")


class Chunk(NamedTuple):
    kind: Literal["item", "include", "macro", "rest"]
    """A `rest` starts with no keyword: it opens the file, or follows an include or a macro."""
    text: str
    """Up to its last token. Of an include, the name of the file alone."""
    line: int
    column: int
    depth: int
    """How many more brackets it opens than it closes."""
    width: int
    """Of an include: that of the name as written."""


@lru_cache(maxsize=256)
def split(text: str) -> tuple[Chunk, ...]:
    code = masked(text)
    chunks = []
    line, counted = 1, 0

    def add(kind: Literal["item", "include", "macro", "rest"], start: int, end: int) -> None:
        nonlocal line, counted
        piece = code[start:end].rstrip()
        start, end = start + len(piece) - len(piece.lstrip()), start + len(piece)
        if piece:
            line += text.count("\n", counted, start)
            counted = start
            column = start - text.rfind("\n", 0, start)
            written = text[start:end].strip('"') if kind == "include" else text[start:end]
            chunks.append(Chunk(kind, written, line, column, _depth(piece), end - start))

    kind: Literal["item", "rest"] = "rest"
    start = seen = depth = 0
    for match in _KEYWORD.finditer(code):
        at, word = match.start(), match[0]
        if at < start or (at and _JOINED.match(code, at - 1)):
            continue
        depth += _depth(code[seen:at])
        seen = at
        if word in ("include", "macro"):
            argument = (_FILE_NAME if word == "include" else _MACRO).match(code, match.end())
            if argument and not _is_a_name(code, at, argument[0]):
                add(kind, start, at)
                if word == "include":
                    add("include", *argument.span(1))
                else:
                    add("macro", *argument.span())
                kind = "rest"
                start = seen = argument.end()
                continue
            if depth > 0 or _before(code, at).strip():
                continue
        elif not _starts_item(code, match, start, depth > 0):
            continue
        add(kind, start, at)
        kind, start, depth = "item", at, 0
    add(kind, start, len(code))
    return tuple(chunks)


def _depth(code: str) -> int:
    return sum(map(code.count, "{[(")) - sum(map(code.count, "}])"))


def _before(code: str, at: int) -> str:
    """The end of what precedes an offset on its line."""
    return code[max(0, at - 200) : at].rpartition("\n")[2]


def _is_a_name(code: str, at: int, argument: str) -> bool:
    """Whether `include` or `macro` is an ordinary word here, as in `value include`."""
    before = _before(code, at)
    if "." in argument or '"' in argument:
        return False
    return bool(_WANTS_NAME.search(before) or (before.strip() and "\n" in argument))


def _starts_item(code: str, keyword: re.Match[str], start: int, in_brackets: bool) -> bool:
    at, end = keyword.span()
    before = _before(code, at).strip()
    if in_brackets:
        return bool(_SURELY_ITEM.match(code, at) or (not before and _NAMED.match(code, end)))
    if before and _WANTS_NAME.search(before):
        return False
    if keyword[0] in ITEM_KEYWORDS:
        return not (before and _AS_ATTRIBUTE.match(code, end))
    return not (before and _LISTS_NAMES.fullmatch(code, start, at))

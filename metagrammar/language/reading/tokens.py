"""The lexical rules: names, comments, strings, operators and keywords."""

import re
from dataclasses import dataclass
from functools import lru_cache

from metagrammar.language.statements import Place
from parser_core.tokens import nfc
from parser_core.typography import ARROWS, INVISIBLE, NAME_CHARACTERS, STARS, Typography

LETTER = r"[^\W\d]"
NAME_PART = rf"[{NAME_CHARACTERS}{INVISIBLE}]"
NAME_END = rf"(?!{NAME_PART}|-)"
# A name stops before an arrow, so that `?A->?B` reads as it is meant.
NAME = rf"{LETTER}(?:{NAME_PART}++|-(?![LR]?>))*+"
# A string may span lines, but a forgotten quote must not swallow the next class.
STRING = rf'"(?:[^"\\\n]++|\\(?s:.)|\n(?![ \t]*(?:class|value)[ \t]+(?:\*|{LETTER})))*+"'
DIMENSION = r"<(?:syn|sem|iface|frame|lemma|morpho)>"

ITEM_KEYWORDS = ("class", "value", "mutex", "use", "type", "property", "feature")
KEYWORDS = frozenset({*ITEM_KEYWORDS, "import", "export", "declare", "as", "with", "dims", "node"})
CONTEXTUAL_ITEM_KEYWORDS = (
    "semantics",
    "extern",
    "frame-types",
    "frame-constraints",
    "frame-relations",
    "ftype",
    "fconstraint",
)
_CONTEXTUAL = {
    "props": "<syn>",
    "feats": "<syn>",
    "equation": "<lemma>",
    "coanchor": "<lemma>",
    "filter": "<lemma>",
}
CLOSERS = {"{": "}", "[": "]", "(": ")", "{|": "|}", "[|": "|]"}

_TOKEN = re.compile(
    rf"""[^\S\n]*+(?:
      (?P<NAME>{NAME})
    | (?P<RELATION>->[+*]|-[LR]>|>>[+*]?)
    | (?P<typeset>[{ARROWS}≫][+*⁺]?)
    | (?P<DIMENSION>{DIMENSION})
    | (?P<UNKNOWN_DIMENSION></?\w+>)
    | (?P<mark>\{{\||\|[}}\]]|\[\||\.\.\.\+?|,,,\+?|\.\.|<->|<-|<<|->|>\*|[*+]=
        |[-+*=,;:.|&/~@?!(){{}}\[\]])
    | (?P<newline>\n)
    | (?P<comment>%.*|\Z|\x1a)
    | (?P<INTEGER>[0-9]++(?!\w))
    | (?P<BAD_NAME>\d[\w-]*)
    | (?P<STRING>{STRING})
    | (?P<STRAY>.)
    )""",
    re.VERBOSE,
)
_HIDDEN = re.compile(rf"%.*|{STRING}|\x1a")
_TYPOGRAPHY = Typography(f"[{NAME_CHARACTERS}]", signs=f"[{STARS}−]", quoted=f"%.*|{STRING}")
_TYPED = str.maketrans(dict.fromkeys(ARROWS, "->") | {"≫": ">>", "⁺": "+"})


@dataclass(slots=True)
class Token:
    kind: str
    """A mark or keyword as it is spelt, else the name of a terminal."""
    text: str
    place: Place


@lru_cache(maxsize=8)
def masked(text: str) -> str:
    """The text with blanks for its comments and quotes for its strings, at the same offsets."""
    text = _TYPOGRAPHY.plain(text)
    return _HIDDEN.sub(lambda found: ('"' if found[0][0] == '"' else " ") * len(found[0]), text)


def scan(text: str, line: int = 0, column: int = 1) -> list[Token]:
    """The tokens of a text that starts at that line and column. Never fails."""
    tokens = []
    origin = -column
    new = tuple.__new__  # A third of the time of `Place(...)`.
    for match in _TOKEN.finditer(_TYPOGRAPHY.plain(text)):
        kind = match.lastgroup or ""
        if kind == "newline":
            line += 1
            origin = match.end() - 1
        elif kind != "comment":
            word = match[kind]
            start, end = match.span(kind)
            first_line, first_column = line, start - origin
            if kind == "mark" or word in KEYWORDS:
                kind = word
            elif kind == "NAME":
                word = nfc(word)
            elif kind == "typeset":
                word = word.translate(_TYPED)
                kind = word if word == "->" else "RELATION"
            elif "\n" in word:
                line += word.count("\n")
                origin = start + word.rindex("\n")
            place = new(Place, (first_line, first_column, line, end - origin))
            tokens.append(Token(kind, word, place))
    return tokens


def between(first: Place, last: Place) -> Place:
    return tuple.__new__(Place, (first[0], first[1], last[2], last[3]))


def in_context(tokens: list[Token]) -> list[Token]:
    """Join each sigil to its name, and tell contextual keywords from names, in one item."""
    result: list[Token] = []
    dimension = previous = ""
    for index, token in enumerate(tokens):
        kind = token.kind
        if previous in ("?", "!") and (kind == "NAME" or kind in KEYWORDS):
            sigil = result[-1]
            if kind == "NAME" or sigil.place[2:] == token.place[:2]:
                place = between(sigil.place, token.place)
                result[-1] = Token("VARIABLE", previous + token.text, place)
                previous = "VARIABLE"
                continue
        if kind == "DIMENSION":
            dimension = token.text
        elif _CONTEXTUAL.get(token.text) == dimension:
            if index + 1 < len(tokens) and tokens[index + 1].kind in ("NAME", "?"):
                token = Token(token.text, token.text, token.place)
        elif index == 0 and token.text in CONTEXTUAL_ITEM_KEYWORDS:
            token = Token(token.text, token.text, token.place)
        result.append(token)
        previous = kind
    return result

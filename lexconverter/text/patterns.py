"""Takes the names out of entries, which leaves few different texts to be read in full."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lexconverter.text import forms, lemmas, macros
from lexconverter.text.syntax import COLUMN, WORD, WORD_CHARACTER, is_phrase
from parser_core.lexical.entries import ANY_NAME
from parser_core.tokens import nfc

_FEATURES = r"\[[^\[\]]*+\]"
_PLAIN = rf'(?!"){WORD}'
_FORM = re.compile(
    rf"({_PLAIN})[ \t]++({_PLAIN})[ \t]*+({_FEATURES})|((?mx:{forms.ENTRY.pattern}))"
)
_QUOTED_FORM = re.compile(rf"({COLUMN})[ \t]++({COLUMN})[ \t]*+({_FEATURES})")
_LEMMA = re.compile(rf"(\*ENTRY:[ \t]*+)({_PLAIN})(?=[ \t]*+\n)", re.IGNORECASE)
_EXAMPLE = re.compile(r"(?<=\*EX:)[ \t]*+\{\s*+\}")
_NAME = re.compile(rf"(?<!{WORD_CHARACTER})({WORD})\s*+=")
_FIRST_ARGUMENT = re.compile(rf"\*SEM:\s*+{WORD}\s*+\[\s*+({WORD})\s*+=\s*+({WORD})\s*+[,\]]")


class Index(NamedTuple):
    """Of the pieces that a text is cut into."""

    words: str
    """A line for each piece. It is empty if the piece is its own pattern."""
    lemmas: str
    patterns: Sequence[str]
    rows: Sequence[int]
    """The pattern of each piece."""
    has_odd_pieces: bool


def _index(words: Sequence[str], names: Sequence[str], patterns: Sequence[str]) -> Index:
    numbers = {pattern: number for number, pattern in enumerate(dict.fromkeys(patterns))}
    rows = list(map(numbers.__getitem__, patterns))
    return Index(nfc("\n".join(words)), nfc("\n".join(names)), list(numbers), rows, "" in words)


def of_forms(text: str) -> Index:
    start = f"{ANY_NAME} {ANY_NAME} "
    found = [
        _odd_form(other.rstrip()) if other else (word, lemma, start + features)
        for word, lemma, features, other in _FORM.findall(text)
    ]
    return _index(*zip(*found, strict=True)) if found else _index((), (), ())


def _odd_form(text: str) -> tuple[str, str, str]:
    if not (match := _QUOTED_FORM.fullmatch(text)):
        return "", "", text
    *columns, features = match.groups()
    if not all(is_phrase(each) or '"' not in each for each in columns):
        return "", "", text
    word, lemma = (each.strip('"') for each in columns)
    names = (f'"{ANY_NAME} {ANY_NAME}"' if is_phrase(each) else ANY_NAME for each in columns)
    return word, lemma, " ".join([*names, features])


def of_lemmas(text: str) -> Index:
    names, patterns = [], []
    for start, end in lemmas.cut(text):
        if piece := text[start:end].rstrip():
            head = _LEMMA.match(piece)
            names.append(head[2] if head else "")
            patterns.append(head[1] + ANY_NAME + _body(piece[head.end() :]) if head else piece)
    return _index(names, names, patterns)


def _body(text: str) -> str:
    """Without its example, and without the predicate that `*SEM` gives, as in `[rel=love]`."""
    text = _EXAMPLE.sub("{}", text, 1)
    argument = _FIRST_ARGUMENT.search(text)
    # A value that could clash within its own entry stays.
    if not argument or "~" in text or _NAME.findall(nfc(text)).count(nfc(argument[1])) > 1:
        return text
    return text[: argument.start(2)] + ANY_NAME + text[argument.end(2) :]


def of_macros(text: str) -> Index:
    pieces = [piece for start, end in macros.cut(text) if (piece := text[start:end].rstrip())]
    return _index([""] * len(pieces), [""] * len(pieces), pieces)

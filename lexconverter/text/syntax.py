"""The parts of an entry as written, with offsets into the text that was parsed."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from parser_core.grammar import Formula
from parser_core.tokens import nfc
from parser_core.typography import ARROWS, INVISIBLE, STARS, Typography

WORD_CHARACTER = r"[^\s*,.!?;:\[\]()|<>/%=]"
ARROW = rf"(?:->|[{ARROWS}](?=\s*+{WORD_CHARACTER}++\s*+[=/.]))"
"""Unless an equation or a coanchor goes on after it, `→` is a letter, as it is to lexConverter."""
WORD = rf"(?:[^\s*,.!?;:\[\]()|<>/%={ARROWS}-]++|(?!{ARROW})[{ARROWS}-])++"
STRING = r'"(?:[^"\\\n]|\\.)*+"'
PHRASE = r'"[^\s"\\\[\]%*=]++(?: ++[^\s"\\\[\]%*=]++)++"'
"""A form or lemma of a form file with blanks. Without one, quotes are part of a word."""
COLUMN = rf"(?>{PHRASE}|{WORD})"
_PHRASE = re.compile(PHRASE)
_WORD = re.compile(WORD)
_TYPOGRAPHY = Typography(
    WORD_CHARACTER, signs=rf"[{STARS}](?=[\s{INVISIBLE}]*+\w++[\s{INVISIBLE}]*+:)", quoted=PHRASE
)


class Word(NamedTuple):
    text: str
    start: int
    end: int


class Value(NamedTuple):
    members: tuple[str, ...]
    is_variable: bool
    start: int
    end: int
    features: "tuple[Feature, ...] | None" = None
    """Of a nested structure."""


class Feature(NamedTuple):
    name: Word
    value: Value


class Features(NamedTuple):
    members: tuple[Feature, ...]
    end: int


class Call(NamedTuple):
    name: Word
    arguments: tuple[Feature, ...]
    end: int
    is_old: bool = False


class Equation(NamedTuple):
    node: Word
    prefixes: tuple[Word, ...]
    feature: Feature


class Coanchor(NamedTuple):
    node: Word
    word: Word
    cat: Word


class Form(NamedTuple):
    form: Word
    lemma: Word
    features: tuple[Feature, ...]


class Macro(NamedTuple):
    name: Word
    parameters: tuple[Feature, ...]
    interface: tuple[Feature, ...]
    semantics: tuple[Formula, ...]


class TextError(Exception):
    """Text that the grammar rejects."""

    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.message = message
        self.start = start
        self.end = end


def plain(text: str) -> str:
    """As the readers see it; no character moves. DOS files end in Ctrl-Z."""
    return _TYPOGRAPHY.plain(text.replace("\x1a", " "))


def walk(features: Iterable[Feature]) -> Iterator[Feature]:
    for feature in features:
        yield feature
        yield from walk(feature.value.features or ())


def open_brackets(text: str) -> list[int]:
    """The offsets of those that the text leaves open, the outermost first."""
    found: list[int] = []
    for match in re.finditer(r"[\[\]]", text):
        if match[0] == "[":
            found.append(match.start())
        else:
            del found[-1:]
    return found


def is_word(text: str) -> bool:
    return bool(_WORD.fullmatch(text))


def is_phrase(text: str) -> bool:
    return bool(_PHRASE.fullmatch(text))


def unquoted(word: Word) -> Word:
    return word._replace(text=word.text[1:-1]) if is_phrase(word.text) else word


def words_of(text: str) -> list[str]:
    return [nfc(word) for word in _WORD.findall(text)]

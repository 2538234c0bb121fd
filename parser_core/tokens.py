"""Splits a sentence into the tokens that a grammar knows, changing as little as it can."""

import re
import unicodedata
from collections.abc import Callable

from parser_core.typography import visible

Known = Callable[[str], bool]

_PARTS = re.compile(r"(?<=['’])(?=.)|(?<=.)(?=-.)")
_MOST_PIECES = 64
"""Of one token within a word that is split."""


class Lowered(str):
    """A token whose capitals were taken off, but still matter to a multi-word form."""

    __slots__ = ("typed",)
    typed: str

    @classmethod
    def of(cls, token: str, typed: str) -> "Lowered":
        lowered = cls(token)
        lowered.typed = typed
        return lowered


def as_typed(token: str) -> str:
    return token.typed if isinstance(token, Lowered) else token


def nfc(text: str) -> str:
    """The form in which all words and names are compared. It has no direction marks."""
    if text.isascii() or isinstance(text, Lowered):
        return text
    return unicodedata.normalize("NFC", text if text.isprintable() else visible(text))


def tokenize(sentence: str, known: Known) -> list[str]:
    """A token that stays unknown is given as typed, less its punctuation."""
    words = nfc(sentence).split()
    return [token for word in words for token in _tokens(word, known)]


def _tokens(word: str, known: Known) -> list[str]:
    if known(word):
        return [word]
    start, end = 0, len(word)
    while start < end and _is_punctuation(word[start]):
        start += 1
    while start < end and _is_punctuation(word[end - 1]):
        end -= 1
    if start == end:
        return _punctuation(word, known)

    # Punctuation that is part of a known form stays on it: "etc.," gives "etc." first.
    cuts = [(i, j) for i in range(start, -1, -1)[:3] for j in range(end, len(word) + 1)[:3]]
    cuts.sort(key=lambda cut: cut[0] - cut[1])
    core = None
    for split in (False, True):
        for i, j in cuts:
            if core is None and (core := _parts(word[i:j], known, split)):
                start, end = i, j
    tokens = core or [word[start:end]]
    return [*_punctuation(word[:start], known), *tokens, *_punctuation(word[end:], known)]


def _is_punctuation(character: str) -> bool:
    # Cf: direction marks and other invisible characters.
    return unicodedata.category(character).startswith(("P", "Cf"))


def _punctuation(marks: str, known: Known) -> list[str]:
    return [marks] if marks and known(marks) else [mark for mark in marks if known(mark)]


def _spelling(word: str, known: Known) -> str | None:
    """The known one of: as typed, in lower case, and either with a plain apostrophe."""
    plain = word.replace("’", "'")
    return next(filter(known, dict.fromkeys((word, word.lower(), plain, plain.lower()))), None)


def _parts(word: str, known: Known, split: bool) -> list[str] | None:
    """Known tokens that make up the word, with the fewest cuts."""
    pieces = _PARTS.split(word) if split else [word]
    # For each start from which the rest is known: the number of tokens, the first, and its end.
    best = {len(pieces): (0, "", 0)}
    ends = [len(pieces)]
    for start in reversed(range(len(pieces))):
        if ends[-1] - start > _MOST_PIECES:
            return None
        for end in ends[-8:]:
            text = "".join(pieces[start:end])
            part = _spelling(text, known)
            if part is None and start and text.startswith("-"):
                part = _spelling(text[1:], known)
            if part and (start not in best or best[end][0] + 1 < best[start][0]):
                best[start] = best[end][0] + 1, part, end
        ends += [start] * (start in best)
    tokens, start = [], 0
    while start in best and start < len(pieces):
        _, part, start = best[start]
        tokens.append(part)
    return tokens or None

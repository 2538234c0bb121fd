"""Users' text made safe to show, and measured."""

import re
import unicodedata
from math import ceil

# Controls, surrogates and line separators; XML forbids some, and terminals obey others.
_UNSHOWABLE = {"Cc", "Cs", "Zl", "Zp"}
# Overrides of the writing direction would reorder the rest of the drawing.
_ALSO_UNSHOWABLE = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")
# Latin, Greek, Cyrillic and our own signs, which spare the slow import of wcwidth.
NARROW = re.compile("[ -~\xa0-\xac\xae-\u02ff\u0386-\u0482\u2026\u2190-\u2193\u2500-\u257f◆◇⊥]*")


def visible(text: str) -> str:
    """Spell control characters as escapes, and give a leading combining mark a base."""
    if text.isascii() and text.isprintable():
        return text
    base = "◌" if unicodedata.category(text[0]).startswith("M") else ""
    return base + "".join(
        ascii(char)[1:-1]
        if char in _ALSO_UNSHOWABLE or unicodedata.category(char) in _UNSHOWABLE
        else char
        for char in text
    )


def is_right_to_left(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in text)


def has_italics(text: str) -> bool:
    """Latin, Greek and Cyrillic do. Other scripts would only be slanted, and harder to read."""
    return all(char < "\u0530" or "\u1d00" <= char < "\u2070" for char in text)


def cells(text: str) -> int:
    """How many columns of a terminal a visible text takes."""
    if text.isascii() or NARROW.fullmatch(text):
        return len(text)
    from wcwidth import wcswidth

    return max(wcswidth(text), 0)


def measure(text: str, size: int) -> int:
    """The viewer chooses the font, so this is an estimate that errs on the wide side."""
    return ceil(size * sum(map(_ems, visible(text))))


def _ems(char: str) -> float:
    if char in " !'(),-./:;I[]fijlrt|":
        return 0.42
    if char in "%@MWmw":
        return 1.0
    if char.isascii():
        return 0.66 if char.islower() or char.isdigit() or char == "_" else 0.84
    return (0.0, 1.0 if char.isupper() else 0.8, 1.25)[min(cells(char), 2)]

"""Users' text made safe to show, and measured."""

import re
import unicodedata
from math import ceil

from parser_core.wording import printable

# Latin, Greek, Cyrillic and our own signs, which spare the slow import of wcwidth.
NARROW = re.compile("[ -~\xa0-\xac\xae-\u02ff\u0386-\u0482\u2026\u2190-\u2193\u2500-\u257f◆◇⊥]*")


def visible(text: str) -> str:
    """Spell control characters as escapes, and give a leading combining mark a base."""
    if text.isascii() and text.isprintable():
        return text
    base = "◌" if unicodedata.category(text[0]).startswith("M") else ""
    return base + printable(text)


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

"""What word processors, papers and right-to-left editors leave in a text."""

import re

INVISIBLE = (
    "\u00ad\u061c\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2066\u2067\u2068\u2069\ufeff"
)
"""Direction marks and the like. Joiners are spelling, and not among them."""
NAME_CHARACTERS = r"\w\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u0900-\u0dff\u200c\u200d"
"""For a character class: letters and digits, with accents, vowel signs and joiners."""
STARS = "∗⁎＊"
ARROWS = "→⟶"

_INVISIBLE = re.compile(f"[{INVISIBLE}]+")
_TYPESET = f"{INVISIBLE}{STARS}−"
_SIGNS = str.maketrans(dict.fromkeys(STARS, "*") | {"−": "-"})


def visible(text: str) -> str:
    return _INVISIBLE.sub("", text) if _has_any(text, INVISIBLE) else text


class Typography:
    """Gives a reader the text as if it had been typed plainly, with each character in its place.

    An invisible character becomes a blank, unless it is inside a word: `nfc` takes it out there.
    """

    def __init__(self, word_character: str, *, signs: str = "(?!)", quoted: str = "(?!)") -> None:
        """`signs` matches the stars and minuses to be read as such. What is `quoted` stays."""
        inside = rf"(?<={word_character})[{INVISIBLE}]++(?={word_character})"
        self._pattern = rf"(?P<kept>{quoted}|{inside})|(?P<sign>{signs})|[{INVISIBLE}]++"

    def plain(self, text: str) -> str:
        return re.sub(self._pattern, _plain, text) if _has_any(text, _TYPESET) else text


def _has_any(text: str, characters: str) -> bool:
    """In a long text, this is far quicker than a regular expression."""
    return not text.isascii() and any(map(text.__contains__, characters))


def _plain(match: re.Match[str]) -> str:
    return match["kept"] or (match["sign"] or " " * len(match[0])).translate(_SIGNS)

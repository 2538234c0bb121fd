"""Users' text made safe to show, and measured."""

import unicodedata

# Controls, surrogates and line separators; XML forbids some, and terminals obey others.
_UNSHOWABLE = {"Cc", "Cs", "Zl", "Zp"}
# Overrides of the writing direction would reorder the rest of the drawing.
_ALSO_UNSHOWABLE = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")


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


def cells(text: str) -> int:
    """How many columns of a terminal a visible text takes."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return max(wcswidth(text), 0)

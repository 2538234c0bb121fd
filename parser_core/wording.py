"""Small pieces of the messages: lists, plurals and "did you mean"."""

import re
from collections.abc import Iterable, Sequence

# Controls, surrogates and line separators: XML forbids some, and terminals obey others. Overrides
# of the writing direction would reorder the rest of the line.
_UNPRINTABLE = "[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"


def printable(text: str) -> str:
    """With control characters spelt as escapes."""
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, lambda match: ascii(match[0])[1:-1], text)


def listing(items: Sequence[str], conjunction: str = "and", most: int = 6) -> str:
    """`a, b and c`; a long list ends in `and 4 more`."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def quoted(words: Iterable[str]) -> list[str]:
    return [f"'{word}'" for word in words]


def counted(number: int, singular: str, plural: str | None = None) -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def nearest(name: str, known: Iterable[str], most: int = 3) -> tuple[str, ...]:
    """The known names that `name` may be a slip for, best first. Letter case costs nothing."""
    from rapidfuzz.distance import OSA

    folded = name.casefold()
    ranked = sorted(
        (OSA.distance(folded, other.casefold()), OSA.distance(name, other), other)
        for other in within_reach(name, dict.fromkeys(known))
    )
    return tuple(other for edits, _, other in ranked[:most] if edits == ranked[0][0])


def within_reach(name: str, known: Iterable[str]) -> list[str]:
    """All the other names that are few enough edits away."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    allowed = 0 if len(name) < 2 else 1 if len(name) < 5 else 2 if len(name) < 9 else 3
    matches = process.extract(
        name,
        list(known),
        scorer=OSA.distance,
        processor=str.casefold,
        score_cutoff=allowed,
        limit=None,
    )
    return [other for other, _, _ in matches if other != name]


def did_you_mean(suggestions: Sequence[str]) -> str:
    """The end of a message: `; did you mean 'a' or 'b'?`, or nothing."""
    return f"; did you mean {listing(quoted(suggestions), 'or')}?" if suggestions else ""

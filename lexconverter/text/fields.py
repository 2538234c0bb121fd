"""Cuts a lemma file into entries and an entry into fields, and checks their keys."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from lexconverter.text.drafts import Draft
from lexconverter.text.syntax import STRING
from parser_core.wording import listing, nearest

KEYS = ("ENTRY", "CAT", "SEM", "LAM", "ACC", "FAM", "FILTERS", "EX", "EQUATIONS", "COANCHORS")

_KNOWN = "|".join(KEYS)
_ENTRY = re.compile(
    rf"(\*[^\S\n]*+ENTRY\b|^[^\S\n]*+ENTRY(?=[^\S\n]*+:))(?:\s*+:\s*+{STRING})?", re.I | re.M
)
_KEY = re.compile(
    rf"""(?: (?P<star>\*[^\S\n]*+) (?= (?:{_KNOWN})\b | \w++\s*+: )
          | (?<![^\n]) [^\S\n]*+ (?= (?:{_KNOWN})[^\S\n]*+: ) )
        (?P<key>\w++) (?P<colon>\s*+:)?""",
    re.I | re.X,
)
_QUOTED = re.compile(rf"\s*+{STRING}")


class Field(NamedTuple):
    key: str
    """In upper case."""
    written: re.Match[str]
    end: int

    @property
    def start(self) -> int:
        """Of the content."""
        return self.written.end()

    @property
    def key_range(self) -> tuple[int, int]:
        return self.written.start("star" if self.written["star"] else "key"), self.written.end(
            "key"
        )


def cut(text: str) -> Iterator[tuple[int, int]]:
    starts = [match.end(1) - len(match[1].lstrip()) for match in _ENTRY.finditer(text)]
    return pairwise([0, *starts, len(text)])


def entries_of(text: str) -> list[list[Field]]:
    """One entry, unless the `*ENTRY` of a following one is lost or misspelt."""
    keys = []
    position = 0
    while match := _KEY.search(text, position):
        keys.append(match)
        quoted = match["key"].upper() == "ENTRY" and _QUOTED.match(text, match.end())
        position = (quoted or match).end()
    ends = [match.start() for match in keys[1:]] + [len(text)]
    fields = [Field(m["key"].upper(), m, end) for m, end in zip(keys, ends, strict=False)]

    entries: list[list[Field]] = []
    seen: set[str] = set()
    last = {field.key: number for number, field in enumerate(fields)}
    for number, field in enumerate(fields):
        if not entries:
            entries.append([])
        elif field.key == "CAT" and any(
            {"CAT", key} <= seen and number < last[key] for key in ("FAM", "FILTERS")
        ):
            misspelt = entries[-1][-1].key not in KEYS
            entries.append([entries[-1].pop()] if misspelt else [])
            seen = set()
        entries[-1].append(field)
        seen.add(field.key)
    return entries


def by_key(draft: Draft, fields: list[Field]) -> tuple[dict[str, Field], bool]:
    """Each field under the key that was meant, and whether the keys leave any doubt."""
    found: dict[str, Field] = {}
    doubt = False
    for field in fields:
        key = field.key
        if key not in KEYS:
            doubt = True
            meant = nearest(key, KEYS) or tuple(k for k in KEYS if k[:3] == key[:3])
            message = f"there is no field '*{field.written['key']}'"
            if not meant:
                message += f"; the fields are {listing([f'*{k}' for k in KEYS], most=len(KEYS))}"
            draft.error(message, *field.key_range, tuple(f"*{each}" for each in meant))
            if meant and all(other.key != meant[0] for other in fields):
                found.setdefault(meant[0], field)
        elif key in found:
            doubt = True
            message = f"this entry has a *{key} field already"
            if key in ("CAT", "FAM"):
                message += "; write one entry for each"
            draft.error(message, *field.key_range)
        else:
            _check_spelling(draft, field)
            found[key] = field
    for earlier, later in pairwise(found):
        if KEYS.index(later) < KEYS.index(earlier):
            message = f"*{later} belongs before *{earlier}"
            draft.report("misplaced-field", "warning", message, *found[later].key_range)
            break
    return found, doubt


def _check_spelling(draft: Draft, field: Field) -> None:
    star, key, colon = field.written.group("star", "key", "colon")
    if not star:
        draft.error(f"'{key}' lacks its star", *field.key_range, (f"*{field.key}",))
    elif not colon:
        draft.error(f"the ':' after '*{key}' is missing", *field.key_range)
    elif star != "*" or key != field.key:
        message = "lexConverter wants the key of a field in capitals, with its star attached"
        draft.report("nonstandard", "note", message, *field.key_range)

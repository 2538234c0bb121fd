"""Saves the intact members of a broken list of frame types, constraints or relations."""

from collections.abc import Iterator
from itertools import groupby

from metagrammar.language.declarations import Declaration
from metagrammar.language.reading.complaints import Complaint, complain
from metagrammar.language.reading.parser import Stuck, parse
from metagrammar.language.reading.tokens import Token

LISTS = ("frame-types", "frame-constraints", "frame-relations")
_MOST_COMPLAINTS = 20


def salvage(tokens: list[Token], at: int) -> tuple[Declaration | None, list[Complaint]]:
    """What can be read of a list whose first fault is at that index, and the later faults."""
    keyword = tokens[0]
    equals, opener, comma, closer = (Token(mark, mark, keyword.place) for mark in "={,}")
    head = [keyword, equals, opener]

    def is_intact(member: list[Token]) -> bool:
        return not isinstance(parse([*head, *member, closer]), Stuck)

    kept: list[Token] = []
    complaints: list[Complaint] = []
    for start, end in _members(tokens):
        member = tokens[start:end]
        if is_intact(member):
            kept += [comma, *member]
            continue
        for part in filter(is_intact, _parts(keyword.kind, member)):
            kept += [comma, *part]
        if start > at and len(complaints) < _MOST_COMPLAINTS:
            rest = [*head, *tokens[start:]]
            complaints.append(complain(rest, parse(rest).at))
    return parse([*head, *kept[1:], closer]) if kept else None, complaints


def _members(tokens: list[Token]) -> Iterator[tuple[int, int]]:
    kinds = [token.kind for token in tokens]
    start = next((n for n, kind in enumerate(kinds) if n and kind not in ("=", "{")), len(kinds))
    closers = (n for n in range(start, len(kinds)) if kinds[n] == "}")
    end = next((n for n in closers if kinds[n:].count("}") <= kinds[n:].count("{") + 1), len(kinds))
    for index in range(start, end):
        if kinds[index] in (",", ";") and _ends_member(tokens, start, index):
            if start < index:
                yield start, index
            start = index + 1
    if start < end:
        yield start, end


def _ends_member(tokens: list[Token], start: int, index: int) -> bool:
    member, after = tokens[start:index], tokens[index + 1 : index + 2]
    if not (member and after) or tokens[0].kind == "frame-types":
        return True
    if tokens[0].kind == "frame-relations":
        return member[-1].kind == ")" or any(t.kind == "(" for t in tokens[index + 2 : index + 3])
    # Of `a, b -> -`, the second half must not count by itself.
    return _has_arrow(member) or after[0].place.line > tokens[index].place.line


def _has_arrow(tokens: list[Token]) -> bool:
    return any(token.kind in ("->", "<->") for token in tokens)


def _parts(keyword: str, member: list[Token]) -> list[list[Token]]:
    """The members that a lost comma may have joined."""
    if keyword == "frame-types":
        return [[token] for token in member]
    lines = [list(line) for _, line in groupby(member, lambda token: token.place.line)]
    return lines if keyword == "frame-relations" or all(map(_has_arrow, lines)) else []

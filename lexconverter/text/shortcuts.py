"""Regular expressions for the usual well-formed text, which spare loading and running Lark.

Each gives exactly what the rule of its name gives, or None to leave the text to the grammar.
"""

import re
from collections.abc import Callable
from typing import Any

from lexconverter.text.syntax import (
    ARROW,
    COLUMN,
    WORD,
    Call,
    Coanchor,
    Equation,
    Feature,
    Features,
    Form,
    TextError,
    Value,
    Word,
    unquoted,
)
from parser_core import limits
from parser_core.tokens import nfc

_ATOMS = rf"{WORD}(?:\s*+\|\s*+{WORD})*+"
_VALUE = rf"(?:\?{WORD}|{_ATOMS})"
_PAIR = rf"{WORD}\s*+=\s*+{_VALUE}"
_BRACKETS = rf"\[\s*+(?:{_PAIR}(?:\s*+,\s*+{_PAIR})*+\s*+)?\]"

_NAME = re.compile(rf"\s*+({WORD})\s*+")
_FEATURE = re.compile(rf"({WORD})\s*+=\s*+({_VALUE})")
_OPENING = re.compile(r"\s*+\[(\s*+\])?")
_MEMBER = re.compile(rf"\s*+({WORD})\s*+=\s*+(?:({_VALUE})|(?=\[))")
_AFTER_MEMBER = re.compile(r"\s*+[,\]]")
_EXAMPLE = re.compile(r"\s*+(?:\{[^{}]*+\})?\s*+")
_CALL = re.compile(rf"\s*+({WORD})(\s*+{_BRACKETS})?")
_EQUATION = re.compile(rf"\s*+({WORD})\s*+{ARROW}\s*+(?:({WORD})\.)?({WORD})\s*+=\s*+({_VALUE})")
_COANCHOR = re.compile(rf"\s*+({WORD})\s*+{ARROW}\s*+({WORD})\s*+/\s*+({WORD})")
_FORM = re.compile(
    rf"\s*+({COLUMN})\s++({COLUMN})\s*+"
    rf"\[\s*+(?:{WORD}\s*+=\s*+{_ATOMS}\s*+(?:[;,]\s*+|(?=\])))*+\]\s*+"
)


def parse(rule: str, text: str, start: int, end: int) -> Any:
    """What the rule makes of a stretch of text. Raises `TextError`."""
    if rule == "filters" and text.count("[", start, end) > limits.current().nesting:
        _require_shallow(text, start, end)
    result = shortcut(rule, text, start, end)
    if result is None:
        from lexconverter.text import grammars

        return grammars.parse(rule, text, start, end)
    return result


def _require_shallow(text: str, start: int, end: int) -> None:
    depth = 0
    for at in range(start, end):
        depth += (text[at] == "[") - (text[at] == "]")
        if depth > (most := limits.current().nesting):
            message = f"structures are nested more than {most:,} deep{limits.advice('nesting')}"
            raise TextError(message, at, at + 1)


def shortcut(rule: str, text: str, start: int, end: int) -> Any:
    if rule in _LISTS:
        pattern, build = _LISTS[rule]
        items = []
        while match := pattern.match(text, start, end):
            items.append(build(match))
            start = match.end()
        return None if text[start:end].strip() else tuple(items)
    if rule == "form" and (match := _FORM.fullmatch(text, start, end)):
        form, lemma = unquoted(_word(match, 1)), unquoted(_word(match, 2))
        return Form(form, lemma, _features(text, match.end(2), end))
    if rule in ("lemma", "name") and (match := _NAME.fullmatch(text, start, end)):
        return None if match[1].startswith('"') else _word(match, 1)
    if rule == "filters":
        members, stop = _structure(text, start, end) or ((), start)
        return None if text[stop:end].strip() else members
    if rule == "example" and _EXAMPLE.fullmatch(text, start, end):
        return ()
    return None


def _word(match: re.Match[str], group: int) -> Word:
    return Word(nfc(match[group]), *match.span(group))


def _feature(match: re.Match[str], group: int = 1) -> Feature:
    written = match[group + 1]
    members = tuple([nfc(each.strip()) for each in written.removeprefix("?").split("|")])
    return Feature(_word(match, group), Value(members, written[0] == "?", *match.span(group + 1)))


def _features(text: str, start: int, end: int) -> tuple[Feature, ...]:
    return tuple(map(_feature, _FEATURE.finditer(text, start, end)))


def _structure(text: str, start: int, end: int) -> Features | None:
    if not (match := _OPENING.match(text, start, end)):
        return None
    members: list[Feature] = []
    while not match[0].endswith("]"):
        if not (member := _MEMBER.match(text, match.end(), end)):
            return None
        if member[2]:
            members.append(_feature(member))
        elif inner := _structure(text, member.end(), end):
            value = Value((), False, member.end(), inner.end, inner.members)
            members.append(Feature(_word(member, 1), value))
        else:
            return None
        if not (match := _AFTER_MEMBER.match(text, members[-1].value.end, end)):
            return None
    return Features(tuple(members), match.end())


def _call(match: re.Match[str]) -> Call:
    return Call(_word(match, 1), _features(match.string, match.end(1), match.end()), match.end())


def _equation(match: re.Match[str]) -> Equation:
    return Equation(_word(match, 1), (_word(match, 2),) if match[2] else (), _feature(match, 3))


def _coanchor(match: re.Match[str]) -> Coanchor:
    return Coanchor(_word(match, 1), _word(match, 2), _word(match, 3))


_LISTS: dict[str, tuple[re.Pattern[str], Callable[[re.Match[str]], Any]]] = {
    "calls": (_CALL, _call),
    "equations": (_EQUATION, _equation),
    "coanchors": (_COANCHOR, _coanchor),
}

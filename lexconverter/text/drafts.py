"""A parsed entry that has no place in a file yet, so that it can be reused when it moves."""

import re
from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

from lexconverter.model import BrokenEntry, Include
from lexconverter.text import syntax
from parser_core.features.values import Atoms, Feature, Structure, Value, Variable
from parser_core.lexicon import FormEntry, LemmaEntry, Macro
from parser_core.problems import Problem, Severity, Span
from parser_core.typography import visible
from parser_core.wording import did_you_mean

INCLUDE = re.compile(
    r"""(?i:include)(?:[^\S\n]+|\s+(?=\S+[^\S\n]*$))["']?([^\s*\[\]"']+)["']?""", re.M
)
_LINE_BREAK = re.compile("\n")


class Sense(NamedTuple):
    """An `*ACC`. No version of lexConverter takes both decimal ones and others."""

    is_decimal: bool
    span: Span


Item = LemmaEntry | FormEntry | Macro | Include | Problem | BrokenEntry | Sense


class Place:
    """Turns offsets into spans, for a text that starts at some line and column."""

    def __init__(self, file: str, text: str, line: int = 1, column: int = 1) -> None:
        self._file = file
        self._text = text
        self._line = line
        self._starts = [1 - column, *(match.end() for match in _LINE_BREAK.finditer(text))]

    def span(self, start: int, end: int) -> Span:
        starts, line = self._starts, self._line
        if len(starts) == 1:
            return Span(self._file, line, start - starts[0] + 1, line, end - starts[0] + 1)
        first, last = bisect_right(starts, start) - 1, bisect_right(starts, end) - 1
        return Span(
            self._file, line + first, start - starts[first] + 1, line + last, end - starts[last] + 1
        )

    def of(self, part: syntax.Word | syntax.Value) -> Span:
        return self.span(part.start, part.end)

    def _value(self, value: syntax.Value, negates: bool) -> Value:
        if value.features is not None:
            return Structure(self.features(value.features, negates=True))
        first, *others = value.members
        if value.is_variable:
            return Variable(first)
        if negates and self._text[value.start] == "~" and first != "~":
            return Atoms((first[1:], *others), negated=True)
        return Atoms(value.members)

    def feature(self, feature: syntax.Feature, *, negates: bool = False) -> Feature:
        """To lexConverter `~a` is a word, so it negates only in what lexConverter rejects."""
        name, value = feature
        return Feature(
            name.text,
            self._value(value, negates),
            self.span(name.start, value.end),
            self.span(name.start, name.end),
            self.span(value.start, value.end),
        )

    def features(
        self, features: tuple[syntax.Feature, ...], *, negates: bool = False
    ) -> tuple[Feature, ...]:
        return tuple([self.feature(each, negates=negates) for each in features])


class Draft:
    __slots__ = ("_builders", "text")

    def __init__(self, text: str) -> None:
        self.text = text
        self._builders: list[Callable[[Place], Item]] = []

    def add(self, build: Callable[[Place], Item]) -> None:
        self._builders.append(build)

    def report(
        self,
        code: str,
        severity: Severity,
        message: str,
        start: int,
        end: int,
        suggestions: tuple[str, ...] = (),
    ) -> None:
        message += did_you_mean(suggestions)
        self.add(lambda at: Problem(code, severity, message, at.span(start, end), (), suggestions))

    def error(self, message: str, start: int, end: int, suggestions: tuple[str, ...] = ()) -> None:
        self.report("syntax", "error", message, start, end, suggestions)

    def include(self, match: re.Match[str]) -> None:
        self.add(lambda at: Include(visible(match[1]), at.span(*match.span(1))))

    def leave_out(self, names: list[str], cat: str = "") -> None:
        self.add(lambda _: BrokenEntry(frozenset(names), cat))

    def placed(self, file: str, line: int, column: int) -> list[Item]:
        place = Place(file, self.text, line, column)
        return [build(place) for build in self._builders]

"""Suites: sentences, each with the number of parses that it should have."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from parser_core.problems import Problem, Span
from parser_core.tokens import nfc
from parser_core.typography import STARS, Typography
from parser_core.wording import did_you_mean, nearest

SUFFIX = ".suite"
FORMAT_VERSION = 1

_COMMENT = re.compile(r"(?<!\S)%")
_WHOLE_COMMENT = re.compile(r"^\s*[%#]")
_WORD = re.compile(r"\S+")
_COUNT = re.compile(r"[0-9]{1,1000}|infinite", re.IGNORECASE)
ARROW = r"=>|⇒(?=\s*+(?:[0-9]++|(?i:infinite))\s*+$)"
_ARROW = re.compile(ARROW)
_STAR = re.compile(rf"^([^\S\n]*+)[{STARS}]", re.MULTILINE)
_TYPOGRAPHY = Typography(r"[^\s%*=>]")


class Word(NamedTuple):
    text: str
    """As typed, in NFC: it may still have punctuation or capitals."""
    span: Span


@dataclass(frozen=True, slots=True)
class Case:
    sentence: str
    expected: int | float | None
    """None for any number but 0."""
    axiom: str | None
    """None for the project's."""
    words: Sequence[Word]
    span: Span
    """From the star or the first word to the end of the count."""

    def is_met_by(self, count: int | float | None) -> bool:
        return meets(count, self.expected)


def meets(count: int | float | None, expected: int | float | None) -> bool:
    return bool(count) if expected is None else count == expected


@dataclass(slots=True)
class Suite:
    file: str
    cases: list[Case] = field(default_factory=list)
    axioms: list[Word] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def is_suite(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def read_suite(text: str, file: str) -> Suite:
    """A broken line costs only itself."""
    suite = Suite(file)
    for entry in read_lines(text.split("\n"), file):
        if isinstance(entry, Case):
            suite.cases.append(entry)
        elif isinstance(entry, Problem):
            suite.problems.append(entry)
        else:
            suite.axioms.append(entry)
    return suite


def read_lines(
    lines: Iterable[str], file: str, *, plain: bool = False
) -> Iterator[Case | Problem | Word]:
    """A word is an axiom. In a `plain` list of sentences, only a whole line is a comment."""
    axiom = None
    for number, whole in enumerate(lines, 1):
        comment = _WHOLE_COMMENT if plain else _COMMENT
        line = _Line(comment.split(as_typed(whole), 1)[0].rstrip(), file, number)
        if line.text.lstrip().startswith("@"):
            if entry := _read_directive(line):
                axiom = entry.text if isinstance(entry, Word) else axiom
                yield entry
        elif line.text:
            yield _read_case(line, axiom)


def as_typed(text: str) -> str:
    """With blanks for direction marks, and `*` for the star that starts a line."""
    text = _TYPOGRAPHY.plain(text)
    return text if text.isascii() else _STAR.sub(r"\1*", text)


def unknown_axioms(axioms: Iterable[Word], categories: frozenset[str] | None) -> Iterator[Problem]:
    """Under a mistyped axiom, every starred sentence would pass."""
    for name, span in axioms:
        if categories and name not in categories:
            near = nearest(name, sorted(categories))
            message = f"the grammar declares no category '{name}'{did_you_mean(near)}"
            yield Problem("bad-value", "warning", message, span, (), near)


class _Line(NamedTuple):
    text: str
    file: str
    number: int

    def span(self, start: int, end: int) -> Span:
        return Span(self.file, self.number, start + 1, self.number, end + 1)

    def words(self, start: int, end: int) -> list[Word]:
        return [
            Word(nfc(match[0]), self.span(*match.span()))
            for match in _WORD.finditer(self.text, start, end)
        ]


def _error(message: str, span: Span, near: tuple[str, ...] = ()) -> Problem:
    return Problem("syntax", "error", message + did_you_mean(near), span, (), near)


def _read_directive(line: _Line) -> Word | Problem | None:
    name, *values = line.words(0, len(line.text))
    name = name._replace(text=name.text.lower())
    if name.text not in ("@axiom", "@version"):
        near = nearest(name.text, ("@axiom", "@version"))
        return _error(f"'{name.text}' is not a directive", name.span, near)
    if len(values) != 1:
        what = "category" if name.text == "@axiom" else "number"
        return _error(f"'{name.text}' takes one {what}", name.span)
    if name.text == "@axiom":
        return values[0]
    if values[0].text != str(FORMAT_VERSION):
        message = f"this Treewright reads suites of version {FORMAT_VERSION}, and no other"
        return _error(message, values[0].span)
    return None


def _read_case(line: _Line, axiom: str | None) -> Case | Problem:
    text = line.text
    start = len(text) - len(text.lstrip())
    starred, arrow = text[start] == "*", _ARROW.search(text)
    words = line.words(start + starred, arrow.start() if arrow else len(text))
    expected: int | float | None = 0 if starred else None
    if arrow:
        count, place = text[arrow.end() :].strip(), line.span(arrow.start(), len(text))
        if not _COUNT.fullmatch(count):
            return _error("'=>' needs a number of parses, or 'infinite'", place)
        expected = int(count) if count.isdigit() else math.inf
        if starred and expected:
            return _error("a sentence with a star has no parse, so it takes no number", place)
    sentence = " ".join(word.text for word in words)
    return Case(sentence, expected, axiom, words, line.span(start, len(text)))

"""What RCG and CFG files share: comments, `#` lines, and one clause a line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from parser_core.problems import Problem, Related, Span
from parser_core.rcg.grammar import Call
from parser_core.rcg.notation.tokens import CFG, TYPOGRAPHY, Kind, Notation, Token
from parser_core.wording import did_you_mean, nearest

_DIRECTIVE = re.compile(r"\s*(#\s*([^\s%:]*))(?:\s*[:=](?!\S))?")


@dataclass(slots=True)
class Lines:
    clauses: list[list[Token]] = field(default_factory=list)
    """Those that are well-formed, with their comments."""
    broken: list[list[Token]] = field(default_factory=list)
    start: Call | None = None
    declared: list[Call] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


class Directive(NamedTuple):
    """A line that starts with `#`."""

    word: str
    span: Span
    """From the `#` to the end of the word."""
    end: int
    """The offset of what follows."""


def directive_of(line: str, file: str, number: int) -> Directive | None:
    if not (match := _DIRECTIVE.match(TYPOGRAPHY.plain(line))):
        return None
    span = Span(file, number, match.start(1) + 1, number, match.end(1) + 1)
    return Directive(match[2], span, match.end())


def named(token: Token) -> Call:
    return Call(token.value, (), token.span)


def extent(first: Span, last: Span) -> Span:
    return Span(*first[:3], *last[3:])


def without_comment(tokens: list[Token]) -> list[Token]:
    return tokens[:-1] if tokens and tokens[-1].kind is Kind.COMMENT else tokens


def read_lines(notation: Notation, text: str, file: str) -> Lines:
    lines = Lines()
    for number, line in enumerate(text.split("\n"), 1):
        if directive := directive_of(line, file, number):
            names = without_comment(notation.tokens(line, file, number, directive.end))
            lines.problems += _directive(notation, directive.word, directive.span, names, lines)
            continue
        tokens = notation.tokens(line, file, number)
        if notation.is_clause(tokens):
            lines.clauses.append(tokens)
        elif without_comment(tokens):
            from parser_core.rcg.notation.faults import fault

            lines.broken.append(without_comment(tokens))
            lines.problems.append(fault(notation, tokens))
    return lines


def _directive(
    notation: Notation, word: str, span: Span, names: list[Token], lines: Lines
) -> Iterator[Problem]:
    noun = "nonterminal" if notation is CFG else "predicate"
    if word.lower() not in notation.directives:
        near = nearest(word, notation.directives)
        message = "this line is ignored" + (did_you_mean(near) or "; a comment starts with '%'")
        place = span._replace(column=span.end_column - len(word)) if near else span
        yield Problem("unknown-directive", "warning", message, place, (), near)
        return
    kinds = (Kind.WORD,) if notation is CFG else (Kind.WORD, Kind.QUOTED)
    for token in names:
        if token.kind not in kinds:
            yield Problem("syntax", "error", f"expected a {noun}, found '{token.text}'", token.span)
    calls = [named(token) for token in names if token.kind in kinds]
    if word.lower() == "nonterm":
        lines.declared += calls
    elif not names:
        yield Problem("syntax", "error", f"expected the start {noun} after this", span)
    elif len(calls) > 1 and len(calls) == len(names):
        message = f"expected one start {noun}, found {len(calls)} words; a comment starts with '%'"
        yield Problem("syntax", "error", message, extent(names[1].span, names[-1].span))
    elif len(calls) == len(names) and lines.start is None:
        lines.start = calls[0]
    elif len(calls) == len(names) and lines.start and lines.start.span:
        message = f"this line is ignored: the start {noun} is '{lines.start.predicate}' already"
        related = (Related(lines.start.span, "named here"),)
        yield Problem("duplicate-start", "warning", message, names[0].span, related)
        lines.broken.append(names)

"""What to show on a line of a suite: its number of parses, and why that is not the one wanted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from unicodedata import normalize

from parser_core.problems import Problem, Related, Span
from treewright.output.text_format import parses_counted, verdict
from treewright.results import Result
from treewright.suites import Case


def case_problems(case: Case, result: Result) -> list[Problem]:
    """A sentence that should parse is marked on the words of its first explanation."""
    if case.is_met_by(result.count):
        return []
    if result:
        message = (
            f"this should have {parses_counted(case.expected or 0)}, but has {verdict(result)}"
        )
        return [Problem("wrong-count", "error", message, case.span)]
    spans = token_spans(case, result.tokens)
    return [
        replace(problem, span=span, related=_related(problem))
        for problem in result.problems
        if problem.severity == "error" and not (problem.clash and problem.clash.analysis)
        for span in _marks(problem, spans, case.span)
    ]


def _related(problem: Problem) -> tuple[Related, ...]:
    if problem.clash is None:
        return problem.related
    return tuple(Related(value.shown_at, value.message) for value in problem.clash.values)


def _marks(problem: Problem, spans: Sequence[Span], whole: Span) -> Iterator[Span]:
    """One for each word, but for words that fit nowhere one for all."""
    own = [spans[token] for token in problem.tokens]
    if not own:
        yield whole
    elif problem.pieces:
        yield Span(*own[0][:3], *own[-1][3:])
    else:
        yield from own


def token_spans(case: Case, tokens: Sequence[str]) -> list[Span]:
    """A token is a part of a word, but for its case and its kind of apostrophe."""
    spans, index, offset = [], 0, 0
    for token in map(_plain, tokens):
        while index < len(case.words) and _plain(case.words[index].text).find(token, offset) < 0:
            index, offset = index + 1, 0
        if index == len(case.words):
            spans.append(case.span)
            continue
        text, span = _plain(case.words[index].text), case.words[index].span
        start = text.find(token, offset)
        offset = start + len(token)
        spans.append(_part(span, text, start, offset))
    return spans


def _part(word: Span, text: str, start: int, end: int) -> Span:
    """`text` is the word in NFC. The file may have its accents decomposed."""
    for form in ("NFC", "NFD"):
        first, last, whole = (len(normalize(form, text[:at])) for at in (start, end, None))
        if whole == word.end_column - word.column:
            return word._replace(column=word.column + first, end_column=word.column + last)
    return word


def recased(word: str, typed: str) -> str:
    """A word that replaces another keeps its capital, which tokenising takes off again."""
    keeps = typed.istitle() and word.islower() and word != typed.lower()
    return word.capitalize() if keeps else word


def _plain(text: str) -> str:
    return text.lower().replace("’", "'")

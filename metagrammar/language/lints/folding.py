"""One cause, one problem."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from lexconverter.repeats import also_at
from parser_core.problems import Problem, Related, Span

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)

MOST_APART = 3
"""So many problems of one kind are told one by one."""
MOST_PLACES = 10


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def at_each(problem: Problem, spans: Sequence[Span]) -> list[Problem]:
    """The problem at each of a few places, or at the first of many."""
    spans = list(dict.fromkeys(spans))
    if len(spans) <= MOST_APART:
        return [replace(problem, span=span) for span in spans]
    return [at_first(problem, spans)]


def at_first(problem: Problem, spans: Sequence[Span]) -> Problem:
    first, *others = dict.fromkeys(spans)
    return also_at(replace(problem, span=first), others, MOST_PLACES)


def summary(problems: Sequence[Problem], message: str) -> Problem:
    """One problem for many, each of which becomes a related place."""
    related = tuple(Related(problem.span, problem.message) for problem in problems if problem.span)
    return replace(problems[0], message=message, related=related, suggestions=())

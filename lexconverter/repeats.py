"""One cause, one problem."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from parser_core.problems import Problem, Related, Span
from parser_core.wording import counted

ALSO_HERE = "also here"
_MOST_PLACES = 20


def fold_repeats(problems: Iterable[Problem], most: int = 3) -> list[Problem]:
    """What one file would be told more than `most` times, it is told once, with the places."""
    groups: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        key = (problem.span.file if problem.span else "", problem.message)
        groups.setdefault(key, []).append(problem)
    folded = []
    for group in groups.values():
        if len(group) <= most:
            folded += group
            continue
        first, *others = group
        folded.append(also_at(first, [other.span for other in others], _MOST_PLACES))
    return folded


def also_at(problem: Problem, others: Sequence[Span | None], most: int) -> Problem:
    """The problem, counting its other places, of which `most` are listed."""
    statement, joint, question = problem.message.partition("; did you mean")
    if others:
        statement += f" (here and in {counted(len(others), 'more place')})"
    related = (*problem.related, *(Related(span, ALSO_HERE) for span in others[:most] if span))
    return replace(problem, message=statement + joint + question, related=related)

"""One cause, one problem."""

from collections.abc import Iterable
from dataclasses import replace

from parser_core.problems import Problem, Related
from parser_core.wording import counted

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
        places = [Related(other.span, "also here") for other in others[:_MOST_PLACES] if other.span]
        statement, joint, question = first.message.partition("; did you mean")
        message = f"{statement} (here and in {counted(len(others), 'more place')}){joint}{question}"
        folded.append(replace(first, message=message, related=(*first.related, *places)))
    return folded

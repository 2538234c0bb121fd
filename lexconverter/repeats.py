"""One cause, one problem."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from parser_core.lexical.entries import Entries, Entry
from parser_core.problems import Problem, Related, Span
from parser_core.wording import counted

ALSO_HERE = "also here"
_MOST_PLACES = 20


_Said = tuple[str, str]


def _said(problem: Problem) -> _Said:
    return problem.severity, problem.message


class Repeats:
    """Finds problems entry by entry, but only counts those whose places would not be listed."""

    def __init__(self) -> None:
        self._unlisted: Counter[tuple[str | None, _Said]] = Counter()

    def among(
        self, entries: Entries[Entry], find: Callable[[Entry], Iterable[Problem]]
    ) -> list[Problem]:
        """Whether `find` finds anything must depend on no name. The result is for `fold`."""
        said = {
            model: messages
            for model in entries.models
            if (messages := list(map(_said, dict.fromkeys(find(model)))))
        }
        problems: list[Problem] = []
        listed: Counter[tuple[str | None, _Said]] = Counter()

        def skip(file: str | None, model: Entry, count: int) -> bool:
            # A message that names its entry is never that of the model.
            if any(listed[file, message] <= _MOST_PLACES for message in said[model]):
                return False
            for message in said[model]:
                self._unlisted[file, message] += count
            return True

        for table, entry, file in entries.stretches if said else ():
            faulty = table.counts.keys() & said.keys()
            left = {model for model in faulty if not skip(file, model, table.counts[model])}
            for row, model in enumerate(table.models) if left else ():
                if model in left and not skip(file, model, 1):
                    problems += (found := dict.fromkeys(find(entry(row))))
                    listed.update((file, _said(problem)) for problem in found if file)
        return problems

    def fold(self, problems: Iterable[Problem], most: int = 3) -> list[Problem]:
        """What one file would be told more than `most` times, it is told once, with the places."""
        groups: dict[tuple[str, str], list[Problem]] = {}
        for problem in problems:
            key = (problem.span.file if problem.span else "", problem.message)
            groups.setdefault(key, []).append(problem)
        folded = []
        for key, group in groups.items():
            if len(group) <= most:
                folded += group
                continue
            others = [other.span for other in group[1:]]
            more = self._unlisted.pop((key[0], _said(group[0])), 0)
            folded.append(also_at(group[0], others, _MOST_PLACES, more))
        return folded


def also_at(problem: Problem, others: Sequence[Span | None], most: int, more: int = 0) -> Problem:
    """The problem, counting its other places, of which `most` are listed."""
    statement, joint, question = problem.message.partition("; did you mean")
    if others:
        statement += f" (here and in {counted(len(others) + more, 'more place')})"
    related = (*problem.related, *(Related(span, ALSO_HERE) for span in others[:most] if span))
    return replace(problem, message=statement + joint + question, related=related)

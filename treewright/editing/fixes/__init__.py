"""Quick fixes for the problems at a place."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from parser_core.problems import Problem, Span, TreewrightError
from treewright.editing.fixes import classes, declarations, entries
from treewright.editing.fixes.changes import Fix
from treewright.editing.fixes.finding import problems_on_lines
from treewright.editing.fixes.spelling import respellings
from treewright.editing.fixes.words import unknown_words
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text
from treewright.project.roles import Role
from treewright.project.workspace import Workspace

_MOST_PROBLEMS = 10
"""A selection can hold hundreds, which no menu could show."""

_ADDITIONS: dict[str, Callable[[Knowledge, Problem], Iterator[Fix]]] = {
    "unknown-lemma": entries.missing_lemma,
    "no-form": entries.missing_form,
    "unknown-word": entries.missing_word,
    "unknown-feature": declarations.missing_feature,
    "bad-value": declarations.missing_value,
    "unknown-variable": classes.missing_variable,
    "unknown-export": classes.missing_variable,
    "constant-for-variable": classes.missing_variable,
    "unknown-family": classes.missing_value,
    "unused-class": classes.missing_value,
}


def fixes(workspace: Workspace, place: Span) -> list[tuple[Problem, Fix]]:
    """For the problems that the place touches; if these have none, for those on its lines."""
    knowledge = Knowledge(workspace, Path(place.file))
    causes = [(problem, problem) for problem in problems_on_lines(knowledge, place)]
    with suppress(TreewrightError):
        if Text(workspace, place.file).role is Role.SUITE:
            causes += unknown_words(knowledge, place)
    touched = [pair for pair in causes if _touches(pair[0].span, place)]
    return _fixes(knowledge, touched) or _fixes(knowledge, causes)


def _touches(span: Span | None, place: Span) -> bool:
    return span is not None and span[1:3] <= place[3:] and place[1:3] <= span[3:]


def _fixes(
    knowledge: Knowledge, causes: list[tuple[Problem, Problem]]
) -> list[tuple[Problem, Fix]]:
    found: dict[object, tuple[Problem, Fix]] = {}
    for shown, cause in causes[:_MOST_PROBLEMS]:
        addition = _ADDITIONS.get(cause.code)
        with suppress(TreewrightError):
            for fix in (
                *respellings(knowledge, cause),
                *(addition(knowledge, cause) if addition else ()),
            ):
                if cause.span and cause.span.file != str(knowledge.path) and "Change" in fix.title:
                    fix = fix._replace(title=f"{fix.title} in {Path(cause.span.file).name}")
                found.setdefault(tuple(fix.changes), (shown, fix))
    return list(found.values())

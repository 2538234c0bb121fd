"""Finds the problems at a place again, so that fixes need nothing from the editor.

At most the families of the entries at that place are compiled.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from weakref import WeakKeyDictionary

from lexconverter.checks import check
from lexconverter.checks.families import check_families
from lexconverter.repeats import ALSO_HERE, Repeats
from metagrammar.language.lints import lint
from metagrammar.language.program import Program
from parser_core.lexicon import Lexicon
from parser_core.problems import Problem, Span, TreewrightError
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.metagrammars import program_around
from treewright.editing.offsets import Text
from treewright.project.metagrammars import is_metagrammar
from treewright.project.range_grammars import is_range_text, range_grammar_problems
from treewright.project.roles import Role
from treewright.project.snapshot import Snapshot

_SUMMED_UP = ("unknown-feature", "bad-value", "unused-class")

# An editor asks at every move of the cursor.
_known: WeakKeyDictionary[Program | Snapshot, list[Problem]] = WeakKeyDictionary()


def is_on_lines(span: Span | None, place: Span) -> bool:
    return span is not None and span.shares_a_line(place)


def problems_on_lines(knowledge: Knowledge, place: Span) -> list[Problem]:
    found = []
    with suppress(TreewrightError):
        for problem in _problems(knowledge, place):
            found += [each for each in _unfolded(problem) if is_on_lines(each.span, place)]
    return list({(each.code, each.span, each.suggestions): each for each in found}.values())


def _problems(knowledge: Knowledge, place: Span) -> Iterator[Problem]:
    workspace, path, snapshot = knowledge.workspace, Path(place.file), knowledge.snapshot
    if is_metagrammar(path):
        program = program_around(workspace, path)
        if program not in _known:
            _known[program] = [*program.problems, *lint(program, fragment=not program.values)]
        yield from _known[program]
    elif Text(workspace, path).role is Role.SUITE:
        yield from workspace.suite_problems(path, snapshot)
    elif is_range_text(workspace.sources, path):
        yield from range_grammar_problems(workspace.sources, path)
    elif file := workspace.lexicon_file(path):
        yield from file.problems
    if snapshot:
        yield from snapshot.layout.problems
    if snapshot and path in snapshot.files:
        if snapshot not in _known:
            _known[snapshot] = _of_lexicons(snapshot)
        yield from _known[snapshot]
        lemmas = list(islice(snapshot.lexicon.lemmas.on_lines(place), 3))
        if snapshot.grammar:
            yield from check_families(Lexicon((), lemmas), snapshot.grammar, Repeats())


def _of_lexicons(snapshot: Snapshot) -> list[Problem]:
    grammar = snapshot.grammar
    if grammar and grammar.declared and snapshot.compilation:
        grammar = grammar.without_trees()
    meanings = snapshot.lexicon.meanings
    return check(snapshot.lexicon_files, grammar, complete=not snapshot.failures, meanings=meanings)


def _unfolded(problem: Problem) -> Iterator[Problem]:
    """A problem that is told once for many places can be mended at each."""
    places: Sequence[Span] = [span for span, message in problem.related if message == ALSO_HERE]
    if problem.code in _SUMMED_UP and any(span == problem.span for span, _ in problem.related):
        for span, message in problem.related:
            yield replace(problem, span=span, message=message, related=())
        return
    yield problem
    for span in places:
        related = (
            each._replace(span=problem.span) if each.span == span and problem.span else each
            for each in problem.related
        )
        yield replace(problem, span=span, related=tuple(related))

"""The metagrammars around a file, and what can be said of them before they are compiled."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lexconverter.files import Kind
from metagrammar.language.program import Class, Program
from parser_core.grammar import Grammar
from parser_core.problems import Problem, Span, TreewrightError, in_file_order
from treewright.editing.offsets import LONGEST_OVERVIEW
from treewright.project.layout import Layout
from treewright.project.lexicons import LexiconFiles
from treewright.project.metagrammars import Whole, is_metagrammar, whole_around, whole_of
from treewright.project.workspace import Workspace


def used_metagrammars(workspace: Workspace, path: Path) -> list[Whole]:
    """The grammar, lexicons, frames and types of the project, as far as they are metagrammars."""
    try:
        layout = workspace.layout(path)
    except TreewrightError:
        return []
    grammars = layout.grammars if len(layout.grammars) == 1 else ()
    named = (*grammars, *layout.lemmas, *layout.morphs, *layout.frames, *layout.types)
    mains = filter(is_metagrammar, dict.fromkeys(named))
    return [whole_of(workspace.sources, main) for main in mains]


def _context(workspace: Workspace, path: Path) -> Whole:
    """The metagrammar that a file is read as a part of."""
    for whole in used_metagrammars(workspace, path):
        if path in whole.files:
            return whole
    return whole_around(workspace.sources, path, workspace.root_of(path))


def program_around(workspace: Workspace, path: Path) -> Program:
    return workspace.compilation(_context(workspace, path).files[0]).program


def class_at(program: Program, span: Span) -> Class | None:
    """The one in which the span starts."""
    own = (each for each in program.classes.values() if each.file == span.file)
    return next((c for c in own if c.span(c.syntax.place).contains(span.line, span.column)), None)


def early_problems(workspace: Workspace, path: Path, opened: Iterable[Path]) -> list[Problem]:
    """Some of those of `Workspace.check`: they need no tree, and are quickly found."""
    problems: list[Problem] = []
    used = used_metagrammars(workspace, path)
    for whole in used:
        problems += _static_problems(
            workspace, whole.files[0], fragment=_is_fragment(workspace, path, whole)
        )
    with suppress(TreewrightError):
        problems += _lexicon_problems(workspace, path)
    checked = {file for whole in used for file in whole.files}
    for file in opened:
        if not is_metagrammar(file):
            lexicon = None if _is_large(workspace, file) else workspace.lexicon_file(file)
            problems += lexicon.problems if lexicon else ()
        elif file not in checked:
            whole = _context(workspace, file)
            found = _static_problems(workspace, whole.files[0], fragment=not whole.has_values)
            problems += [p for p in found if p.span and Path(p.span.file) not in checked]
    return in_file_order(problems)


def _is_large(workspace: Workspace, path: Path) -> bool:
    """Such a lexicon is left to the full check, so that only one process holds its indexes."""
    return workspace.sources.size(path) > LONGEST_OVERVIEW


def _is_fragment(workspace: Workspace, path: Path, whole: Whole) -> bool:
    """A file of types needs no `value` line."""
    return not whole.has_values and whole.files[0] in workspace.layout(path).types


def _lexicon_problems(workspace: Workspace, path: Path) -> list[Problem]:
    from lexconverter.checks import check

    layout = workspace.layout(path)
    if any(_is_large(workspace, each) for each in (*layout.lemmas, *layout.morphs)):
        return []
    read, is_complete = LexiconFiles(), True
    for paths, kind in ((layout.lemmas, Kind.LEMMAS), (layout.morphs, Kind.FORMS)):
        read.add(workspace.sources, [each for each in paths if not is_metagrammar(each)], kind)
        is_complete &= not any(map(is_metagrammar, paths))
    is_complete &= not read.failures and all(p.severity != "error" for p in read.problems)
    grammar = _without_trees(workspace, layout)
    # What these say depends on the trees.
    unsure = {"coanchor-category"}
    if grammar is None or grammar.declared is None:
        unsure |= {"unknown-feature", "bad-value"}
    meaning_files = workspace.meaning_files(layout)
    meanings = meaning_files.meanings(read.files)
    found = check(read.files, grammar, complete=is_complete, meanings=meanings)
    found = meaning_files.standing([*(p for p in found if p.code not in unsure), *read.problems])
    return [*found, *(problem for file in read.files for problem in file.problems)]


def _without_trees(workspace: Workspace, layout: Layout) -> Grammar | None:
    """The names and the declarations of a metagrammar."""
    if len(layout.grammars) != 1 or not is_metagrammar(layout.grammars[0]):
        return None
    compilation = workspace.compilation(layout.grammars[0])
    return compilation.grammar.without_trees() if compilation.program.describes_trees else None


def _static_problems(workspace: Workspace, main: Path, *, fragment: bool) -> list[Problem]:
    try:
        return workspace.static_problems(main, fragment=fragment)
    except TreewrightError as error:
        return [error.problem]

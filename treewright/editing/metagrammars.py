"""The metagrammars around a file, and what can be said of them before they are compiled."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lexconverter.checks.families import check_families
from lexconverter.repeats import fold_repeats
from metagrammar.language.program import Program
from parser_core.grammar import Family, Grammar, LoadedFamily
from parser_core.lexicon import Lexicon
from parser_core.problems import Problem, TreewrightError, in_file_order
from treewright.project.metagrammars import Whole, is_metagrammar, outermost, whole_of
from treewright.project.workspace import Workspace


def used_metagrammars(workspace: Workspace, path: Path) -> list[Whole]:
    """The grammar and the lexicons of the project, as far as they are metagrammars."""
    try:
        layout = workspace.layout(path)
    except TreewrightError:
        return []
    grammars = layout.grammars if len(layout.grammars) == 1 else ()
    mains = filter(is_metagrammar, dict.fromkeys((*grammars, *layout.lemmas, *layout.morphs)))
    return [whole_of(workspace.sources, main) for main in mains]


def _context(workspace: Workspace, path: Path) -> Whole:
    """The metagrammar that a file is read as a part of."""
    sources = workspace.sources
    wholes = used_metagrammars(workspace, path)
    for folder in dict.fromkeys([path.parent, workspace.root_of(path)]):
        wholes += sorted(outermost(sources, folder), key=lambda whole: not whole.has_values)
    return next((whole for whole in wholes if path in whole.files), whole_of(sources, path))


def program_around(workspace: Workspace, path: Path) -> Program:
    return workspace.compilation(_context(workspace, path).files[0]).program


def early_problems(workspace: Workspace, path: Path, opened: Iterable[Path]) -> list[Problem]:
    """Some of those of `Workspace.check`: they need no tree, and are quickly found."""
    problems: list[Problem] = []
    used = used_metagrammars(workspace, path)
    for whole in used:
        problems += _static_problems(workspace, whole.files[0], fragment=False)
    with suppress(TreewrightError):
        problems += _unknown_families(workspace, path)
    checked = {file for whole in used for file in whole.files}
    for file in opened:
        if not is_metagrammar(file):
            lexicon = workspace.lexicon_file(file)
            problems += lexicon.problems if lexicon else ()
        elif file not in checked:
            whole = _context(workspace, file)
            found = _static_problems(workspace, whole.files[0], fragment=not whole.has_values)
            problems += [p for p in found if p.span and Path(p.span.file) not in checked]
    return in_file_order(problems)


def _unknown_families(workspace: Workspace, path: Path) -> list[Problem]:
    layout = workspace.layout(path)
    if not is_metagrammar(main := layout.the_grammar()):
        return []
    program = workspace.compilation(main).program
    if not program.values or "syn" not in program.dimensions:
        return []
    # Of families without trees, only the names are checked.
    families = {name: Family(name, span, lambda: LoadedFamily(())) for name, span in program.values}
    files = filter(None, map(workspace.lexicon_file, layout.lemmas))
    lexicon = Lexicon((), (lemma for file in files for lemma in file.lemmas))
    return fold_repeats(in_file_order(check_families(lexicon, Grammar(families))))


def _static_problems(workspace: Workspace, main: Path, *, fragment: bool) -> list[Problem]:
    try:
        return workspace.static_problems(main, fragment=fragment)
    except TreewrightError as error:
        return [error.problem]

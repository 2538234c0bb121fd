"""Whose trees to show for a cursor, and those trees."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from metagrammar.compiler.compilation import Compilation
from parser_core.lexicon import FormEntry
from parser_core.problems import Problem, Span, TreewrightError
from treewright.editing.metagrammars import program_around
from treewright.editing.names import name_at
from treewright.project.metagrammars import is_metagrammar
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace
from treewright.showing import Exhibit, exhibit, of_class, of_lemma, of_smg_class, of_word

if TYPE_CHECKING:
    from metagrammar.smg.compilation import SmgCompilation

Kind = Literal["class", "lemma", "form"]


class Subject(NamedTuple):
    """It holds no place, so that it outlasts edits."""

    name: str
    kind: Kind | None = None
    """None for whatever `treewright show` takes the name for."""
    entry: int | None = None
    """Which of the entries of that name; None for all."""


def subject_at(workspace: Workspace, path: Path, line: int, column: int) -> Subject | None:
    """A class or family that is named there, else the class or entry around the cursor."""
    place = Span.of_line(str(path), line)
    if is_smg(path):
        from treewright.editing.smg.source import source_of

        owner = source_of(workspace, path).class_at(line, column)
        return Subject(owner.name.text, "class") if owner else None
    if is_metagrammar(path):
        classes = program_around(workspace, path).classes
        own = [each for each in classes.values() if each.file == str(path)]
        around = next((c for c in own if c.span(c.syntax.place).shares_a_line(place)), None)
        if not (around and around.name_span.contains(line, column)):
            name = name_at(workspace, path, line, column)
            if name and name.kind in ("class", "family") and name.text in classes:
                return Subject(name.text, "class")
        return Subject(around.name, "class") if around else None

    if workspace.lexicon_file(path) is None:
        name = name_at(workspace, path, line, column)
        return Subject(name.text, "form") if name and name.kind == "form" else None
    lexicon = workspace.snapshot(path).lexicon
    for lemma in lexicon.lemmas.on_lines(place):
        if lemma.family and lemma.family_span.contains(line, column):
            return Subject(lemma.family, "class")
        return Subject(lemma.lemma, "lemma", lexicon.lemmas.with_word(lemma.lemma).index(lemma))
    for form in lexicon.forms.on_lines(place):
        return Subject(form.form, "form", lexicon.readings(form.form).index(form))
    return None


def preview(workspace: Workspace, path: Path, subject: Subject) -> Exhibit:
    """Raises if the grammar cannot be read."""
    name, kind, entry = subject
    if kind in (None, "class") and is_metagrammar(path):
        # The file need not be the project's grammar, and no lexicon is read for it.
        compilation = _compilation(workspace, path)
        if name in compilation.program.classes:
            group = of_class(compilation, name)
            return Exhibit(name, [group], group.problems)
    if kind in (None, "class") and is_smg(path) and name in workspace.smg(path).program.classes:
        group = of_smg_class(_smg_compilation(workspace, path), name)
        return Exhibit(name, [group], group.problems)
    snapshot = workspace.snapshot(path)
    chosen = slice(None) if entry is None else slice(entry, entry + 1)
    if kind == "lemma":
        groups = [
            of_lemma(snapshot, each) for each in snapshot.lexicon.lemmas.with_word(name)[chosen]
        ]
    elif kind == "form" and (readings := snapshot.lexicon.readings(name)):
        form: FormEntry | None = None if entry is None else next(iter(readings[chosen]), None)
        groups = [of_word(snapshot, name, form)]
    else:
        found = exhibit(snapshot, name)
        if kind != "class" or not found.groups:
            return found
        groups = list(found.groups[:1])
    problems = [problem for group in groups for problem in group.problems]
    if not groups:
        problems.append(Problem("unknown-name", "error", f"there is no such entry of '{name}'"))
    return Exhibit(name, groups, problems)


def _compilation(workspace: Workspace, path: Path) -> Compilation:
    return workspace.compilation(Path(program_around(workspace, path).file))


def _smg_compilation(workspace: Workspace, path: Path) -> "SmgCompilation":
    """The project's grammar also has the features of the project's words."""
    with suppress(TreewrightError):
        snapshot = workspace.snapshot(path)
        if snapshot.layout.the_grammar() == path and snapshot.smg:
            return snapshot.smg
    return workspace.smg(path)

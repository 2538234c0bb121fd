"""What to say of the name under the pointer."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from metagrammar.compiler.compilation import Compilation
from parser_core.lexicon import VOID_FAMILY
from parser_core.problems import Span, TreewrightError
from parser_core.wording import counted, listing
from treewright.editing.hover import declared, hypertags, lexical
from treewright.editing.hover.markup import Part, code
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.metagrammars import program_around
from treewright.editing.names import Name, name_at
from treewright.editing.ranges.scope import scope_of
from treewright.editing.smg import smg_name_at
from treewright.project.metagrammars import is_metagrammar
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace


class Hover(NamedTuple):
    span: Span
    parts: list[Part]
    uncounted: tuple[Path, str] | None = None
    """A class whose `class_size` is still to be added, with its metagrammar."""


def hover(workspace: Workspace, path: Path, line: int, column: int) -> Hover | None:
    """No class of the grammar is compiled for this."""
    try:
        if scope := scope_of(workspace, path):
            from treewright.editing.ranges.describing import describe

            mention = scope.at(line, column)
            told = describe(scope, mention) if mention else []
            return Hover(mention.span, told) if mention and told else None
        if (found := _in_smg(workspace, path, line, column)) or is_smg(path):
            return found
        if not (name := name_at(workspace, path, line, column)):
            return None
        knowledge = Knowledge(workspace, path)
        if name.kind in ("feature", "value") and (told := hypertags.at(knowledge, name.span)):
            return Hover(name.span, told)
        if is_metagrammar(path) and name.kind != "family":
            compilation: Compilation | None = workspace.compilation(
                Path(program_around(workspace, path).file)
            )
        else:
            compilation = knowledge.compilation
        if name.kind in ("class", "family", "macro") and not (
            name.kind == "macro" and name.text in knowledge.macros
        ):
            for each in filter(None, (compilation, knowledge.compilation)):
                if name.text in each.program.classes:
                    return _on_class(knowledge, each, name)
        parts = [part for part in _parts(knowledge, compilation, name) if part.text]
        return Hover(name.span, parts) if parts else None
    except TreewrightError:
        return None


def _in_smg(workspace: Workspace, path: Path, line: int, column: int) -> Hover | None:
    name = smg_name_at(workspace, path, line, column)
    if not (name or is_smg(path)):
        return None
    from treewright.editing.smg.describing import describe
    from treewright.editing.smg.source import source_of

    source = name.source if name else source_of(workspace, path)
    own = name.own if name else source.at(line, column)
    if not (own and (parts := describe(source, Knowledge(workspace, path), own))):
        return None
    uncounted = (Path(source.file), own.text) if own.kind == "class" else None
    return Hover(name.mention.span if name else own.span, parts, uncounted)


def class_size(workspace: Workspace, main: Path, name: str) -> list[Part]:
    """Compiles the class, which can take seconds."""
    compilation = workspace.compilation(main)
    if name not in compilation.program.classes:  # It has been edited since.
        return []
    return [declared.size(compilation.program, name, compilation.record(name))]


def _on_class(knowledge: Knowledge, compilation: Compilation, name: Name) -> Hover:
    program = compilation.program
    parts = list(declared.class_(knowledge, program, program.classes[name.text]))
    if record := compilation.cached_record(name.text):
        return Hover(name.span, [*parts, declared.size(program, name.text, record)])
    return Hover(name.span, parts, (Path(program.file), name.text))


def _parts(knowledge: Knowledge, compilation: Compilation | None, name: Name) -> Iterable[Part]:
    program = compilation.program if compilation else None
    if name.kind in ("feature", "value") and program and not program.features:
        program = knowledge.program  # A lexicon that is a metagrammar uses the grammar's.
    match name.kind:
        case "form":
            return lexical.form(knowledge, name.text)
        case "lemma":
            return lexical.lemma(knowledge, name.text, name.category or None)
        case "macro":
            return lexical.macro(knowledge, name.text)
        case "family":
            return _compiled_family(knowledge, name.text)
        case "feature":
            return declared.feature(knowledge, program, name.text)
        case "type" if program and name.of_frames:
            return declared.frame_type(knowledge, program, name.text)
        case "type" if program:
            return declared.type_(knowledge, program, name.text)
        case "value" | "node" if program:
            return declared.value(program, name.text, name.feature)
        case "variable" if program and (owner := program.classes.get(name.owner or "")):
            return declared.variable(program, owner, name.text, name.span)
    return ()


def _compiled_family(knowledge: Knowledge, name: str) -> Iterable[Part]:
    if summary := knowledge.summary(name):
        yield code(name)
        yield Part(f"A family of {counted(len(summary.trees), 'tree')}.")
        if summary.given_names:
            yield Part(f"Named nodes: {listing(summary.given_names, most=12)}.")
    elif name == VOID_FAMILY:
        yield Part("The family of a word that is meant to anchor nothing.")

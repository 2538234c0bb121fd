"""From a name in a metagrammar to its class or its file. Nothing is compiled for this."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from metagrammar.compiler.reach import walk
from metagrammar.language import declarations as d
from metagrammar.language import statements as s
from metagrammar.language.program import Class, Mention, Program
from metagrammar.language.reading.splitting import split
from metagrammar.language.reading.tokens import in_context, scan
from metagrammar.language.survey import include_candidates
from parser_core.problems import Span
from treewright.editing.metagrammars import program_around
from treewright.project.metagrammars import is_metagrammar
from treewright.project.workspace import Workspace


def includes_of(workspace: Workspace, path: Path) -> list[Mention]:
    return [
        Mention(c.text, Span(str(path), c.line, c.column, c.line, c.column + c.width))
        for c in split(workspace.text(path))
        if c.kind == "include"
    ]


def family_definition(workspace: Workspace, path: Path, name: str) -> list[Span]:
    """In the grammar of the project of `path`. A class that lacks its `value` line counts too."""
    grammar = workspace.layout(path).the_grammar()
    if is_metagrammar(grammar):
        return _class_definition(workspace.compilation(grammar).program, name)
    compiled = workspace.snapshot(path).grammar
    family = compiled.families.get(name) if compiled else None
    return [family.span] if family else []


def definitions_in_metagrammar(
    workspace: Workspace, path: Path, line: int, column: int
) -> list[Span]:
    program, file = program_around(workspace, path), str(path)
    for name, span in includes_of(workspace, path):
        if span.contains(line, column):
            candidates = include_candidates(name, file, program.file)
            found = [each for each in candidates if workspace.sources.is_file(Path(each))]
            return [Span.start_of(each) for each in found[:1]]
    for name, span in _listed_classes(program, file):
        if span.contains(line, column):
            return _class_definition(program, name)
    for owner in program.classes.values():
        if owner.file == file and owner.span(owner.syntax.place).contains(line, column):
            for name, span in _families(owner):
                if span.contains(line, column):
                    return family_definition(workspace, path, name)
            for name, span in _calls(owner, workspace.text(path)):
                if span.contains(line, column):
                    return _class_definition(program, name)
    return []


def _class_definition(program: Program, name: str) -> list[Span]:
    return [program.classes[name].name_span] if name in program.classes else []


def _listed_classes(program: Program, file: str) -> Iterator[Mention]:
    for item in program.declarations:
        if item.file == file:
            match item.syntax:
                case d.NameList("value" | "semantics", names):
                    yield from (Mention(name.text, item.span(name.place)) for name in names)
                case d.MutexLine(_, s.Name() as member):
                    yield Mention(member.text, item.span(member.place))


def _families(owner: Class) -> Iterator[Mention]:
    for part in walk(owner.syntax.body):
        match part:
            case s.Field(s.Name("fam"), s.Name(name, place) | s.Constant(name, _, place)):
                if name not in owner.scope.variables:
                    yield Mention(name, owner.span(place))


def _calls(owner: Class, text: str) -> Iterator[Mention]:
    """Imports too."""
    for part in walk(owner.syntax):
        if isinstance(part, s.Call):
            yield Mention(part.name.text, owner.span(part.name.place))
    if not owner.outline.is_whole:
        # A class that is being typed has no syntax tree, but its calls still look like calls.
        tokens = in_context(scan(text, line=1))
        for token, following in pairwise(tokens):
            if (token.kind, following.kind) == ("NAME", "["):
                yield Mention(token.text, Span(owner.file, *token.place))

"""Classes as a hierarchy: who imports whom, and who calls whom. Nothing is compiled for this."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from metagrammar.language.program import Class, Program
from parser_core.problems import Span
from treewright.editing.metagrammars import class_at
from treewright.editing.names.index import Index, mention_at
from treewright.editing.names.mentions import Mention
from treewright.editing.names.references import definitions_of
from treewright.editing.outline import Symbol, class_symbol
from treewright.editing.smg import has_smg
from treewright.project.metagrammars import is_metagrammar
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace

Use = Literal["import", "call"]


class Relative(NamedTuple):
    symbol: Symbol
    places: list[Span]
    """Where the one class names the other."""


def family_definition(workspace: Workspace, path: Path, name: str) -> list[Span]:
    """In the grammar of the project of `path`. A class that lacks its `value` line counts too."""
    grammar = workspace.layout(path).the_grammar()
    if is_metagrammar(grammar):
        found = workspace.compilation(grammar).program.classes.get(name)
        return [found.name_span] if found else []
    compiled = workspace.snapshot(path).grammar
    family = compiled.families.get(name) if compiled else None
    return [family.span] if family else []


def classes_at(workspace: Workspace, path: Path, line: int, column: int) -> list[Symbol]:
    """The class that is named at the cursor, also as a family; else the one that it is in."""
    if has_smg(workspace, path):
        from treewright.editing.smg import navigating, overviews

        owner = navigating.class_at(workspace, path, line, column)
        return [overviews.class_symbol(owner)] if owner else []
    found = mention_at(workspace, path, line, column)
    named = [each for each in definitions_of(*found) if each.kind == "class"] if found else []
    classes = [each.program.classes[each.text] for each in named if each.program]
    if not classes and is_metagrammar(path) and not (found and found[1].kind == "class"):
        cursor = Span(str(path), line, column, line, column)
        around = (class_at(program, cursor) for program in Index(workspace, path).programs)
        classes = list(filter(None, around))[:1]
    return [class_symbol(each) for each in classes]


def used_by(workspace: Workspace, path: Path, name: str, use: Use) -> list[Relative]:
    """The classes that the class `name` of that file imports, or calls."""
    if is_smg(path):
        return _in_smg(workspace, path, name, use, upwards=True)
    index = Index(workspace, path)
    return _grouped(
        (program.classes[mention.text], mention.span)
        for program in _programs_with(index, name)
        for owner, mention in _uses(index, program, use)
        if owner.name == name and mention.text in program.classes
    )


def users_of(workspace: Workspace, path: Path, name: str, use: Use) -> list[Relative]:
    """The classes that import it, or call it."""
    if is_smg(path):
        return _in_smg(workspace, path, name, use, upwards=False)
    index = Index(workspace, path)
    return _grouped(
        (owner, mention.span)
        for program in _programs_with(index, name)
        for owner, mention in _uses(index, program, use)
        if mention.text == name
    )


def _in_smg(
    workspace: Workspace, path: Path, name: str, use: Use, *, upwards: bool
) -> list[Relative]:
    from treewright.editing.smg import overviews, source

    return overviews.relatives(source.source_of(workspace, path), name, use, upwards=upwards)


def _programs_with(index: Index, name: str) -> list[Program]:
    file = str(index.path)
    return [p for p in index.programs if name in p.classes and p.classes[name].file == file]


def _uses(index: Index, program: Program, use: Use) -> Iterator[tuple[Class, Mention]]:
    """From the index, which also has the calls of a class that is being typed."""
    for block in (block for file in program.files for block in index.blocks(Path(file))):
        if block.program is program:
            classes = [each for each in block.item.written if each.kind == "class"]
            for each in classes[1:]:  # The first is the class's own name.
                if each.slot.sort == use:
                    yield program.classes[classes[0].text], block.mention(each)


def _grouped(pairs: Iterable[tuple[Class, Span]]) -> list[Relative]:
    places: dict[Symbol, dict[Span, None]] = {}
    for owner, span in pairs:
        places.setdefault(class_symbol(owner), {})[span] = None
    return [Relative(symbol, list(spans)) for symbol, spans in places.items()]

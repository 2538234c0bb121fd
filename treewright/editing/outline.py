"""The entries of a file, as an editor lists them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from metagrammar.language import declarations as d
from metagrammar.language.program import Declared
from parser_core.problems import Span
from treewright.editing.classes import includes_of
from treewright.editing.metagrammars import program_around
from treewright.project.metagrammars import is_metagrammar
from treewright.project.workspace import Workspace

SymbolKind = Literal["include", "lemma", "form", "macro", "class", "type", "feature", "value"]


class Symbol(NamedTuple):
    name: str
    detail: str
    """What tells it from others of its name."""
    kind: SymbolKind
    span: Span
    name_span: Span


def outline(workspace: Workspace, path: Path) -> list[Symbol]:
    """In file order. It works in a broken project too."""
    if is_metagrammar(path):
        return sorted(_of_metagrammar(workspace, path), key=lambda symbol: symbol.span)
    file = workspace.lexicon_file(path)
    if file is None:
        return []
    symbols = [Symbol(each.name, "", "include", each.span, each.span) for each in file.includes]
    for lemma in file.lemmas:
        detail = f"{lemma.cat} {lemma.family}".strip()
        symbols.append(Symbol(lemma.lemma, detail, "lemma", lemma.span, lemma.lemma_span))
    for form in file.forms:
        detail = f"{form.lemma} {form.cat}".strip()
        symbols.append(Symbol(form.form, detail, "form", form.span, form.form_span))
    for macro in file.macros:
        symbols.append(Symbol(macro.name, "", "macro", macro.span, macro.name_span))
    return sorted(symbols, key=lambda symbol: symbol.span)


def _of_metagrammar(workspace: Workspace, path: Path) -> Iterator[Symbol]:
    for name, span in includes_of(workspace, path):
        yield Symbol(name, "", "include", span, span)
    program = program_around(workspace, path)
    for each in program.classes.values():
        if each.file == str(path):
            parameters = ", ".join(name.sigil + name.text for name in each.syntax.parameters)
            detail = f"[{parameters}]" if parameters else ""
            yield Symbol(each.name, detail, "class", each.span(each.syntax.place), each.name_span)
    for item in program.declarations:
        if item.file == str(path):
            yield from _declared(item)


def _declared(item: Declared) -> Iterator[Symbol]:
    kind: SymbolKind
    match item.syntax:
        case d.TypeDeclaration(name):
            kind, detail, names = "type", "type", [name]
        case d.FeatureDeclaration(keyword, name):
            kind, detail, names = "feature", keyword, [name]
        case d.NameList("value", valued):
            kind, detail, names = "value", "value", list(valued)
        case _:
            return
    for name in names:
        yield Symbol(name.text, detail, kind, item.span(name.place), item.span(name.place))

"""The entries of a file, as an editor lists them."""

from pathlib import Path
from typing import Literal, NamedTuple

from parser_core.problems import Span
from treewright.project.workspace import Workspace

SymbolKind = Literal["include", "lemma", "form", "macro"]


class Symbol(NamedTuple):
    name: str
    detail: str
    """What tells it from others of its name."""
    kind: SymbolKind
    span: Span
    name_span: Span


def outline(workspace: Workspace, path: Path) -> list[Symbol]:
    """In file order. It reads no other file, so it works in a broken project too."""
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

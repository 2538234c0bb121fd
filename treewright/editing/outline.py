"""The entries of a file, as an editor lists them."""

import math
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

from metagrammar.language import declarations as d
from metagrammar.language.program import Class, Declared
from metagrammar.language.reading.splitting import split
from metagrammar.language.reading.tokens import scan
from parser_core.problems import Span
from parser_core.rcg.notation.lines import extent
from treewright.editing.metagrammars import program_around
from treewright.editing.ranges.scope import Scope, scope_of
from treewright.project.metagrammars import is_metagrammar
from treewright.project.roles import Role, role_of
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace
from treewright.suites import Suite

SymbolKind = Literal[
    "include",
    "lemma",
    "form",
    "macro",
    "class",
    "type",
    "feature",
    "value",
    "mutex",
    "axiom",
    "sentence",
    "predicate",
]

MOST_SYMBOLS = 20_000
"""Editors ask for a lexicon's outline anew after each edit."""


class Symbol(NamedTuple):
    name: str
    detail: str
    """What tells it from others of its name."""
    kind: SymbolKind
    span: Span
    name_span: Span


def outline(workspace: Workspace, path: Path) -> list[Symbol]:
    """In file order. It works in a broken project too."""
    if is_smg(path):
        from treewright.editing.smg import overviews, source

        return list(overviews.symbols(source.source_of(workspace, path)))
    if is_metagrammar(path):
        return sorted(_of_metagrammar(workspace, path), key=lambda symbol: symbol.span)
    if role_of(workspace.sources, path) is Role.SUITE:
        return sorted(_of_suite(workspace.suite(path)), key=lambda symbol: symbol.span)
    if (scope := scope_of(workspace, path)) and path == scope.source:
        return list(_of_range_grammar(scope))
    file = workspace.lexicon_file(path)
    if file is None or len(file.forms) + len(file.lemmas) > MOST_SYMBOLS:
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


def _of_range_grammar(scope: Scope) -> Iterator[Symbol]:
    """One symbol for each run of clauses of one predicate."""
    from treewright.editing.ranges.describing import summary

    for name, run in groupby(scope.grammar.productions, lambda each: each.head.predicate):
        clauses = list(run)
        first, last = clauses[0].head.span, clauses[-1].span
        if first and last and name.strip():
            yield Symbol(name, summary(scope, clauses), "predicate", extent(first, last), first)


def _of_suite(suite: Suite) -> Iterator[Symbol]:
    for axiom in suite.axioms:
        yield Symbol(axiom.text, "@axiom", "axiom", axiom.span, axiom.span)
    for case in suite.cases:
        count = "infinite" if case.expected == math.inf else case.expected
        detail = "" if count is None else f"=> {count}"
        yield Symbol(case.sentence, detail, "sentence", case.span, case.span)


def class_symbol(owner: Class) -> Symbol:
    parameters = ", ".join(name.sigil + name.text for name in owner.syntax.parameters)
    detail = f"[{parameters}]" if parameters else ""
    return Symbol(owner.name, detail, "class", owner.span(owner.syntax.place), owner.name_span)


def _of_metagrammar(workspace: Workspace, path: Path) -> Iterator[Symbol]:
    for kind, text, line, column, _, width in split(workspace.text(path)):
        if kind == "include":
            span = Span(str(path), line, column, line, column + width)
            yield Symbol(text, "", "include", span, span)
        elif kind == "macro":
            name = scan(text, line, column)[0]
            span = Span(str(path), line, column, line, column + width)
            yield Symbol(name.text, "macro", "macro", span, Span(str(path), *name.place))
    program = program_around(workspace, path)
    yield from (class_symbol(each) for each in program.classes.values() if each.file == str(path))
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
        case d.NameList("frame-types", types):
            kind, detail, names = "type", "frame type", list(types)
        case d.MutexLine(name, None):
            kind, detail, names = "mutex", "mutex", [name]
        case _:
            return
    for name in names:
        yield Symbol(name.text, detail, kind, item.span(name.place), item.span(name.place))

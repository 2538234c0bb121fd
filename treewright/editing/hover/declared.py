"""Hovers on what a metagrammar declares: classes, variables, features, types and values."""

from collections.abc import Iterator
from pathlib import PurePath
from textwrap import fill

from metagrammar.compiler.records import FamilyRecord
from metagrammar.language import declarations as d
from metagrammar.language import signature
from metagrammar.language.program import Class, Program
from metagrammar.language.statements import Name, Place
from parser_core.problems import Span
from parser_core.wording import counted, listing
from treewright.editing.hover.lexical import comment_on
from treewright.editing.hover.markup import Part, code
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.knowledge.types import declarations_of, type_declaration, type_text
from treewright.editing.knowledge.variables import called, origins


def _wrapped(line: str) -> str:
    return fill(line, 80, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def _place(span: Span) -> str:
    return f"{PurePath(span.file).name}, line {span.line}"


def class_(knowledge: Knowledge, program: Program, owner: Class) -> Iterator[Part]:
    parameters = ", ".join(each.sigil + each.text for each in owner.syntax.parameters)
    lines = [f"class {owner.name}{f'[{parameters}]' if parameters else ''}"]
    if imports := [each.call.name.text for each in owner.syntax.imports]:
        lines.append(f"import {' '.join(imports)}")
    exports = []
    for outer, here in owner.scope.exports.items():
        found = origins(program, owner, here)
        exports.append(f"{found[0][1].sigil if found else '?'}{outer}")
    if exports:
        lines.append(f"export {' '.join(exports)}")
    yield code("\n".join(map(_wrapped, lines)))
    yield comment_on(knowledge, owner.span(owner.syntax.place))


def size(program: Program, name: str, record: FamilyRecord) -> Part:
    """What a class compiles to."""
    entries = record["entries"]
    trees = sum(entry[0] is not None for entry in entries)
    if record["limit"]:
        return Part(f"Its trees cannot be counted: {record['limit'][0]}.")
    if program.classes[name].broken:
        return Part("No tree, as it has an error or imports a class with one.")
    is_valued = any(value.name == name for value in program.values)
    if lexical := sum(bool(entry[-1]) for entry in entries if entry[0] is None):
        return Part(f"{counted(lexical, 'entry', 'entries')} of the lexicon.")
    if not trees and (framed := sum(any(entry[-2]) for entry in entries)):
        return Part(f"{counted(framed, 'frame')}.")
    if is_valued:
        return Part(f"A family of {counted(trees, 'tree')}.")
    return Part(f"{counted(trees, 'tree')} by itself; it has no 'value' line.")


def variable(program: Program, owner: Class, name: str, at: Span) -> Iterator[Part]:
    whole = owner.span(owner.syntax.place)
    if not (whole.overlaps(at) and name in owner.scope.variables):
        name = owner.scope.exports.get(name, name)
    if not (found := origins(program, owner, name)):
        return
    yield code(found[0][1].sigil + name)
    for home, declared in found[:5]:
        what = "A parameter of" if declared in home.syntax.parameters else "Declared in"
        alias = "" if declared.text == name else f" as {declared.sigil}{declared.text}"
        yield Part(f"{what} {home.name}{alias} ({_place(home.span(declared.place))}).")
    if classes := list(dict.fromkeys(each.name for each in called(program, owner, name))):
        yield Part(f"It holds the exports of {listing(classes, 'or')}.")


def _definitions(program: Program, kind: d.TypeExpression | None) -> Iterator[str]:
    """Of a type, and of those that it is another name for."""
    seen = set()
    while isinstance(kind, Name) and kind.text not in seen:
        seen.add(name := kind.text)
        if found := type_declaration(program, name):
            kind = found[1].definition
            yield _wrapped(f"type {name} {f'= {type_text(kind)}' if kind else '!'}")
        elif name == "bool":
            yield "type bool = {+, -}"


def feature(knowledge: Knowledge, program: Program | None, name: str) -> Iterator[Part]:
    found = list(declarations_of(program, name)) if program else []
    lines, comments = [], []
    for item, kind in found:
        assert program
        own = item.syntax
        if isinstance(own, d.FeatureDeclaration) and own.name.text == name:
            lines.append(f"{own.keyword} {name} : {type_text(kind)}")
        elif isinstance(own, d.FeatureDeclaration | d.TypeDeclaration):
            lines.append(f"{name} : {type_text(kind)}  % in {own.name.text}")
        comments.append(comment_on(knowledge, item.span(kind.place)))
    if program and found:
        lines += [line for _, kind in found for line in _definitions(program, kind)]
        yield code("\n".join(dict.fromkeys(lines)))
        yield from dict.fromkeys(comments)
    elif program and name in program.abbreviations:
        yield code(" = ".join(program.abbreviations[name]))
    elif values := knowledge.values(name):
        yield Part(f"The feature {name} is not declared. In use: {listing(values, most=20)}.")


def type_(knowledge: Knowledge, program: Program, name: str) -> Iterator[Part]:
    found = type_declaration(program, name)
    yield code("\n".join(_definitions(program, Name(name, Place(0, 1, 0, 1)))))
    if found:
        yield comment_on(knowledge, found[0].span(found[1].name.place))
        if found[1].definition is None:
            yield Part("An open type: it takes any value.")


def frame_type(knowledge: Knowledge, program: Program, name: str) -> Iterator[Part]:
    """With the constraints that speak of it."""
    types = signature.hierarchy(program.frame_types, program.frame_constraints)
    if name not in types.types:
        return
    own = [c for c in types.constraints if any(e.type == name for e in c.antecedent + c.consequent)]
    lines = [*map(str, own[:12]), *[f"% and {len(own) - 12:,} more"] * (len(own) > 12)]
    yield code("\n".join([f"ftype {name}", *lines]))
    yield comment_on(knowledge, next(span for each, span in program.frame_types if each == name))
    if above := sorted(types.close(frozenset([name])).types - {name}):
        yield Part(f"It implies {listing(above, most=12)}.")


def value(program: Program, name: str, of_feature: str | None) -> Iterator[Part]:
    if of_feature and name in (program.features.get(of_feature) or ()):
        kinds = [kind for _, kind in declarations_of(program, of_feature)]
    else:
        kinds = [
            own.name
            for own in (item.syntax for item in program.declarations)
            if isinstance(own, d.TypeDeclaration)
            and isinstance(own.definition, d.Enumeration)
            and any(member.text == name for member in own.definition.members)
        ]
    lines = (line for kind in kinds for line in _definitions(program, kind))
    yield code("\n".join(dict.fromkeys(lines)))

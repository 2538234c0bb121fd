"""Declares a feature, with the type that its uses suggest, or a further value of one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from metagrammar.language import declarations as d
from metagrammar.language import signature
from metagrammar.language.program import Declared, Program
from metagrammar.language.reading.splitting import split
from metagrammar.language.statements import Name, Place
from parser_core.features.values import Atoms, Feature
from parser_core.lexicon import Lexicon
from parser_core.problems import Problem, Span
from parser_core.tokens import nfc
from parser_core.typography import visible
from treewright.editing.fixes.changes import Fix, indentation, insertion, lines_after
from treewright.editing.fixes.uses import Uses, uses_of
from treewright.editing.knowledge.project import Knowledge, features_of
from treewright.editing.knowledge.types import (
    declarations_of,
    is_constant,
    spelt,
    type_declaration,
    type_text,
)
from treewright.editing.metagrammars import program_around
from treewright.editing.offsets import Text
from treewright.edits import Edit


def _in_lexicon(knowledge: Knowledge, problem: Problem) -> Feature | None:
    lexicon, place = knowledge.lexicon, problem.span or Span.start_of("")
    features = features_of(Lexicon(lexicon.forms.on_lines(place), lexicon.lemmas.on_lines(place)))
    return next((f for f in features if problem.span in (f.name_span, f.value_span, f.span)), None)


def missing_feature(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    assert problem.span
    if problem.feature:
        program: Program | None = program_around(knowledge.workspace, Path(problem.span.file))
        name = nfc(Text(knowledge.workspace, problem.span.file).at(problem.span))
    else:
        written = _in_lexicon(knowledge, problem)
        program, name = knowledge.program, written.name if written else ""
    # A filter's fault is that the trees lack the feature, which no declaration mends.
    if not (program and program.features and is_constant(name)) or "filter lets" in problem.message:
        return
    uses = uses_of(name, program, knowledge.lexicon if program is knowledge.program else Lexicon())
    known = next((kind for _, kind in declarations_of(program, name)), None)
    kind, definition = (type_text(known), "") if known else _type_for(program, name, uses)
    keyword = "property" if uses.is_property else "feature"
    if problem.message.startswith("the closed type "):
        found = type_declaration(program, problem.message.split()[3])
        if not (found and isinstance(record := found[1].definition, d.Record) and record.fields):
            return
        place = record.fields[-1][1].place
        change = _appended(
            knowledge, found[0], record.fields[-1][0].place, place, f"{name} : {kind}"
        )
        title = f"Add '{name} : {kind}' to {found[1].name.text}"
    elif known:
        return
    else:
        change = _declared(knowledge, program, keyword, f"{keyword} {name} : {kind}")
        title = f"Declare the {keyword} '{name} : {kind}' in {Path(change.span.file).name}"
    changes = [change]
    if definition:
        first = _declared(knowledge, program, "type", definition)
        is_joint = first.span == change.span
        changes = [first._replace(text=first.text + change.text)] if is_joint else [first, change]
    yield Fix(title, changes)


def _type_for(program: Program, feature: str, uses: Uses) -> tuple[str, str]:
    """Its name, and if it is new, its declaration."""
    types, values = signature.type_definitions(program.declarations), list(uses.values)
    for partner in uses.partners:
        for _, kind in declarations_of(program, partner):
            allowed = program.features[partner]
            if allowed is None or all(value.strip('"') in allowed for value in values):
                return type_text(kind), ""
    if values and not uses.has_structures:
        if set(values) <= {"+", "-"}:
            return "bool", ""
        fitting = [
            (len(kind.members), name)
            for name, kind in types.items()
            if isinstance(kind, d.Enumeration) and set(values) <= set(map(type_text, kind.members))
        ]
        if all(value.isdigit() for value in values):
            return "int", ""
        if fitting:
            return min(fitting)[1], ""
        if all(value.startswith('"') for value in values):
            return "string", ""
    is_lower = bool(types) and not any(name.isupper() for name in types)
    name = feature.capitalize() if is_lower else feature.upper()
    while name in types or name == feature:
        name += "_"
    if values and not uses.has_structures:
        return name, f"type {name} = {{{', '.join(values)}}}"
    return name, f"type {name} !"


def _keyword(item: Declared) -> str:
    if isinstance(item.syntax, d.FeatureDeclaration):
        return item.syntax.keyword
    return "type" if isinstance(item.syntax, d.TypeDeclaration) else ""


def _declared(knowledge: Knowledge, program: Program, keyword: str, line: str) -> Edit:
    """After the last of its kind, in the file that has most of them."""
    typing = [item for item in program.declarations if _keyword(item)]
    kin: Sequence[Declared] = [item for item in typing if _keyword(item) == keyword] or typing
    [(file, _)] = Counter(item.file for item in kin).most_common(1)
    last = max(item.line for item in kin if item.file == file)
    text = Text(knowledge.workspace, file)
    chunk = [each for each in split(text.text) if each.line <= last][-1]
    start = text.offset(chunk.line, chunk.column)
    return lines_after(text, start + len(chunk.text), indentation(text, start) + line)


def _appended(knowledge: Knowledge, item: Declared, first: Place, last: Place, new: str) -> Edit:
    """To a list whose last member runs from `first` to `last`, spaced as that is."""
    text = Text(knowledge.workspace, item.file)
    start, end = text.offsets(item.span(first))[0], text.offsets(item.span(last))[1]
    before = visible(text.text[text.line_start(start) : start])
    gap = f"\n{before}" if not before.strip() else "" if before.endswith(",") else " "
    return insertion(text, end, f",{gap}{new}")


def missing_value(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    assert problem.span
    if problem.feature:
        program: Program | None = program_around(knowledge.workspace, Path(problem.span.file))
        written = nfc(Text(knowledge.workspace, problem.span.file).at(problem.span))
        feature, values = problem.feature, [written] if written[:1] != "[" else []
    elif (used := _in_lexicon(knowledge, problem)) and isinstance(used.value, Atoms):
        named = (each for each in used.value.members if problem.message.startswith(f"'{each}'"))
        program, feature, values = knowledge.program, used.name, list(map(spelt, named))
    else:
        return
    if not (program and values):
        return
    for item, kind in declarations_of(program, feature):
        if fix := _widened(knowledge, program, item, kind, feature, values[0]):
            yield fix
            return


def _widened(
    knowledge: Knowledge,
    program: Program,
    item: Declared,
    kind: d.TypeExpression | None,
    name: str,
    value: str,
) -> Fix | None:
    seen = set()
    while isinstance(kind, Name) and kind.text not in seen:
        seen.add(name := kind.text)
        if not (found := type_declaration(program, name)):
            return None
        item, kind = found[0], found[1].definition
    title = f"Add the value '{value}' to {name} in {Path(item.file).name}"
    if isinstance(kind, d.Enumeration) and kind.members:
        last = kind.members[-1].place
        return Fix(title, [_appended(knowledge, item, last, last, value)])
    if isinstance(kind, d.IntegerRange) and value.isascii() and value.isdigit():
        bound = kind.low if float(value) < signature.bounds(kind)[0] else kind.high
        return Fix(title, [Edit(item.span(bound.place), value)])
    return None

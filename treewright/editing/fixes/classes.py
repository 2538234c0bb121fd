"""Declares or exports a variable, and gives a class its `value` line."""

from collections.abc import Iterator
from pathlib import Path

from metagrammar.language.program import Class, Program
from metagrammar.language.reading.tokens import Token, in_context, scan
from parser_core.problems import Problem, Span
from parser_core.tokens import nfc
from treewright.editing.fixes.changes import Fix, indentation, insertion, lines_after
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.metagrammars import class_at, program_around
from treewright.editing.offsets import Text
from treewright.edits import Edit


def mentions_of_variable(knowledge: Knowledge, span: Span) -> list[Span]:
    """In its class, of the variable at this span."""
    owner = class_at(program_around(knowledge.workspace, Path(span.file)), span)
    if not owner:
        return [span]
    name = nfc(Text(knowledge.workspace, span.file).at(span)).lstrip("?!").strip()
    exported = (old for old, _ in owner.syntax.exports if old.text == name)
    return [owner.span(each.place) for each in (*exported, *owner.outline.names.get(name, ()))]


def missing_variable(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    assert problem.span
    workspace = knowledge.workspace
    program = program_around(workspace, Path(problem.span.file))
    for span, message in problem.related:
        is_hidden = message.endswith(("does not export it", "not exported"))
        if is_hidden and (home := class_at(program, span)):
            name = Text(workspace, span.file).at(span)
            change = _listed(knowledge, home, "export", name)
            yield Fix(f"Export '{name}' from '{home.name}'", [change], True)
    if problem.code != "unknown-export" and (owner := class_at(program, problem.span)):
        name = nfc("".join(Text(workspace, owner.file).at(problem.span).split()))
        change = _listed(knowledge, owner, "declare", name)
        yield Fix(f"Declare '{name}' in '{owner.name}'", [change])


def _listed(knowledge: Knowledge, owner: Class, keyword: str, name: str) -> Edit:
    """Adds a name to the `export` or `declare` list, which may have to be made."""
    text = Text(knowledge.workspace, owner.file)
    whole = owner.span(owner.syntax.place)
    header: list[Token] = []
    following = None
    for token in in_context(scan(text.at(whole), whole.line, whole.column)):
        opens_body = token.kind == "{" and header[-1].kind != "@"
        if opens_body or (token.kind == "declare" and keyword == "export"):
            following = token
            break
        header.append(token)
    end = text.offset(*header[-1].place[2:])
    if any(token.kind == keyword for token in header):
        return insertion(text, end, f" {name}")
    if following and following.place.line == header[-1].place.end_line:
        return insertion(text, end, f" {keyword} {name}")
    sections = [token for token in header if token.kind in ("class", "import", "export")]
    indent = indentation(text, text.offset(*sections[-1].place[:2]))
    return lines_after(text, end, f"{indent}{keyword} {name}")


def missing_value(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    assert problem.span
    workspace = knowledge.workspace
    if problem.code == "unused-class":
        program: Program | None = program_around(workspace, Path(problem.span.file))
        name = nfc(Text(workspace, problem.span.file).at(problem.span))
    else:
        there = knowledge.lexicon.lemmas.on_lines(problem.span)
        named = (entry.family for entry in there if entry.family_span == problem.span)
        program, name = knowledge.program, next(named, "")
    if not program or not (owner := program.classes.get(name)) or not program.values:
        return
    # Where each class is followed by its line, so is this one; otherwise they are in a list.
    values = [value.span for value in program.values if value.span.file == owner.file]
    starts = [each.line for each in program.classes.values() if each.file == owner.file]
    if values and values[0].line < max(starts):
        last = owner.span(owner.syntax.place)
    else:
        last = (values or [program.values[-1].span])[-1]
    text = Text(workspace, last.file)
    start, end = text.offsets(last)
    change = lines_after(text, end, f"{indentation(text, start)}value {name}")
    title = f"Add 'value {name}' to {text.path.name}"
    yield Fix(title, [change], problem.code != "unused-class")

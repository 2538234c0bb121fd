"""The outline of an SMG file, its hierarchy of classes, its folds and its colours."""

from collections.abc import Iterator
from itertools import pairwise

from metagrammar.smg import syntax as s
from treewright.editing.classes import Relative, Use
from treewright.editing.colouring import Colour, Stretch
from treewright.editing.offsets import with_plain_blanks
from treewright.editing.outline import Symbol
from treewright.editing.smg.mentions import Kind
from treewright.editing.smg.source import Source

_COLOURS: dict[Kind, Colour] = {
    "class": "class",
    "resource": "predicate",
    "namespace": "mutex",
    "node": "node",
    "variable": "variable",
    "template": "macro",
    "path": "macro",
    "feature": "feature",
    "value": "value",
}


def class_symbol(owner: s.Class) -> Symbol:
    parts = [f"<: {x.parent.text}" for x in owner.statements if isinstance(x, s.Inheritance)]
    parts += [f"{x.sign}{x.name.text}" for x in owner.statements if isinstance(x, s.Resource)]
    return Symbol(owner.name.text, " ".join(parts), "class", owner.span, owner.name.span)


def symbols(source: Source) -> Iterator[Symbol]:
    for item in source.document.items:
        if isinstance(item, s.Class):
            yield class_symbol(item)
        elif not isinstance(item, s.Disabling):
            detail = "template" if isinstance(item, s.Template) else "path"
            yield Symbol(f"@{item.name.text}", detail, "macro", item.span, item.name.span)


def supplies(source: Source) -> Iterator[Symbol]:
    for each in source.of_kind("resource"):
        if each.defines:
            detail = f"supplied by {each.item.name.text}"
            yield Symbol(each.text, detail, "predicate", each.span, each.span)


def _uses(source: Source, use: Use) -> Iterator[tuple[s.Class, s.Class, s.Statement]]:
    """A class imports its parents, and calls the suppliers of its needs."""
    supplied = [each for each in source.of_kind("resource") if each.defines]
    for owner in source.classes.values():
        for each in owner.statements:
            names = []
            if use == "import" and isinstance(each, s.Inheritance):
                names = [each.parent.text]
            elif use == "call" and isinstance(each, s.Resource) and each.sign == "-":
                names = [m.item.name.text for m in supplied if m.text == each.name.key[-1]]
            yield from ((owner, source.classes[n], each) for n in names if n in source.classes)


def relatives(source: Source, name: str, use: Use, *, upwards: bool) -> list[Relative]:
    """The classes that it uses; or else those that use it."""
    found: dict[s.Class, Relative] = {}
    for user, used, statement in _uses(source, use):
        own, other = (user, used) if upwards else (used, user)
        if own.name.text == name:
            found.setdefault(other, Relative(class_symbol(other), [])).places.append(statement.span)
    return list(found.values())


def folds(source: Source) -> Iterator[tuple[int, int]]:
    """Of items and statements. A closing brace on a line of its own stays in view."""
    for item in source.document.items:
        for _, line, _, end_line, end in (
            each.span for each in (item, *(item.statements if isinstance(item, s.Class) else ()))
        ):
            last = with_plain_blanks(source.lines[end_line - 1][: end - 1])
            yield line, end_line - (last.strip() in ("}", "]"))


def without_comments(source: Source) -> str:
    lines = list(source.lines)
    for span in source.document.comments:
        if span.line == span.end_line and not lines[span.line - 1][span.end_column - 1 :].strip():
            lines[span.line - 1] = lines[span.line - 1][: span.column - 1]
    return "\n".join(lines)


def stretches(source: Source) -> Iterator[Stretch]:
    for each in source.mentions:
        colour = _COLOURS[each.kind]
        if each.kind == "value" and source.written(each.span)[0] in "\"'":
            colour = "string"
        elif each.kind == "value" and each.text.isdecimal():
            colour = "number"
        yield Stretch(each.span, colour, each.defines)
    for item in source.document.items:
        yield from (Stretch(span, "keyword") for span in source.keywords(item))
    for token, after in pairwise(source.tokens):
        if (token.kind, token.text, after.kind) == ("NAME", "value", "("):
            yield Stretch(token.span, "keyword")
    yield from (Stretch(c, "comment") for c in source.document.comments if c.line == c.end_line)

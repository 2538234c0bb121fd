"""The blocks of a metagrammar, file by file."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache

from metagrammar.language import statements as s
from metagrammar.language.program import Class, Program
from metagrammar.language.reading.splitting import split
from metagrammar.language.reading.tokens import Token, in_context, scan
from treewright.editing.names.in_classes import Dots, class_item
from treewright.editing.names.in_declarations import declaration_item
from treewright.editing.names.mentions import TEXT_MACRO, Block, Item, Written

Read = Callable[[str], str]
"""Gives no text for a file that cannot be read."""


def program_blocks(program: Program, read: Read) -> dict[str, list[Block]]:
    """Includes and macros come first in a file, as what they bring in takes their places."""
    blocks: dict[str, list[Block]] = defaultdict(list)
    macros = frozenset[str]().union(*(_macros_defined(read(file)) for file in program.files))
    for file in program.files:
        blocks[file].append(Block(_directives(read(file), macros), file, 0, program))
    for each in program.declarations:
        blocks[each.file].append(
            Block(declaration_item(each.syntax), each.file, each.line, program)
        )
    bound = bound_classes(program)
    for owner in program.classes.values():
        broken = "" if owner.outline.is_whole else _text_of(owner, read(owner.file))
        item = class_item(owner.syntax, owner.scope.variables, _dots(program, owner, bound), broken)
        blocks[owner.file].append(Block(item, owner.file, owner.line, program))
    return dict(blocks)


def _text_of(owner: Class, text: str) -> str:
    _, column, end_line, end_column = owner.syntax.place
    lines = text.split("\n")[owner.line - 1 : owner.line + end_line]
    lines[-1] = lines[-1][: end_column - 1]
    return " " * (column - 1) + "\n".join(lines)[column - 1 :]


def bound_classes(program: Program) -> list[Class]:
    """Those whose exports some call gives to a variable."""
    calls = (call for each in program.classes.values() for call in each.outline.calls)
    names = dict.fromkeys(call.name.text for call in calls if call.result)
    return [program.classes[name] for name in names if name in program.classes]


def called(program: Program, owner: Class, base: s.Expression) -> list[Class]:
    """The classes whose exports an expression stands for; none if its class does not tell."""
    names: list[str] = []
    if isinstance(base, s.Name):
        names += owner.scope.calls.get(base.text, ())
    elif isinstance(base, s.Dot):
        for other in called(program, owner, base.base):
            names += other.scope.calls.get(other.scope.exports.get(base.name.text, ""), ())
    return [program.classes[name] for name in dict.fromkeys(names) if name in program.classes]


def _dots(program: Program, owner: Class, bound: list[Class]) -> Dots:
    """A call that is handed on, as an argument say, may be any that has the export."""
    found = []
    for dot in owner.outline.dots:
        classes = called(program, owner, dot.base)
        classes = classes or [each for each in bound if dot.name.text in each.scope.exports]
        found.append((dot, tuple(each.name for each in classes)))
    return tuple(found)


@lru_cache(maxsize=256)
def _macros_defined(text: str) -> frozenset[str]:
    return frozenset(scan(chunk.text)[0].text for chunk in split(text) if chunk.kind == "macro")


@lru_cache(maxsize=256)
def _directives(text: str, macros: frozenset[str]) -> Item:
    item = Item()
    for kind, written, line, column, _, width in split(text):
        if kind == "include":
            quotes = int(width > len(written))
            place = s.Place(line, column + quotes, line, column + width - quotes)
            item.add(Written("include", written, place, "string" if quotes else "name"))
        elif any(name in written or not name.isascii() for name in macros):
            for number, token in enumerate(scan(written, line, column)):
                if token.kind == "NAME" and token.text in macros:
                    defines = kind == "macro" and not number
                    item.add(Written("macro", token.text, token.place, "name", TEXT_MACRO, defines))
    return item


def tokens_spelt(text: str, name: str) -> Iterator[tuple[Token, bool]]:
    """Those of a file that could be a name, readable or not, each with whether it is in an item."""
    for chunk in split(text):
        if chunk.kind != "include" and (name in chunk.text or not name.isascii()):
            for token in in_context(scan(chunk.text, chunk.line, chunk.column)):
                spelt = {"NAME": token.text, "VARIABLE": token.text[1:], "STRING": token.text[1:-1]}
                if spelt.get(token.kind) == name:
                    yield token, chunk.kind == "item"

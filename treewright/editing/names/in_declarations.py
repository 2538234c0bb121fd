"""The names in a declaration of a metagrammar, and what reading a class has in common with it."""

from collections.abc import Iterable
from functools import lru_cache
from typing import assert_never

from metagrammar.language import declarations as d
from metagrammar.language import statements as s
from metagrammar.language.signature import BUILT_IN_TYPES
from treewright.editing.names.mentions import (
    FRAME,
    NODE_NAME,
    NOWHERE,
    Item,
    Kind,
    Slot,
    Spelling,
    Written,
)

CACHED_ITEMS = 1 << 15
"""Items are cached by their syntax, and that by their text."""


def bare_place(name: s.Name | s.Constant) -> s.Place:
    line, column, end_line, end = name.place
    if isinstance(name, s.Constant):
        return s.Place(line, column + 1, end_line, end - 1) if name.kind == "string" else name.place
    if not name.sigil:
        return name.place
    # Blanks may follow a sigil, and other text may be longer than its NFC.
    return s.Place(
        end_line, end - len(name.text) if name.text.isascii() else column + 1, end_line, end
    )


class Reader:
    def __init__(self) -> None:
        self.item = Item()

    def add(
        self, kind: Kind, name: s.Name | s.Constant, slot: Slot = NOWHERE, defines: bool = False
    ) -> None:
        quoted = isinstance(name, s.Constant) and name.kind == "string"
        spelling: Spelling = "string" if quoted else "name"
        self.item.add(Written(kind, name.text, bare_place(name), spelling, slot, defines))

    def add_all(self, kind: Kind, names: Iterable[s.Name], slot: Slot = NOWHERE) -> None:
        for name in names:
            self.add(kind, name, slot)

    def flow(self, first: Slot, second: Slot) -> None:
        if NOWHERE not in (first, second):
            self.item.flows.append((first, second))


def slot_of(feature: s.Name, is_property: bool) -> Slot:
    return NODE_NAME if is_property and feature.text == "name" else Slot("feature", feature.text)


@lru_cache(maxsize=CACHED_ITEMS)
def declaration_item(syntax: d.Declaration) -> Item:
    reader = _DeclarationReader()
    reader.declaration(syntax)
    return reader.item


class _DeclarationReader(Reader):
    def declaration(self, syntax: d.Declaration) -> None:
        match syntax:
            case d.TypeDeclaration(name, definition):
                self.add("type", name, defines=True)
                self._type(definition, Slot("type", name.text))
            case d.FeatureDeclaration(keyword, name, definition, abbreviations):
                self.add("feature", name, defines=True)
                self._type(definition, slot := slot_of(name, keyword == "property"))
                for short in abbreviations:
                    self._test(short, slot, defines=True)
            case d.PrincipleUse(name, arguments, dimensions):
                self.add_all("keyword", (name, *dimensions))
                for test in arguments:
                    self._test(test, slot := slot_of(test.name, False), defines=False)
                    self.flow(slot, slot_of(test.name, True))
            case d.MutexLine(name, member):
                self.add("mutex", name, defines=member is None)
                self.add_all("class", [member] if member else [])
            case d.NameList("value" | "semantics" as keyword, names):
                self.add_all("class", names, Slot(keyword))
            case d.NameList("extern", names):
                self.add_all("feature", names)
            case d.NameList(_, names):
                for name in names:
                    self.add("type", name, FRAME, defines=True)
            case d.FrameConstraints(constraints):
                for condition in (c for each in constraints for c in (*each.left, *each.right)):
                    if isinstance(condition, d.PathEquality):
                        self.add_all("feature", (*condition.left, *condition.right))
                    else:
                        self.add_all("feature", condition.path)
                        if condition.type.text not in ("+", "-"):
                            self.add("type", condition.type, FRAME)
            case d.FrameRelations(relations):
                for name, types in relations:
                    self.add("keyword", name)
                    self.add_all("type", types, FRAME)
            case _:
                assert_never(syntax)

    def _test(self, test: s.Attribute, slot: Slot, defines: bool) -> None:
        self.add("feature", test.name, defines=defines)
        if isinstance(test.value, s.Name | s.Constant):
            self.add("value", test.value, slot)

    def _type(self, expression: d.TypeExpression | None, slot: Slot) -> None:
        match expression:
            case s.Name(text):
                self.add("type", expression)
                if text not in BUILT_IN_TYPES:
                    self.flow(Slot("type", text), slot)
            case d.Enumeration(members):
                for member in members:
                    self.add("value", member, slot, defines=True)
            case d.Record(fields):
                for name, inner in fields:
                    self.add("feature", name, defines=True)
                    self._type(inner, slot_of(name, False))

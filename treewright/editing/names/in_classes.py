"""The names in one class."""

from functools import lru_cache
from typing import assert_never

from metagrammar.language import statements as s
from metagrammar.language.outline import parts_of
from metagrammar.language.reading.tokens import Token, in_context, scan
from parser_core.grammar import SPELLING_FEATURES
from treewright.editing.names.in_declarations import CACHED_ITEMS, Reader, bare_place, slot_of
from treewright.editing.names.mentions import (
    CATEGORY,
    FRAME,
    MARK,
    NODE_NAME,
    NOWHERE,
    SEMANTICS,
    WORD_MARKS,
    Item,
    Kind,
    Slot,
    Written,
)

_FIELDS = {
    ("lemma", "entry"): Slot("field", "lemma"),
    ("lemma", "fam"): Slot("field", "family"),
    ("lemma", "sem"): Slot("field", "macro"),
    ("morpho", "morph"): Slot("field", "form"),
    ("morpho", "lemma"): Slot("field", "lemma"),
}
_DEFINING_FIELDS = ("entry", "morph")

Dots = tuple[tuple[s.Dot, tuple[str, ...]], ...]
"""Each dot with the classes whose export it may name. With none, it names a feature."""


@lru_cache(maxsize=CACHED_ITEMS)
def class_item(syntax: s.ClassSyntax, variables: tuple[str, ...], dots: Dots, broken: str) -> Item:
    """`broken` is the text of a class with a syntax error, and otherwise empty."""
    reader = _ClassReader(syntax.name.text, variables, dots)
    reader.header(syntax)
    if syntax.body:
        reader.statement(syntax.body, "")
    if broken:
        reader.guess(in_context(scan(broken)))
    return reader.item


class _ClassReader(Reader):
    def __init__(self, owner: str, variables: tuple[str, ...], dots: Dots) -> None:
        super().__init__()
        self._owner = owner
        self._variables = frozenset(variables)
        self._dots = dict(dots)

    def _variable(self, name: s.Name, defines: bool = False) -> Slot:
        self.add("variable", name, slot := Slot("variable", name.text, self._owner), defines)
        return slot

    def header(self, syntax: s.ClassSyntax) -> None:
        self.add("class", syntax.name, defines=True)
        for number, name in enumerate(syntax.parameters):
            self.flow(self._variable(name, True), Slot("parameter", str(number), self._owner))
        for each in syntax.imports:
            self._call(each.call, Slot("import"))
            for old, new in each.only or ():
                if old.place != new.place:
                    self.add("variable", old, Slot("export", old.text, each.call.name.text))
                self._variable(new)
        for old, new in syntax.exports:
            self._variable(old)
            if old.place != new.place:
                self.add("variable", new, Slot("export", new.text, self._owner))
        for name in syntax.declared:
            self._variable(name, True)

    def _call(self, call: s.Call, slot: Slot) -> None:
        self.add("class", call.name, slot)
        for number, argument in enumerate(call.arguments):
            self._value(argument, Slot("parameter", str(number), call.name.text))
        if call.result:
            self._value(call.result, Slot("call", "", call.name.text))

    def statement(self, part: s.Statement, dimension: str) -> None:
        match part:
            case s.Conjunction(parts) | s.Disjunction(parts):
                for each in parts:
                    self.statement(each, dimension)
            case s.Dimension(name, body):
                self.statement(body, name)
            case s.Call():
                self._call(part, Slot("call"))
            case s.Equation(left, right):
                slot = Slot("equation", str(part.place), self._owner)
                self._value(left, slot)
                self._value(right, slot)
            case s.NodeStatement():
                self._node(part)
            case s.Predication(label, predicate, arguments):
                for term in (label, *(arguments or ())):
                    self._value(term, NOWHERE if self._is_variable(term) else SEMANTICS)
                self._value(predicate, SEMANTICS)
            case s.Frame():
                self._frame(part)
            case s.Field():
                self._field(part, dimension)
            case s.LemmaFilter(attribute):
                self._attribute(attribute)
            case s.LemmaEquation(node, attribute):
                self.add("value", node, NODE_NAME)
                self._attribute(attribute)
            case s.LemmaCoanchor(node, word, cat):
                self.add("value", node, NODE_NAME)
                self._value(word, Slot("field", "form"))
                self._value(cat, CATEGORY)
            case s.FrameRelation(name, arguments):
                self.add("keyword", name)
                for argument in arguments:
                    self._value(argument, NOWHERE)
            case s.Relation() | s.ScopeConstraint() | s.Interface():
                for operand in parts_of(part):
                    assert isinstance(operand, s.Expression)
                    self._value(operand, NOWHERE)
            case _:
                assert_never(part)

    def _node(self, node: s.NodeStatement) -> None:
        start = len(self.item.written)
        self._value(node.variable, NOWHERE)
        if isinstance(node.properties, s.Avm):
            for attribute in node.properties.attributes:
                self._attribute(attribute, is_property=True)
        elif node.properties:
            self._value(node.properties, NOWHERE)
            self.flow(NODE_NAME, Slot("feature", "name"))
        self._value(node.features, NOWHERE)
        self._note_fixed_word(self.item.written[start:])
        for child in node.children:
            self._node(child.node)

    def _note_fixed_word(self, node: list[Written]) -> None:
        values = [each for each in node if each.kind == "value"]
        marks = [each for each in values if each.slot == MARK and each.text in WORD_MARKS]
        features = {each.text for each in node if each.kind == "feature"} if marks else ()
        feature = next((name for name in SPELLING_FEATURES if name in features), "")
        if words := [each for each in values if each.slot == Slot("feature", feature)]:
            self.item.spelt_marks += marks
            self.item.fixed_words += [w for w in words if (feature, w.text) != ("phon", "e")]

    def _frame(self, frame: s.Frame) -> None:
        self._value(frame.variable, NOWHERE)
        for name in frame.types:
            if self._is_variable(name):
                self._variable(name)
            else:
                self.add("type", name, FRAME)
        for name, value in frame.attributes:
            self.add("feature", name)
            if isinstance(value, s.Frame):
                self._frame(value)
            else:
                self._value(value, slot_of(name, False))

    def _field(self, field: s.Field, dimension: str) -> None:
        if slot := _FIELDS.get((dimension, field.name.text)):
            self.add("keyword", field.name)
            self._value(field.value, slot, field.name.text in _DEFINING_FIELDS)
        else:
            self._attribute(s.Attribute(field.name, field.value, field.place))
        self._value(field.arguments, NOWHERE)

    def _attribute(self, attribute: s.Attribute, is_property: bool = False) -> None:
        self.add("feature", attribute.name)
        slot = slot_of(attribute.name, is_property)
        self._value(attribute.value, slot, slot is NODE_NAME)

    def _is_variable(self, value: s.Expression | None) -> bool:
        return isinstance(value, s.Name) and (bool(value.sigil) or value.text in self._variables)

    def _value(self, value: s.Expression | None, slot: Slot, defines: bool = False) -> None:
        match value:
            case s.Name() if self._is_variable(value):
                self.flow(self._variable(value), slot)
            case s.Name() | s.Constant():
                self.add("value", value, slot, defines)
            case s.AtomicDisjunction(members):
                for member in members:
                    self.add("value", member, slot, defines)
            case s.ValueChoice(options):
                for option in options:
                    self._value(option, slot, defines)
            case s.Avm(attributes):
                for attribute in attributes:
                    self._attribute(attribute)
            case s.Dot(base, name):
                self._value(base, NOWHERE)
                exports = [Slot("export", name.text, each) for each in self._dots.get(value, ())]
                for export in exports:
                    self.add("variable", name, export)
                    self.flow(export, slot)
                if not exports:
                    self.add("feature", name)
                    self.flow(slot_of(name, False), slot)

    def guess(self, tokens: list[Token]) -> None:
        """A class that is being typed has no syntax tree, but its names still look as they will."""
        read = {each.place[2:] for each in self.item.written}
        kinds = ["", "", *(token.kind for token in tokens), ""]
        for number, token in enumerate(tokens):
            if token.kind not in ("NAME", "VARIABLE") or token.place[2:] in read:
                continue
            before, after = kinds[number + 1], kinds[number + 3]
            kind: Kind
            name, slot = s.Name(token.text, token.place), NOWHERE
            if token.kind == "VARIABLE":
                name = s.Name(token.text[1:], token.place, "?")
            if after == "=" and before in ("[", "(", ",") and not name.sigil:
                kind = "feature"
            elif self._is_variable(name) and before != ".":
                kind, slot = "variable", Slot("variable", name.text, self._owner)
            elif after == "[" and before != "node":
                kind, slot = "class", Slot("call")
            elif before == "=" and kinds[number] == "NAME":
                kind, slot = "value", Slot("feature", tokens[number - 2].text)
                slot = NODE_NAME if slot.name == "name" else slot
            else:
                continue
            self.item.add(Written(kind, name.text, bare_place(name), "guess", slot))

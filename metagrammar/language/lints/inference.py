"""Checks the features and values of one class, and infers the types of its variables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from metagrammar.language import statements as s
from metagrammar.language.lints.types import NODE, STRUCTURE, TypeTable, ValueType
from metagrammar.language.outline import parts_of
from metagrammar.language.program import Class
from parser_core.grammar import NodeType

MARKS = (*(kind.value for kind in NodeType), "flex", "none")


class Finding(NamedTuple):
    kind: Literal[
        "feature",
        "interface",
        "closed",
        "value",
        "constant",
        "structure",
        "clash",
        "operand",
        "mark",
        "frame-type",
    ]
    word: str
    place: s.Place
    context: str = ""
    """The feature or the variable that was given the word; for an operand, its role."""
    wanted: ValueType | None = None
    other: "Typed | None" = None
    """For a clash: what the variable was before."""


class Typed(NamedTuple):
    type: ValueType
    source: str
    """The feature that gave a variable its type; empty for a node or a structure."""
    place: s.Place | None = None
    """None if it is in another class."""


@dataclass(slots=True, eq=False)
class Inferred:
    findings: list[Finding] = field(default_factory=list)
    features: set[str] = field(default_factory=set)
    """Those that the class uses."""
    exports: dict[str, Typed] = field(default_factory=dict)
    parameters: list[Typed | None] = field(default_factory=list)


class Checker:
    """Checks values against types. By itself it serves the declarations, which have no scope."""

    def __init__(self, table: TypeTable) -> None:
        self.table = table
        self.result = Inferred()
        self.report = self.result.findings.append

    def check_constant(self, value: s.Name | s.Constant, wanted: Typed | None, where: str) -> None:
        if wanted and not wanted.type.takes(value):
            is_string = isinstance(value, s.Constant) and value.kind == "string"
            word = f'"{value.text}"' if is_string else value.text
            self.report(Finding("value", word, value.place, wanted.source or where, wanted.type))
        elif where == "mark" and value.text not in MARKS:
            self.report(Finding("mark", value.text, value.place))
        elif not wanted and isinstance(value, s.Name) and value.text not in self.table.constants:
            self.report(Finding("constant", value.text, value.place, where))

    def feature(self, name: s.Name, record: ValueType | None, dimension: str) -> Typed | None:
        text = name.text
        self.result.features.add(text)
        if record and record.is_closed and text not in record.fields:
            self.report(Finding("closed", text, name.place, wanted=record))
        elif text not in self.table.features:
            self.report(Finding("feature" if dimension == "syn" else "interface", text, name.place))
        found = self.table.type_of(text, record)
        return Typed(found, text) if found else None

    def check_bare(self, name: s.Name) -> None:
        if name.text in self.table.abbreviations:
            self.result.features.add(self.table.abbreviations[name.text][0])
        else:
            wanted = self.feature(name, None, "syn")
            self.check_constant(s.Constant("+", "bool", name.place), wanted, name.text)


class _ClassChecker(Checker):
    def __init__(self, table: TypeTable, owner: Class, used: Mapping[str, Inferred]) -> None:
        super().__init__(table)
        self.owner, self.used = owner, used
        self.scope = set(owner.scope.variables)
        self.types: dict[str, Typed] = {}
        self.leaders: dict[str, str] = {}
        self.bindings: list[tuple[str, s.Expression, str]] = []
        """Values given to variables; they are checked once the types are known."""

    def run(self) -> Inferred:
        syntax, scope = self.owner.syntax, self.owner.scope
        for imported, names in zip(syntax.imports, scope.inherited, strict=True):
            if base := self.used.get(imported.call.name.text):
                for outer, typed in base.exports.items():
                    if outer in names:
                        self.give(names[outer], typed, imported.call.name.place)
            self.call(imported.call, "")
        self.statement(syntax.body, "")
        for key, value, dimension in self.bindings:
            self.value(value, self.type_of(key), key, dimension)
        for outer, here in scope.exports.items():
            if known := self.type_of(here):
                self.result.exports[outer] = Typed(known.type, known.source)
        self.result.parameters = [self.type_of(name.text) for name in syntax.parameters]
        return self.result

    def key(self, expression: s.Expression | None) -> str | None:
        """The name of a variable, or of a dot such as `C.N`; None for any other value."""
        if isinstance(expression, s.Dot):
            return f"{self.key(expression.base)}.{expression.name.text}"
        if isinstance(expression, s.Name) and (
            expression.sigil
            or expression.text in self.scope
            # Where the scope is not known, a stranger may well be inherited.
            or (self.owner.scope.is_partial and expression.text not in self.table.constants)
        ):
            return expression.text
        return None

    def leader(self, key: str) -> str:
        while key in self.leaders:
            key = self.leaders[key]
        return key

    def type_of(self, key: str) -> Typed | None:
        return self.types.get(self.leader(key))

    def give(self, key: str, typed: Typed | None, place: s.Place) -> None:
        if typed:
            old = self.types.setdefault(self.leader(key), Typed(typed.type, typed.source, place))
            if not old.type.meets(typed.type):
                self.report(Finding("clash", key, place, typed.source, typed.type, old))

    def variable(self, expression: s.Expression | None, role: str) -> str | None:
        """For a place where only a variable makes sense."""
        key = self.key(expression)
        if isinstance(expression, s.Dot):
            base = self.variable(expression.base, "before a dot")
            holder = self.type_of(base) if base else None
            if key and holder and holder.type.kind == "record":
                self.give(key, self.feature(expression.name, holder.type, "syn"), expression.place)
        elif isinstance(expression, s.Name) and not key:
            self.report(Finding("operand", expression.text, expression.place, role))
        return key

    def node(self, expression: s.Expression | None) -> None:
        if expression and (key := self.variable(expression, "as a node")):
            self.give(key, Typed(NODE, ""), expression.place)

    def value(self, value: s.Expression, wanted: Typed | None, where: str, dimension: str) -> None:
        if key := self.key(value):
            if isinstance(value, s.Dot):
                self.variable(value, "")
            self.give(key, wanted, value.place)
        elif isinstance(value, s.Name | s.Constant):
            self.check_constant(value, wanted, where)
        elif isinstance(value, s.AtomicDisjunction):
            for member in value.members:
                self.check_constant(member, wanted, where)
        elif isinstance(value, s.ValueChoice):
            for option in value.options:
                self.value(option, wanted, where, dimension)
        elif isinstance(value, s.Avm):
            if wanted and wanted.type.kind != "record":
                context = wanted.source or where
                self.report(Finding("structure", "", value.place, context, wanted.type))
            for attribute in value.attributes:
                if attribute.value is None:
                    self.check_bare(attribute.name)
                else:
                    inner = self.feature(attribute.name, wanted.type if wanted else None, dimension)
                    self.value(attribute.value, inner, attribute.name.text, dimension)

    def equate(self, left: s.Expression, right: s.Expression) -> None:
        one, other = self.key(left), self.key(right)
        for side in (left, right):
            if isinstance(side, s.Dot):
                self.variable(side, "")
        if one and other:
            if self.leader(one) != self.leader(other):
                self.give(other, self.type_of(one), right.place)
                self.leaders[self.leader(one)] = self.leader(other)
        elif key := one or other:
            value = right if one else left
            if isinstance(value, s.Avm) and not self.type_of(key):
                self.give(key, Typed(STRUCTURE, ""), value.place)
            self.bindings.append((key, value, "syn"))
        else:
            for side in (left, right):
                if isinstance(side, s.Name) and side.text not in self.table.constants:
                    self.variable(side, "in an equation")
                else:
                    self.value(side, None, "", "syn")

    def call(self, call: s.Call, dimension: str) -> None:
        callee = self.used.get(call.name.text) or Inferred()
        for index, argument in enumerate(call.arguments):
            wanted = callee.parameters[index] if index < len(callee.parameters) else None
            self.value(argument, wanted, "", "syn")
        if key := self.variable(call.result, "for the result of a call"):
            for outer, typed in callee.exports.items():
                self.types.setdefault(self.leader(f"{key}.{outer}"), typed)

    def statement(self, part: s.Statement | s.Expression | None, dimension: str) -> None:
        match part:
            case s.NodeStatement():
                self.node(part.variable)
                structures = (part.features, part.properties)
                for structure, record in zip(structures, self.table.node_records, strict=True):
                    if structure:
                        self.value(structure, Typed(record or STRUCTURE, ""), "", "syn")
                for child in part.children:
                    self.statement(child.node, dimension)
            case s.Relation():
                self.node(part.left)
                self.node(part.right)
            case s.Equation() if dimension != "frame":
                self.equate(part.left, part.right)
            case s.Call():
                self.call(part, dimension)
            case s.Interface():
                self.value(part.value, None, "", "iface")
            case s.ScopeConstraint():
                self.variable(part.left, "in a scope constraint")
                self.variable(part.right, "in a scope constraint")
            case s.Frame():
                self.variable(part.variable, "as a frame")
                for name in part.types:
                    if not self.key(name) and name.text not in self.table.frame_types:
                        self.report(Finding("frame-type", name.text, name.place))
                for _, inner in part.attributes:
                    self.statement(inner, dimension)
            case s.Dimension() if part.name not in ("lemma", "morpho"):
                self.statement(part.body, part.name)
            case s.Conjunction() | s.Disjunction():
                for member in parts_of(part):
                    self.statement(member, dimension)


def infer(table: TypeTable, owner: Class, used: Mapping[str, Inferred]) -> Inferred:
    """`used` has the results for the classes that `owner` imports or calls."""
    return _ClassChecker(table, owner, used).run()

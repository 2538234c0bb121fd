"""The declared types, in the form in which values are checked against them."""

from dataclasses import dataclass, field
from functools import lru_cache
from math import inf
from typing import Literal

from metagrammar.language import declarations as d
from metagrammar.language import signature
from metagrammar.language.program import Declared
from metagrammar.language.statements import Constant, Name
from parser_core.wording import listing


@dataclass(slots=True, eq=False)
class ValueType:
    """An open type is no `ValueType`, but None."""

    name: str
    kind: Literal["atom", "record", "node"] = "atom"
    members: tuple[str, ...] = ()
    numbers: tuple[float, float] | None = None
    takes_strings: bool = False
    fields: dict[str, "ValueType | None"] = field(default_factory=dict)
    is_closed: bool = False

    def takes(self, value: Name | Constant) -> bool:
        kind = value.kind if isinstance(value, Constant) else "name"
        if kind == "int" and self.numbers:
            return self.numbers[0] <= float(value.text) <= self.numbers[1]
        return self.takes_strings if kind == "string" else value.text in self.members

    def meets(self, other: "ValueType") -> bool:
        """Whether some value has both types. XMG-1 grammars count on overlaps."""
        if self is other or self.kind != "atom" or other.kind != "atom":
            return self.kind == other.kind
        return (
            not set(self.members).isdisjoint(other.members)
            or (self._has_numbers() and other._has_numbers())
            or (self.takes_strings and other.takes_strings)
        )

    def _has_numbers(self) -> bool:
        return bool(self.numbers) or any(member.isdigit() for member in self.members)

    def described(self) -> str:
        if self.kind != "atom":
            return "a node" if self.kind == "node" else "a feature structure"
        if self.numbers and self.numbers[1] < inf:
            return f"{self.name} ({self.numbers[0]:.0f} to {self.numbers[1]:.0f})".lstrip()
        if self.members:
            return f"{self.name} ({listing(self.members, 'or', 8)})".lstrip()
        return self.name


NODE = ValueType("", "node")
STRUCTURE = ValueType("", "record")
_BUILT_IN = {
    "bool": ValueType("bool", members=("+", "-")),
    "int": ValueType("int", numbers=(0, inf)),
    "string": ValueType("string", takes_strings=True),
}


class TypeTable:
    def __init__(self, syntaxes: tuple[d.Declaration, ...]) -> None:
        items = [Declared(syntax, "", 0) for syntax in syntaxes]
        self.definitions = signature.type_definitions(items)
        self.abbreviations = signature.abbreviations(items)
        self.frame_types = {mention.name for mention in signature.listed(items, "frame-types")}
        self._types: dict[d.TypeExpression, ValueType] = {}
        self._names = {definition: name for name, definition in self.definitions.items()}
        self.features: dict[str, list[ValueType | None]] = {}
        """The types of a feature or property, or else those that records give that name."""
        fields: dict[str, list[ValueType | None]] = {}
        expressions = list(self.definitions.values())
        for item in items:
            for name, expression in signature.typed_names(item):
                is_own = isinstance(item.syntax, d.FeatureDeclaration) and name is item.syntax.name
                table = self.features if is_own else fields
                table.setdefault(name.text, []).append(self.resolve(expression))
                expressions.append(expression)
        self.features = fields | self.features
        self.constants: dict[str, str] = {}
        """Each with the name of its first type."""
        for definition in expressions:
            if isinstance(definition, d.Record):
                record = self.resolve(definition) or ValueType("")
                record.fields = {name.text: self.resolve(kind) for name, kind in definition.fields}
            elif isinstance(definition, d.Enumeration):
                for member in definition.members:
                    self.constants.setdefault(member.text, self._names.get(definition, ""))
        self.node_records: list[ValueType | None] = [None, None]
        """For the features and the properties of nodes, from `use dimtype`."""
        for syntax in syntaxes:
            if isinstance(syntax, d.PrincipleUse) and syntax.name.text == "dimtype":
                for index, argument in enumerate(syntax.arguments[:2]):
                    self.node_records[index] = self.resolve(argument.name)

    def resolve(self, expression: d.TypeExpression | None) -> ValueType | None:
        definition = signature.unaliased(expression, self.definitions)
        if definition is None or isinstance(definition, Name):
            return _BUILT_IN.get(definition.text) if definition else None
        if isinstance(definition, d.Enumeration) and not definition.members:
            return None  # XMG-1's way to write an open type.
        if definition not in self._types:
            made = self._types[definition] = ValueType(self._names.get(definition, ""))
            if isinstance(definition, d.Record):
                made.kind, made.is_closed = "record", definition.is_closed
            elif isinstance(definition, d.IntegerRange):
                made.numbers = signature.bounds(definition)
            else:
                made.members = tuple(dict.fromkeys(member.text for member in definition.members))
                made.takes_strings = any(
                    isinstance(member, Constant) and member.kind == "string"
                    for member in definition.members
                )
        return self._types[definition]

    def type_of(self, feature: str, record: ValueType | None) -> ValueType | None:
        """None also for a feature that is not declared, or with several types."""
        if record and feature in record.fields:
            return record.fields[feature]
        first, *others = self.features.get(feature, [None])
        return first if all(other is first for other in others) else None


@lru_cache(maxsize=16)
def type_table(syntaxes: tuple[d.Declaration, ...]) -> TypeTable:
    """The same object as long as the declarations are unchanged."""
    return TypeTable(syntaxes)

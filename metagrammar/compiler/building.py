"""From the record of a family to its entries, with the places that its classes have now."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from metagrammar.compiler.entries import DOMINANCE, LITERAL, Entry
from metagrammar.compiler.records import FamilyRecord
from metagrammar.solver.terms import CHOICE
from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure, Value, Variable
from parser_core.frames.origins import JoinedTypes
from parser_core.grammar import (
    GENERATED_NAME_PREFIX,
    Dominance,
    Formula,
    FrameSemantics,
    Literal,
    Node,
    NodeType,
    Relation,
)
from parser_core.problems import Span

_NODE_TYPES = {kind.value: kind for kind in NodeType} | {"flex": NodeType.LEX}


class Located(Protocol):
    """Where a class starts."""

    @property
    def file(self) -> str: ...

    @property
    def line(self) -> int: ...


class Builder:
    def __init__(self, record: FamilyRecord, classes: Mapping[str, Located]) -> None:
        self._entries = record["entries"]
        self._owners: list[str] = [origin[0] for origin in record["origins"]]
        self.spans: list[Span] = []
        for owner, line, column, end_line, end_column in record["origins"]:
            file, first = classes[owner].file, classes[owner].line
            self.spans.append(Span(file, first + line, column, first + end_line, end_column))
        self._features: list[Feature] = []
        for name, value, origin in record["features"]:  # Each comes after its parts.
            span, owner = self.spans[origin], self._owners[origin]
            built = self._value(value)
            if name == FRAME_TYPE and isinstance(built, Atoms) and value[3:]:
                elsewhere = {
                    kind: Feature(name, Atoms((kind,)), self.spans[at], origin=self._owners[at])
                    for kind, at in value[3:]
                }
                feature = JoinedTypes(name, built, span, origin=owner, elsewhere=elsewhere)
                self._features.append(feature)
            else:
                self._features.append(Feature(name, built, span, origin=owner))

    def entries(self, family: str, copies: int, preference: tuple[str, ...] | None) -> list[Entry]:
        numbered = enumerate(self._entries * copies)
        entries = [self.entry(f"{family}_{n}", family, written) for n, written in numbered]
        for entry in entries:
            entry.preference = preference
        return entries

    def entry(self, name: str, family: str, written: Sequence[Any]) -> Entry:
        root, interface, formulas, trace, arguments, (frames, relations), _ = written
        return Entry(
            name,
            family,
            self._node(root) if root else None,
            self.structure(interface),
            tuple(self._formula(*formula) for formula in formulas),
            tuple(trace),
            tuple(map(self._node, arguments)),
            FrameSemantics(
                tuple(map(self.structure, frames)),
                tuple(Relation(name, tuple(map(self._value, terms))) for name, terms in relations),
            ),
        )

    def structure(self, written: Any) -> Structure:
        value = self._value(written)
        if isinstance(value, Structure):
            return value
        return Structure((), value.name if isinstance(value, Variable) else None)

    def _value(self, written: Any) -> Value:
        if isinstance(written, str):
            return Atoms((written,))
        if isinstance(written, int):
            return Variable(f"V{written}")
        kind, label, parts = written[:3]
        if kind == CHOICE:
            return Atoms(tuple(parts), label and f"V{label}")
        features = self._features
        return Structure(tuple([features[number] for number in parts]), label and f"V{label}")

    def _node(self, written: Sequence[Any]) -> Node:
        mark, name, variable, origin, features, children = written
        return Node(
            _NODE_TYPES.get(mark, NodeType.STD),
            name or f"{GENERATED_NAME_PREFIX}{variable or ''}",
            self.structure(features),
            tuple([self._node(child) for child in children]),
            self.spans[origin],
            origin=self._owners[origin],
            variable=variable,
            mark=None if mark in _NODE_TYPES else mark,
        )

    def _formula(self, kind: str, negated: bool, operands: Sequence[Any]) -> Formula:
        first, *rest = map(self._value, operands)
        if kind == LITERAL:
            return Literal(first, rest[0], tuple(rest[1:]), negated)
        return Dominance(first, rest[0]) if kind == DOMINANCE else first

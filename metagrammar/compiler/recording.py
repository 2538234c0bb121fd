"""Writes the models of a family down as its record."""

from collections.abc import Sequence
from typing import Any

from metagrammar.compiler.machine import Machine
from metagrammar.compiler.records import FamilyRecord
from metagrammar.solver.frames import Frames, is_frame, type_variable
from metagrammar.solver.models import Model
from metagrammar.solver.terms import (
    ATOM,
    AVM,
    CHOICE,
    STRING_MARK,
    Origin,
    Term,
    arcs_of,
    atom_at,
    node_name,
    resolve,
)
from parser_core import limits
from parser_core.features.values import FRAME_TYPE
from parser_core.problems import LimitError


class Recorder:
    _frames: Frames
    """Those of the entry in hand."""

    def __init__(self, *, typed: bool = False) -> None:
        """With `typed`, the property `tree` is kept as a feature, which XML can hold."""
        self._typed = typed
        self._deepest = limits.current().nesting
        self._origins: dict[Origin, int] = {}
        self._features: dict[tuple[str, Any, Origin], int] = {}
        self._disjuncts: dict[Origin, None] = {}
        self._uncoloured: dict[tuple[str, int], None] = {}
        self.entries: list[Sequence[Any]] = []
        self._labels: dict[Term, int] = {}
        self._structures: set[Term] = set()
        self._shared: set[Term] = set()

    def record(self, limit: Sequence[Any] | None = None) -> FamilyRecord:
        features = [(name, value, self.origin(origin)) for name, value, origin in self._features]
        disjuncts = [self.origin(origin) for origin in self._disjuncts]
        return FamilyRecord(
            origins=[(owner, *place) for owner, place in self._origins],
            features=list(features),
            entries=self.entries,
            disjuncts=disjuncts,
            uncoloured=list(self._uncoloured),
            limit=limit,
        )

    def mention(self, node: Term) -> tuple[str, int]:
        return node_name(node), self.origin(node.origin)

    def add_uncoloured(self, node: Term) -> None:
        self._uncoloured[self.mention(node)] = None

    def add_entry(self, machine: Machine, nodes: Sequence[Term], model: Model | None) -> None:
        self._disjuncts.update(dict.fromkeys(machine.taken))
        self._frames = machine.frames
        self._shared = {resolve(frame) for frame, _ in machine.frames.all}
        entry = self._entry(machine, nodes, model)
        # Few entries share a structure, and that shows only once it has been written.
        self.entries.append(self._entry(machine, nodes, model) if self._shared else entry)

    def _entry(self, machine: Machine, nodes: Sequence[Term], model: Model | None) -> Sequence[Any]:
        self._labels, self._structures = {}, set()
        frames = (  # First, so that they are spelt out here, and have only a label in the tree.
            [self._value(frame) for frame in machine.frames.outermost()],
            [(name, list(map(self._argument, terms))) for name, terms in machine.frame_relations],
        )
        root = self._node(model.root, nodes, model) if model else None
        arguments = [self._node(each, nodes, model) for each in model.arguments] if model else []
        interface = self._value(machine.interface)
        formulas = [
            (kind, negated, [self._operand(term) for term in terms])
            for kind, negated, terms in machine.formulas
        ]
        clauses = [
            (kind, "", -1, self._value(f)) for kind, f in machine.fields.items() if arcs_of(f)
        ]
        for kind, node, origin, term in machine.clauses:
            clauses.append((kind, node, self.origin(origin), self._value(term)))
        return root, interface, formulas, machine.trace[::-1], arguments, frames, clauses

    def origin(self, origin: Origin) -> int:
        return self._origins.setdefault(origin, len(self._origins))

    def _node(self, number: int, nodes: Sequence[Term], model: Model) -> Sequence[Any]:
        node, properties = nodes[number], arcs_of(model.properties[number])
        mark, name = atom_at(properties, "mark"), atom_at(properties, "name")
        # A lexicon knows a node by its name, so that is where it should lead.
        origin = name.origin if name else node.origin
        features = model.features[number]
        if self._typed and "tree" in properties:
            features = Term(AVM, {**arcs_of(features), "tree": properties["tree"]}, node.origin)
        return (
            mark and mark.value.removeprefix(STRING_MARK),
            name and name.value.removeprefix(STRING_MARK),
            node.value.variable,
            self.origin(origin),
            self._value(features),
            [self._node(child, nodes, model) for child in model.children[number]],
        )

    def _label(self, term: Term) -> int:
        return self._labels.setdefault(term, len(self._labels) + 1)

    def _operand(self, term: Term) -> Any:
        """Other tools want atoms and variables, so what is spelt elsewhere is here by its label."""
        term = resolve(term)
        if term in self._structures or (term.kind == AVM and is_frame(term)):
            self._shared.add(term)
        elif term.kind == AVM or term not in self._labels:
            return self._value(term)
        return self._label(term)

    def _argument(self, term: Term) -> Any:
        """Of a relation, which names a frame by its label."""
        return self._operand(term) if is_frame(term) else self._value(term)

    def _types(self, frame: Term) -> tuple[str, Any, Origin]:
        types, variable = self._frames.closure(frame).types, type_variable(frame)
        label = variable and self._label(variable)
        main, written = self._frames.origin(frame), self._frames.written(frame)
        others = [(each.name, self.origin(each.origin)) for each in written if each.origin != main]
        value = label if label and not types else (CHOICE, label, tuple(sorted(types)), *others)
        return FRAME_TYPE, value, main

    def _value(self, term: Term, depth: int = 0) -> Any:
        while term.ref is not None:
            term = term.ref
        if term.kind == ATOM:
            return term.value.removeprefix(STRING_MARK)
        if term.kind == CHOICE:
            members = () if term in self._labels else term.value
            spelt = sorted({member.removeprefix(STRING_MARK) for member in members})
            return CHOICE, self._label(term), tuple(spelt)
        if term.kind != AVM:
            return self._label(term)
        if term in self._structures:
            self._shared.add(term)
            return AVM, self._label(term), ()
        if depth > self._deepest:
            raise LimitError(limits.too_deep("a value"))
        self._structures.add(term)
        label = self._label(term) if term in self._shared else None
        table, numbers = self._features, []
        for name, (value, origin) in sorted(term.value.items()):
            if name == FRAME_TYPE:
                numbers.append(table.setdefault(self._types(term), len(table)))
                continue
            while value.ref is not None:
                value = value.ref
            # A constant is shown where it is written, even if it came through a variable.
            if value.kind == ATOM or (value.kind == CHOICE and value not in self._labels):
                origin = value.origin
            written = self._value(value, depth + 1)
            numbers.append(table.setdefault((name, written, origin), len(table)))
        return AVM, label, tuple(numbers)

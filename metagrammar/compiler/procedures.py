"""Turns each class, when it is first entered, into code for the machine."""

from collections.abc import Sequence
from typing import assert_never

from metagrammar.compiler.entries import DOMINANCE, LITERAL, LONE
from metagrammar.compiler.expressions import Builder, Expressions, Steps, equation
from metagrammar.compiler.machine import (
    Action,
    Branch,
    Containment,
    Enter,
    Exports,
    Frame,
    Machine,
    Procedure,
    Unusable,
)
from metagrammar.language import signature
from metagrammar.language import statements as syntax
from metagrammar.language.program import Class, Program
from metagrammar.language.statements import Attribute, Avm, Expression, Name, Place
from metagrammar.solver.description import Statement
from metagrammar.solver.terms import AVM, NODE, NodeParts, Origin, Term


class ProgramProcedures:
    def __init__(self, program: Program) -> None:
        self._program = program
        self.hierarchy = signature.hierarchy(program.frame_types, program.frame_constraints)
        self._procedures: dict[str, Procedure | None] = {}
        self._mutexes: dict[str, list[str]] = {}
        for mutex in program.mutexes:
            for member in mutex.members:
                self._mutexes.setdefault(member, []).append(mutex.name)

    def get(self, name: str) -> Procedure | None:
        if name not in self._procedures:
            found = self._program.classes.get(name)
            usable = found and not found.broken
            self._procedures[name] = (
                _Translator(found, self._program).procedure() if found and usable else None
            )
        return self._procedures[name]

    def mutexes(self, name: str) -> Sequence[str]:
        return self._mutexes.get(name, ())


def _variable_name(value: Expression | None) -> str | None:
    name = value.name if isinstance(value, syntax.Dot) else value
    return name.text if isinstance(name, Name) else None


def _anonymous(node: syntax.NodeStatement) -> str:
    """What messages call a node without a variable."""
    attributes = node.features.attributes if isinstance(node.features, Avm) else ()
    cat = next((each.value for each in attributes if each.name.text == "cat"), None)
    return f"node[cat={cat.text}]" if isinstance(cat, Name) and not cat.sigil else "node"


class _Translator:
    def __init__(self, owner: Class, program: Program) -> None:
        self._class = owner
        self._values = Expressions(owner, program.abbreviations)
        self._origin = self._values.origin

    def procedure(self) -> Procedure:
        written, scope, slots = self._class.syntax, self._class.scope, self._values.slots
        steps: Steps = []
        for each, inherited in zip(written.imports, scope.inherited, strict=True):
            shared = [(theirs, slots[ours]) for theirs, ours in inherited.items()]
            steps.append(self._enter(each.call, shared, steps))
        if written.body:
            self._statement(written.body, "", steps)
        parameters = [slots[name.text] for name in written.parameters]
        exports = {outer: slots[inner] for outer, inner in scope.exports.items()}
        return Procedure(steps, slots, self._values.size, parameters, exports)

    def _statement(self, statement: syntax.Statement, dimension: str, steps: Steps) -> None:
        values, place = self._values, statement.place
        match statement:
            case syntax.Conjunction(parts):
                for part in parts:
                    self._statement(part, dimension, steps)
            case syntax.Disjunction(options):
                steps.append(Branch([self._option(option, dimension) for option in options]))
            case syntax.Dimension(name, body):
                self._statement(body, name, steps)
            case syntax.Equation(left, right):
                build = values.builder(left, place, steps)
                steps.append(equation(build, values.imposer(right, place, steps)))
            case syntax.Call():
                steps.append(self._enter(statement, [], steps))
            case syntax.Interface(value):
                impose = values.imposer(value, place, steps)
                steps.append(lambda machine, frame: impose(machine.store, frame, machine.interface))
            case syntax.NodeStatement():
                self._node(statement, steps)
            case syntax.Relation(left, operator, right, negated):
                ends = values.builder(left, place, steps), values.builder(right, place, steps)
                names = self._label(left), self._label(right)
                steps.append(_relation("!" * negated + operator, ends, self._origin(place), names))
            case syntax.Predication() | syntax.ScopeConstraint():
                steps.append(self._formula(statement, steps))
            case syntax.Field():
                self._field(statement, dimension, steps)
            case syntax.LemmaFilter(attribute):
                self._clause("filter", "", place, [attribute], steps)
            case syntax.LemmaEquation(node, attribute):
                self._clause("equation", node.text, node.place, [attribute], steps)
            case syntax.LemmaCoanchor(node, word, cat):
                parts_ = [_attribute("word", word, place), _attribute("cat", cat, place)]
                self._clause("coanchor", node.text, node.place, parts_, steps)
            case syntax.Frame():
                values.typed(statement, steps)
            case syntax.FrameRelation():
                steps.append(self._frame_relation(statement, steps))
            case _:
                assert_never(statement)

    def _label(self, value: Expression) -> str:
        name = _variable_name(value)
        if name and (isinstance(value, syntax.Dot) or name in self._values.slots):
            return f"?{name}"
        return value.text if isinstance(value, Name | syntax.Constant) else "[…]"

    def _option(self, option: syntax.Statement, dimension: str) -> tuple[Origin, Steps]:
        steps: Steps = []
        self._statement(option, dimension, steps)
        return self._origin(option.place), steps

    def _enter(self, call: syntax.Call, shared: list[tuple[str, int]], steps: Steps) -> Enter:
        values, origin = self._values, self._origin(call.place)
        arguments = [values.builder(each, each.place, steps) for each in call.arguments]
        result = values.builder(call.result, call.place, steps) if call.result else None
        sources: list[int | None] = []  # Known when the class is first entered.
        repeats: list[tuple[int, int]] = []

        def link(machine: Machine, frame: Frame, callee: Procedure) -> Frame | None:
            if len(arguments) != len(callee.parameters):
                machine.failure = Unusable(call.name.text, origin)
                return None
            exports, unify = callee.exports, machine.store.unify
            if len(sources) != callee.size:
                sources[:], repeats[:] = _inheritance(callee, shared)
            own = [Term() if source is None else frame[source] for source in sources]
            for first, second in repeats:
                if not unify(frame[first], frame[second]):
                    return None
            for slot, build in zip(callee.parameters, arguments, strict=True):
                if not unify(own[slot], build(frame)):
                    return None
            if result:
                arcs = {name: (own[slot], origin) for name, slot in exports.items()}
                if not unify(result(frame), Exports(AVM, arcs, origin)):
                    return None
            return own

        return Enter(call.name.text, link, origin)

    def _node(self, node: syntax.NodeStatement, steps: Steps) -> tuple[Builder, str]:
        values, place, origin = self._values, node.place, self._origin(node.place)
        if node.variable:
            variable = values.builder(node.variable, place, steps)
        else:
            slot = values.temporary()
            variable = lambda frame: frame[slot]  # noqa: E731
        name = self._label(node.variable) if node.variable else _anonymous(node)
        spelt = _variable_name(node.variable)
        properties = values.imposer(node.properties, place, steps) if node.properties else None
        features = values.imposer(node.features, place, steps) if node.features else None

        def act(machine: Machine, frame: Frame) -> bool:
            term, store = variable(frame), machine.store
            while term.ref is not None:
                term = term.ref
            if term.kind != NODE:
                parts = NodeParts(Term(AVM, {}, origin), Term(AVM, {}, origin), spelt)
                new = Term(NODE, parts, origin)
                if not store.unify(new, term):
                    return False
                machine.nodes.append(term := new)
            return (not properties or properties(store, frame, term.value[0])) and (
                not features or features(store, frame, term.value[1])
            )

        steps.append(act)
        sister = None
        for child in node.children:
            build, label = own = self._node(child.node, steps)
            where = self._origin(child.node.place)
            steps.append(_relation(child.dominance, (variable, build), where, (name, label)))
            if sister and child.precedence:
                names = sister[1], label
                steps.append(_relation(child.precedence, (sister[0], build), where, names))
            sister = own
        return variable, name

    def _formula(
        self, formula: syntax.Predication | syntax.ScopeConstraint, steps: Steps
    ) -> Action:
        terms: Sequence[Expression | None]
        if isinstance(formula, syntax.ScopeConstraint):
            kind, negated, terms = DOMINANCE, False, (formula.left, formula.right)
        elif formula.arguments is None and not formula.label and not formula.negated:
            kind, negated, terms = LONE, False, (formula.predicate,)
        else:
            kind, negated = LITERAL, formula.negated
            terms = (formula.label, formula.predicate, *(formula.arguments or ()))
        builders = [term and self._values.builder(term, formula.place, steps) for term in terms]

        def act(machine: Machine, frame: Frame) -> bool:
            built = [build(frame) if build else Term() for build in builders]
            machine.formulas.append((kind, negated, built))
            return True

        return act

    def _frame_relation(self, relation: syntax.FrameRelation, steps: Steps) -> Action:
        name, origin = relation.name.text, self._origin(relation.place)
        builders = [self._values.builder(each, each.place, steps) for each in relation.arguments]
        text = f" {name} ".join(map(self._label, relation.arguments))

        def act(machine: Machine, frame: Frame) -> bool:
            terms = [build(frame) for build in builders]
            if name == ">*":
                machine.containments.append(Containment(terms[0], terms[1], origin, text))
            else:
                machine.frame_relations.append((name, terms))
            return True

        return act

    def _field(self, field: syntax.Field, dimension: str, steps: Steps) -> None:
        fields = Avm((Attribute(field.name, field.value, field.place),), field.place)
        impose = self._values.imposer(fields, field.place, steps)
        steps.append(lambda machine, frame: impose(machine.store, frame, machine.fields[dimension]))
        if field.arguments:
            self._clause("sem", "", field.place, field.arguments.attributes, steps)

    def _clause(
        self, kind: str, node: str, place: Place, attributes: Sequence[Attribute], steps: Steps
    ) -> None:
        build = self._values.builder(Avm(tuple(attributes), place), place, steps)
        origin = self._origin(place)

        def act(machine: Machine, frame: Frame) -> bool:
            machine.clauses.append((kind, node, origin, build(frame)))
            return True

        steps.append(act)


def _inheritance(
    callee: Procedure, shared: Sequence[tuple[str, int]]
) -> tuple[list[int | None], list[tuple[int, int]]]:
    """For each slot of an imported class, that of its heir; and the heir's slots that are one."""
    sources: list[int | None] = [None] * callee.size
    repeats = []
    for name, slot in shared:
        if (first := sources[callee.exports[name]]) is None:
            sources[callee.exports[name]] = slot
        else:
            repeats.append((first, slot))
    return sources, repeats


def _attribute(name: str, value: Expression, place: Place) -> Attribute:
    return Attribute(Name(name, place), value, place)


def _relation(
    operator: str, ends: tuple[Builder, Builder], origin: Origin, names: tuple[str, str]
) -> Action:
    left, right = ends

    def act(machine: Machine, frame: Frame) -> bool:
        machine.relations.append(Statement(operator, left(frame), right(frame), origin, names))
        return True

    return act

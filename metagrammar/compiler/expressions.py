"""Turns the expressions of a class into functions that build or impose their values."""

from collections.abc import Callable, Mapping

from metagrammar.compiler.machine import Action, Branch, Enter, Exports, Frame, Machine, NotExported
from metagrammar.language import statements
from metagrammar.language.program import Class
from metagrammar.language.reading.tokens import between
from metagrammar.language.statements import (
    AtomicDisjunction,
    Attribute,
    Avm,
    Constant,
    Dot,
    Expression,
    Name,
    Place,
    ValueChoice,
)
from metagrammar.solver.terms import (
    ATOM,
    AVM,
    CHOICE,
    STRING_MARK,
    Origin,
    Store,
    Term,
    resolve,
)

Builder = Callable[[Frame], Term]
Imposer = Callable[[Store, Frame, Term], bool]
"""Unifies a value into a term, without building what the term has already."""

_Part = tuple[str, Builder | None, Imposer | None, Origin]
Steps = list[Action | Branch | Enter]


class Expressions:
    """Dots, value choices and repeated attributes need steps of their own, which go to `steps`."""

    def __init__(self, owner: Class, abbreviations: Mapping[str, tuple[str, str]]) -> None:
        self._owner = owner.name
        self._abbreviations = abbreviations
        self.slots = {name: slot for slot, name in enumerate(owner.scope.variables)}
        self.size = len(self.slots)

    def origin(self, place: Place) -> Origin:
        return Origin(self._owner, place)

    def temporary(self) -> int:
        self.size += 1
        return self.size - 1

    def builder(self, value: Expression, place: Place, steps: Steps) -> Builder:
        """`place` is what to show as the origin of a constant."""
        origin = self.origin(place)
        if isinstance(value, Name) and value.text in self.slots:
            return _variable(self.slots[value.text])
        if isinstance(value, Name | Constant):
            atom = Term(ATOM, _text(value), origin)
            return lambda _: atom
        if isinstance(value, AtomicDisjunction):
            members = frozenset(map(_text, value.members))
            return lambda _: Term(CHOICE, members, origin)
        if isinstance(value, Avm):
            return self._structure(value, origin, steps)
        slot = self.temporary()
        if isinstance(value, Dot):
            steps.append(self._dot(value, slot, steps))
        else:
            steps.append(self._choice(value, slot))
        return _variable(slot)

    def imposer(self, value: Expression, place: Place, steps: Steps) -> Imposer:
        if not isinstance(value, Avm):
            build = self.builder(value, place, steps)
            return lambda store, frame, term: store.unify(term, build(frame))
        origin = self.origin(place)
        parts: list[_Part] = []
        for name, each, where in map(self._spelt_out, value.attributes):
            if isinstance(each, Avm):
                parts.append((name, None, self.imposer(each, where, steps), self.origin(where)))
            else:
                parts.append((name, self.builder(each, where, steps), None, self.origin(where)))
        return _structure_imposer(parts, origin)

    def typed(self, written: statements.Frame, steps: Steps) -> Builder:
        """A frame of `<frame>`."""
        place, names = written.place, written.types
        origin = self.origin(between(names[0].place, names[-1].place) if names else place)
        types = [self.builder(name, origin.place, steps) for name in names]
        variable = written.variable
        own = self.builder(variable, place, steps) if variable else _variable(self.temporary())

        def act(machine: Machine, frame: Frame) -> bool:
            new = machine.frames.new([build(frame) for build in types], origin)
            return machine.store.unify(own(frame), new)

        steps.append(act)
        parts: list[_Part] = []
        for name, value in written.attributes:
            where = between(name.place, value.place)
            if isinstance(value, statements.Frame):
                build = self.typed(value, steps)
            else:
                build = self.builder(value, where, steps)
            parts.append((name.text, build, None, self.origin(where)))
        steps.append(equation(own, _structure_imposer(parts, origin)))
        return own

    def _spelt_out(self, attribute: Attribute) -> tuple[str, Expression, Place]:
        name, place = attribute.name.text, attribute.place
        if attribute.value is not None:
            return name, attribute.value, place
        name, constant = self._abbreviations.get(name, (name, "+"))
        return name, Constant(constant, "bool", place), place

    def _structure(self, value: Avm, origin: Origin, steps: Steps) -> Builder:
        slot, impose = self.temporary(), self.imposer(value, origin.place, steps)
        steps.append(lambda machine, frame: impose(machine.store, frame, frame[slot]))
        return _variable(slot)

    def _dot(self, dot: Dot, slot: int, steps: Steps) -> Action:
        """The exports of a call are an AVM too, so there is one kind of dot."""
        base, origin = self.builder(dot.base, dot.place, steps), self.origin(dot.place)
        impose = _structure_imposer([(dot.name.text, _variable(slot), None, origin)], origin)

        def act(machine: Machine, frame: Frame) -> bool:
            term = resolve(base(frame))
            if isinstance(term, Exports) and dot.name.text not in term.value:
                machine.failure = NotExported(dot.name.text, origin)
                return False
            return impose(machine.store, frame, term)

        return act

    def _choice(self, choice: ValueChoice, slot: int) -> Branch:
        options = []
        for option in choice.options:
            steps: Steps = []
            steps.append(equation(_variable(slot), self.imposer(option, option.place, steps)))
            options.append((self.origin(option.place), steps))
        return Branch(options)


def equation(left: Builder, impose: Imposer) -> Action:
    def act(machine: Machine, frame: Frame) -> bool:
        return impose(machine.store, frame, left(frame))

    return act


def _variable(slot: int) -> Builder:
    return lambda frame: frame[slot]


def _text(value: Name | Constant) -> str:
    is_string = isinstance(value, Constant) and value.kind == "string"
    return STRING_MARK + value.text if is_string else value.text


def _structure_imposer(parts: list[_Part], origin: Origin) -> Imposer:
    def impose(store: Store, frame: Frame, term: Term) -> bool:
        while term.ref is not None:
            term = term.ref
        if term.kind != AVM:
            empty = Term(AVM, {}, origin)
            if not store.unify(term, empty):
                return False
            term = empty
        for name, build, inner, where in parts:
            while term.ref is not None:  # A structure may contain itself.
                term = term.ref
            arcs = term.value
            arc = arcs.get(name)
            if arc is None:
                arcs[name] = arc = (build(frame) if build else Term(AVM, {}, where), where)
                store.added.append((arcs, name))
            elif build and not store.unify(arc[0], build(frame)):
                return store.failed_at(name)
            if inner and not inner(store, frame, arc[0]):
                return store.failed_at(name)
        return True

    return impose

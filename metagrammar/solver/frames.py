"""Makes the frames of a description meet the type constraints.

A frame is an AVM whose `FRAME_TYPE` is an AVM too, with one attribute for each type that it was
given and each type variable. So unifying takes the union, and knows nothing of the constraints.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from metagrammar.solver.terms import (
    ATOM,
    AVM,
    STRING_MARK,
    VARIABLE,
    Arcs,
    ImposedType,
    Mismatch,
    Origin,
    Store,
    Term,
    arcs_of,
    resolve,
)
from parser_core import limits
from parser_core.features.values import FRAME_TYPE
from parser_core.frames.hierarchy import FALSE, Closure, Condition, Constraint, Hierarchy, Path
from parser_core.problems import LimitError

MAX_FRAMES = 5_000

_VARIABLE_MARK = "?"


class Given(NamedTuple):
    """A type of a frame. If a constraint gave it, the origin is that of the frame that met it."""

    name: str
    origin: Origin
    constraint: Constraint | None


class TypeClash(NamedTuple):
    constraint: Constraint
    types: Sequence[Given]
    """Those that the constraint cannot do without."""
    frame: Term


class ConstraintMismatch(NamedTuple):
    constraint: Constraint
    mismatch: Mismatch


class NoType(NamedTuple):
    """A type variable stands for something else."""

    value: Term
    origin: Origin


FrameFailure = TypeClash | ConstraintMismatch | NoType


class _InconsistentError(Exception):
    def __init__(self, failure: FrameFailure) -> None:
        self.failure = failure


_Makers = frozenset[Constraint]
"""The constraints that made a frame, and the frames above it. None made one that is written."""


class Frames:
    def __init__(self, hierarchy: Hierarchy, store: Store) -> None:
        self._hierarchy = hierarchy
        self._store = store
        self.all: list[tuple[Term, _Makers]] = []

    def new(self, types: Sequence[Term], origin: Origin, makers: _Makers = frozenset()) -> Term:
        """Each of the types is a constant, or will be bound to one, or stays a variable."""
        table = {
            f"{_VARIABLE_MARK}{len(self.all)}.{n}": (term, origin) for n, term in enumerate(types)
        }
        frame = Term(AVM, {FRAME_TYPE: (Term(AVM, table, origin), origin)}, origin)
        self.all.append((frame, makers))
        return frame

    def closure(self, frame: Term) -> Closure:
        names = (name for name in _table(frame) if name[0] != _VARIABLE_MARK)
        return self._hierarchy.close(frozenset(names))

    def origin(self, frame: Term) -> Origin:
        """Where its most telling type is written."""

        def weight(given: Given) -> tuple[bool, int]:
            return not given.constraint, len(self._hierarchy.close(frozenset([given.name])).types)

        given = max(_given(frame), key=weight, default=None)
        return given.origin if given else arcs_of(frame)[FRAME_TYPE][1]

    def written(self, frame: Term) -> list[Given]:
        """The types that no constraint gave it."""
        return [given for given in _given(frame) if not given.constraint]

    def outermost(self) -> list[Term]:
        """Those that lie in no other; of a cycle that lies in no other, the first."""
        roots: list[Term] = []
        seen: set[Term] = set()
        for frame, _ in self.all:
            if (frame := resolve(frame)) not in seen:
                inside = set(values_below(frame))
                roots = [*(root for root in roots if root not in inside), frame]
                seen |= inside
        return roots

    @contextmanager
    def trial(self) -> Iterator[None]:
        """What is bound or made within is undone, unless it is left by an exception."""
        mark, count = self._store.mark(), len(self.all)
        yield
        self._store.undo(mark)
        del self.all[count:]

    def settle(self) -> FrameFailure | None:
        """Apply the constraints until nothing changes. The caller undoes what was bound."""
        before = None
        try:
            while before != (before := self._store.mark()):
                makers: dict[Term, _Makers] = {}
                for frame, own in sorted(self.all, key=lambda each: len(each[1])):
                    makers.setdefault(resolve(frame), own)
                self._read_types(list(makers))
                for frame, own in makers.items():
                    self._constrain(frame, own)
        except _InconsistentError as error:
            return error.failure
        return None

    def _read_types(self, frames: Sequence[Term]) -> None:
        """Frames with one unbound type variable have one type."""
        bearers: dict[Term, Term] = {}
        for frame in frames:
            types = arcs_of(frame)[FRAME_TYPE][0]
            for name, (term, origin) in list(arcs_of(types).items()):
                term = resolve(term)
                if name[0] != _VARIABLE_MARK:
                    continue
                if term.kind == ATOM:
                    self._give(frame, term.value.removeprefix(STRING_MARK), term.origin)
                elif term.kind == VARIABLE:
                    self._store.unify(bearers.setdefault(term, types), types)
                    self._store.unify(type_variable(frame) or term, term)
                else:
                    raise _InconsistentError(NoType(term, origin))

    def _give(self, frame: Term, name: str, origin: Origin, by: Constraint | None = None) -> None:
        if name and name[0] != _VARIABLE_MARK and name not in (table := _table(frame)):
            atom = Term(ATOM, name, origin)
            if by:
                atom = ImposedType(ATOM, name, origin)
                atom.constraint = by
            table[name] = atom, origin
            self._store.added.append((table, name))

    def _constrain(self, frame: Term, makers: _Makers) -> None:
        closure = self.closure(frame)
        if closure.violated:
            raise self._clash(frame, closure.violated)
        grows = None
        for constraint in closure.constraints:
            for condition in constraint.consequent if self._meets(frame, constraint) else ():
                if condition.type == FALSE:
                    raise self._clash(frame, constraint)
                if self._holds(frame, condition):
                    continue
                # One that would be made again below itself gets no new attributes, so this ends.
                if grows is None:
                    grows = not any(self._meets(frame, each) for each in makers)
                paths = condition.path, condition.other or ()
                if grows or all(_follow(frame, path) for path in paths):
                    self._impose(frame, condition, constraint, makers)

    def _meets(self, frame: Term, constraint: Constraint) -> bool:
        return all(self._holds(frame, condition) for condition in constraint.antecedent)

    def _holds(self, frame: Term, condition: Condition) -> bool:
        value = _follow(frame, condition.path)
        if value is None:
            return False
        if condition.other is not None:
            other = _follow(frame, condition.other)
            return other is value or (
                other is not None
                and value.kind == other.kind == ATOM
                and value.value == other.value
            )
        if condition.type:
            return is_frame(value) and condition.type in self.closure(value).types
        return value.kind != VARIABLE  # As in XMG-2, `path : +` waits for a value.

    def _impose(self, frame: Term, condition: Condition, by: Constraint, makers: _Makers) -> None:
        if len(makers) > limits.current().nesting:
            raise LimitError(limits.too_deep("a frame that its constraints make"))
        origin = self.origin(frame)

        def unify(first: Term, second: Term, path: Path) -> None:
            if not self._store.unify(first, second):
                assert self._store.mismatch
                self._store.mismatch.path.extend(reversed(path))
                raise _InconsistentError(ConstraintMismatch(by, self._store.mismatch))

        def as_frame(term: Term, path: Path) -> Term:
            if not is_frame(term):
                if len(self.all) >= MAX_FRAMES:
                    raise LimitError(f"its constraints make more than {MAX_FRAMES:,} frames")
                unify(term, self.new((), origin, makers | {by}), path)
            return term

        def reach(path: Path) -> Term:
            term = frame
            for depth, name in enumerate(path):
                arcs = arcs_of(as_frame(term, path[:depth]))
                if name not in arcs:
                    arcs[name] = Term(), origin
                    self._store.added.append((arcs, name))
                term = arcs[name][0]
            return term

        value = reach(condition.path)
        if condition.other is not None:
            unify(value, reach(condition.other), condition.path)
        elif condition.type:
            self._give(as_frame(value, condition.path), condition.type, origin, by)

    def _clash(self, frame: Term, constraint: Constraint) -> _InconsistentError:
        needed = {each.type for each in constraint.antecedent if each.type and not each.path}
        kept = _given(frame)
        for given in kept[::-1]:
            rest = [each for each in kept if each is not given]
            if needed <= self._hierarchy.close(frozenset(each.name for each in rest)).types:
                kept = rest
        return _InconsistentError(TypeClash(constraint, kept, resolve(frame)))


def is_frame(term: Term) -> bool:
    return FRAME_TYPE in arcs_of(term)


def type_variable(frame: Term) -> Term | None:
    terms = (resolve(term) for term, _ in _table(frame).values())
    return next((term for term in terms if term.kind == VARIABLE), None)


def values_below(top: Term) -> Iterator[Term]:
    """The term and its values at any depth, each once."""
    stack, seen = [top], set()
    while stack:
        if (term := resolve(stack.pop())) not in seen:
            seen.add(term)
            yield term
            arcs = sorted(arcs_of(term).items(), reverse=True)
            stack += [value for name, (value, _) in arcs if name != FRAME_TYPE]


def _table(frame: Term) -> Arcs:
    return arcs_of(arcs_of(frame)[FRAME_TYPE][0])


def _given(frame: Term) -> list[Given]:
    return [
        Given(name, origin, term.constraint if isinstance(term, ImposedType) else None)
        for name, (term, origin) in _table(frame).items()
        if name[0] != _VARIABLE_MARK
    ]


def _follow(term: Term, path: Path) -> Term | None:
    for name in path:
        arc = arcs_of(term).get(name)
        if arc is None:
            return None
        term = arc[0]
    return resolve(term)

"""Runs a class: depth first, left to right, to each of its descriptions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from metagrammar.solver.description import Statement
from metagrammar.solver.frames import FrameFailure, Frames, values_below
from metagrammar.solver.terms import AVM, Origin, Store, Term
from parser_core import limits
from parser_core.frames.hierarchy import Hierarchy
from parser_core.problems import LimitError

MAX_PATHS = 100_000
MAX_TRACE = 5_000

Frame = list[Term]
"""The variables of one use of a class."""

Action = Callable[["Machine", Frame], bool]


class Branch(NamedTuple):
    options: Sequence[tuple[Origin, "Code"]]


class Enter(NamedTuple):
    """An import or a call. `link` makes the frame of the class, or fails."""

    name: str
    link: Callable[["Machine", Frame, "Procedure"], Frame | None]
    origin: Origin


Code = Sequence[Action | Branch | Enter]


class Procedure(NamedTuple):
    code: Code
    slots: Mapping[str, int]
    size: int
    parameters: Sequence[int]
    exports: Mapping[str, int]


class Procedures(Protocol):
    hierarchy: Hierarchy

    def get(self, name: str) -> Procedure | None:
        """None if the class is unknown or broken."""

    def mutexes(self, name: str) -> Sequence[str]: ...


class Exclusion(NamedTuple):
    mutex: str
    first: str
    second: str


class Unusable(NamedTuple):
    """A class that is unknown or broken, or got the wrong number of arguments."""

    name: str
    origin: Origin


class NotExported(NamedTuple):
    name: str
    origin: Origin


class Containment(NamedTuple):
    """`?A >* ?B`. As a failure: no value is left that `inner` unifies with."""

    outer: Term
    inner: Term
    origin: Origin
    text: str


class Exports(Term):
    """The result of a call: an AVM to which a dot adds nothing."""

    __slots__ = ()


_Goals = tuple[Code, int, Frame, Any] | None


class Machine:
    """Its lists hold the description so far."""

    def __init__(self, procedures: Procedures) -> None:
        self._procedures = procedures
        self.store = Store()
        self.interface = Term(AVM, {})
        self.fields = {"lemma": Term(AVM, {}), "morpho": Term(AVM, {})}
        self.nodes: list[Term] = []
        self.relations: list[Statement] = []
        self.formulas: list[tuple[Any, ...]] = []
        self.clauses: list[tuple[str, str, Origin, Term]] = []
        self.frames = Frames(procedures.hierarchy, self.store)
        self.frame_relations: list[tuple[str, list[Term]]] = []
        self.containments: list[Containment] = []
        self.trace: list[str] = []
        self.taken: list[Origin] = []
        """The disjuncts."""
        self.failure: Exclusion | Unusable | NotExported | Containment | FrameFailure | None = None
        """Why a path failed, if it is not the store's mismatch."""
        self._lists: tuple[list[Any], ...] = (
            self.nodes,
            self.relations,
            self.formulas,
            self.clauses,
            self.frames.all,
            self.frame_relations,
            self.containments,
            self.trace,
            self.taken,
        )
        self._claims: dict[str, str] = {}

    def paths(self, name: str, origin: Origin) -> Iterator[bool]:
        """For each way through the choices, whether it succeeds. The state is that of its end."""
        for count, succeeded in enumerate(self._paths(name, origin)):
            if count == (most := limits.current().raised(MAX_PATHS, "trees_per_family")):
                advice = limits.advice("trees_per_family")
                raise LimitError(f"it has more than {most:,} combinations of disjuncts{advice}")
            yield succeeded

    def _paths(self, name: str, origin: Origin) -> Iterator[bool]:
        store, lists = self.store, self._lists
        self.interface.origin = origin
        goals: _Goals = ([Enter(name, lambda _, __, own: new_frame(own), origin)], 0, [], None)
        pending: list[tuple[Any, ...]] = []
        while True:
            self.failure = None
            succeeded = self._run(goals, pending)
            if succeeded and (self.frames.all or self.containments):
                yield from self._settled()
            else:
                yield succeeded
            if not pending:
                return
            disjunct, goals, mark, lengths = pending.pop()
            store.undo(mark)
            for each, length in zip(lists, lengths, strict=True):
                del each[length:]
            self.taken.append(disjunct)

    def _settled(self) -> Iterator[bool]:
        """Containments wait for the end of a path, when all that is written of frames is known."""
        trials: list[Iterator[bool]] = []
        fits = True
        while True:
            if fits:
                self.failure = self.frames.settle()
            if self.failure or len(trials) == len(self.containments):
                yield not self.failure
            else:
                trials.append(self._contained(self.containments[len(trials)]))
            while trials:
                if (outcome := next(trials[-1], None)) is not None:
                    fits = outcome
                    break
                trials.pop()
            else:
                return

    def _contained(self, containment: Containment) -> Iterator[bool]:
        """True while each value that fits is bound; or False, once, if none does."""
        fits = False
        for value in list(values_below(containment.outer)):
            with self.frames.trial():
                if self.store.unify(value, containment.inner):
                    fits = True
                    yield True
        if not fits:
            self.failure = containment
            yield False

    def _run(self, goals: _Goals, pending: list[tuple[Any, ...]]) -> bool:
        while goals:
            code, start, frame, goals = goals
            for index in range(start, len(code)):
                step = code[index]
                if isinstance(step, Enter):
                    entered = self._enter(step, frame)
                    if entered is None:
                        return False
                    goals = (entered[0], 0, entered[1], (code, index + 1, frame, goals))
                    break
                if isinstance(step, Branch):
                    rest = (code, index + 1, frame, goals)
                    state = self.store.mark(), [len(each) for each in self._lists]
                    for disjunct, option in step.options[:0:-1]:
                        pending.append((disjunct, (option, 0, frame, rest), *state))
                    self.taken.append(step.options[0][0])
                    goals = (step.options[0][1], 0, frame, rest)
                    break
                if not step(self, frame):
                    return False
        return True

    def _enter(self, step: Enter, frame: Frame) -> tuple[Code, Frame] | None:
        name = step.name
        procedure = self._procedures.get(name)
        if procedure is None:
            self.failure = Unusable(name, step.origin)
            return None
        self.trace.append(name)
        if len(self.trace) > MAX_TRACE:
            raise LimitError(f"a description uses classes more than {MAX_TRACE:,} times")
        for mutex in self._procedures.mutexes(name):
            if mutex not in self._claims:
                self._claims[mutex] = name
                self.store.added.append((self._claims, mutex))
            elif self._claims[mutex] != name:
                self.failure = Exclusion(mutex, self._claims[mutex], name)
                return None
        own = step.link(self, frame, procedure)
        return None if own is None else (procedure.code, own)


def new_frame(procedure: Procedure) -> Frame:
    return [Term() for _ in range(procedure.size)]

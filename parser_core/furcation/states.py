"""Feature states that also gather semantic features, and test restrictions on them.

They also keep one order of the trees that stack at a node: first those to its right, then those to
its left. So a derived tree has one derivation.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from parser_core.frames.hierarchy import Hierarchy
from parser_core.furcation.senses import Joint, Senses, Values
from parser_core.tag.predicates import Rule
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.states import Outcome, State, States
from parser_core.tag.template import Op

_Pairs = frozenset[tuple[str, str]]
"""Semantic features with their values."""
_Tests = tuple[tuple[int, str], ...]
"""The variable and the feature of each restriction."""


class _Demand(NamedTuple):
    """What a furcated tree needs of its target: one of the values, for all the features."""

    features: frozenset[str]
    values: Values
    seen: _Pairs = frozenset()


class _Stop(NamedTuple):
    merges: bool = True
    tests: _Tests = ()


class _Unit(NamedTuple):
    """The meaning of a tree so far; with no stops left, what it brings to its host."""

    pairs: _Pairs = frozenset()
    demands: frozenset[_Demand] = frozenset()
    unmet: int = 0
    branch: str | None = None
    stops: tuple[_Stop, ...] = ()
    values: tuple[Values, ...] = ()
    """What each variable may still be. Once it is empty, that has been counted as unmet."""
    has_left: bool = False
    """Whether the node of the next stop has got a branch to its left."""


class SensedState(State):
    __slots__ = ("plain", "unit")

    def __init__(self, plain: State, unit: _Unit) -> None:
        super().__init__(plain.packed, plain.ledger)
        self.plain = plain
        self.unit = unit


class FurcationStates(States):
    """Derivations may leave `most_unmet` restrictions unmet. Without `senses`, none is tested."""

    def __init__(
        self, hierarchy: Hierarchy, senses: Senses | None, *, tolerant: bool, most_unmet: float = 0
    ) -> None:
        super().__init__(hierarchy, tolerant=tolerant)
        self._senses = senses
        self._most_unmet = most_unmet
        self._sensed: dict[tuple[State, _Unit], SensedState] = {}
        self._sensed_starts: dict[ElementaryTree, Outcome | None] = {}

    def __len__(self) -> int:
        return super().__len__() + len(self._sensed)

    def start(self, tree: ElementaryTree) -> Outcome | None:
        if tree not in self._sensed_starts:
            self._sensed_starts[tree] = self.with_sense(tree, super().start(tree))
        return self._sensed_starts[tree]

    def with_sense(self, tree: ElementaryTree, start: Outcome | None) -> Outcome | None:
        if start is None:
            return None
        sites = [n for op, n in tree.shape.template.stops if op in (Op.ADJOIN, Op.SUBSTITUTE)]
        unit = _Unit(branch=tree.schema.branch, stops=(_Stop(),) * len(sites))
        if self._senses is not None:
            sense = self._senses[tree]
            unit = unit._replace(
                pairs=frozenset((each.feature, each.value) for each in sense.traits),
                unmet=sense.values.count(frozenset()),
                stops=tuple(_stop(sense.joints.get(site, Joint())) for site in sites),
                values=sense.values,
            )
        return self._joined(start, _arrived(unit))

    def advance(self, state: State, step: State | Rule) -> Outcome | None:
        if step not in state.transitions:
            assert isinstance(state, SensedState)
            filler = step.unit if isinstance(step, SensedState) else None
            unit, outcome = _advanced(state.unit, filler), None
            if unit:
                plain = step.plain if isinstance(step, SensedState) else step
                outcome = self._joined(super().advance(state.plain, plain), unit)
            state.transitions[step] = outcome
        return state.transitions[step]

    def share(self, state: State, step: State) -> Outcome | None:
        return self.advance(state, step)

    def stack(self, state: State, step: State) -> Outcome | None:
        if (key := (Rule.STACK, step)) not in state.transitions:
            assert isinstance(state, SensedState)
            assert isinstance(step, SensedState)
            unit = _attached(state.unit, step.unit)
            plain = super().stack(state.plain, step.plain)
            state.transitions[key] = self._joined(plain, unit) if unit else None
        return state.transitions[key]

    def _joined(self, plain: Outcome | None, unit: _Unit) -> Outcome | None:
        if plain is None or unit.unmet > self._most_unmet:
            return None
        key = plain[0], unit
        if key not in self._sensed:
            self._sensed[key] = SensedState(*key)
        return self._sensed[key], plain[1]


def _stop(joint: Joint) -> _Stop:
    return _Stop(joint.relation is None, tuple((r.variable, r.feature) for r in joint.restrictions))


def _advanced(unit: _Unit, filler: _Unit | None) -> _Unit | None:
    """Past the next stop."""
    if filler:
        if (joined := _attached(unit, filler)) is None:
            return None
        unit = joined
    unit = unit._replace(stops=unit.stops[1:], has_left=False)
    if unit.stops:
        return _arrived(unit)
    return unit if unit.branch else _Unit(unit.pairs, unmet=unit.unmet + len(unit.demands))


def _attached(unit: _Unit, filler: _Unit) -> _Unit | None:
    if unit.has_left and filler.branch == "right":
        return None
    merges, tests = unit.stops[0]
    unit = _tested(unit, tests, filler.pairs)._replace(has_left=filler.branch == "left")
    return _merged(unit, filler if merges else _Unit(unmet=filler.unmet))


def _arrived(unit: _Unit) -> _Unit:
    """At its root an auxiliary tree is complete: what furcates there is its target's."""
    if not unit.branch or len(unit.stops) > 1:
        return unit
    merges, tests = unit.stops[0]
    return _Unit(
        unit.pairs if merges else frozenset(),
        _demands(tests, unit.values),
        unit.unmet + len(unit.demands),
        unit.branch,
        (_Stop(),),
        has_left=unit.branch == "left",
    )


def _tested(unit: _Unit, tests: _Tests, pairs: _Pairs) -> _Unit:
    values, unmet = list(unit.values), unit.unmet
    for variable, feature in tests:
        had = frozenset(value for name, value in pairs if name == feature)
        before = values[variable]
        values[variable] = had if before is None else before & had
        unmet += values[variable] == frozenset() != before
    return unit._replace(values=tuple(values), unmet=unmet)


def _demands(tests: _Tests, values: tuple[Values, ...]) -> frozenset[_Demand]:
    return frozenset(
        _Demand(frozenset(name for own, name in tests if own == variable), values[variable])
        for variable, _ in tests
        if values[variable] != frozenset()
    )


def _merged(unit: _Unit, other: _Unit) -> _Unit:
    """Each meets the demands of the other, so no tree meets its own."""
    return unit._replace(
        pairs=unit.pairs | other.pairs,
        demands=frozenset((*_left(unit.demands, other.pairs), *_left(other.demands, unit.pairs))),
        unmet=unit.unmet + other.unmet,
    )


def _left(demands: Iterable[_Demand], pairs: _Pairs) -> Iterator[_Demand]:
    for features, values, seen in demands:
        known = seen | {(f, v) for f, v in pairs if f in features and (not values or v in values)}
        if not any(all((name, value) in known for name in features) for _, value in known):
            yield _Demand(features, values, known)

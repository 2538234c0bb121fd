"""Guards over the values of a neutral class, and their simplification."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from metagrammar.smg import syntax
from metagrammar.smg.description import Description, Member, feature_of, steps_of
from metagrammar.smg.reasons import NoTreeError, Stage, of_clash
from metagrammar.smg.steering import STEERING
from metagrammar.smg.store import Arc, Cell, ClashError, Site, Store
from metagrammar.smg.syntax import Name, spelt
from parser_core import limits
from parser_core.features.graph import meet
from parser_core.problems import LimitError, Problem

HALVES = ("top", "bot")


@dataclass(slots=True, eq=False)
class Equality:
    left: Cell
    right: Cell
    feature: str
    site: Site
    text: str


@dataclass(slots=True, eq=False)
class Junction:
    is_choice: bool
    parts: list["Test"]


Test = Equality | Junction


def equalities_of(tests: Iterable[Test]) -> Iterator[Equality]:
    for test in tests:
        yield from (test,) if isinstance(test, Equality) else equalities_of(test.parts)


class _Side(NamedTuple):
    """A value, or a path as far as it can be followed."""

    cell: Cell
    rest: list[str]
    text: str


def _text(term: syntax.Term) -> str:
    if isinstance(term, syntax.Choice):
        return "~" * term.negated + "|".join(m.text for m in term.members if isinstance(m, Name))
    return "[…]" if isinstance(term, syntax.Avm) else f"${term.name.text}"


class Guards:
    """A guard holds only sometimes, so its paths may not make a structure of a variable."""

    def __init__(self, description: Description, problems: list[Problem]) -> None:
        self._description, self._problems = description, problems
        self._store: Store = description.store
        self.literals: set[Cell] = set()
        """The values that the guards themselves write."""
        self.added: set[Cell] = set()
        """The values of features that only guards mention."""

    def test(self, formula: syntax.Formula, member: Member) -> Test:
        if isinstance(formula, syntax.Junction):
            parts = [self.test(part, member) for part in formula.parts]
            return Junction(formula.operator == "|", parts)
        left, right, site = formula.left, formula.right, Site(formula.span, member.name)
        if not isinstance(left, syntax.Path):
            left, right = right, left
        if isinstance(left, syntax.Path) and isinstance(right, syntax.Avm) and right.pairs:
            equations = (
                syntax.Equation(
                    replace(left, steps=(*left.steps, pair.name)), pair.value, pair.span
                )
                for pair in right.pairs
            )
            return Junction(False, [self.test(each, member) for each in equations])
        first, second = (self._side(side, member, site) for side in (left, right))

        def equality(side: _Side, other: Cell, text: str) -> Equality:
            if len(side.rest) > limits.current().nesting:
                raise LimitError(limits.too_deep("a path in a guard"))
            for step in reversed(side.rest):
                self.literals.add(other := Cell(site, {step: Arc(other, site)}))
                text = f"[{step}: {text}]"
            feature = side.text.rpartition(".")[2] if side.rest else feature_of(formula)
            return Equality(side.cell, other, feature, site, f"{side.text} = {text}")

        if first.rest and second.rest:
            between = Cell(site)
            return Junction(False, [equality(side, between, "$_") for side in (first, second)])
        if second.rest:
            first, second = second, first
        return equality(first, second.cell, second.text)

    def _side(self, side: syntax.Path | syntax.Term, member: Member, site: Site) -> _Side:
        if not isinstance(side, syntax.Path):
            try:
                cell = self._description.value(side, member, site)
            except ClashError as clash:
                raise NoTreeError(of_clash(clash, Stage.GUARDS)) from None
            if isinstance(side, syntax.Choice):
                self.literals.add(cell)
            return _Side(cell, [], _text(side))
        name = spelt(member.namespace + side.name.key) if side.name else ""
        start = {"desc": "desc", "variable": f"${name}"}.get(side.start, f"{side.start}({name})")
        cell, steps = self._description.start(side, member), steps_of(side)
        is_node = side.start in ("node", "father")
        if is_node and not steps:
            for half in HALVES:
                self._add(cell, half, site)
        elif is_node and steps[0] in STEERING:
            arc = cell.arcs.get(steps[0])
            if arc is None or not isinstance(arc.cell.find().content, str):
                message = f"a guard cannot set '{steps[0]}', so this has no effect on the node"
                self._problems.append(Problem("unsupported", "warning", message, site.span))
        for number, step in enumerate(steps):
            if step not in cell.arcs:
                content = cell.find().content
                structures = HALVES if is_node else ("ht",) if side.start == "desc" else ()
                is_structure = isinstance(content, dict) or (
                    content is None and number == 1 and steps[0] in structures
                )
                if not is_structure or self._would_hide(cell, step):
                    return _Side(cell, steps[number:], ".".join([start, *steps[:number]]))
                self._add(cell, step, site)
            cell = cell.arcs[step].cell
        return _Side(cell, [], ".".join([start, *steps]))

    def _add(self, cell: Cell, name: str, site: Site) -> None:
        if name not in cell.arcs:
            self.added.add(self._store.step(cell, name, site, name))

    def _would_hide(self, cell: Cell, name: str) -> bool:
        """What stands beside top and bot goes only to a half that lacks the feature."""
        return any(
            name in (arcs := vertex.features.arcs)
            and any(half in arcs and arcs[half].cell.find() is cell.find() for half in HALVES)
            for vertex in self._description.vertices.values()
        )

    def simplified(self, tests: list[Test]) -> list[Test]:
        """All are to hold. Leaves out what is sure to; raises `NoTreeError` if they cannot."""
        kept = [each for test in tests for each in self._simplified(test)]
        equalities = [each for each in kept if isinstance(each, Equality)]
        mark = self._store.mark()
        try:
            self.impose(equalities)
        finally:
            self._store.undo(mark)
        return kept

    def impose(self, equalities: list[Equality]) -> None:
        for each in equalities:
            try:
                self._store.unify(each.left, each.right, each.feature)
            except ClashError as clash:
                raise NoTreeError(of_clash(clash, Stage.GUARDS, "a guard fails, as ")) from None

    def _simplified(self, test: Test) -> Iterator[Test]:
        if isinstance(test, Equality):
            if not self._is_sure(test.left, test.right):
                yield test
        elif not test.is_choice:
            for part in test.parts:
                yield from self._simplified(part)
        else:
            ways, failure = [], None
            for part in test.parts:
                try:
                    ways.append(self.simplified([part]))
                except NoTreeError as error:
                    failure = failure or error
            if failure and not ways:
                raise failure
            if len(ways) == 1:
                yield from ways[0]
            elif all(ways):
                yield Junction(True, [Junction(False, w) if w[1:] else w[0] for w in ways])

    def _is_sure(self, cell: Cell, other: Cell) -> bool:
        cell, other = cell.find(), other.find()
        ours, theirs = cell.content, other.content
        if cell is other or (isinstance(ours, str) and ours == theirs):
            return True
        if other not in self.literals:
            return False
        if isinstance(ours, dict) and isinstance(theirs, dict):
            return all(
                name in ours and self._is_sure(ours[name].cell, arc.cell)
                for name, arc in theirs.items()
            )
        if isinstance(ours, dict | None) or isinstance(theirs, dict | None):
            return False
        return meet(ours, theirs) == ours

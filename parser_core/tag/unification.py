"""Unification on the packed forest: from the chart's forest to that of the derivations.

A node of the new forest is a chart item with the feature state before and after it. Derivations
whose visible features are equal up to renaming stay packed, so nothing is ever listed.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import cast

from parser_core import limits
from parser_core.factorised.edits import Edit
from parser_core.forest import Edge, ForestNode, components
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError
from parser_core.rcg.chart import Item
from parser_core.tag.predicates import Rule
from parser_core.tag.states import NO_ARGUMENTS, Outcome, State, States
from parser_core.tag.tuples import TOO_MANY_WAYS, Claims, Demand

MAX_ROUNDS = 100
MAX_CYCLE_STATES = 500
MAX_SETTLEMENTS = 2_000_000
MAX_SURPLUS = 3
_POLLED_EVERY = 5_000
_STAGE = 150


Endings = dict[Outcome, ForestNode]

_OPEN_ROOT = ForestNode([(Rule.OPEN, ())])


class _TooDeepError(Exception):
    """With the item and the state at which a walk stopped."""


class Unifier:
    """Keeps the derivations with at most `max_clashes`.

    With a `beam`, only that many states go on from each item, those with the fewest clashes.
    Edges are labelled with an elementary tree, the `Arc` of a word, a `Rule`, `Edit` or `Claims`.
    """

    def __init__(
        self,
        states: States,
        lattice: Lattice,
        branching: Container[int],
        demand: Demand,
        max_clashes: float = 0,
        beam: int | None = None,
        stacks: Container[int] = (),
    ) -> None:
        self._stacks = stacks
        self._states = states
        self._lattice = lattice
        self._branching = branching
        self._demand = demand
        self.settlements_left = MAX_SETTLEMENTS
        self._max_clashes = max_clashes
        self._beam = beam
        self._until_poll = _POLLED_EVERY
        self._finished: dict[ForestNode, Endings] = {}
        self._walks: dict[ForestNode, dict[State, Endings]] = {}
        self._adjunctions: dict[Rule, Callable[[State, State], Outcome | None]] = {
            Rule.ADJOIN: states.advance,
            Rule.STACK: states.stack,
            Rule.SHARE: states.share,
        }

    def endings(self, goal: Item) -> Endings:
        """The derivations of an item of a branching predicate, by their final state."""
        return self.endings_of_all([goal])[0]

    def endings_of_all(self, goals: Sequence[Item]) -> list[Endings]:
        root = ForestNode([(None, tuple(goals))])
        for nodes, cyclic in components(root):
            if nodes[0] is root:
                break
            items = [
                item
                for item in cast(list[Item], nodes)
                if item.predicate in self._branching and item not in self._finished
            ]
            if cyclic and items:
                self._finish_cycle(items, nodes)
            elif items:
                self._finished[items[0]] = self._pruned(self._derive(items[0]))
        return [self._finished[goal] for goal in goals]

    def _finish_cycle(self, items: list[Item], nodes: list[ForestNode]) -> None:
        """Go round until no state is new. Only trees that cover no token lead here."""
        known: dict[Item, Endings] = {item: {} for item in items}
        self._finished.update({item: {} for item in items})
        for _ in range(MAX_ROUNDS):
            before = sum(map(len, known.values()))
            for node in nodes:
                self._walks.pop(node, None)
            found = {item: self._derive(item) for item in items}
            for item, endings in found.items():
                # The nodes stay the same objects, which is what closes the cycle.
                for outcome, node in endings.items():
                    known[item].setdefault(outcome, node).edges = node.edges
                self._finished[item] = self._pruned(dict(known[item]))
            if sum(map(len, known.values())) == before:
                return
            if any(len(endings) > MAX_CYCLE_STATES for endings in known.values()):
                break
        raise LimitError("trees that cover no word keep making new feature structures")

    def _derive(self, item: Item) -> Endings:
        endings: Endings = {}
        rest = (_OPEN_ROOT,) if item.predicate in self._stacks else ()
        for clause, (root,) in item.edges:
            for tree in clause.label:
                start = self._states.start(tree)
                if start and start[1] <= self._max_clashes:
                    for outcome, node in self._walk_in_stages(root, start[0]).items():
                        if outcome[0].ledger is NO_ARGUMENTS:
                            self._add(endings, outcome, start[1], (tree, (node, *rest)))
                            continue
                        clashes = start[1] + outcome[1]
                        for claims, settled in self._settlements(item, outcome[0], clashes):
                            claimed = ForestNode([(claims, (node,))])
                            self._add(endings, settled, clashes, (tree, (claimed,)))
        return endings

    def _settlements(
        self, item: Item, state: State, clashes: int
    ) -> Iterator[tuple[Claims, Outcome]]:
        """An argument that no word can claim any more is a fault to come."""
        for claims, outcome in self._states.settle(state):
            self.settlements_left -= 1
            if self.settlements_left < 0:
                raise LimitError(TOO_MANY_WAYS)
            surplus = self._demand.surplus(outcome[0].ledger.passing, item.bounds)
            if surplus <= min(MAX_SURPLUS, self._max_clashes - clashes - outcome[1]):
                yield claims, outcome

    def _pruned(self, endings: Endings) -> Endings:
        """Of two ways to one state, that with more clashes is never part of the best."""
        if not self._max_clashes:
            return endings
        best: dict[State, Outcome] = {}
        for outcome in sorted(endings, key=lambda outcome: outcome[1]):
            best.setdefault(outcome[0], outcome)
        return {outcome: endings[outcome] for outcome in list(best.values())[: self._beam]}

    def _walk_in_stages(self, item: ForestNode, state: State) -> Endings:
        """A star or a stack goes as deep as the sentence is long. So the lowest part is walked
        first, and is then known to the walk that starts again above it."""
        pending = [(item, state)]
        while pending:
            try:
                endings = self._walk(*pending[-1], _STAGE)
                pending.pop()
            except _TooDeepError as stop:
                pending.append(stop.args)
        return endings

    def _walk(self, item: ForestNode, state: State, room: int) -> Endings:
        """Carry a state through a part of a tree, going at most `room` parts down."""
        walks = self._walks.setdefault(item, {})
        if state in walks:
            return walks[state]
        if not (room := room - 1):
            raise _TooDeepError(item, state)
        endings: Endings = {}
        add, advance = self._add, self._states.advance
        for clause, parts in item.edges:
            rule = clause.label
            if rule is Rule.CONCATENATE:
                for (middle, clashes), built in self._walk(parts[0], state, room).items():
                    for outcome, sister in self._walk(parts[1], middle, room).items():
                        add(endings, outcome, clashes, (rule, (built, sister)))
            elif rule is Rule.NO_ADJUNCTION:
                for (middle, clashes), below in self._walk(parts[0], state, room).items():
                    add(endings, advance(middle, rule), clashes, (rule, (below,)))
            elif rule is Rule.ADJOIN or rule is Rule.STACK or rule is Rule.SHARE:
                adjoin = self._adjunctions[rule]
                if self._finished[parts[1]]:
                    for (middle, clashes), below in self._walk(parts[0], state, room).items():
                        for filler, total, tree in self._fillers(parts[1], clashes):
                            add(endings, adjoin(middle, filler), total, (rule, (below, tree)))
            elif rule is Rule.SUBSTITUTE:
                for filler, total, tree in self._fillers(parts[0], 0):
                    add(endings, advance(state, filler), total, (rule, (tree,)))
            elif rule is Rule.MISSING_TREE:
                add(endings, advance(state, rule), 0, (rule, ()))
            elif isinstance(rule, Edit):
                self._edit(endings, rule, parts, state, room)
            else:
                bounds = cast(Item, item).bounds
                label = self._lattice.arc(bounds[0], bounds[1], clause.word) if bounds else rule
                add(endings, (state, 0), 0, (label, ()))
        walks[state] = endings = self._pruned(endings)
        return endings

    def _edit(
        self, endings: Endings, edit: Edit, parts: tuple[ForestNode, ...], state: State, room: int
    ) -> None:
        before: list[tuple[Outcome, tuple[ForestNode, ...]]] = [((state, 0), ())]
        if len(parts) == 2:
            before = [
                (outcome, (node,)) for outcome, node in self._walk(parts[0], state, room).items()
            ]
        for (middle, clashes), built in before:
            edited = self._states.edit(middle, edit)
            if not parts:
                self._add(endings, edited, clashes, (edit, ()))
            elif edited and clashes + edited[1] <= self._max_clashes:
                for outcome, node in self._walk(parts[-1], edited[0], room).items():
                    self._add(endings, outcome, clashes + edited[1], (edit, (*built, node)))

    def _fillers(self, item: ForestNode, clashes: int) -> Iterable[tuple[State, int, ForestNode]]:
        return [
            (state, clashes + own, node)
            for (state, own), node in self._finished[item].items()
            if clashes + own <= self._max_clashes
        ]

    def _add(self, endings: Endings, outcome: Outcome | None, clashes: int, edge: Edge) -> None:
        self._until_poll -= 1
        if not self._until_poll:
            self._until_poll = _POLLED_EVERY
            limits.poll()
        if outcome is None:
            return
        if clashes:
            outcome = outcome[0], outcome[1] + clashes
        if outcome in endings:
            endings[outcome].edges.append(edge)
        elif outcome[1] <= self._max_clashes:
            endings[outcome] = ForestNode([edge])


def joined(nodes: Iterable[ForestNode]) -> ForestNode | None:
    """One node with the derivations of all, if there are any."""
    edges = [edge for node in nodes for edge in node.edges]
    return ForestNode(edges) if edges else None

"""The plain trees that a factorised tree stands for: counted, and built one by one on demand."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import accumulate
from typing import Any

from parser_core.factoring import Assumption
from parser_core.factorised.edits import UNIFY, Action, Edit, dropping
from parser_core.factorised.parts import Choice, Part, Plain, Rounds, Row, Shuffle, Test
from parser_core.factorised.variants import Pieces, Placed, Round, plain_tree
from parser_core.features.graph import Scope
from parser_core.features.traced import TracedGraph, ValueReader
from parser_core.features.values import Structure
from parser_core.forest import ForestNode, Ranking
from parser_core.frames.hierarchy import Hierarchy
from parser_core.grammar import COANCHORS, Node, NodeType, TreeSchema
from parser_core.problems import LimitError
from parser_core.tag.anchoring import sides_of
from parser_core.tag.selection import ElementaryTree, shape_of
from parser_core.tag.states import State, States
from parser_core.tag.template import EMPTY_WORD, Template
from parser_core.walks import Descent, descend, fold

MAX_STEPS = 300_000

_NOTHING, _NODE, _TOKEN = range(3)
_Ends = dict[tuple[State, int], ForestNode]
"""The ways through a part, by the state that they end in, and the most that they leave."""


@dataclass(frozen=True, slots=True)
class Placing:
    """In the forest of the ways, the label that adds a node."""

    node: Node

    def __call__(self, below: Pieces) -> Pieces:
        return (Placed(self.node, below),)


class Unfolding:
    """Those whose guards can be met together, with at most `rounds` rounds of each star.

    A round has a word or a substitution node, as a plain tree could not demand an adjunction.
    Raises `LimitError` if guards depend on each other in too many ways.
    """

    def __init__(self, tree: ElementaryTree, rounds: int = 1) -> None:
        self._tree = tree
        self._rounds = rounds
        self._states = States(Hierarchy(), tolerant=False)
        self._known: dict[tuple[Part, State], _Ends] = {}
        self._steps = 0
        expression, start = tree.shape.template.expression, self._states.start(tree)
        assert expression is not None
        self.has_star = any(isinstance(part, Rounds) for part in expression.root.walk())
        ends = descend(self._walk(expression.root, start[0])).values() if start else ()
        edges = [edge for node in ends for edge in node.edges]
        self.forest = ForestNode(edges) if edges else None
        """Of the ways. A label builds one from those of its parts."""
        self._ranking = Ranking(self.forest) if self.forest else None
        self.count = int(self._ranking.count) if self._ranking else 0

    @classmethod
    def of_schema(cls, schema: TreeSchema, rounds: int = 1) -> "Unfolding":
        """Of one that is factorised, and has no defect."""
        return cls(ElementaryTree(shape_of(Template(schema, 0), None)), rounds)

    def way(self, rank: int) -> Pieces:
        if self._ranking is None:
            raise IndexError(rank)
        way: Pieces = self._ranking.tree(rank, lambda build, parts: build(*parts))
        return way

    def schema(self, rank: int) -> TreeSchema:
        """With what its guards say written into its nodes."""
        schema = self._tree.schema
        return _resolved(replace(plain_tree(schema, self.way(rank)), name=f"{schema.name}.{rank}"))

    def _after(self, state: State, edit: Edit) -> State | None:
        outcome = self._states.edit(state, edit)
        return outcome and outcome[0]

    def _add(
        self,
        ends: dict[Any, ForestNode],
        key: Hashable,
        build: Callable[..., Any],
        *parts: ForestNode,
    ) -> None:
        self._steps += 1
        if self._steps > MAX_STEPS:
            raise LimitError(f"unfolding the tree takes more than {MAX_STEPS:,} steps")
        ends.setdefault(key, ForestNode([])).edges.append((build, parts))

    def _walk(self, part: Part, state: State | None) -> Descent[_Ends]:
        if state is None:
            return {}
        if (part, state) not in self._known:
            ends = self._known[part, state] = {}
            match part:
                case Test(_, assumptions):
                    # Whether the halves of a node unify is no matter of unfolding.
                    if after := self._after(state, UNIFY if assumptions else dropping(2)):
                        self._add(ends, (after, _NOTHING), lambda: assumptions)
                case Plain(node, below):
                    for (middle, shows), inner in (yield self._walk(below or Row(), state)).items():
                        after = self._after(middle, dropping(part.own_width))
                        shows = max(shows, self._left_by(node))
                        self._add(ends, (after, shows), Placing(node), inner)
                case Choice(branches):
                    starts = accumulate((each.width for each in branches), initial=0)
                    for each, start in zip(branches, starts, strict=False):
                        edit = Edit(Action.SELECT, 0, start, each.width, part.width)
                        for key, inner in (
                            yield self._walk(each, self._after(state, edit))
                        ).items():
                            self._add(ends, key, _joined, inner)
                case Row():
                    ends.update((yield self._row(part, state)))
                case Rounds():
                    yield self._repeat(part, state, ends)
                case Shuffle():
                    yield self._shuffle(part, state, ends)
        return self._known[part, state]

    def _left_by(self, node: Node) -> int:
        is_word = node.type is NodeType.LEX and self._tree.shape.words[node] != {EMPTY_WORD}
        return _TOKEN if is_word or node.type in (NodeType.SUBST, *COANCHORS) else _NODE

    def _row(self, part: Row, state: State) -> Descent[_Ends]:
        ends: _Ends = {(state, _NOTHING): ForestNode([(_joined, ())])}
        for number, each in enumerate(part.parts):
            before, ends = ends, {}
            for (middle, shows), built in before.items():
                for (after, also), own in (yield self._walk(each, middle)).items():
                    pair = (built, own) if number < len(part.rightwards) else (own, built)
                    self._add(ends, (after, max(shows, also)), _joined, *pair)
        return ends

    def _repeat(self, part: Rounds, state: State, ends: _Ends) -> Descent[None]:
        reached = {state: ForestNode([(_joined, ())])}
        repeat = Edit(Action.REPEAT, width=part.body.width)
        for _ in range(self._rounds):
            before, reached = reached, {}
            for middle, built in before.items():
                walk = self._walk(part.body, self._after(middle, repeat))
                for (after, shows), own in (yield walk).items():
                    if shows == _TOKEN:
                        self._add(
                            reached, after, lambda a, b: (*a, Round(part.node, b)), built, own
                        )
            for middle, built in reached.items():
                self._add(ends, (self._after(middle, dropping(part.width)), _TOKEN), _joined, built)

    def _shuffle(self, part: Shuffle, state: State, ends: _Ends) -> Descent[None]:
        """The order matters to no guard. Of the free members, only the number matters to it."""
        bound = 0
        for member, later in enumerate(part.after):
            bound |= later | bool(later) << member
        reached = {(state, _NOTHING, 0, 0): ForestNode([(_joined, ())])}
        for member, each in enumerate(part.members):
            before, reached = reached, {}
            for (middle, most, placed, free), built in before.items():
                for (after, shows), own in (yield self._walk(each, middle)).items():
                    bit = bool(shows) << member & bound
                    key = after, max(most, shows), placed | bit, free + bool(shows and not bit)
                    self._add(reached, key, lambda members, own: (*members, own), built, own)

        @cache
        def orders(placed: int) -> ForestNode:
            firsts = [
                n for n in _bits(placed) if not any(part.after[m] >> n & 1 for m in _bits(placed))
            ]
            found = {0: ForestNode([] if placed else [(_joined, ())])}
            for first in firsts:
                self._add(found, 0, partial(_joined, (first,)), orders(placed ^ 1 << first))
            return found[0]

        for (after, most, placed, free), members in reached.items():
            sizes = range(placed.bit_count(), placed.bit_count() + free)
            places = [
                ForestNode([(partial(int, n), ()) for n in range(size + 1)]) for size in sizes
            ]
            self._add(ends, (after, most), _arranged, members, orders(placed), *places)


def _bits(number: int) -> Iterator[int]:
    return (n for n in range(number.bit_length()) if number >> n & 1)


def _joined(*parts: tuple[Any, ...]) -> tuple[Any, ...]:
    return sum(parts, ())


def _arranged(members: tuple[Pieces, ...], order: tuple[int, ...], *places: int) -> Pieces:
    """Each free member goes in so many places from the end."""
    row, others = list(order), [n for n in range(len(members)) if n not in order]
    gone = [n for n in others if all(isinstance(each, Assumption) for each in members[n])]
    for member, place in zip((n for n in others if n not in gone), places, strict=True):
        row.insert(len(row) - place, member)
    return _joined(*(members[n] for n in (*row, *gone)))


def _resolved(schema: TreeSchema) -> TreeSchema:
    if not schema.assumptions:
        return schema
    graph = TracedGraph(schema)
    scope: Scope = {}
    cells = {node: graph.add(node.features, scope) for node in schema.nodes}
    interface = graph.add(schema.interface, scope)
    for condition, _ in schema.assumptions:
        graph.unify(*sides_of(graph, condition, scope))
    reader = ValueReader(graph, [interface, *cells.values()])

    def read(cell: int) -> Structure:
        value = reader.value(cell)
        return value if isinstance(value, Structure) else Structure()

    features = {node: read(cell) for node, cell in cells.items()}
    root = fold(
        schema.root,
        lambda node: node.children,
        lambda node, children: replace(node, features=features[node], children=tuple(children)),
    )
    return replace(schema, root=root, interface=read(interface), assumptions=())

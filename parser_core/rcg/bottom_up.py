"""Parses a simple RCG on the indexed chart, and reads its own clauses back from the forest."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from parser_core.forest import ForestNode, Ranking
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError
from parser_core.rcg.binarising import Top, binarise, unary
from parser_core.rcg.chart import MAX_EDGES, Chart, Item
from parser_core.rcg.clauses import Clause
from parser_core.rcg.corners import Corners, approximation_of
from parser_core.rcg.rules import MAX_SHOWN_CLAUSES, InstanceTree, Predicate, Range, RangeNode, Rule
from parser_core.walks import fold

MAX_EDGES_FOR_PIECES = 300_000


class _Sized(NamedTuple):
    """A derivation that has no place in the sentence yet."""

    rule: Rule
    lengths: Sequence[int]
    children: Sequence["_Sized"]


class BottomUp:
    name = "indexed chart"

    def __init__(self, rules: Mapping[Predicate, Sequence[Rule]], axiom: str) -> None:
        self._rcg = rcg = binarise(rules)
        self._axiom = axiom
        # Only what covers no word can be exponentially larger than the grammar and the sentence.
        has_empty = any(not clause.body and clause.word is None for clause in rcg.clauses)
        self._most_shown = MAX_SHOWN_CLAUSES if has_empty else math.inf
        self._start = rcg.predicate(unary(axiom))
        self._unary = [rcg.predicate(unary(name)) for name, arity in rules if arity == 1]
        self._words = approximation_of(rcg)
        self._in_sentence = Corners(self._words, [self._start], whole=True)

    @cached_property
    def _in_piece(self) -> Corners:
        return Corners(self._words, self._unary, whole=False)

    def _chart(self, lattice: Lattice, corners: Corners, most: int | None = None) -> Chart:
        return Chart(self._rcg, lattice, corners.places(lattice), most)

    def forest(self, tokens: Sequence[str]) -> ForestNode | None:
        return self.lattice_forest(Lattice.of(tokens))

    def lattice_forest(self, lattice: Lattice) -> ForestNode | None:
        return self._chart(lattice, self._in_sentence).goal(self._start)

    def constituents(self, lattice: Lattice) -> dict[Range, ForestNode]:
        """For each stretch, the first predicate of one argument that holds of it."""
        chart = self._chart(lattice, self._in_piece)
        items = (item for predicate in reversed(self._unary) for item in chart.items(predicate))
        return {(item.bounds[0], item.bounds[1]): item for item in items if item.bounds}

    def pieces(self, tokens: Sequence[str]) -> Iterator[tuple[Range, Rule]]:
        with suppress(LimitError):
            chart = self._chart(Lattice.of(tokens), self._in_piece, MAX_EDGES_FOR_PIECES)
            for item in (item for predicate in self._unary for item in chart.items(predicate)):
                if item.bounds:
                    yield (item.bounds[0], item.bounds[1]), item.edges[0][0].label.rule

    def tree(self, ranking: Ranking, rank: int, start: int = 0) -> InstanceTree:
        def build(clause: Clause, parts: list[list[_Sized]]) -> list[_Sized]:
            below = [each for part in parts for each in part]
            if (top := clause.label) is None:
                return below
            children = [below[top.joined.index(number)] for number in range(len(below))]
            lengths = _lengths(top.rule, _body_lengths(top.rule, children))
            return [_Sized(top.rule, lengths, children)]

        (root,) = ranking.tree(rank, build, self._most_shown, _is_empty_call)
        trees: list[InstanceTree] = []
        queue: list[tuple[_Sized, Sequence[Range], list[InstanceTree]]]
        queue = [(root, [(start, start + root.lengths[0])], trees)]
        for sized, ranges, siblings in queue:  # It grows.
            instance = sized.rule.placed(ranges, _body_lengths(sized.rule, sized.children))
            children: list[InstanceTree] = []
            siblings.append(InstanceTree(instance, children))
            placed = zip(sized.children, instance.body_ranges, strict=False)
            queue += [(child, own, children) for child, own in placed]
        return trees[0]

    def instances(self, root: ForestNode, length: int) -> RangeNode:
        """Without helpers, with each predicate in one order, and with empty ranges in place."""
        top = RangeNode(self._axiom, ((0, length),))
        nodes = {(top.predicate, top.ranges): top}
        lengths: dict[ForestNode, Sequence[int]] = {}
        queue, edges = [(top, root)], 0
        for node, item in queue:  # It grows.
            for rule, body in _unfolded(item):
                sizes = [_item_lengths(part, lengths) for part in body]
                instance, parts = rule.placed(node.ranges, sizes), []
                for (name, _), own, part in zip(rule.body, instance.body_ranges, body, strict=True):
                    if (name, own) not in nodes:
                        nodes[name, own] = RangeNode(name, own)
                        queue.append((nodes[name, own], part))
                    parts.append(nodes[name, own])
                node.edges.append((instance, tuple(parts)))
                if (edges := edges + 1) > MAX_EDGES:
                    raise LimitError(f"the forest has more than {MAX_EDGES:,} instantiated clauses")
        return top


def words_of(root: InstanceTree) -> list[str]:
    """What a derivation by simple clauses spells."""
    words, trees = {}, [root]
    for instance, children in trees:  # It grows.
        assert instance.rule.shape is not None
        for word, (point, offset) in instance.rule.shape.terminals:
            words[instance.points[point] + offset] = word
        trees += children
    return [words[position] for position in sorted(words)]


def _is_empty_call(item: ForestNode) -> bool:
    return isinstance(item, Item) and not item.bounds and item.edges[0][0].label is not None


def _body_lengths(rule: Rule, children: Sequence[_Sized]) -> list[Sequence[int]]:
    """A clause that was cut short has no children, and covers nothing."""
    return [child.lengths for child in children] or [[0] * arity for _, arity in rule.body]


def _lengths(rule: Rule, below: Sequence[Sequence[int]]) -> list[int]:
    known = rule.by_variable(below)
    return [sum(known.get(s, 1) for s in argument) for argument in rule.production.head.arguments]


def _unfolded(item: ForestNode) -> Iterator[tuple[Rule, list[ForestNode]]]:
    """Each way to derive the item by a whole rule, with the items of its body."""
    for clause, children in item.edges:
        top: Top = clause.label
        stack: list[tuple[tuple[ForestNode, ...], tuple[ForestNode, ...]]] = [(children, ())]
        while stack:
            pending, body = stack.pop()
            if not pending:
                yield top.rule, [body[top.joined.index(number)] for number in range(len(body))]
            elif (last := pending[-1]).edges[0][0].label is None:
                stack += [(pending[:-1] + parts, body) for _, parts in reversed(last.edges)]
            else:
                stack.append((pending[:-1], (last, *body)))


def _item_lengths(item: ForestNode, known: dict[ForestNode, Sequence[int]]) -> Sequence[int]:
    """An item does not say which arguments are empty. Its first edges do, and have no cycle."""

    def parts(each: ForestNode) -> list[ForestNode]:
        return [] if each in known else next(_unfolded(each))[1]

    def combine(each: ForestNode, below: list[Sequence[int]]) -> Sequence[int]:
        if each not in known:
            known[each] = _lengths(each.edges[0][0].label.rule, below)
        return known[each]

    return known[item] if item in known else fold(item, parts, combine)

"""Finds the plain trees of a factorised tree that have a recorded shape, whatever their guards."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from parser_core.factorised.parts import Choice, Part, Plain, Rounds, Row, Shuffle, Test
from parser_core.factorised.variants import Pieces, Placed, Round
from parser_core.features.graph import Graph
from parser_core.grammar import NodeType
from parser_core.tag.selection import ElementaryTree
from treewright.formalisms.tree_names import MARKS, tree_name

MAX_VARIANTS = 16
MAX_CLASHES = 3
MAX_STEPS = 100_000

_TOKEN = re.compile(r'[()]|(?:"[^"]*"|[^\s()])+')


class _Written(NamedTuple):
    label: str
    children: list["_Written"]


class _Way(NamedTuple):
    pieces: Pieces
    at: int
    """How many of the written sisters it has taken."""
    graph: Graph


def variants_named(tree: ElementaryTree, name: str) -> list[ElementaryTree]:
    """Those on which the fewest guards fail with the tree's entries alone."""
    start = tree_name(tree).rpartition(" (")[0] + " "
    expression = tree.shape.template.expression
    if expression is None or not name.startswith(start):
        return []
    written, graph = _read(name.removeprefix(start)), tree.graph()
    for spare in range(MAX_CLASHES + 1):
        matcher = _Matcher(tree, graph.clashes + spare)
        ways = matcher.ways(expression.root, written, _Way((), 0, graph))
        whole = (tree.variant(way.pieces) for way in ways if way.at == len(written))
        if found := list(islice(whole, MAX_VARIANTS)):
            return found
    return []


def _read(shape: str) -> list[_Written]:
    stack: list[list[_Written]] = [[]]
    previous = ""
    for token in _TOKEN.findall(shape):
        if token == ")":
            del stack[max(1, len(stack) - 1) :]
        elif token != "(":
            stack[-1].append(node := _Written(token, []))
            stack += [node.children] * (previous == "(")
        previous = token
    return stack[0]


class _Matcher:
    def __init__(self, tree: ElementaryTree, most_clashes: int) -> None:
        self._shape = tree.shape
        self._most_clashes = most_clashes
        self._steps = 0

    def ways(self, part: Part, row: Sequence[_Written], way: _Way) -> Iterator[_Way]:
        """Those that go on from `way` through the part."""
        self._steps += 1
        if self._steps > MAX_STEPS:
            return
        match part:
            case Test(cells, assumptions):
                graph = way.graph.copy()
                graph.unify(*cells)
                if graph.clashes <= self._most_clashes:
                    yield _Way((*way.pieces, *assumptions), way.at, graph)
            case Plain():
                yield from self._plain(part, row, way)
            case Choice(branches):
                for branch in branches:
                    yield from self.ways(branch, row, way)
            case Row(rightwards, leftwards):
                yield from self._all([*leftwards[::-1], *rightwards], row, way)
            case Shuffle(members):
                yield from self._shuffle(part, tuple(range(len(members))), row, way)
            case Rounds(body, node):
                for inner in self.ways(body, row, way._replace(pieces=())):
                    if inner.at > way.at:
                        graph = way.graph.copy()  # What a round binds may be its own.
                        graph.clashes = inner.graph.clashes
                        done = _Way((*way.pieces, Round(node, inner.pieces)), inner.at, graph)
                        yield done
                        yield from self.ways(part, row, done)

    def _all(self, parts: Sequence[Part], row: Sequence[_Written], way: _Way) -> Iterator[_Way]:
        if not parts:
            yield way
        for first in self.ways(parts[0], row, way) if parts else ():
            yield from self._all(parts[1:], row, first)

    def _shuffle(
        self, part: Shuffle, left: tuple[int, ...], row: Sequence[_Written], way: _Way
    ) -> Iterator[_Way]:
        """The members that leave a node come first."""
        yield from self._all([part.members[n] for n in left], row[: way.at], way)
        placed = sum(1 << n for n in range(len(part.members)) if n not in left)
        for member in (n for n in left if not part.after[n] & placed):
            for first in self.ways(part.members[member], row, way):
                if first.at > way.at:
                    yield from self._shuffle(
                        part, tuple(n for n in left if n != member), row, first
                    )

    def _plain(self, part: Plain, row: Sequence[_Written], way: _Way) -> Iterator[_Way]:
        if way.at == len(row):
            return
        node, (label, children), word = part.node, row[way.at], None
        if node.type is NodeType.LEX:
            words = ["" if each == "ε" else each[1:-1] for each in label.split("|")]
            fits = label[:1] in '"ε' and self._shape.words[node].issuperset(words)
            word = words[0] if part.spelling is not None and len(words) == 1 else None
        else:
            mark, category = MARKS.get(node.type, ""), self._shape.categories[node]
            names = label.removesuffix(mark).split("|")
            fits = label.endswith(mark) and not names[-1].endswith((*MARKS.values(), '"', "ε"))
            fits &= category is None or category.issuperset(names)
        for inner in (
            self.ways(part.below or Row(), children, _Way((), 0, way.graph)) if fits else ()
        ):
            if inner.at == len(children):
                yield _Way((*way.pieces, Placed(node, inner.pieces, word)), way.at + 1, inner.graph)

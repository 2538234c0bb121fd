"""Dominance graphs: fragments of a formula, with holes, and constraints on what lies below what."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from parser_core.problems import Problem, Related, Span


class Labelling(NamedTuple):
    """What stands at a node. A node that has none is a hole."""

    node: str
    children: tuple[str, ...]
    texts: tuple[str, ...]
    """What is written before, between and after the children."""
    span: Span | None = None


class Constraint(NamedTuple):
    """`lower` is at or below `upper`."""

    upper: str
    lower: str
    text: str
    span: Span | None = None


class DominanceGraph(NamedTuple):
    labellings: Sequence[Labelling]
    constraints: Sequence[Constraint]
    span: Span | None = None
    declared_holes: frozenset[str] = frozenset()


class GraphError(Exception):
    """The graph cannot be read, or its readings cannot be counted."""

    def __init__(
        self, code: str, message: str, span: Span | None, related: Iterable[Related] = ()
    ) -> None:
        super().__init__(message)
        self.problem = Problem(code, "error", message, span, tuple(related))


class Position(NamedTuple):
    """Where a node is in its fragment."""

    fragment: int
    nodes: range
    """The numbers of the nodes at or below it, in preorder."""
    holes: range
    """The same for the holes, which each fragment counts from 0."""


def texts_of(name: str, arguments: Sequence[str | None]) -> tuple[str, ...]:
    """`name(arguments)`, cut at the children, for which None stands."""
    if not arguments:
        return (name,)
    texts = [f"{name}("]
    for index, argument in enumerate(arguments):
        texts[-1] += "," if index else ""
        if argument is None:
            texts.append("")
        else:
            texts[-1] += argument
    texts[-1] += ")"
    return tuple(texts)


class Fragments:
    """The trees that the labellings form, numbered in the order of their roots."""

    def __init__(self, labellings: Sequence[Labelling]) -> None:
        self.labellings = _by_node(labellings)
        mothers = _mothers(self.labellings.values())
        self.roots = [node for node in self.labellings if node not in mothers]
        self.holes: list[list[str]] = []
        self.positions: dict[str, Position] = {}
        for root in self.roots:
            self._add(root)
        for node in self.labellings:
            if node not in self.positions:
                raise _cycle_above(node, mothers)

    def _add(self, root: str) -> None:
        fragment, number = len(self.holes), 0
        holes: list[str] = []
        stack: list[tuple[str, tuple[int, int] | None]] = [(root, None)]
        while stack:
            node, start = stack.pop()
            if start:
                below = range(start[0], number), range(start[1], len(holes))
                self.positions[node] = Position(fragment, *below)
                continue
            stack.append((node, (number, len(holes))))
            number += 1
            if labelling := self.labellings.get(node):
                stack += [(child, None) for child in reversed(labelling.children)]
            else:
                holes.append(node)
        self.holes.append(holes)

    def edges(self, constraints: Sequence[Constraint]) -> Iterator[tuple[str, str]]:
        """The constraints, as pairs of nodes of the fragments.

        A hole of no fragment is best put as high as it may be: at the top of the reading,
        where it dominates everything, or else at the node that must dominate it.
        """
        inside = self.positions
        leaving: dict[str, list[Constraint]] = {}
        for constraint in constraints:
            if constraint.upper not in inside:
                leaving.setdefault(constraint.upper, []).append(constraint)
        placed: dict[str, str] = {}
        for first in constraints:
            stack = [first] if first.upper in inside else []
            while stack:
                _, lower, _, span = stack.pop()
                if lower in inside:
                    yield first.upper, lower
                elif lower not in placed:
                    placed[lower] = first.upper
                    stack += leaving.get(lower, ())
                elif placed[lower] != first.upper:
                    message = (
                        f"'{lower}' is below both '{placed[lower]}' and '{first.upper}', "
                        "but has no label and is no node's child"
                    )
                    raise GraphError("ill-formed", message, span)


def _by_node(labellings: Iterable[Labelling]) -> dict[str, Labelling]:
    found: dict[str, Labelling] = {}
    for labelling in labellings:
        first = found.setdefault(labelling.node, labelling)
        if (first.children, first.texts) != (labelling.children, labelling.texts):
            raise _twice(f"'{labelling.node}' is labelled twice", first, labelling)
    return found


def _mothers(labellings: Iterable[Labelling]) -> dict[str, Labelling]:
    mothers: dict[str, Labelling] = {}
    for labelling in labellings:
        for child in labelling.children:
            if first := mothers.get(child):
                also = "twice" if first is labelling else f"and of '{labelling.node}'"
                raise _twice(f"'{child}' is a child of '{first.node}' {also}", first, labelling)
            mothers[child] = labelling
    return mothers


def _twice(message: str, first: Labelling, second: Labelling) -> GraphError:
    related = [Related(first.span, "the first time")] if first.span and first != second else []
    return GraphError("ill-formed", message, second.span, related)


def _cycle_above(node: str, mothers: dict[str, Labelling]) -> GraphError:
    seen = set()
    while node not in seen:
        seen.add(node)
        node = mothers[node].node
    return GraphError("ill-formed", f"'{node}' is its own descendant", mothers[node].span)

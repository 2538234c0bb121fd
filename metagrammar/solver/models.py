"""All models of a description: first what merges, then dominance, then order."""

from collections.abc import Container, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from metagrammar.solver.description import Budget, Description
from metagrammar.solver.dominance import unordered_trees
from metagrammar.solver.merging import NO_PARENT, PARENTHOOD, Merger, Partition
from metagrammar.solver.precedence import Children, ordered_trees
from metagrammar.solver.terms import Store, Term
from metagrammar.solver.tuples import HEAD, Membership

Forest = tuple[tuple[int, ...], Children]
"""The roots, that of the head first, and the children of all nodes."""


class Model(NamedTuple):
    """A tree node has the number of its host in the description."""

    root: int
    children: Children
    leader: list[int]
    """The tree node of each node of the description."""
    properties: list[Term]
    features: list[Term]
    arguments: tuple[int, ...] = ()
    """The roots of the other trees of a tuple, in the order of the description."""


def models(
    description: Description, store: Store, budget: Budget, *, one_each: bool = False
) -> Iterator[Model]:
    """While one is in hand, the store has its bindings. Who stops early must undo them.

    With `one_each`, there is only one for each way of merging.
    """
    if description.obstacles or (_is_loose(description) and _is_circular(description)):
        return
    merger = Merger(description, store, budget)
    membership = Membership(description) if description.argument_roots else None
    for partition in merger.partitions(membership.rivals() if membership else ()):
        merged = partition.leader, merger.properties, merger.features
        for roots, children in _tuples(description, partition, membership, budget):
            yield Model(roots[0], children, *merged, roots[1:])
            if one_each:
                break


def _is_loose(description: Description) -> bool:
    """Whether the search could be long, so that it pays to look for a contradiction first."""
    placed = {right for operator, _, right, _ in description.constraints if operator in PARENTHOOD}
    colours = description.colours or [None] * len(description.nodes)
    return sum(colour != "white" and n not in placed for n, colour in enumerate(colours)) > 4


def _is_circular(description: Description) -> bool:
    """The strict relations order the opening and closing brackets of nodes."""
    order: TopologicalSorter[tuple[int, str]] = TopologicalSorter()
    for operator, left, right, _ in description.constraints:
        order.add((left, ")"), (left, "("))
        order.add((right, ")"), (right, "("))
        if operator in PARENTHOOD or operator == "->+":
            order.add((right, "("), (left, "("))
            order.add((left, ")"), (right, ")"))
        elif operator in (">>", ">>+"):
            order.add((right, "("), (left, ")"))
    try:
        order.prepare()
    except CycleError:
        return True
    return False


def _tuples(
    description: Description, partition: Partition, membership: Membership | None, budget: Budget
) -> Iterator[Forest]:
    if membership is None:
        return _trees(description, partition, budget, range(len(description.nodes)))
    tree = membership.trees(partition.leader)
    if tree is None:
        return iter(())
    roots = HEAD, *sorted(set(tree) - {HEAD})

    def member(root: int) -> Iterator[Forest]:
        nodes = {node for node, own in enumerate(tree) if own == root}
        return _trees(description, partition, budget, nodes, None if root == HEAD else root)

    def extend(found: tuple[int, ...], children: Children) -> Iterator[Forest]:
        if len(found) == len(roots):
            yield found, children
            return
        for root, own in member(roots[len(found)]):
            budget.spend()
            yield from extend(found + root, children | own)

    return extend((), {}) if all(next(member(root), None) for root in roots) else iter(())


def _trees(
    description: Description,
    partition: Partition,
    budget: Budget,
    nodes: Container[int],
    root: int | None = None,
) -> Iterator[Forest]:
    leader = partition.leader
    parent = {
        node: NO_PARENT if own == NO_PARENT else leader[own]
        for node, own in enumerate(partition.parent)
        if leader[node] == node and node in nodes
    }
    # Only the relations that allow it can have both ends in one node, and these then hold.
    relations = list(
        dict.fromkeys(
            (operator, leader[left], leader[right])
            for operator, left, right, _ in description.constraints
            if operator != "->"
            and leader[left] != leader[right]
            and left in nodes
            and right in nodes
        )
    )
    above = [(left, right) for operator, left, right in relations if operator in ("->+", "->*")]
    apart = [(left, right) for operator, left, right in relations if operator[0] == ">"]
    ranked = enumerate(description.ranks or ())
    ranks = {leader[node]: rank for node, rank in ranked if rank is not None}
    for shape in unordered_trees(parent, above, apart, budget, root):
        for children in ordered_trees(shape, relations, ranks, budget):
            yield (shape.top[next(iter(parent))],), children

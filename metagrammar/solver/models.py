"""All models of a description: first what merges, then dominance, then order."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from metagrammar.solver.description import Budget, Description
from metagrammar.solver.dominance import unordered_trees
from metagrammar.solver.merging import NO_PARENT, PARENTHOOD, Merger, Partition
from metagrammar.solver.precedence import Children, ordered_trees
from metagrammar.solver.terms import Store, Term


class Model(NamedTuple):
    """A tree node has the number of its host in the description."""

    root: int
    children: Children
    leader: list[int]
    """The tree node of each node of the description."""
    properties: list[Term]
    features: list[Term]


def models(
    description: Description, store: Store, budget: Budget, *, one_each: bool = False
) -> Iterator[Model]:
    """While one is in hand, the store has its bindings. Who stops early must undo them.

    With `one_each`, there is only one for each way of merging.
    """
    if description.obstacles or (_is_loose(description) and _is_circular(description)):
        return
    merger = Merger(description, store, budget)
    for partition in merger.partitions():
        for root, children in _trees(description, partition, budget):
            yield Model(root, children, partition.leader, merger.properties, merger.features)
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
        if operator in (*PARENTHOOD, "->+"):
            order.add((right, "("), (left, "("))
            order.add((left, ")"), (right, ")"))
        elif operator in (">>", ">>+"):
            order.add((right, "("), (left, ")"))
    try:
        order.prepare()
    except CycleError:
        return True
    return False


def _trees(
    description: Description, partition: Partition, budget: Budget
) -> Iterator[tuple[int, Children]]:
    leader = partition.leader
    parent = {
        node: NO_PARENT if own == NO_PARENT else leader[own]
        for node, own in enumerate(partition.parent)
        if leader[node] == node
    }
    # Only the relations that allow it can have both ends in one node, and these then hold.
    relations = list(
        dict.fromkeys(
            (operator, leader[left], leader[right])
            for operator, left, right, _ in description.constraints
            if operator != "->" and leader[left] != leader[right]
        )
    )
    above = [(left, right) for operator, left, right in relations if operator in ("->+", "->*")]
    apart = [(left, right) for operator, left, right in relations if operator[0] == ">"]
    ranked = enumerate(description.ranks or ())
    ranks = {leader[node]: rank for node, rank in ranked if rank is not None}
    for shape in unordered_trees(parent, above, apart, budget):
        for children in ordered_trees(shape, relations, ranks, budget):
            yield shape.top[leader[0]], children

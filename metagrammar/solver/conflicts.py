"""Finds what stands in the way of a model, by solving weaker descriptions."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from metagrammar.solver.description import Budget, Description
from metagrammar.solver.merging import Merger
from metagrammar.solver.models import models
from metagrammar.solver.terms import AVM, NODE, Arcs, Mismatch, NodeParts, Store, Term, arcs_of
from parser_core.problems import LimitError

STEPS_OF_A_TRIAL = 5_000
PARTITIONS_COMPARED = 100


class MergeClash(NamedTuple):
    guest: int
    host: int
    mismatch: Mismatch


def _clash(merger: Merger, store: Store, guest: int, host: int) -> MergeClash | None:
    for terms in (merger.features, merger.properties):
        if not store.unify(terms[guest], terms[host]):
            assert store.mismatch
            return MergeClash(guest, host, store.mismatch)
    return None


def lonely_whites(
    description: Description, store: Store
) -> Iterator[tuple[int, MergeClash | None]]:
    """The white nodes that unify with no black one, each with its nearest miss."""
    colours = description.colours or ()
    merger, mark = Merger(description, store, Budget(0)), store.mark()
    for white in (number for number, colour in enumerate(colours) if colour == "white"):
        misses = []
        for black in (number for number, colour in enumerate(colours) if colour == "black"):
            clash = _clash(merger, store, white, black)
            store.undo(mark)
            if clash is None:
                break
            misses.append(clash)
        else:
            yield white, min(misses, key=lambda miss: miss.mismatch.path == ["cat"], default=None)


def fitting_red(description: Description, store: Store, white: int) -> int | None:
    """A red node of the same category that the white one would merge with, were it black."""
    merger, mark = Merger(description, store, Budget(0)), store.mark()
    for number, colour in enumerate(description.colours or ()):
        if colour == "red" and "cat" in arcs_of(merger.features[white]):
            clash = _clash(merger, store, white, number)
            store.undo(mark)
            if not clash:
                return number
    return None


def crowded_white(description: Description, store: Store) -> MergeClash | None:
    """Seat the white nodes, those with the fewest hosts first, until one finds none left."""
    colours = description.colours or ()
    merger, start = Merger(description, store, Budget(0)), store.mark()

    def miss(white: int, black: int) -> MergeClash | None:
        mark = store.mark()
        clash = _clash(merger, store, white, black)
        store.undo(mark)
        return clash

    blacks = [number for number, colour in enumerate(colours) if colour == "black"]
    whites = [number for number, colour in enumerate(colours) if colour == "white"]
    hosts = {white: [black for black in blacks if not miss(white, black)] for white in whites}
    found = None
    for white in sorted(filter(hosts.get, whites), key=lambda white: len(hosts[white])):
        host = next((black for black in hosts[white] if not miss(white, black)), hosts[white][0])
        if found := _clash(merger, store, white, host):
            break
    store.undo(start)
    return found


def _partitions(description: Description, store: Store, most: int) -> list[tuple[int, ...]] | None:
    """The leaders of the first models that differ in them; None if the search gives up first."""
    mark, found = store.mark(), {}
    try:
        for model in models(description, store, Budget(STEPS_OF_A_TRIAL), one_each=True):
            found[tuple(model.leader)] = True
            if len(found) == most:
                break
    except LimitError:
        return list(found) or None
    finally:
        store.undo(mark)
    return list(found)


def is_solvable(description: Description, store: Store) -> bool:
    """True also if the search gives up."""
    return _partitions(description, store, 1) != []


def _bare_node(like: Term, arcs: Arcs) -> Term:
    return Term(NODE, NodeParts(Term(AVM, {}), Term(AVM, arcs), None), like.origin)


def with_spare_node(description: Description) -> Description:
    nodes, colours, ranks = description.nodes, description.colours, description.ranks
    return replace(
        description,
        nodes=[*nodes, _bare_node(nodes[0], {})],
        colours=[*colours, "red"] if colours else None,
        ranks=[*ranks, None] if ranks else None,
    )


def blocked_merge(
    description: Description, store: Store, *, keep_categories: bool
) -> MergeClash | None:
    """If there are models but for the features, a clash of the one that has the fewest."""

    def bare(node: Term) -> Term:
        arcs = arcs_of(node.value.features)
        return _bare_node(node, {"cat": arcs["cat"]} if keep_categories and "cat" in arcs else {})

    def clashes(leaders: tuple[int, ...]) -> list[MergeClash]:
        found = [_clash(merger, store, guest, host) for guest, host in enumerate(leaders)]
        store.undo(mark)
        return [clash for clash in found if clash]

    weaker = replace(description, nodes=[bare(node) for node in description.nodes])
    merger, mark = Merger(description, store, Budget(0)), store.mark()
    options = map(clashes, _partitions(weaker, store, PARTITIONS_COMPARED) or ())
    return next(iter(min(options, key=len, default=())), None)


def least_conflict(description: Description, store: Store) -> Description | None:
    """Drop each constraint without which there is still no model."""
    if is_solvable(description, store):
        return None
    if description.ranks and not is_solvable(weaker := replace(description, ranks=None), store):
        description = weaker
    for constraint in reversed(description.constraints):
        rest = [each for each in description.constraints if each is not constraint]
        if not is_solvable(weaker := replace(description, constraints=rest), store):
            description = weaker
    return description

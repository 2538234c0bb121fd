"""Finds what stands in the way of a model, by solving weaker descriptions."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from metagrammar.solver.description import Budget, Description
from metagrammar.solver.merging import Merger
from metagrammar.solver.models import models
from metagrammar.solver.terms import AVM, NODE, Mismatch, NodeParts, Store, Term, arcs_of
from parser_core.problems import LimitError

STEPS_OF_A_TRIAL = 5_000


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


def _first_partition(description: Description, store: Store) -> list[int] | None:
    mark = store.mark()
    try:
        model = next(models(description, store, Budget(STEPS_OF_A_TRIAL)), None)
    finally:
        store.undo(mark)
    return model.leader if model else None


def is_solvable(description: Description, store: Store) -> bool:
    """True also if the search gives up."""
    try:
        return _first_partition(description, store) is not None
    except LimitError:
        return True


def _without_features(description: Description, keep_categories: bool) -> Description:
    def bare(node: Term) -> Term:
        arcs = arcs_of(node.value.features)
        kept = {"cat": arcs["cat"]} if keep_categories and "cat" in arcs else {}
        return Term(NODE, NodeParts(Term(AVM, {}), Term(AVM, kept), None), node.origin)

    return replace(description, nodes=[bare(node) for node in description.nodes])


def blocked_merge(
    description: Description, store: Store, keep_categories: bool
) -> MergeClash | None:
    """If there is a model but for the features, the first clash in it."""
    try:
        leaders = _first_partition(_without_features(description, keep_categories), store)
    except LimitError:
        return None
    merger, mark = Merger(description, store, Budget(0)), store.mark()
    clashes = (_clash(merger, store, guest, host) for guest, host in enumerate(leaders or ()))
    found = next(filter(None, clashes), None)
    store.undo(mark)
    return found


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

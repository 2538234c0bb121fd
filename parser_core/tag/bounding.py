"""Parsing with at most k pending arguments, and telling what that bound costs."""

import math
from contextlib import suppress

from parser_core.forest import ForestNode, Ranking
from parser_core.problems import LimitError, Problem
from parser_core.rcg.chart import Item
from parser_core.tag.parser import Recognition, TagParser
from parser_core.tag.pending import PendingLists

EFFORT = 20_000
"""Spent on finding out what is lost. More would defeat the purpose of a bound."""


def bounded_forest(
    parser: TagParser, recognition: Recognition, goal: Item, axiom: str, bound: int
) -> tuple[ForestNode | None, Problem | None]:
    conversion, lattice = recognition.conversion, recognition.lattice
    lists = PendingLists(conversion, lattice, bound)
    forest = parser.unify_tuples(recognition, lists, goal, axiom)
    if not lists.is_cut:
        return forest, None
    kept, total = _count(forest), None
    with suppress(LimitError):
        unbounded = PendingLists(conversion, lattice, None, max_edges=10 * EFFORT)
        total = _count(parser.unify_tuples(recognition, unbounded, goal, axiom, EFFORT))
    if total == kept != math.inf:
        return forest, None
    if total is None or total == kept:
        loss = "may cut parses off"
    elif total == math.inf:
        loss = "cuts infinitely many parses off"
    else:
        loss = f"cuts {total - kept} of {total} parses off" if total > 1 else "cuts the parse off"
    message = f"the bound of {bound} on pending arguments {loss}; raise it, or leave it out"
    return forest, Problem("limit", "warning" if forest else "error", message)


def _count(forest: ForestNode | None) -> int | float:
    return Ranking(forest).count if forest else 0

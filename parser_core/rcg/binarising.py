"""Brings a simple RCG into the chart's normal form, with one derivation for each of its own."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from parser_core.problems import LimitError
from parser_core.rcg.clauses import Clause, Pattern, Rcg
from parser_core.rcg.rules import Predicate, Rule

MAX_REORDERED = 5_000
"""Clauses that are added for predicates whose arguments come in another order."""


class Ordered(NamedTuple):
    """A predicate, with its arguments in the order that they have in the sentence."""

    predicate: Predicate
    order: tuple[int, ...]


class Top(NamedTuple):
    """The label of the last clause that a rule is split into. The others have None."""

    rule: Rule
    joined: tuple[int, ...]
    """The predicates of the body, in the order in which they are joined."""


class _Leaf(NamedTuple):
    """A terminal or a predicate of the body."""

    predicate: int
    places: tuple[int, ...]
    """Among the symbols of the head. One place is left out between two arguments."""
    call: int | None


def unary(name: str) -> Ordered:
    return Ordered((name, 1), (0,))


def binarise(rules: Mapping[Predicate, Sequence[Rule]]) -> Rcg:
    """A predicate is named by an `Ordered`, a word or a clause. Raises at too many orders."""
    rcg, reordered = Rcg(), 0
    queue = [unary(name) for name, arity in rules if arity == 1]
    for name in queue:
        rcg.predicate(name)

    def predicate(name: Ordered | str) -> int:
        if name not in rcg.predicates:
            if isinstance(name, str):
                rcg.clauses.append(Clause(rcg.predicate(name), (), (), None, name))
            else:
                queue.append(name)
        return rcg.predicate(name)

    for head in queue:  # It grows.
        reordered += len(rules[head.predicate]) * (list(head.order) != sorted(head.order))
        if reordered > MAX_REORDERED:
            raise LimitError("the arguments come in too many orders")
        for rule in rules[head.predicate]:
            leaves, variables, arguments, place = [], {}, [], 0
            for argument in (rule.production.head.arguments[n] for n in head.order):
                arguments.append(range(place, place + len(argument)))
                for own, symbol in enumerate(argument, place):
                    if symbol.is_variable:
                        variables[symbol] = own
                    else:
                        leaves.append(_Leaf(predicate(symbol.text), (own,), None))
                place += len(argument) + 1
            for number, call in enumerate(rule.production.body):
                places = [variables[argument[0]] for argument in call.arguments]
                order = tuple(sorted(range(len(places)), key=places.__getitem__))
                part = predicate(Ordered(rule.body[number], order))
                leaves.append(_Leaf(part, tuple(sorted(places)), number))
            leaves = _joining_order(leaves)
            top = Top(rule, tuple(e.call for e in leaves if e.call is not None))
            _add(rcg, rcg.predicate(head), arguments, leaves, top)
    return rcg


def _joining_order(leaves: Sequence[_Leaf]) -> list[_Leaf]:
    """From the leaf with the most arguments on, always that which leaves the fewest gaps."""
    left = sorted(leaves, key=lambda leaf: leaf.places)
    joined: list[_Leaf] = []
    covered: set[int] = set()

    def new_gaps(leaf: _Leaf) -> int:
        own = leaf.places
        return sum(1 - (p - 1 in covered or p - 1 in own) - (p + 1 in covered) for p in own)

    while left:
        leaf = min(left, key=new_gaps) if joined else max(left, key=lambda e: len(e.places))
        left.remove(leaf)
        joined.append(leaf)
        covered.update(leaf.places)
    return joined


def _add(
    rcg: Rcg, head: int, arguments: Sequence[Sequence[int]], leaves: Sequence[_Leaf], top: Top
) -> None:
    body: list[int] = []
    pieces: dict[int, tuple[int, int]] = {}

    def pattern(runs: Sequence[Sequence[int]]) -> Pattern:
        return tuple(tuple(dict.fromkeys(pieces[place] for place in run)) for run in runs)

    for leaf in leaves:
        if len(body) == 2:
            neighbours = groupby(enumerate(sorted(pieces)), lambda pair: pair[1] - pair[0])
            runs = [[place for _, place in run] for _, run in neighbours]
            # Clauses that start alike share their helpers, each of which has one clause.
            name = (tuple(body), pattern(runs))
            if name not in rcg.predicates:
                rcg.clauses.append(Clause(rcg.predicate(name), *name, None))
            body = [rcg.predicate(name)]
            pieces = {place: (0, number) for number, run in enumerate(runs) for place in run}
        pieces.update({place: (len(body), number) for number, place in enumerate(leaf.places)})
        body.append(leaf.predicate)
    rcg.clauses.append(Clause(head, tuple(body), pattern(arguments), top))

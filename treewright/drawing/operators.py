"""The operators of factorised trees, drawn after Villemonte de la Clergerie (2010), figure 1."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from parser_core.grammar import Node, NodeType
from treewright.drawing.figures import Figure

SIGNS = {NodeType.ALTERNATIVE: "|", NodeType.SEQUENCE: "seq"}
_SHUFFLE = "##"

_Order = frozenset[tuple[int, int]]


def with_operators(node: Node, figure: Figure) -> Figure:
    """`figure` is the node as if it were plain, over the figures of its children."""
    factoring = node.factoring
    figure = replace(
        figure,
        is_operator=node.type in SIGNS,
        repeat="*" if factoring.star else "?" if factoring.optional else "",
        dashed=factoring.may_be_absent,
        is_guarded=bool(factoring.present or factoring.absent),
    )
    if factoring.order is None or node.type is NodeType.ALTERNATIVE or not node.children:
        return figure
    runs = list(_runs(len(node.children), factoring.order))
    children = tuple(_shuffle(run, figure.children, factoring.order) for run in runs)
    if node.type is NodeType.SEQUENCE and len(runs) == 1 < len(runs[0]):
        (only,) = children
        note = ", ".join(filter(None, (figure.note, only.note)))
        return replace(figure, label=_SHUFFLE, children=only.children, note=note)
    return replace(figure, children=children)


def _runs(count: int, order: _Order) -> Iterator[list[int]]:
    """The smallest groups of sisters such that each is wholly before the next."""
    ranked = sorted(range(count), key=lambda n: sum((m, n) in order for m in range(count)))
    start = reach = 0
    for place, sister in enumerate(ranked):
        free = (n for n in range(place, count) if (sister, ranked[n]) not in order)
        reach = max(reach, *free)
        if reach == place:
            yield ranked[start : place + 1]
            start = place + 1


def _shuffle(run: list[int], sisters: Sequence[Figure], order: _Order) -> Figure:
    if len(run) == 1:
        return sisters[run[0]]
    row = _in_a_row(run, order)
    names = [sisters[n].subscript for n in row]
    if not all(names) or len(set(names)) < len(names):
        names = [f"#{place}" for place in range(1, len(row) + 1)]
    chains = (" < ".join(names[row.index(n)] for n in chain) for chain in _chains(row, order))
    children = (
        replace(sisters[n], follows="later") if (left, n) in order else sisters[n]
        for left, n in zip([-1, *row], row, strict=False)
    )
    return Figure(_SHUFFLE, tuple(children), is_operator=True, note=", ".join(chains))


def _in_a_row(run: list[int], order: _Order) -> list[int]:
    """One of the orders, in which sisters that constrain each other are neighbours if can be."""
    row: list[int] = []
    left = sorted(run)
    while left:
        ready = [n for n in left if not any((m, n) in order for m in left)]
        row.append(next((n for n in ready if row and (row[-1], n) in order), ready[0]))
        left.remove(row[-1])
    return row


def _chains(row: list[int], order: _Order) -> list[list[int]]:
    """They state the order, and nothing that follows from the rest."""
    chains: list[list[int]] = []
    for first in row:
        later = [n for n in row if (first, n) in order]
        for second in (n for n in later if not any((m, n) in order for m in later)):
            if chain := next((each for each in chains if each[-1] == first), None):
                chain.append(second)
            else:
                chains.append([first, second])
    return chains

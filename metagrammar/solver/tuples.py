"""Which tree of a tuple each node of a description belongs to. Sets of nodes are bit masks."""

from collections.abc import Sequence

from metagrammar.solver.description import NOT_NEXT, Description
from metagrammar.solver.merging import bits

HEAD = -1


class Membership:
    def __init__(self, description: Description) -> None:
        self._description = description
        self._roots = sum(1 << root for root in description.argument_roots or ())
        self._fragments = _fragments(description)

    def rivals(self) -> list[int]:
        """For each node, those that it cannot merge with. With colours, that shows only later."""
        fragments, roots = self._fragments, self._roots
        if self._description.colours:
            return [0] * len(fragments)
        in_arguments = sum(1 << node for node, own in enumerate(fragments) if own & roots)
        return [
            (~own if own & roots else in_arguments) | (roots if roots >> node & 1 else 0)
            for node, own in enumerate(fragments)
        ]

    def trees(self, leader: Sequence[int]) -> list[int] | None:
        """The root of each node's argument, or `HEAD`. None if no tuple has these merges."""
        fragments, roots = self._fragments, self._roots
        tree = [HEAD] * len(leader)
        for root in bits(roots):
            if tree[root] not in (HEAD, leader[root]):
                return None
            for node in bits(fragments[root]):
                tree[node] = leader[root]
        joins = [(n, host) for n, host in enumerate(leader) if not fragments[n] >> host & 1]
        # Else the white root of a part of the head would fit every argument as well.
        if any(roots >> guest & 1 != roots >> host & 1 for guest, host in joins):
            return None
        # A white node takes its fragment along into an argument; a black one never does.
        while drawn := [
            (guest, host) for guest, host in joins if tree[guest] == HEAD != tree[host]
        ]:
            for guest, host in drawn:
                for node in bits(fragments[guest]):
                    tree[node] = tree[host]
        ties = [each[1:3] for each in self._description.constraints if each.operator != NOT_NEXT]
        holds = all(tree[left] == tree[right] for left, right in (*joins, *ties))
        return tree if holds and HEAD in tree else None


def _fragments(description: Description) -> list[int]:
    """Each node with all that dominance, identity or sisterhood ties to it."""
    constraints = description.constraints
    placed = {right for operator, _, right, _ in constraints if operator[0] == "-"}
    fragments = [1 << node for node in range(len(description.nodes))]
    for operator, left, right, _ in constraints:
        # Precedence gives a place only to a node that has none.
        if operator != NOT_NEXT and not (operator[0] == ">" and {left, right} <= placed):
            joined = fragments[left] | fragments[right]
            for node in bits(joined):
                fragments[node] = joined
    return fragments

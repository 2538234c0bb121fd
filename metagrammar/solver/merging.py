"""Which nodes of a description become one node of the tree.

Each tree node has one host: a red or black node, or without colours the first of its nodes. The
others join a host one by one. Sets of nodes are bit masks.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from metagrammar.solver.description import NOT_NEXT, SAME, Budget, Description
from metagrammar.solver.terms import ATOM, AVM, CHOICE, Store, Term, arcs_of, resolve

PARENTHOOD = ("->", "-L>", "-R>")
NO_PARENT = -1

_MAY_BE_ONE = ("->*", ">>*", NOT_NEXT, SAME)


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Partition(NamedTuple):
    """All but `leader` are read at a leader's index."""

    leader: list[int]
    members: list[int]
    rivals: list[int]
    """The nodes that cannot join."""
    parent: list[int]

    def copy(self) -> "Partition":
        return Partition(*[each.copy() for each in self])


class Merger:
    def __init__(self, description: Description, store: Store, budget: Budget) -> None:
        self._description = description
        self._store = store
        self._budget = budget
        self.features: list[Term] = [node.value.features for node in description.nodes]
        self.properties: list[Term] = [node.value.properties for node in description.nodes]
        """Without the colour, if that is a principle."""
        if description.colours:
            for number, properties in enumerate(self.properties):
                arcs = dict(arcs_of(properties))
                arcs.pop("color", None)
                self.properties[number] = Term(AVM, arcs)

    def partitions(self, kept_apart: Sequence[int] = ()) -> Iterator[Partition]:
        """While one is in hand, the store has its merged nodes unified.

        `kept_apart` gives each node further rivals.
        """
        description = self._description
        size = len(description.nodes)
        colours = description.colours or ()
        hosts = sum(1 << n for n, colour in enumerate(colours) if colour != "white")
        singletons = [1 << n for n in range(size)]
        start = Partition(list(range(size)), singletons, self._rivals(), [NO_PARENT] * size)
        for node, others in enumerate(kept_apart):
            start.rivals[node] |= others
        forced = []
        for operator, left, right, _ in description.constraints:
            if operator == SAME:
                forced.append((left, right))
            elif operator in PARENTHOOD:
                if start.parent[right] == NO_PARENT:
                    start.parent[right] = left
                else:
                    forced.append((start.parent[right], left))
        mark = self._store.mark()
        if self._merge(start, hosts, forced):
            yield from self._place_the_rest(start, hosts)
        self._store.undo(mark)

    def _rivals(self) -> list[int]:
        """What can be told of each pair alone, cheaply."""
        description = self._description
        size = len(description.nodes)
        rivals = [0] * size
        for operator, left, right, _ in description.constraints:
            if operator not in _MAY_BE_ONE:
                rivals[left] |= 1 << right
                rivals[right] |= 1 << left
        colours = description.colours or ()
        reds = sum(1 << n for n, colour in enumerate(colours) if colour == "red")
        ranked = sum(1 << n for n, rank in enumerate(description.ranks or ()) if rank is not None)

        categories = [_categories(features) for features in self.features]
        having: dict[str, int] = {}
        unspecified = 0
        for number, atoms in enumerate(categories):
            unspecified |= (not atoms) << number
            for atom in atoms:
                having[atom] = having.get(atom, 0) | 1 << number
        for number, atoms in enumerate(categories):
            own = 1 << number
            rivals[number] |= -1 if own & reds else reds | (ranked if own & ranked else 0)
            if atoms:
                alike = unspecified
                for atom in atoms:
                    alike |= having[atom]
                rivals[number] |= ~alike
        return rivals

    def _merge(self, partition: Partition, hosts: int, pending: list[tuple[int, int]]) -> bool:
        """Merge these pairs, and with each pair their parents."""
        leader, members, rivals, parent = partition
        merged = []
        for first, second in pending:  # It grows.
            first, second = leader[first], leader[second]
            if first == second:
                continue
            if hosts >> second & 1:
                if hosts >> first & 1:
                    return False
                first, second = second, first
            if rivals[first] & members[second]:
                return False
            for member in bits(members[second]):
                leader[member] = first
            members[first] |= members[second]
            rivals[first] |= rivals[second]
            if parent[first] == NO_PARENT:
                parent[first] = parent[second]
            elif parent[second] != NO_PARENT:
                pending.append((parent[first], parent[second]))
            merged.append((first, second))
        unify, properties, features = self._store.unify, self.properties, self.features
        return not any(_is_own_ancestor(partition, first) for first, _ in merged) and all(
            unify(properties[first], properties[second])
            and unify(features[first], features[second])
            for first, second in merged
        )

    def _place_the_rest(self, partition: Partition, hosts: int) -> Iterator[Partition]:
        leader, _, rivals, _ = partition
        guests = [n for n, own in enumerate(leader) if n == own and not hosts >> n & 1]
        if not guests:
            yield partition
            return
        coloured = self._description.colours is not None
        # With colours the hosts are all known, so the guest with the fewest can go first.
        guest = (
            min(guests, key=lambda n: (hosts & ~rivals[n]).bit_count()) if coloured else guests[0]
        )
        if not coloured:
            yield from self._place_the_rest(partition, hosts | 1 << guest)
        for host in bits(hosts & ~rivals[guest]):
            self._budget.spend()
            mark, joined = self._store.mark(), partition.copy()
            if self._merge(joined, hosts, [(host, guest)]):
                yield from self._place_the_rest(joined, hosts)
            self._store.undo(mark)


def _is_own_ancestor(partition: Partition, node: int) -> bool:
    leader, _, _, parent = partition
    seen = 0
    while node != NO_PARENT:
        node = leader[node]
        if seen >> node & 1:
            return True
        seen |= 1 << node
        node = parent[node]
    return False


def _categories(features: Term) -> frozenset[str] | tuple[str, ...]:
    arc = arcs_of(features).get("cat")
    term = resolve(arc[0]) if arc else None
    if term is None or term.kind not in (ATOM, CHOICE):
        return ()
    return (term.value,) if term.kind == ATOM else frozenset(term.value)

"""The RCG of a tuple grammar: each predicate with its list of pending arguments (LPA).

There are too many lists to write all predicates down. So the chart is built without lists, and
only the predicates of its items get theirs. Features play no part, so arguments of one shape are
alike in a list.
"""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple, cast

from parser_core.forest import ForestNode, components
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError
from parser_core.rcg.chart import MAX_EDGES, Item
from parser_core.rcg.clauses import Clause, Rcg
from parser_core.tag.conversion import Conversion, Role
from parser_core.tag.predicates import Rule
from parser_core.tag.tuples import TOO_MANY_WAYS, Demand


class Lpa(NamedTuple):
    """Sorted. Those that came by an inner node must belong to the tree that has the node."""

    inner: tuple[int, ...] = ()
    passing: tuple[int, ...] = ()


class Listed(NamedTuple):
    """The name of a predicate of the new RCG."""

    predicate: int
    lpa: Lpa


class PendingLists:
    """With `bound`, the RCG is that of the k-TT-MCTAG (Kallmeyer and Parmentier 2008)."""

    def __init__(
        self,
        conversion: Conversion,
        lattice: Lattice,
        bound: int | None,
        max_edges: int = MAX_EDGES,
    ) -> None:
        self.rcg = Rcg()
        self.branching: set[int] = set()
        self.is_cut = False
        """Whether the bound has ruled out anything."""
        self._conversion = conversion
        self._demand = Demand(lattice, ((t.sure_words, r.wanted) for t, r in conversion.heads))
        self._bound = bound
        self._items: dict[ForestNode, dict[Lpa, Item]] = {}
        self._clauses: dict[tuple[Clause, tuple[Lpa, ...]], tuple[Lpa, Clause] | None] = {}
        self._edges_left = max_edges

    def complete(self, goal: Item) -> Item | None:
        """The derivations of an item that leave nothing pending."""
        self.add([goal])
        return self.without_pending(goal)

    def without_pending(self, added: Item) -> Item | None:
        return self._items[added].get(Lpa())

    def add(self, items: Iterable[Item]) -> None:
        for nodes, cyclic in list(components(ForestNode([(None, tuple(items))])))[:-1]:
            self._items.update((node, {}) for node in nodes)
            known = -1
            while known != (known := sum(len(self._items[node]) for node in nodes)):
                for node in nodes:
                    self._derive(cast(Item, node))
                if not cyclic:
                    break

    def _derive(self, item: Item) -> None:
        found = self._items[item]
        for each in found.values():
            each.edges.clear()
        for clause, parts in item.edges:
            for choice in product(*[list(self._items[part].items()) for part in parts]):
                listed = self._listed(clause, tuple([lpa for lpa, _ in choice]))
                if listed is None:
                    continue
                lpa, new = listed
                if lpa not in found:
                    if clause in self._conversion.roles and self._demand.surplus(
                        lpa.passing, item.bounds
                    ):
                        continue
                    found[lpa] = Item(new.head, item.bounds, [])
                found[lpa].edges.append((new, tuple([part for _, part in choice])))
                self._edges_left -= 1
        if self._edges_left < 0:
            raise LimitError(TOO_MANY_WAYS)

    def _listed(self, clause: Clause, body: tuple[Lpa, ...]) -> tuple[Lpa, Clause] | None:
        if (clause, body) not in self._clauses:
            lpa = self._head_list(clause, body)
            if lpa is None:
                self._clauses[clause, body] = None
                return None
            names = (Listed(clause.head, lpa), *map(Listed, clause.body, body))
            head, *parts = map(self.rcg.predicate, names)
            if clause.head in self._conversion.branching:
                self.branching.add(head)
            new = Clause(head, tuple(parts), clause.pattern, clause.label, clause.word)
            self.rcg.clauses.append(new)
            self._clauses[clause, body] = lpa, new
        return self._clauses[clause, body]

    def _head_list(self, clause: Clause, body: tuple[Lpa, ...]) -> Lpa | None:
        if role := self._conversion.roles.get(clause):
            return self._after_claims(role, body[0])
        if clause.label is Rule.SHARE:
            return Lpa(body[0].inner, body[1].passing)
        return Lpa(tuple(sorted(each for lpa in body for part in lpa for each in part)))

    def _after_claims(self, role: Role, lpa: Lpa) -> Lpa | None:
        from_root = _without(role.wanted, lpa.inner)
        passing = None if from_root is None else _without(lpa.passing, from_root)
        if passing is None:
            return None
        if self._bound is not None and len(passing) > self._bound:
            self.is_cut = True
            return None
        return Lpa((), tuple(sorted(passing if role.own is None else [*passing, role.own])))


def _without(whole: Sequence[int], part: Sequence[int]) -> list[int] | None:
    rest = list(whole)
    for each in part:
        if each not in rest:
            return None
        rest.remove(each)
    return rest

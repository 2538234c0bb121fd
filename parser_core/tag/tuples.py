"""What ties the trees of a tuple together while they are parsed apart (TT-MCTAG, Lichte 2007).

An argument tree is derived before its head is met, and is pending until a head claims it. Until
then it is anonymous: equal arguments of different words are one, so that n verbs with a dative
cost n, and not 2^n.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from parser_core.features.graph import Graph
from parser_core.frames.constraints import watched
from parser_core.frames.hierarchy import Hierarchy
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError
from parser_core.rcg.chart import Bounds
from parser_core.tag.template import Template

MAX_PENDING = 30
"""Of one kind, for a head without a word. Other heads are as many as their words."""
TOO_MANY_WAYS = "arguments can be pending in too many ways; bound them with -k"


@dataclass(eq=False, frozen=True, slots=True)
class ArgumentKind:
    """Argument trees that are equal after anchoring, whichever word anchored their head."""

    order: tuple[str, int, int]
    """Pending arguments are sorted by this, so that the order of their arrival splits no state."""


class Claims(NamedTuple):
    """For each argument of a head, its index among those that are pending; None if it lacks it."""

    indexes: tuple[int | None, ...]


def add_links(graph: Graph, head: Template, hierarchy: Hierarchy) -> list[int]:
    """For each argument, a new cell with what it shares with the other trees of the tuple."""
    reached = [graph.uses(member.slots) for member in (head, *head.arguments)]
    reached.append(graph.uses(watched(graph, hierarchy, [c for cells in reached for c in cells])))
    members = Counter(cell for cells in reached for cell in cells)
    links = []
    for cells in reached[1:-1]:
        shared = [c for c in cells if members[c] > 1 and not isinstance(graph.content(c), str)]
        links.append(graph.new(tuple(sorted((str(n), cell) for n, cell in enumerate(shared)))))
    return links


class Demand:
    """How many arguments of each kind the words of a sentence, or of all paths, can claim."""

    def __init__(
        self,
        lattice: Lattice,
        heads: Iterable[tuple[frozenset[str] | None, Sequence[Hashable]]],
    ) -> None:
        """A head is given as the words of which it must cover one, and its arguments."""
        self._wordless: set[Hashable] = set()
        self._claims: dict[Hashable, dict[int, int]] = defaultdict(dict)
        for words, wanted in heads:
            if words is None:
                self._wordless.update(wanted)
                continue
            for kind, number in Counter(wanted).items():
                claims = self._claims[kind]
                for position in (arc.start for arc in lattice.arcs if arc.word in words):
                    claims[position] = max(number, claims.get(position, 0))

    def surplus(self, pending: Sequence[Hashable], bounds: Bounds) -> int:
        """How many of the arguments pending in an item no word outside it can claim."""
        surplus = 0
        for kind in set(pending):
            number = pending.count(kind)
            if kind not in self._wordless:
                surplus += max(0, number - _outside(self._claims[kind], bounds))
            elif number > MAX_PENDING:
                raise LimitError(TOO_MANY_WAYS)
        return surplus


def _outside(claims: Mapping[int, int], bounds: Bounds) -> int:
    ranges = list(map(range, bounds[::2], bounds[1::2]))
    return sum(n for position, n in claims.items() if not any(position in r for r in ranges))

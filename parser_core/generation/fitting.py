"""The trees that may fit a site, by a quick look at the atoms on either side."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import Generic, TypeVar

from parser_core.features.graph import Content, Graph
from parser_core.generation.seeds import Seed, Site
from parser_core.tag.states import State
from parser_core.tag.tuples import ArgumentKind

_Entry = TypeVar("_Entry")


class Fitting:
    def __init__(self, seeds: Sequence[Seed]) -> None:
        self._arguments: dict[ArgumentKind, list[Seed]] = defaultdict(list)
        for seed in seeds:
            if seed.tree.kind:
                self._arguments[seed.tree.kind].append(seed)
        self._costs: dict[Seed, int] = {}
        self._seeds = sorted((seed for seed in seeds if not seed.tree.kind), key=self.cost)

    def _least(self, kind: ArgumentKind) -> int:
        return max((seed.least for seed in self._arguments[kind]), default=0)

    def cost(self, seed: Seed) -> int:
        """The words that it needs, with those of its arguments."""
        if seed not in self._costs:
            self._costs[seed] = seed.least + sum(map(self._least, seed.tree.wanted))
        return self._costs[seed]

    def arguments(self, kind: ArgumentKind) -> Sequence[Seed]:
        return self._arguments[kind]

    @cached_property
    def _facing(self) -> "_Index[Seed]":
        # A substituted tree covers a word.
        usable = (seed for seed in self._seeds if seed.auxiliary or seed.least)
        return _Index((seed, seed.state, seed.facing) for seed in usable)

    @cached_property
    def _sites(self) -> "_Index[tuple[Seed, Site]]":
        return _Index(
            ((seed, site), seed.state, range(site.slot, site.slot + 1 + site.adjoins))
            for seed in self._seeds
            for site in seed.sites
        )

    def fillers(self, graph: Graph, cells: Sequence[int], most: int) -> Sequence[Seed]:
        """The cheapest first."""
        seeds = self._facing.fitting(graph, cells)
        return seeds[: bisect_right(seeds, most, key=self.cost)]

    def hosts(self, graph: Graph, cells: Sequence[int], most: int) -> Sequence[tuple[Seed, Site]]:
        sites = self._sites.fitting(graph, cells)
        return sites[: bisect_right(sites, most, key=lambda pair: self.cost(pair[0]))]


class _Index(Generic[_Entry]):
    """Sets of entries are the bits of an integer."""

    def __init__(self, entries: Iterable[tuple[_Entry, State, range]]) -> None:
        self._entries: list[_Entry] = []
        self._found: dict[int, list[_Entry]] = {}
        numbers: dict[Hashable, list[int]] = defaultdict(list)
        for number, (entry, state, slots) in enumerate(entries):
            self._entries.append(entry)
            numbers[len(slots)].append(number)
            roots, contents = state.packed
            for side, slot in enumerate(slots):
                arcs = contents[roots[slot]]
                for name, cell in arcs if isinstance(arcs, tuple) else ():
                    for atom in (atoms := _atoms(contents[cell])):
                        numbers[side, name, atom].append(number)
                    if atoms:
                        numbers[side, name].append(number)
        self._bits = {key: _bits(own) for key, own in numbers.items()}

    def fitting(self, graph: Graph, cells: Sequence[int]) -> list[_Entry]:
        bits = self._bits
        found = bits.get(len(cells), 0)
        for side, cell in enumerate(cells):
            for name, value in graph.arcs(cell).items():
                if atoms := _atoms(graph.content(value)):
                    fitting = ~bits.get((side, name), 0)
                    for atom in atoms:
                        fitting |= bits.get((side, name, atom), 0)
                    found &= fitting
        if found not in self._found:
            flags = map("1".__eq__, reversed(f"{found:b}"))
            self._found[found] = list(compress(self._entries, flags))
        return self._found[found]


def _atoms(content: Content) -> Collection[str]:
    return (
        (content,)
        if isinstance(content, str)
        else content
        if isinstance(content, frozenset)
        else ()
    )


def _bits(numbers: Sequence[int]) -> int:
    digits = bytearray(b"0" * (numbers[-1] + 1))
    for number in numbers:
        digits[number] = ord("1")
    return int(digits[::-1], 2)

"""All sentences of a tree grammar, shortest first.

This is a chart without positions: an item is a feature state, with the number of its words and the
literals that it expresses. Strings are spelt only for the items that end in a sentence.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any

from parser_core.forest import ForestNode, components
from parser_core.generation.seeds import Seed, Words, Yield
from parser_core.problems import LimitError
from parser_core.tag.conversion import compatible
from parser_core.tag.predicates import Rule
from parser_core.tag.states import NO_ARGUMENTS, Outcome, State, States
from parser_core.tag.template import Category
from parser_core.tag.tuples import MAX_PENDING

MAX_ITEMS = 1_500_000
MAX_STRINGS = 5_000_000

_Kind = tuple[bool, Category]
"""Whether by adjunction, and at which category."""


class _Item(ForestNode):
    """A tree that is filled up to a site, or without a seed, a finished one."""

    __slots__ = ("covers", "dot", "seed", "size", "state")

    def __init__(self, seed: Seed | None, dot: int, state: State, covers: int, size: int) -> None:
        self.edges = []
        self.seed, self.dot, self.state, self.covers = seed, dot, state, covers
        self.size = size
        """Its words, and one for each substitution node that is still open."""


class Language:
    def __init__(
        self, seeds: Sequence[Seed], states: States, axiom: str, longest: int, literals: int = 0
    ) -> None:
        """A sentence must cover all the bits of `literals`, each once."""
        self._states, self._axiom, self._longest, self._literals = states, axiom, longest, literals
        self._room = _room(seeds, axiom, longest)
        self._seeds = [seed for seed in seeds if seed.least <= self._room[_kind(seed)]]
        self._items: dict[Any, _Item] = {}
        self._agenda: list[tuple[_Item, _Kind | None]] = []
        self._open: dict[int, dict[_Kind, list[_Item]]] = defaultdict(lambda: defaultdict(list))
        self._done: dict[int, dict[_Kind, list[_Item]]] = defaultdict(lambda: defaultdict(list))
        self._strings: dict[ForestNode, set[Any]] = {}
        self._spelt = 0

    def sentences(self, shortest: int = 0) -> Iterator[tuple[str, ...]]:
        """Those of one length in alphabetical order."""
        for size in range(self._longest + 1):
            self._fill(size)
            goals = [
                item
                for (adjoins, _), items in self._done[size].items()
                for item in (() if adjoins else items)
                if size >= shortest
                and item.covers == self._literals
                and item.state.admits(self._axiom)
            ]
            yield from expanded(set().union(*map(self._yields, goals)))
            if self._is_exhausted(size):
                return

    def _is_exhausted(self, size: int) -> bool:
        sizes = (
            n for table in (self._open, self._done) for n, row in table.items() if any(row.values())
        )
        largest = max((*sizes, *(seed.least for seed in self._seeds)), default=0)
        return size >= 2 * largest

    def _fill(self, size: int) -> None:
        for seed in self._seeds:
            if seed.least == size:
                self._add(seed, 0, (seed.state, 0), seed.covers, size, ())
        for own in range(size):
            for kind, hosts in self._open[own].items():
                if (wanted := size - own + (not kind[0])) < size:
                    for filler in self._matching(self._done[wanted], kind):
                        for host in hosts:
                            self._attach(host, filler, size)
        while self._agenda:
            item, done = self._agenda.pop()
            if done:
                self._offer(item, done)
            else:
                self._go_on(item)
            if len(self._items) > MAX_ITEMS:
                raise LimitError(f"those of {size} words need more than {MAX_ITEMS:,} items")

    @staticmethod
    def _matching(table: dict[_Kind, list[_Item]], kind: _Kind) -> list[_Item]:
        return [
            item
            for (adjoins, category), items in table.items()
            if adjoins == kind[0] and compatible(category, kind[1])
            for item in items
        ]

    def _offer(self, filler: _Item, kind: _Kind) -> None:
        """To the hosts that add no word to it. Larger ones meet it at a later size."""
        self._done[filler.size][kind].append(filler)
        if kind[0] or filler.size:  # A substituted tree covers a word.
            for host in self._matching(self._open[not kind[0]], kind):
                self._attach(host, filler, filler.size)

    def _go_on(self, item: _Item) -> None:
        seed = item.seed
        assert seed is not None
        if item.dot == len(seed.sites):
            self._finish(seed, item)
            return
        site = seed.sites[item.dot]
        kind = site.adjoins, site.category
        self._open[item.size][kind].append(item)
        if site.adjoins:
            closed = self._states.advance(item.state, Rule.NO_ADJUNCTION)
            self._add(seed, item.dot + 1, closed, item.covers, item.size, (item,))
        # The fillers that add no word to it.
        for filler in self._matching(self._done[not site.adjoins], kind):
            self._attach(item, filler, item.size)

    def _attach(self, host: _Item, filler: _Item, size: int) -> None:
        seed = host.seed
        assert seed is not None
        if size <= self._room[_kind(seed)] and not host.covers & filler.covers:
            shares = seed.auxiliary and seed.sites[host.dot].node is seed.tree.schema.root
            step = self._states.share if shares else self._states.advance
            outcome, covers = step(host.state, filler.state), host.covers | filler.covers
            self._add(seed, host.dot + 1, outcome, covers, size, (host, filler))

    def _add(
        self,
        seed: Seed,
        dot: int,
        outcome: Outcome | None,
        covers: int,
        size: int,
        parts: tuple[_Item, ...],
    ) -> None:
        if outcome:
            key = seed, dot, outcome[0], covers, size
            if key not in self._items:
                self._items[key] = _Item(*key)
                self._agenda.append((self._items[key], None))
            self._items[key].edges.append((None, parts))

    def _finish(self, seed: Seed, item: _Item) -> None:
        ends = [item.state]
        if item.state.ledger is not NO_ARGUMENTS:
            ends = [state for _, (state, _) in self._states.settle(item.state)]
        for state in dict.fromkeys(ends):
            # Each head to come has a word, and claims one argument of a kind.
            pending = state.ledger.passing
            if max(map(pending.count, pending), default=0) > min(
                MAX_PENDING, self._longest - item.size
            ):
                continue
            key = _kind(seed), state, item.covers, item.size
            if key not in self._items:
                self._items[key] = _Item(None, 0, *key[1:])
                self._agenda.append((self._items[key], key[0]))
            self._items[key].edges.append((seed, (item,)))

    def _yields(self, goal: _Item) -> set[Yield[Words]]:
        """An unfinished tree has the yields of its fillers so far."""
        strings = self._strings
        for nodes, cyclic in components(goal) if goal not in strings else ():
            if nodes[0] in strings:
                continue
            strings.update((node, set()) for node in nodes)
            known = -1
            while known != (known := sum(len(strings[node]) for node in nodes)):
                for node in nodes:
                    strings[node] |= {s for edge in node.edges for s in self._spell(*edge)}
                if not cyclic:
                    break
            self._spelt += sum(len(strings[node]) for node in nodes)
            if self._spelt > MAX_STRINGS:
                raise LimitError(f"those of {goal.size} words have too many patterns")
        return strings[goal]

    def _spell(self, seed: Seed | None, parts: Sequence[ForestNode]) -> Iterable[Any]:
        values = [self._strings[part] for part in parts]
        if seed:
            nodes = [site.node for site in seed.sites]
            filled = (zip(nodes, fillers, strict=True) for fillers in values[0])
            return [seed.spell({node: own for node, own in pairs if own}) for pairs in filled]
        if len(values) == 2:
            return [(*before, filler) for before, filler in product(*values)]
        return [(*before, None) for before in values[0]] if values else [()]


def _kind(seed: Seed) -> _Kind:
    return seed.auxiliary, seed.tree.shape.category


def _room(seeds: Sequence[Seed], axiom: str, longest: int) -> dict[_Kind, int]:
    """The most words that a tree can have in a sentence, as far as categories tell."""
    room = {
        kind: longest if not kind[0] and compatible(kind[1], frozenset((axiom,))) else -1
        for kind in map(_kind, seeds)
    }
    others: dict[tuple[_Kind, _Kind], int] = {}
    for seed in seeds:
        for site in seed.sites:
            key = _kind(seed), (site.adjoins, site.category)
            others[key] = min(others.get(key, longest + 1), seed.least - (not site.adjoins))
    known = None
    while known != (known := dict(room)):
        for (host, (adjoins, category)), taken in others.items():
            for kind in room:
                if kind[0] == adjoins and compatible(kind[1], category):
                    room[kind] = max(room[kind], room[host] - taken)
    return room


def expanded(patterns: Iterable[Yield[Words]]) -> Iterator[tuple[str, ...]]:
    """The sentences that match any of some patterns of one length, each once and in order."""
    stack: list[tuple[tuple[str, ...], Sequence[Yield[Words]]]] = [((), list(patterns))]
    while stack:
        words, fitting = stack.pop()
        if fitting and len(words) == len(fitting[0]):
            yield words
            continue
        by_choice: dict[Words | None, list[Yield[Words]]] = defaultdict(list)
        for pattern in fitting:
            by_choice[pattern[len(words)]].append(pattern)
        by_word: dict[str, list[Yield[Words]]] = defaultdict(list)
        for choice, own in by_choice.items():
            for word in choice or ():
                by_word[word] += own
        stack += [((*words, word), by_word[word]) for word in sorted(by_word, reverse=True)]

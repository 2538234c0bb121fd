"""Single sentences of a tree grammar, found depth first: at random, or the plainest for a tree.

Features go down from a site into the tree that fills it, so a dead end shows early. Nothing here is
exhaustive: a search that runs out of steps finds nothing.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, product
from random import Random
from typing import NamedTuple, TypeVar

from parser_core.features.graph import Graph
from parser_core.frames.constraints import enforce
from parser_core.frames.hierarchy import Hierarchy
from parser_core.generation.fitting import Fitting
from parser_core.generation.seeds import Seed, Site, Words, Yield
from parser_core.grammar import Node
from parser_core.tag.tuples import ArgumentKind

_Option = TypeVar("_Option")
_Pending = tuple[tuple[ArgumentKind, int], ...]
"""Arguments that are yet to be adjoined, each with its link."""

STEPS_PER_LENGTH = 400
STEPS_PER_DRAW = 150
DRAWS_PER_EXAMPLE = 60
_WIDTHS = (2, 100)
_TRIES = 5
"""Of random trees at one site."""
_ADJUNCTION = 0.4
"""The chance that a random tree gets one more adjunction."""


class _Tree(NamedTuple):
    number: int
    seed: Seed
    slots: Sequence[int]

    def cells(self, site: Site) -> Sequence[int]:
        return self.slots[site.slot : site.slot + 1 + site.adjoins]

    @property
    def facing(self) -> list[int]:
        return [self.slots[slot] for slot in self.seed.facing]


class _Substitute(NamedTuple):
    tree: _Tree
    site: Site


class _Close(NamedTuple):
    """Adjoin at some of these sites, and unify top and bottom at the rest."""

    tree: _Tree
    sites: tuple[Site, ...]
    pending: _Pending


class _Embed(NamedTuple):
    """Make a sentence of the tree, or find it a host."""

    tree: _Tree


_Goal = _Substitute | _Close | _Embed


class _Draft(NamedTuple):
    graph: Graph
    goals: tuple[_Goal, ...]
    spare: int
    """The words that may be added, beyond those that the goals need."""
    seeds: tuple[Seed, ...]
    attached: tuple[tuple[int, Node, int], ...]
    """Host, site and filler."""


class Search:
    def __init__(self, seeds: Sequence[Seed], hierarchy: Hierarchy, axiom: str) -> None:
        self._fitting = Fitting(seeds)
        self._hierarchy = hierarchy
        self._axiom = axiom
        self._random: Random | None = None

    def draw(self, random: Random, longest: int) -> tuple[str, ...] | None:
        """One attempt at a random sentence."""
        graph = Graph()
        top = graph.new((("cat", graph.new(self._axiom)),))
        roots = self._fitting.fillers(graph, [top], longest)
        if not roots:
            return None
        self._random = random
        root = next(self._some(roots))
        return self._run(root, random.randint(self._fitting.cost(root), longest), STEPS_PER_DRAW)

    def example(self, seeds: Sequence[Seed], longest: int) -> tuple[str, ...] | None:
        """A short sentence with one of these trees, and no adjunction that it can do without."""
        self._random = None
        for length, width, seed in product(range(longest + 1), _WIDTHS, seeds[:3]):
            if sentence := self._run(seed, length, STEPS_PER_LENGTH, width):
                return sentence
        self._random = random = Random(0)
        for _ in range(DRAWS_PER_EXAMPLE if seeds else 0):
            if sentence := self._run(random.choice(seeds), longest, STEPS_PER_DRAW):
                return sentence
        return None

    def _run(self, seed: Seed, length: int, steps: int, width: int = 2) -> tuple[str, ...] | None:
        """Only `width` ways to meet a goal are followed, lest a fault far ahead try all here."""
        draft, tree = self._planted(_Draft(Graph(), (), length, (), ()), seed)
        goals = (_Embed(tree), *self._goals(tree))
        first = draft._replace(goals=goals, spare=length - self._fitting.cost(seed))

        def is_viable(draft: _Draft) -> bool:
            # Trees without a word could be added without end.
            if draft.spare < 0 or draft.graph.clashes or len(draft.seeds) > 4 * length + 4:
                return False
            enforce(draft.graph, self._hierarchy)
            return not draft.graph.clashes

        budget = iter(range(steps))
        stack: list[Iterator[_Draft]] = [filter(is_viable, [first])]
        while stack:
            found = next(stack[-1], None)
            if found is None:
                stack.pop()
            elif not found.goals:
                return self._words(found)
            else:
                ways = self._next(found._replace(goals=found.goals[1:]), found.goals[0])
                paid = (way for _, way in zip(budget, ways, strict=False))
                stack.append(islice(filter(is_viable, paid), width))
        return None

    def _next(self, draft: _Draft, goal: _Goal) -> Iterator[_Draft]:
        if isinstance(goal, _Embed):
            return self._embed(draft, goal.tree)
        if isinstance(goal, _Close):
            return self._close(draft, goal)
        fillers = self._fitting.fillers(draft.graph, goal.tree.cells(goal.site), draft.spare + 1)
        return (self._fill(draft, goal.tree, goal.site, seed) for seed in self._some(fillers))

    def _some(self, seeds: Sequence[_Option]) -> Iterator[_Option]:
        """All in order, or a few at random. Plain ones are likelier."""
        if self._random is None:
            return iter(seeds)
        picks = (
            int(len(seeds) * self._random.random() ** 2) for _ in range(_TRIES if seeds else 0)
        )
        return (seeds[pick] for pick in dict.fromkeys(picks))

    def _planted(self, draft: _Draft, seed: Seed) -> tuple[_Draft, _Tree]:
        graph = draft.graph.copy()
        tree = _Tree(len(draft.seeds), seed, graph.add_packed(seed.state.packed))
        return draft._replace(graph=graph, seeds=(*draft.seeds, seed)), tree

    def _goals(self, tree: _Tree, but: Site | None = None, pending: _Pending = ()) -> list[_Goal]:
        sites = [site for site in tree.seed.sites if site is not but]
        links = tree.slots[tree.seed.facing.stop :]
        pending += tuple(zip(tree.seed.state.ledger.wanted, links, strict=False))
        close = _Close(tree, tuple(site for site in sites if site.adjoins), pending)
        return [close, *(_Substitute(tree, site) for site in sites if not site.adjoins)]

    def _join(self, draft: _Draft, host: _Tree, site: Site, filler: _Tree, new: _Tree) -> _Draft:
        for ours, theirs in zip(host.cells(site), filler.facing, strict=True):
            draft.graph.unify(ours, theirs)
        # What an argument needs is in the cost of its head.
        cost = 0 if new.seed.tree.head else self._fitting.cost(new.seed) - (not site.adjoins)
        attached = (*draft.attached, (host.number, site.node, filler.number))
        return draft._replace(spare=draft.spare - cost, attached=attached)

    def _fill(
        self, draft: _Draft, host: _Tree, site: Site, seed: Seed, pending: _Pending = ()
    ) -> _Draft:
        draft, tree = self._planted(draft, seed)
        draft = self._join(draft, host, site, tree, tree)
        if own := next((each for each in pending if each[0] is seed.tree.kind), None):
            draft.graph.unify(own[1], tree.slots[seed.facing.stop])
            pending = tuple(each for each in pending if each is not own)
        goals = self._goals(tree, pending=pending)
        if pending:  # They may only pass through the root.
            goals[:1] = self._passing(tree, goals[0])
        return draft._replace(goals=(*goals, *draft.goals))

    @staticmethod
    def _passing(tree: _Tree, goal: _Goal) -> list[_Goal]:
        assert isinstance(goal, _Close)
        root = tuple(site for site in goal.sites if site.node is tree.seed.tree.schema.root)
        inner = tuple(site for site in goal.sites if site not in root)
        return [_Close(tree, root, goal.pending), _Close(tree, inner, ())]

    def _close(self, draft: _Draft, goal: _Close) -> Iterator[_Draft]:
        tree, sites, pending = goal
        random = self._random
        closed = None if pending else _closed(draft, tree, sites)
        if closed and not (random and draft.spare and random.random() < _ADJUNCTION):
            yield closed
            return
        order = random.sample(sites, len(sites)) if random else sites[::-1]
        order = order[:1] if closed else order
        # One adjunction mostly mends a tree. With all else closed, few trees fit there.
        hopeless = []
        for site in order:
            rest = tuple(other for other in sites if other is not site)
            if others_closed := _closed(draft, tree, rest):
                yield from islice(
                    self._adjoin(others_closed, tree, site, pending), 1 if closed else None
                )
            else:
                hopeless.append((site, _Close(tree, rest, ())))
        if closed:
            yield closed
        for site, later in hopeless:
            yield from self._adjoin(
                draft._replace(goals=(later, *draft.goals)), tree, site, pending
            )

    def _adjoin(
        self, draft: _Draft, tree: _Tree, site: Site, pending: _Pending
    ) -> Iterator[_Draft]:
        arguments = [seed for kind, _ in pending for seed in self._fitting.arguments(kind)]
        others = self._some(self._fitting.fillers(draft.graph, tree.cells(site), draft.spare))
        seeds = [*arguments, *others]
        if self._random:
            self._random.shuffle(seeds)
        return (self._fill(draft, tree, site, seed, pending) for seed in seeds)

    def _embed(self, draft: _Draft, tree: _Tree) -> Iterator[_Draft]:
        if not tree.seed.auxiliary:
            graph = draft.graph.copy()
            graph.unify(tree.facing[0], graph.new((("cat", graph.new(self._axiom)),)))
            yield draft._replace(graph=graph)
        room = draft.spare + (not tree.seed.auxiliary)
        hosts = self._fitting.hosts(draft.graph, tree.facing, room) if draft.spare else ()
        for seed, site in self._some(hosts):
            grown, host = self._planted(draft, seed)
            grown = self._join(grown, host, site, tree, host)
            yield grown._replace(goals=(_Embed(host), *draft.goals, *self._goals(host, site)))

    def _words(self, draft: _Draft) -> tuple[str, ...]:
        def spell(number: int) -> Yield[Words]:
            fillers = {at: spell(filler) for host, at, filler in draft.attached if host == number}
            return draft.seeds[number].spell(fillers)

        fillers = {filler for _, _, filler in draft.attached}
        root = next(number for number in range(len(draft.seeds)) if number not in fillers)
        words: list[str] = []
        for choice in filter(None, spell(root)):
            used = Counter(words)
            words.append(
                self._random.choice(choice) if self._random else min(choice, key=used.__getitem__)
            )
        return tuple(words)


def _closed(draft: _Draft, tree: _Tree, sites: Sequence[Site]) -> _Draft | None:
    graph = draft.graph.copy()
    for site in sites:
        graph.unify(*tree.cells(site))
        if graph.clashes:
            return None
    return draft._replace(graph=graph)

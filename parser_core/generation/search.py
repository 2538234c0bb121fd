"""Single sentences of a tree grammar, found top-down: at random, or the plainest for a tree.

Features go down from a site into the tree that fills it, so a dead end shows early. Nothing here is
exhaustive: a search that runs out of steps finds nothing.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial
from heapq import heappop, heappush
from itertools import islice
from math import inf
from random import Random
from typing import NamedTuple, TypeVar

from parser_core.features.graph import Graph
from parser_core.frames.constraints import enforce
from parser_core.frames.hierarchy import Hierarchy
from parser_core.generation.fitting import Fitting
from parser_core.generation.seeds import Seed, Site, Words, Yield
from parser_core.grammar import Node
from parser_core.tag.tuples import ArgumentKind
from parser_core.walks import fold

_Option = TypeVar("_Option")
_Pending = tuple[tuple[ArgumentKind, int], ...]
"""Arguments that are yet to be adjoined, each with its link."""

STEPS_PER_EXAMPLE = 3000
STEPS_PER_DRAW = 150
DRAWS_PER_EXAMPLE = 60
_WIDTH = 2
_FAULT, _GOAL, _REPEAT = 1.5, 0.1, 0.1
"""In words, what a clash yet to be mended, a goal and a repeated word count against a draft."""
_AFTER_GOOD, _AFTER_BAD = 0.5, 0.01
"""What a way counts against the next one to the same goal. After a good one, most are its like."""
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
    waiting: _Tree | None = None
    """For a substitution node of an argument that is yet to be adjoined."""


class Search:
    def __init__(self, seeds: Sequence[Seed], hierarchy: Hierarchy, axiom: str) -> None:
        self._fitting = Fitting(seeds)
        self._heads = sorted((seed for seed in seeds if seed.tree.wanted), key=self._fitting.cost)
        self._hierarchy = hierarchy
        self._axiom = axiom
        self._random: Random | None = None

    def draw(self, random: Random, longest: int) -> tuple[str, ...] | None:
        """One attempt at a random sentence."""
        graph = Graph()
        roots = self._fitting.fillers(graph, [self._sentence(graph)], longest)
        if not roots:
            return None
        self._random = random
        root = next(self._some(roots))
        return self._depth_first(root, random.randint(self._fitting.cost(root), longest))

    def example(self, seeds: Sequence[Seed], longest: int) -> tuple[str, ...] | None:
        """A short sentence with one of these trees."""
        self._random = None
        if sentence := self._best_first(seeds, longest):
            return sentence
        # That search never adjoins where it can close, though a later goal may need it to.
        self._random = random = Random(0)
        for _ in range(DRAWS_PER_EXAMPLE if seeds else 0):
            if sentence := self._depth_first(random.choice(seeds), longest):
                return sentence
        return None

    def _best_first(self, seeds: Sequence[Seed], longest: int) -> tuple[str, ...] | None:
        """The draft that promises the fewest words goes on, by one way at a time."""
        starts = (self._start(seed, longest) for seed in seeds)
        queue: list[tuple[float, int, Iterator[_Draft]]] = [(0, 0, starts)]
        for step in range(1, STEPS_PER_EXAMPLE):
            if not queue:
                break
            rank, age, ways = heappop(queue)
            draft = next(ways, None)
            if draft is None:
                continue
            own = inf
            if self._is_viable(draft, longest):
                if not draft.goals:
                    return self._words(draft)
                own = longest - draft.spare + self._lack(draft)
                heappush(queue, (own, -step, self._next(draft)))
            heappush(queue, (rank + (_AFTER_GOOD if own <= rank else _AFTER_BAD), age, ways))
        return None

    def _lack(self, draft: _Draft) -> float:
        """A guess at the words to be added: one for each clash if nothing more were attached."""
        graph, faults = draft.graph.copy(), 0
        for goal in draft.goals:
            if isinstance(goal, _Close):
                for site in goal.sites:
                    before = graph.clashes
                    graph.unify(*goal.tree.cells(site))
                    faults += graph.clashes > before
        for goal in draft.goals:
            if isinstance(goal, _Embed):
                before = graph.clashes
                graph.unify(goal.tree.facing[0], self._sentence(graph))
                faults += goal.tree.seed.auxiliary or graph.clashes > before
        uses = Counter(draft.seeds)
        repeats = sum(n > len(seed.anchors) > 0 for seed, n in uses.items())
        return _FAULT * faults + _GOAL * len(draft.goals) + _REPEAT * repeats

    def _depth_first(self, seed: Seed, length: int) -> tuple[str, ...] | None:
        """Only a few ways to meet a goal are followed, lest a fault far ahead try all here."""
        is_viable = partial(self._is_viable, length=length)
        budget = iter(range(STEPS_PER_DRAW))
        stack: list[Iterator[_Draft]] = [filter(is_viable, [self._start(seed, length)])]
        while stack:
            found = next(stack[-1], None)
            if found is None:
                stack.pop()
            elif not found.goals:
                return self._words(found)
            else:
                paid = (way for _, way in zip(budget, self._next(found), strict=False))
                stack.append(islice(filter(is_viable, paid), _WIDTH))
        return None

    def _start(self, seed: Seed, length: int) -> _Draft:
        draft, tree = self._planted(_Draft(Graph(), (), length, (), ()), seed)
        goals = (_Embed(tree), *self._goals(tree))
        return draft._replace(goals=goals, spare=length - self._fitting.cost(seed))

    def _is_viable(self, draft: _Draft, length: int) -> bool:
        # Trees without a word could be added without end.
        if draft.spare < 0 or draft.graph.clashes or len(draft.seeds) > 4 * length + 4:
            return False
        if draft.waiting and not draft.goals:
            return False
        enforce(draft.graph, self._hierarchy)
        return not draft.graph.clashes

    def _sentence(self, graph: Graph) -> int:
        return graph.new((("cat", graph.new(self._axiom)),))

    def _next(self, draft: _Draft) -> Iterator[_Draft]:
        """The ways to meet its first goal."""
        goal, draft = draft.goals[0], draft._replace(goals=draft.goals[1:])
        if isinstance(goal, _Embed):
            return self._embed(draft, goal.tree)
        if isinstance(goal, _Close):
            return self._close(draft, goal)
        return self._substitute(draft, *goal)

    def _substitute(self, draft: _Draft, host: _Tree, site: Site) -> Iterator[_Draft]:
        if tree := draft.waiting:
            placed = draft._replace(graph=draft.graph.copy(), waiting=None)
            yield self._join(placed, host, site, tree, tree)._replace(spare=draft.spare)
        for seed in self._some(
            self._fitting.fillers(draft.graph, host.cells(site), draft.spare + 1)
        ):
            yield self._fill(draft, host, site, seed)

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
            graph.unify(tree.facing[0], self._sentence(graph))
            yield draft._replace(graph=graph)
        room = draft.spare + (not tree.seed.auxiliary)
        may_go_in = draft.spare and (tree.seed.auxiliary or tree.seed.least)  # As in `Fitting`.
        hosts = self._fitting.hosts(draft.graph, tree.facing, room) if may_go_in else ()
        for seed, site in self._some(hosts):
            grown, host = self._planted(draft, seed)
            grown = self._join(grown, host, site, tree, host)
            yield grown._replace(goals=(_Embed(host), *draft.goals, *self._goals(host, site)))
        if tree.seed.least and not (tree.seed.auxiliary or draft.waiting):
            yield from self._await_argument(draft, tree)

    def _await_argument(self, draft: _Draft, tree: _Tree) -> Iterator[_Draft]:
        """An argument is no host by itself: it comes with its head."""

        @cache
        def has_room(kind: ArgumentKind) -> bool:
            for seed in self._fitting.arguments(kind):
                for site in (site for site in seed.sites if not site.adjoins):
                    trial, argument = self._planted(draft, seed)
                    if not self._join(trial, argument, site, tree, argument).graph.clashes:
                        return True
            return False

        for seed in self._heads:
            if any(map(has_room, seed.tree.wanted)):
                grown, head = self._planted(draft, seed)
                goals = (_Embed(head), *draft.goals, *self._goals(head))
                spare = draft.spare - self._fitting.cost(seed) + 1
                yield grown._replace(goals=goals, spare=spare, waiting=tree)

    def _words(self, draft: _Draft) -> tuple[str, ...]:
        below: list[dict[Node, int]] = [{} for _ in draft.seeds]
        for host, site, filler in draft.attached:
            below[host][site] = filler

        def spell(number: int, parts: list[Yield[Words]]) -> Yield[Words]:
            return draft.seeds[number].spell(dict(zip(below[number], parts, strict=True)))

        fillers = {filler for _, _, filler in draft.attached}
        root = next(number for number in range(len(draft.seeds)) if number not in fillers)
        words: list[str] = []
        for choice in filter(None, fold(root, lambda number: [*below[number].values()], spell)):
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

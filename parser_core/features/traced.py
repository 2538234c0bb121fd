"""Unification that remembers where each value was written and how it travelled.

It is slow, and is used only to replay the few derivations that are shown.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Generic, NamedTuple, TypeVar

from parser_core.features.graph import (
    CLASHED,
    AllBut,
    Content,
    Graph,
    Packed,
    Scope,
    Step,
    Types,
    meet,
)
from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure, Value, Variable
from parser_core.frames.hierarchy import Constraint, Hierarchy
from parser_core.frames.origins import writer_of
from parser_core.problems import Span
from parser_core.walks import Descent, descend

Owner = TypeVar("Owner")

SHARING = Step("sharing")


class Occurrence(NamedTuple, Generic[Owner]):
    """A feature as written, in one use of a tree or of a lexicon entry."""

    owner: Owner
    step: Step
    feature: Feature
    path: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Hop(Generic[Owner]):
    """One unification on the way of a value, and where it arrives, if that is written."""

    owner: Owner
    step: Step
    arrival: Occurrence[Owner] | None


@dataclass(frozen=True, slots=True)
class Conflict(Generic[Owner]):
    sources: tuple[Occurrence[Owner], Occurrence[Owner]]
    values: tuple[str, str]
    meeting: Hop[Owner]
    way: tuple[Hop[Owner], ...]
    """From the first source to the second."""
    constraint: Constraint | None = None
    """That forbids the types together."""
    others: tuple[tuple[Occurrence[Owner], str], ...] = ()
    """The further sources and their types, if it takes more than two to break the constraint."""

    def reversed(self) -> "Conflict[Owner]":
        arrivals = [self.sources[0], *(hop.arrival for hop in self.way[:-1])]
        way = [Hop(hop.owner, hop.step, at) for hop, at in zip(self.way, arrivals, strict=True)]
        sources, values = self.sources[::-1], self.values[::-1]
        return replace(self, sources=sources, values=values, way=tuple(way[::-1]))


_Link = tuple[int, Owner, Step]


class TracedGraph(Graph, Generic[Owner]):
    def __init__(self, owner: Owner) -> None:
        super().__init__()
        self.owner = owner
        self.conflicts: list[Conflict[Owner]] = []
        self._occurrences: dict[int, Occurrence[Owner]] = {}
        self._written: dict[int, Content] = {}
        """Of a structure, only that it is one counts here, and not its cells."""
        self._links: dict[int, list[_Link[Owner]]] = defaultdict(list)
        self._path: tuple[str, ...] = ()

    def new(self, content: Content = None) -> int:
        cell = super().new(content)
        if content is not None:
            self._written[cell] = content
        return cell

    def graft(self, other: "TracedGraph[Any]") -> int:
        """Copy a graph without clashes, as the present owner's. Returns how far its cells shift."""
        shift, owner = len(self.contents), self.owner
        self.add_packed(Packed((), tuple(other.contents)))
        self.parents[shift:] = [parent + shift for parent in other.parents]
        for cell, content in other._written.items():
            self._written[cell + shift] = content
        for cell, (_, step, feature, path) in other._occurrences.items():
            self._occurrences[cell + shift] = Occurrence(owner, step, feature, path)
        for cell, links in other._links.items():
            self._links[cell + shift] = [(to + shift, owner, step) for to, _, step in links]
        self.step = other.step
        return shift

    def _add_feature(self, feature: Feature, scope: Scope) -> int:
        outer = self._path
        self._path += (feature.name,)
        occurrence = Occurrence(self.owner, self.step, feature, self._path)
        value = feature.value
        name = value.name if isinstance(value, Variable) else value.label
        # Each mention of a shared value gets a cell of its own, to be a stop on the way.
        if isinstance(value, Variable):
            cell = self.new()
        elif isinstance(value, Atoms):
            plain = replace(feature, value=replace(value, label=None)) if name else feature
            cell = super()._add_feature(plain, scope)
        else:
            cell = self.add_features(value.features, scope)
        self._occurrences[cell] = occurrence
        self._path = outer
        if name:
            self._share(cell, self._named(name, scope))
        return cell

    def _share(self, cell: int, named: int) -> None:
        step, self.step = self.step, SHARING
        self.unify(cell, named)
        self.step = step

    def _merge(self, first: int, second: int, pending: list[tuple[int, int]]) -> None:
        if self.find(first) == self.find(second):
            return
        before, values = self.clashes, (self.content(first), self.content(second))
        super()._merge(first, second, pending)
        if self.clashes > before:
            self._record_conflict(first, second, values)
        self._links[first].append((second, self.owner, self.step))
        self._links[second].append((first, self.owner, self.step))

    def _ways_from(self, start: int) -> dict[int, list[_Link[Owner]]]:
        """The links to each cell that is unified with `start`, nearest first."""
        ways: dict[int, list[_Link[Owner]]] = {start: []}
        queue = [start]
        for cell in queue:
            for link in self._links[cell]:
                if link[0] not in ways:
                    ways[link[0]] = [*ways[cell], link]
                    queue.append(link[0])
        return ways

    def _writers(self, cells: Sequence[int]) -> list[int]:
        """The cells that wrote a value; those of the lexicon first, as the likelier to edit."""
        writers = [cell for cell in cells if cell in self._written and cell in self._occurrences]
        return sorted(writers, key=lambda cell: self._occurrences[cell].step.kind == "tree")

    def _record_conflict(self, first: int, second: int, values: tuple[Content, Content]) -> None:
        left, right = self._ways_from(first), self._ways_from(second)
        # A half of a node is a structure even if no feature says so; blame its mention then.
        sides = [
            self._writers(list(ways)) or [cell for cell in ways if cell in self._occurrences]
            for ways in (left, right)
        ]
        sides = [side or other for side, other in zip(sides, sides[::-1], strict=True)]
        pairs = list(product(*sides))
        if not pairs:
            return
        written = self._written
        for ours, theirs in pairs:
            contents = written.get(ours), written.get(theirs)
            if None not in contents and ours != theirs and meet(*contents) == CLASHED:
                values = contents
                break
        else:
            # Choices that overlap in pairs: the values are shown as the others narrowed them.
            ours, theirs = pairs[0]

        outward = left.get(ours, [])
        stops = [first, *(cell for cell, _, _ in outward)]
        links = [
            (stop, owner, step) for stop, (_, owner, step) in zip(stops, outward, strict=False)
        ]
        links = [*links[::-1], (second, self.owner, self.step), *right.get(theirs, [])]
        way = tuple(Hop(owner, step, self._occurrences.get(cell)) for cell, owner, step in links)
        sources = self._occurrences[ours], self._occurrences[theirs]
        shown = _spell(values[0]), _spell(values[1])
        self.conflicts.append(Conflict(sources, shown, way[len(outward)], way))

    def refute(self, cell: int, hierarchy: Hierarchy) -> None:
        """Blames the fewest cells whose types tip the balance."""
        writers = [each for each in self._writers(list(self._ways_from(cell))) if self._types(each)]

        def types(cells: Iterable[int]) -> frozenset[str]:
            return frozenset[str]().union(*map(self._types, cells))

        for each in reversed(writers.copy()):
            if hierarchy.refutes(types(other for other in writers if other != each)):
                writers.remove(each)
        super().refute(cell, hierarchy)
        if not writers:
            return
        blamed = {each: self._types(each) for each in writers}
        for each in writers:
            rest = frozenset[str]().union(*(blamed[other] for other in writers if other != each))
            blamed[each] = hierarchy.culprits(blamed[each], rest)
        claims = [claim for each in writers for claim in self._claims(each, blamed[each])]
        (first, ours), (second, theirs) = claims[0], claims[-1]
        links = self._ways_from(writers[0])[writers[-1]] or [(writers[-1], self.owner, self.step)]
        way = tuple(
            Hop(owner, step, second if to == writers[-1] else self._occurrences.get(to))
            for to, owner, step in links
        )
        now = (hop for hop in way if (hop.owner, hop.step) == (self.owner, self.step))
        self.conflicts.append(
            Conflict(
                (first, second),
                (ours, theirs),
                next(now, Hop(self.owner, self.step, None)),
                way,
                hierarchy.close(frozenset[str]().union(*blamed.values())).violated,
                tuple(claims[1:-1]),
            )
        )

    def _claims(self, cell: int, types: frozenset[str]) -> list[tuple[Occurrence[Owner], str]]:
        """These types of a cell, by the places that write them."""
        whole = self._occurrences[cell]
        places: dict[Span, tuple[Feature, list[str]]] = {}
        for name in sorted(types):
            feature = writer_of(whole.feature, name)
            places.setdefault(feature.span, (feature, []))[1].append(name)
        return [
            (whole._replace(feature=feature), _spell(Types(frozenset(names))))
            for feature, names in places.values()
        ]

    def _types_for(self, cell: int, atom: str) -> int:
        twin = super()._types_for(cell, atom)
        if origin := self.origin(cell):
            self._occurrences[twin] = origin
        return twin

    def _types(self, cell: int) -> frozenset[str]:
        written = self._written[cell]
        if isinstance(written, str):
            return frozenset((written,))
        return written.members if isinstance(written, Types) else frozenset()

    @contextmanager
    def on_behalf_of(self, cell: int) -> Iterator[None]:
        owner, origin = self.owner, self.origin(cell)
        self.owner = origin.owner if origin else owner
        yield
        self.owner = owner

    def origin(self, cell: int) -> Occurrence[Owner] | None:
        """Where the value of a cell was written, or failing that, where the cell was."""
        written, occurrences, links = self._written, self._occurrences, self._links
        in_tree, seen, queue = None, {cell}, [cell]
        for each in queue:  # It grows, nearest first. As in `_writers`, the lexicon wins.
            if each in written and (occurrence := occurrences.get(each)):
                if occurrence.step.kind != "tree":
                    return occurrence
                in_tree = in_tree or occurrence
            for to, _, _ in links[each]:
                if to not in seen:
                    seen.add(to)
                    queue.append(to)
        return in_tree or occurrences.get(cell)


class ValueReader(Generic[Owner]):
    """Reads unified cells back as values. Variables are numbered across all that it reads."""

    def __init__(self, graph: TracedGraph[Owner], roots: Sequence[int]) -> None:
        self._graph = graph
        self._uses = graph.uses(roots)
        self._names: dict[int, str] = {}
        self._spans: dict[int, Span | None] = {}
        self._taken: dict[str, int] = defaultdict(int)
        self._constants = {
            atom for cell in self._uses for atom in graph.atoms(cell) or graph.types(cell) or ()
        }

    def name(self, cell: int, prefix: str = "x") -> str:
        """Never that of a constant which the roots reach."""
        cell = self._graph.find(cell)
        while cell not in self._names:
            if (name := f"{prefix}{self._taken[prefix]}") not in self._constants:
                self._names[cell] = name
            self._taken[prefix] += 1
        return self._names[cell]

    def value(self, cell: int) -> Value:
        """A frame is only named; see `frame`."""
        return self._leaf(cell) or descend(self._structure(cell, set()))

    def frame(self, cell: int, seen: set[int]) -> Value:
        """Each frame has a label, and is empty where it is met again."""
        return descend(self._frame(cell, seen))

    def _label(self, cell: int) -> str | None:
        return self.name(cell) if self._uses[cell] > 1 else None

    def _span(self, cell: int) -> Span | None:
        """The nodes of a derived tree may all have the same deep structure."""
        if cell not in self._spans:
            origin = self._graph.origin(cell)
            self._spans[cell] = origin.feature.span if origin else None
        return self._spans[cell]

    def _leaf(self, cell: int) -> Atoms | Variable | None:
        graph = self._graph
        cell = graph.find(cell)
        content = graph.contents[cell]
        if isinstance(content, str):
            return Atoms((content,))
        if content is None or FRAME_TYPE in graph.arcs(cell):
            return Variable(self.name(cell))
        if isinstance(content, Types):
            return Atoms((_spell(content),))
        if isinstance(content, frozenset):
            return Atoms(tuple(sorted(content)), self._label(cell))
        if isinstance(content, AllBut):
            return Atoms(tuple(sorted(content.members)), self._label(cell), negated=True)
        return None

    def _structure(self, cell: int, seen: set[int]) -> Descent[Value]:
        graph = self._graph
        cell = graph.find(cell)
        label = self._label(cell)
        if cell in seen:
            return Structure((), label)
        seen.add(cell)
        features = []
        for name, target in graph.arcs(cell).items():
            says_something = graph.content(target) is not None or self._uses[graph.find(target)] > 1
            if says_something and (span := self._span(target)):
                value = self._leaf(target) or (yield self._structure(target, seen))
                features.append(Feature(name, value, span))
        return Structure(tuple(features), label)

    def _frame(self, cell: int, seen: set[int]) -> Descent[Value]:
        graph = self._graph
        cell, arcs = graph.find(cell), graph.arcs(cell)
        if FRAME_TYPE not in arcs:
            return self._leaf(cell) or (yield from self._structure(cell, seen))
        label = self.name(cell)
        if cell in seen:
            return Structure((), label)
        seen.add(cell)
        features = []
        for name, target in arcs.items():
            types = Atoms(tuple(sorted(graph.types(target) or ())))
            value = types if name == FRAME_TYPE else (yield self._frame(target, seen))
            if span := self._span(target):
                features.append(Feature(name, value, span))
        return Structure(tuple(features), label)


def _spell(content: Content) -> str:
    if isinstance(content, Types):
        return " & ".join(sorted(content.members))
    if isinstance(content, AllBut):
        return f"~{_spell(content.members)}"
    if isinstance(content, frozenset):
        return "|".join(sorted(content))
    return content if isinstance(content, str) else "[…]"

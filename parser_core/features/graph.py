"""Unification of feature structures, as union-find over numbered cells."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Final, NamedTuple

from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Value, Variable

if TYPE_CHECKING:
    from parser_core.frames.hierarchy import Hierarchy
    from parser_core.grammar import Node


@dataclass(frozen=True, slots=True)
class Types:
    """Those of a frame. They add up; `frames.constraints` tells whether they go together."""

    members: frozenset[str]


@dataclass(frozen=True, slots=True)
class AllBut:
    """Any atom but these."""

    members: frozenset[str]


Arcs = tuple[tuple[str, int], ...]
Content = None | str | frozenset[str] | AllBut | Arcs | Types
"""An unbound variable, an atom, a choice of atoms, a structure's features, sorted, or types."""

CLASHED: Final[frozenset[str]] = frozenset()
"""What a clash leaves. It absorbs every value, so that one fault is counted once."""

Scope = dict[str, int]


class Packed(NamedTuple):
    """Some cells and what they reach. Equal up to renaming means equal."""

    roots: tuple[int, ...]
    contents: tuple[Content, ...]


class Step(NamedTuple):
    """Why cells are being added or unified. Only a traced graph looks at it."""

    kind: str
    node: "Node | None" = None
    side: str | None = None
    about: str = ""
    """Which guard it is."""


class Graph:
    """Unification never stops at a clash: it counts it, and goes on."""

    def __init__(self, contents: Sequence[Content] = ()) -> None:
        self.contents = list(contents)
        self.parents = list(range(len(contents)))
        self.clashes = 0
        self.step = Step("tree")

    def copy(self) -> "Graph":
        twin = Graph()
        twin.contents, twin.parents = self.contents.copy(), self.parents.copy()
        twin.clashes = self.clashes
        return twin

    def new(self, content: Content = None) -> int:
        cell = len(self.contents)
        self.contents.append(content)
        self.parents.append(cell)
        return cell

    def find(self, cell: int) -> int:
        parents = self.parents
        while (parent := parents[cell]) != cell:
            parents[cell] = cell = parents[parent]
        return cell

    def content(self, cell: int) -> Content:
        return self.contents[self.find(cell)]

    def arcs(self, cell: int) -> dict[str, int]:
        content = self.content(cell)
        return dict(content) if isinstance(content, tuple) else {}

    def atoms(self, cell: int | None) -> frozenset[str] | None:
        """The atoms that a cell may be; None if it is not held to any."""
        content = None if cell is None else self.content(cell)
        if isinstance(content, str):
            return frozenset((content,))
        return content if isinstance(content, frozenset) and content else None

    def types(self, cell: int) -> frozenset[str] | None:
        """Of a frame whose types are in this cell; None if they have clashed."""
        content = self.content(cell)
        if isinstance(content, str):  # A type variable that an entry has bound.
            return frozenset((content,))
        if isinstance(content, Types):
            return content.members
        return None if content == CLASHED else frozenset()

    def has_clashed(self, cell: int) -> bool:
        return self.content(cell) == CLASHED

    def are_one(self, first: int, second: int) -> bool:
        content = self.content(first)
        is_same_atom = isinstance(content, str) and content == self.content(second)
        return is_same_atom or self.find(first) == self.find(second)

    def refute(self, cell: int, hierarchy: "Hierarchy") -> None:
        """The types in this cell do not go together."""
        self.contents[self.find(cell)] = CLASHED
        self.clashes += 1

    def on_behalf_of(self, cell: int) -> AbstractContextManager[object]:
        """What is added meanwhile follows from this cell. Only a traced graph cares."""
        return nullcontext()

    def add(self, value: Value, scope: Scope) -> int:
        """Give cells to a written value. `scope` holds the cells of its variables and labels."""
        if isinstance(value, Variable):
            return self._named(value.name, scope)
        if isinstance(value, Atoms):
            members = frozenset(value.members)
            if value.negated:
                cell = self.new(AllBut(members))
            else:
                cell = self.new(value.members[0] if len(members) == 1 else members or None)
        else:
            cell = self.add_features(value.features, scope)
        if value.label:
            self._share(cell, self._named(value.label, scope))
        return cell

    def add_features(self, features: Sequence[Feature], scope: Scope) -> int:
        arcs: dict[str, int] = {}
        for feature in features:
            cell = self._add_feature(feature, scope)
            if arcs.setdefault(feature.name, cell) != cell:
                self.unify(arcs[feature.name], cell)
        return self.new(tuple(sorted(arcs.items())))

    def _add_feature(self, feature: Feature, scope: Scope) -> int:
        value = feature.value
        if feature.name != FRAME_TYPE or not isinstance(value, Atoms):
            return self.add(value, scope)
        cell = self.new(Types(frozenset(value.members)))
        if value.label:
            self._share(cell, self._named(value.label, scope))
        return cell

    def _named(self, name: str, scope: Scope) -> int:
        if name not in scope:
            scope[name] = self.new()
        return scope[name]

    def _share(self, cell: int, named: int) -> None:
        self.unify(cell, named)

    def add_packed(self, packed: Packed) -> list[int]:
        """Add a fresh copy, and return its roots."""
        shift = len(self.contents)
        self.contents += [
            tuple([(name, cell + shift) for name, cell in content])
            if isinstance(content, tuple)
            else content
            for content in packed.contents
        ]
        self.parents += range(shift, len(self.contents))
        return [root + shift for root in packed.roots]

    def unify(self, first: int, second: int) -> None:
        pending = [(first, second)]
        while pending:
            self._merge(*pending.pop(), pending)

    def _merge(self, first: int, second: int, pending: list[tuple[int, int]]) -> None:
        first, second = self.find(first), self.find(second)
        if first == second:
            return
        self.parents[second] = first
        ours, theirs = self.contents[first], self.contents[second]
        if theirs is None:
            return
        if ours is None:
            self.contents[first] = theirs
        elif isinstance(ours, tuple) and isinstance(theirs, tuple):
            if ours and theirs and ours[0][0] == FRAME_TYPE == theirs[0][0]:
                self.contents[first] = ours = self._with_types(ours)
                theirs = self._with_types(theirs)
            arcs = dict(ours)
            for name, cell in theirs:
                if arcs.setdefault(name, cell) != cell:
                    pending.append((arcs[name], cell))
            if len(arcs) > len(ours):
                self.contents[first] = tuple(sorted(arcs.items()))
        elif ours != theirs:
            self.contents[first] = common = meet(ours, theirs)
            if common == CLASHED and CLASHED not in (ours, theirs):
                self.clashes += 1

    def _with_types(self, frame: Arcs) -> Arcs:
        """A type variable may be bound to an atom, which must stay one for its other uses."""
        content = self.content(frame[0][1])
        if not isinstance(content, str):
            return frame
        return ((FRAME_TYPE, self._types_for(frame[0][1], content)), *frame[1:])

    def _types_for(self, cell: int, atom: str) -> int:
        return self.new(Types(frozenset((atom,))))

    def uses(self, roots: Sequence[int]) -> dict[int, int]:
        """How many roots and features lead to each cell that the roots reach."""
        parents, contents = self.parents, self.contents
        uses: dict[int, int] = {}
        stack = list(roots)
        while stack:
            cell = stack.pop()
            if parents[cell] != cell:
                cell = self.find(cell)
            if cell in uses:
                uses[cell] += 1
                continue
            uses[cell] = 1
            content = contents[cell]
            if isinstance(content, tuple):
                for _, target in content:
                    stack.append(target)
        return uses

    def pack(self, roots: Sequence[int], *, share_atoms: bool, also: Sequence[int] = ()) -> Packed:
        """Keep only what can still matter to a unification with the roots, and the cells `also`.

        Which equal atoms are one cell matters only after a clash; `share_atoms` forgets it.
        """
        parents, contents, uses = self.parents, self.contents, self.uses([*roots, *also])
        numbers: dict[int | str, int] = {}
        packed: list[Content] = []
        new_roots = []
        # The two loops number cells alike. They are too hot to call a function for it.
        for cell in map(self.find, (*roots, *also)):
            value = contents[cell]
            key = value if share_atoms and isinstance(value, str) else cell
            if key not in numbers:
                numbers[key] = len(packed)
                packed.append(value)
            new_roots.append(numbers[key])
        for position, content in enumerate(packed):  # It grows as cells are met.
            if isinstance(content, tuple):
                arcs = []
                # A constraint may ask whether a frame has an attribute at all.
                is_frame = content and content[0][0] == FRAME_TYPE
                for name, cell in content:
                    if parents[cell] != cell:
                        cell = self.find(cell)
                    value = contents[cell]
                    if value is not None or uses[cell] > 1 or is_frame:
                        key = value if share_atoms and isinstance(value, str) else cell
                        if key not in numbers:
                            numbers[key] = len(packed)
                            packed.append(value)
                        arcs.append((name, numbers[key]))
                packed[position] = tuple(arcs)
        return Packed(tuple(new_roots[: len(roots)]), tuple(packed))


def meet(first: Content, second: Content) -> Content:
    """The unifier of two bound values, of which at most one is a structure."""
    if first is None or second is None or isinstance(first, tuple) or isinstance(second, tuple):
        return CLASHED
    if isinstance(first, Types) and isinstance(second, Types):
        return Types(first.members | second.members)
    if isinstance(first, Types) or isinstance(second, Types):
        return CLASHED
    if isinstance(first, AllBut):
        if isinstance(second, AllBut):
            return AllBut(first.members | second.members)
        common = _as_set(second) - first.members
    elif isinstance(second, AllBut):
        common = _as_set(first) - second.members
    else:
        common = _as_set(first) & _as_set(second)
    return next(iter(common)) if len(common) == 1 else common


def _as_set(atoms: str | frozenset[str]) -> frozenset[str]:
    return frozenset((atoms,)) if isinstance(atoms, str) else atoms

"""The constraints of some classes together. They are added class by class, and taken back."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from metagrammar.smg import syntax
from metagrammar.smg.program import Program
from metagrammar.smg.reasons import NoTreeError, Stage, of_clash, of_statements
from metagrammar.smg.store import Arc, Cell, ClashError, Constants, Site, Store
from metagrammar.smg.syntax import Key, Name, spelt
from parser_core.features.graph import AllBut
from parser_core.problems import Span


class Member(NamedTuple):
    """A class in a namespace."""

    namespace: Key
    name: str

    def __str__(self) -> str:
        return spelt((*self.namespace, self.name))


class Vertex:
    """A name of a node. `later` leads from its left edge, and from its right, to edges beyond."""

    __slots__ = ("features", "key", "later", "ref", "site")

    def __init__(self, key: Key, site: Site) -> None:
        self.key, self.site = key, site
        self.features = Cell(site, {})
        self.ref: Vertex | None = None
        self.later: list[tuple[int, Vertex, int, Link]] = []

    def find(self) -> "Vertex":
        vertex = self
        while vertex.ref is not None:
            vertex = vertex.ref
        return vertex


class Link(NamedTuple):
    operator: str
    left: Vertex
    right: Vertex
    site: Site

    @property
    def place(self) -> tuple[Site, str]:
        return self.site, f"{spelt(self.left.key)} {self.operator} {spelt(self.right.key)}"


_Edge = tuple[Vertex, int]


class Description:
    def __init__(self, program: Program) -> None:
        self._program = program
        self.store = Store()
        self.desc = Cell(Site(Span.start_of(program.file), ""), {})
        self.members: dict[Member, None] = {}
        """With their ancestors."""
        self.vertices: dict[Key, Vertex] = {}
        self.variables: dict[Key, Cell] = {}
        self.fathers: dict[Vertex, Cell] = {}
        """What is said of the parents of these, which only a tree will tell."""
        self.links: list[Link] = []
        self.guards: list[tuple[Member, syntax.Guarded]] = []
        self._linked: list[tuple[Vertex, int]] = []
        self._parts: tuple[Any, ...] = self.members, self.vertices, self.variables, self.fathers

    def mark(self) -> tuple[Any, ...]:
        lists = len(self._linked), len(self.links), len(self.guards)
        return self.store.mark(), *lists, *map(len, self._parts)

    def undo(self, mark: tuple[Any, ...]) -> None:
        values, linked, links, guards, *sizes = mark
        self.store.undo(values)
        while len(self._linked) > linked:
            vertex, size = self._linked.pop()
            vertex.ref = None
            del vertex.later[size:]
        del self.links[links:], self.guards[guards:]
        for table, size in zip(self._parts, sizes, strict=True):
            while len(table) > size:
                table.popitem()

    def add(self, member: Member) -> None:
        """Raises `NoTreeError` for what no further class can mend."""
        known = len(self.links)
        try:
            for name in self._program.ancestry(member.name):
                if (each := Member(member.namespace, name)) not in self.members:
                    self.members[each] = None
                    for statement in self._program.constraints[name]:
                        self._impose(statement, each)
        except ClashError as clash:
            raise NoTreeError(of_clash(clash, Stage.CROSSING)) from None
        if cycle := _cycle(link.left.find() for link in self.links[known:]):
            on_it = {end.find() for link in cycle for end in (link.left, link.right)}
            equations = [e for e in self.links if e.operator == "=" and e.left.find() in on_it]
            places = (link.place for link in (*cycle, *equations))
            raise of_statements(Stage.CROSSING, "no tree can have all of these", places)

    def _impose(self, statement: syntax.Statement, member: Member) -> None:
        site = Site(statement.span, member.name)
        if isinstance(statement, syntax.Relation):
            left, right = self.vertex(statement.left, member), self.vertex(statement.right, member)
            self._link(Link(statement.operator, left, right, site))
        elif isinstance(statement, syntax.Decoration):
            target = self.start(statement.target, member)
            self.store.unify(target, self.value(statement.value, member, site), "the decoration")
        elif isinstance(statement, syntax.Equation):
            first, second = (
                self._follow(side, member, site)
                if isinstance(side, syntax.Path)
                else self.value(side, member, site)
                for side in (statement.left, statement.right)
            )
            self.store.unify(first, second, feature_of(statement))
        elif isinstance(statement, syntax.Guarded):
            self.vertex(statement.node, member)
            for path in self._program.paths_in(statement):
                self.start(path, member)
            self.guards.append((member, statement))

    def _link(self, link: Link) -> None:
        self.links.append(link)
        left, right = link.left.find(), link.right.find()
        self._linked += (left, len(left.later)), (right, len(right.later))
        if link.operator == "<":
            left.later.append((1, right, 0, link))
        elif link.operator != "=":
            left.later.append((0, right, 0, link))
            right.later.append((1, left, 1, link))
        elif left is not right:
            right.ref = left
            left.later += right.later
            try:
                self.store.unify(left.features, right.features, "the decoration")
            except ClashError as clash:
                context = (
                    f"with '{link.place[1]}' ({link.site.owner}, line {link.site.span.line}), "
                )
                raise NoTreeError(of_clash(clash, Stage.CROSSING, context)) from None

    def vertex(self, name: syntax.Qualified, member: Member) -> Vertex:
        key = member.namespace + name.key
        if key not in self.vertices:
            self.vertices[key] = Vertex(key, Site(name.span, member.name))
        return self.vertices[key]

    def _variable(self, name: syntax.Qualified, member: Member) -> Cell:
        key = member.namespace + name.key
        if key not in self.variables:
            self.variables[key] = Cell(Site(name.span, member.name))
        return self.variables[key]

    def start(self, path: syntax.Path, member: Member) -> Cell:
        if path.name is None:
            return self.desc
        if path.start == "variable":
            return self._variable(path.name, member)
        vertex = self.vertex(path.name, member)
        if path.start == "node":
            return vertex.features
        if vertex not in self.fathers:
            self.fathers[vertex] = Cell(Site(path.span, member.name), {})
        return self.fathers[vertex]

    def _follow(self, path: syntax.Path, member: Member, site: Site) -> Cell:
        cell = self.start(path, member)
        within = f"${path.name.text}" if path.name else "desc"
        for step in steps_of(path):
            cell, within = self.store.step(cell, step, site, within), step
        return cell

    def value(self, term: syntax.Term, member: Member, site: Site) -> Cell:
        """`site` is the feature or equation that has the term, unless that is from a template."""
        if isinstance(term, syntax.Var):
            return self._variable(term.name, member)
        if not site.span.line <= term.span.line <= site.span.end_line:
            site = Site(term.span, site.owner)
        if isinstance(term, syntax.Choice):
            return Cell(site, _constants(term))
        assert isinstance(term, syntax.Avm)
        arcs: dict[str, Arc] = {}
        for pair in term.pairs:
            own = Site(pair.span, site.owner)
            arc = Arc(self.value(pair.value, member, own), own)
            if (first := arcs.setdefault(pair.name.text, arc)) is not arc:
                self.store.unify(first.cell, arc.cell, pair.name.text)
        return Cell(site, arcs)


def steps_of(path: syntax.Path) -> list[str]:
    return [step.text for step in path.steps if isinstance(step, Name)]


def feature_of(equation: syntax.Equation) -> str:
    """What to call the value that it speaks of."""
    paths = [side for side in (equation.left, equation.right) if isinstance(side, syntax.Path)]
    for path in paths:
        if path.steps and isinstance(last := path.steps[-1], Name):
            return last.text
    return next((f"${path.name.text}" for path in paths if path.name), "value")


def _constants(choice: syntax.Choice) -> Constants:
    members = frozenset([member.text for member in choice.members if isinstance(member, Name)])
    if choice.negated:
        return AllBut(members)
    return next(iter(members)) if len(members) == 1 else members


def _cycle(vertices: Iterable[Vertex]) -> list[Link] | None:
    """In a tree, the left and right edges of the nodes are in one order, so they have no cycle."""

    def steps(vertex: Vertex, side: int) -> Iterator[tuple[_Edge, Link | None]]:
        for own, other, other_side, link in vertex.later:
            if own == side:
                yield (other.find(), other_side), link
        if side == 0:
            yield (vertex, 1), None

    done: set[_Edge] = set()
    for vertex in vertices:
        way: dict[_Edge, Link | None] = {(vertex, 0): None}
        stack = [steps(vertex, 0)]
        while stack:
            for edge, link in stack[-1]:
                if edge in way:
                    links = [*list(way.values())[list(way).index(edge) + 1 :], link]
                    return [each for each in links if each]
                if edge not in done:
                    way[edge] = link
                    stack.append(steps(*edge))
                    break
            else:
                stack.pop()
                done.add(way.popitem()[0])
    return None

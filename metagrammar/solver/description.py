"""A tree description, with the principles turned into constraints on its nodes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from metagrammar.language.program import Principle
from metagrammar.solver.terms import ATOM, NODE, Arcs, Origin, Term, arcs_of, atom_at, resolve
from parser_core import limits
from parser_core.problems import LimitError

MAX_NODES = 150
COLOURS = ("red", "black", "white")

SAME = "="
NOT_NEXT = "!>>"


class Statement(NamedTuple):
    """A relation as it was written. Its operands may become nodes only later."""

    operator: str
    left: Term
    right: Term
    origin: Origin
    names: tuple[str, str]


class Constraint(NamedTuple):
    operator: str
    """One of the language, `SAME` or `NOT_NEXT`."""
    left: int
    right: int
    source: Statement | Principle


class Obstacle(NamedTuple):
    """Why there is no model, where that shows without any search."""

    kind: Literal["no-node", "self", "negation", "no-colour", "unicity", "requires", "excludes"]
    nodes: tuple[int, ...]
    source: Statement | Principle


@dataclass(slots=True)
class Description:
    nodes: list[Term]
    constraints: list[Constraint] = field(default_factory=list)
    colours: list[str | None] | None = None
    """None without the colour principle."""
    ranks: list[int | None] | None = None
    obstacles: list[Obstacle] = field(default_factory=list)
    argument_roots: Mapping[int, Principle] | None = None
    """Each with the principle that makes it one. None if the description is of one tree."""


class Budget:
    """The steps of search that are left."""

    def __init__(self, steps: int) -> None:
        self.left = self._steps = steps

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            advice = limits.advice("trees_per_family")
            raise LimitError(f"the search took more than {self._steps:,} steps{advice}")


def _tables(node: Term) -> list[Arcs]:
    """Where a principle looks: the properties, the features, and those of `top` and `bot`."""
    properties, own, _ = node.value
    features = arcs_of(own)
    tables = [arcs_of(properties), features]
    if "top" in features:
        tables.append(arcs_of(features["top"][0]))
    if "bot" in features:
        tables.append(arcs_of(features["bot"][0]))
    return tables


def values_of(node: Term, name: str) -> Iterator[Term]:
    """The constants that a principle sees."""
    for arcs in _tables(node):
        if atom := atom_at(arcs, name):
            yield atom


class Principles:
    def __init__(self, principles: Sequence[Principle]) -> None:
        self._colour = next((each for each in principles if each.name == "color"), None)
        self.rank = next((each for each in principles if each.name == "rank"), None)
        self.furcation = any(each.name == "furcation" for each in principles)
        self._tests = [each for each in principles if each.arguments and each.name != "preference"]
        self._names = {name for each in self._tests for name, _ in each.arguments}

    def describe(self, nodes: Sequence[Term], statements: Sequence[Statement]) -> Description:
        nodes = [node for node in nodes if node.ref is None]
        if len(nodes) > MAX_NODES:
            raise LimitError(f"a description has more than {MAX_NODES} nodes")
        description = Description(nodes)
        if self._colour:
            description.colours = colours = [_colour(node) for node in nodes]
            description.obstacles += [
                Obstacle("no-colour", (number,), self._colour)
                for number, colour in enumerate(colours)
                if colour is None
            ]
        if self.rank:
            description.ranks = [_rank(node) for node in nodes]
        _add_relations(description, statements)
        if self._tests:
            self._add_tests(description)
        return description

    def _bearers(self, nodes: Sequence[Term]) -> dict[tuple[str, str], list[int]]:
        """`values_of` for all nodes and names at once, as this runs for every description."""
        bearers: dict[tuple[str, str], list[int]] = {}
        names = self._names
        for number, node in enumerate(nodes):
            for arcs in _tables(node):
                for name in names:
                    if name in arcs and (term := resolve(arcs[name][0])).kind == ATOM:
                        found = bearers.setdefault((name, term.value), [])
                        if number not in found:
                            found.append(number)
        return bearers

    def _add_tests(self, description: Description) -> None:
        bearers = self._bearers(description.nodes)
        colours, obstacles = description.colours, description.obstacles
        for principle in self._tests:
            firsts = bearers.get(principle.arguments[0])
            if not firsts:
                continue
            seconds = bearers.get(principle.arguments[-1], [])
            if principle.name == "unicity":
                for other in firsts[1:]:
                    pair = firsts[0], other
                    description.constraints.append(Constraint(SAME, *pair, principle))
                    if colours and not _may_merge(colours[pair[0]], colours[pair[1]]):
                        obstacles.append(Obstacle("unicity", pair, principle))
            elif principle.name == "tuples":
                known = description.argument_roots or {}
                description.argument_roots = {**known, **dict.fromkeys(firsts, principle)}
            elif principle.name == "precedes":
                description.constraints += [
                    Constraint(">>+", left, right, principle)
                    for left in firsts
                    for right in seconds
                ]
            elif principle.name == "requires" and not seconds:
                obstacles.append(Obstacle("requires", (firsts[0],), principle))
            elif principle.name == "excludes" and seconds:
                obstacles.append(Obstacle("excludes", (firsts[0], seconds[0]), principle))


def _add_relations(description: Description, statements: Sequence[Statement]) -> None:
    numbers = {node: number for number, node in enumerate(description.nodes)}
    constraints, obstacles = description.constraints, description.obstacles
    for statement in statements:
        operator, left, right = (
            statement.operator,
            resolve(statement.left),
            resolve(statement.right),
        )
        if left.kind != NODE or right.kind != NODE:
            obstacles.append(Obstacle("no-node", (), statement))
        elif operator[0] == "!" and operator != NOT_NEXT:
            obstacles.append(Obstacle("negation", (), statement))
        elif left is right:
            obstacles.append(Obstacle("self", (numbers[left],), statement))
        else:
            constraints.append(Constraint(operator, numbers[left], numbers[right], statement))


def _may_merge(first: str | None, second: str | None) -> bool:
    return "red" not in (first, second) and not first == second == "black"


def _colour(node: Term) -> str | None:
    atom = atom_at(arcs_of(node.value.properties), "color")
    return atom.value if atom and atom.value in COLOURS else None


def _rank(node: Term) -> int | None:
    atom = atom_at(arcs_of(node.value.properties), "rank")
    return int(atom.value) if atom and atom.value.isdecimal() and len(atom.value) < 20 else None

"""Why one way through a class gives no tree, with the lines that conflict."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from metagrammar.compiler.machine import Exclusion, Machine, Unusable
from metagrammar.language.program import Principle, Program
from metagrammar.solver.conflicts import (
    MergeClash,
    blocked_merge,
    is_solvable,
    least_conflict,
    lonely_whites,
)
from metagrammar.solver.description import (
    SAME,
    Constraint,
    Description,
    Obstacle,
    Statement,
    values_of,
)
from metagrammar.solver.terms import NODE, Mismatch, Origin, Store, Term, resolve, spell
from parser_core.problems import Related, Span
from parser_core.wording import listing


class Stage(IntEnum):
    """How far a description got. The further, the more its failure tells."""

    UNUSABLE_CLASS = 0
    MUTEX = 1
    UNIFICATION = 2
    PRINCIPLE = 3
    LONELY_WHITE = 4
    SEARCH = 5


class Reason(NamedTuple):
    stage: Stage
    message: str
    related: tuple[Related, ...] = ()


class Reasons:
    def __init__(self, program: Program) -> None:
        self._program = program

    def _span(self, origin: Origin) -> Span:
        return self._program.classes[origin.owner].span(origin.place)

    def _node(self, node: Term) -> str:
        name = f"?{node.value.variable}" if node.value.variable else "a node"
        return f"{name} of '{node.origin.owner}'"

    def _at_node(self, node: Term) -> Related:
        return Related(self._span(node.origin), self._node(node))

    def of_failed_path(self, machine: Machine) -> Reason:
        failure = machine.failure
        if isinstance(failure, Unusable):
            message = f"it uses '{failure.name}', which cannot be run as it is written"
            place = Related(self._span(failure.origin), f"the use of '{failure.name}'")
            return Reason(Stage.UNUSABLE_CLASS, message, (place,))
        if isinstance(failure, Exclusion):
            mutex = next(each for each in self._program.mutexes if each.name == failure.mutex)
            names = sorted(failure[1:])
            message = f"'{names[0]}' and '{names[1]}' exclude each other in the mutex {mutex.name}"
            places = (Related(mutex.members[name], f"'{name}' is in the mutex") for name in names)
            return Reason(Stage.MUTEX, message, tuple(places))
        assert machine.store.mismatch
        message, related = self._mismatch(machine.store.mismatch)
        if machine.store.mismatch.path == ["color"]:
            message += " (nodes that share a variable must have one colour)"
        return Reason(Stage.UNIFICATION, message, related)

    def _mismatch(self, mismatch: Mismatch) -> tuple[str, tuple[Related, ...]]:
        path = ".".join(reversed(mismatch.path))
        sides = [(f"{path}={spell(term)}" if path else spell(term), term) for term in mismatch[:2]]
        first, second = (f"{text} of '{term.origin.owner}'" for text, term in sides)
        related = tuple(Related(self._span(term.origin), text) for text, term in sides)
        return f"{first} clashes with {second}", related

    def evident(self, description: Description, store: Store) -> list[Reason]:
        """Those that need no search."""
        if description.obstacles:
            return [self._obstacle(description.nodes, each) for each in description.obstacles]
        return list(self._lonely(description, store))

    def _obstacle(self, nodes: Sequence[Term], obstacle: Obstacle) -> Reason:
        kind, numbers, source = obstacle
        involved = [nodes[number] for number in numbers]
        if isinstance(source, Statement):
            said, place = _spell_relation(source), self._span(source.origin)
            operand = source.names[resolve(source.left).kind == NODE]
            fault = {
                "no-node": f"names '{operand}', for which there is no node statement",
                "self": "relates a node to itself",
                "negation": "is negated, which only >> can be",
            }[kind]
            message = f"{said} of '{source.origin.owner}' {fault}"
            return Reason(Stage.PRINCIPLE, message, (Related(place, said),))
        names = [self._node(node) for node in involved]
        said, wanted = (f"{name}={value}" for name, value in _both_ends(source))
        message = {
            "no-colour": f"{names[0]} has no colour",
            "unicity": f"{listing(names)} both have {said}, and their colours cannot merge, "
            "against a unicity principle",
            "requires": f"{names[0]} has {said}, which requires a node with {wanted}",
            "excludes": f"{names[0]} has {said}, which excludes the {wanted} of {names[-1]}",
        }[kind]
        related = [*map(self._bearer, involved, _both_ends(source))]
        return Reason(Stage.PRINCIPLE, message, (*related, _at_principle(source)))

    def _bearer(self, node: Term, test: tuple[str, str]) -> Related:
        for atom in values_of(node, test[0]):
            if atom.value == test[1]:
                return Related(self._span(atom.origin), f"{self._node(node)}: {'='.join(test)}")
        return self._at_node(node)

    def _lonely(self, description: Description, store: Store) -> Iterator[Reason]:
        for white, nearest in lonely_whites(description, store):
            node = description.nodes[white]
            message = f"the white node {self._node(node)} finds no black node to merge with"
            related: tuple[Related, ...] = (self._at_node(node),)
            if nearest:
                clash, places = self._mismatch(nearest.mismatch)
                message += f"; with {self._node(description.nodes[nearest.host])}, {clash}"
                related += places
            yield Reason(Stage.LONELY_WHITE, message, related)

    def searched(self, description: Description, store: Store) -> Reason:
        """For a description without a model, and without an evident reason."""
        nodes = description.nodes
        if clash := blocked_merge(description, store, keep_categories=True):
            return self._merge_clash("its relations ask", nodes, clash)
        least = least_conflict(description, store)
        if least is None:
            return Reason(Stage.SEARCH, "no tree meets all of its relations")
        said = [self._constraint(nodes, each) for each in least.constraints]
        places = [
            Related(self._source(c), text) for c, text in zip(least.constraints, said, strict=True)
        ]
        if least.ranks:
            bound = {number for each in least.constraints for number in each[1:3]}
            ranked = [(n, rank) for n, rank in enumerate(least.ranks) if rank is not None]
            ranked = [each for each in ranked if each[0] in bound] or ranked
            said += [f"rank={rank} of {self._node(nodes[n])}" for n, rank in ranked]
            places += [self._bearer(nodes[n], ("rank", str(rank))) for n, rank in ranked]
        if not said:
            if clash := blocked_merge(least, store, keep_categories=True):
                return self._merge_clash("the colours ask", nodes, clash)
            return Reason(Stage.SEARCH, "its white nodes cannot all find a black node at once")
        told = listing(said, most=8)
        if clash := blocked_merge(least, store, True) or blocked_merge(least, store, False):
            reason = self._merge_clash(f"{told} ask{'s' * (len(said) == 1)}", nodes, clash)
            return reason._replace(related=(*reason.related, *places))
        together = "cannot hold together" if len(said) > 1 else "cannot hold"
        if least.colours and is_solvable(replace(least, colours=None), store):
            together += ", given the colours of the nodes"
        return Reason(Stage.SEARCH, f"{told} {together}", tuple(places))

    def _merge_clash(self, cause: str, nodes: Sequence[Term], clash: MergeClash) -> Reason:
        message, related = self._mismatch(clash.mismatch)
        pair = nodes[clash.guest], nodes[clash.host]
        merge = f"{cause} that {self._node(pair[0])} and {self._node(pair[1])} merge"
        return Reason(
            Stage.SEARCH, f"{merge}, but {message}", (*related, *map(self._at_node, pair))
        )

    def _constraint(self, nodes: Sequence[Term], constraint: Constraint) -> str:
        operator, left, right, source = constraint
        if isinstance(source, Statement):
            return f"{_spell_relation(source)} of '{source.origin.owner}'"
        tests = ", ".join("=".join(test) for test in source.arguments)
        verb = "is" if operator == SAME else "precedes"
        return (
            f"{source.name} ({tests}: {self._node(nodes[left])} {verb} {self._node(nodes[right])})"
        )

    def _source(self, constraint: Constraint) -> Span:
        source = constraint.source
        return self._span(source.origin) if isinstance(source, Statement) else source.span


def _both_ends(principle: Principle) -> tuple[tuple[str, str], tuple[str, str]]:
    tests = principle.arguments or ((principle.name, ""),)
    return tests[0], tests[-1]


def _at_principle(principle: Principle) -> Related:
    return Related(principle.span, f"the {principle.name} principle")


def _spell_relation(statement: Statement) -> str:
    left, right = (f"?{name}" if name else "node" for name in statement.names)
    return f"{left} {statement.operator} {right}"

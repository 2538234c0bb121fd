"""Why one way through a class gives no tree, with the lines that conflict."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from metagrammar.compiler.machine import Containment, Exclusion, Machine, NotExported, Unusable
from metagrammar.language.program import Principle, Program
from metagrammar.solver.conflicts import (
    MergeClash,
    blocked_merge,
    crowded_white,
    fitting_red,
    is_solvable,
    least_conflict,
    lonely_whites,
    with_spare_node,
)
from metagrammar.solver.description import (
    SAME,
    Constraint,
    Description,
    Obstacle,
    Statement,
    values_of,
)
from metagrammar.solver.frames import ConstraintMismatch, FrameFailure, Given, NoType
from metagrammar.solver.terms import NODE, Mismatch, Origin, Store, Term, node_name, resolve, spell
from parser_core.frames import hierarchy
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


class _Telling:
    """Collects the places of one message, which names each by its class and line."""

    def __init__(self, program: Program, subject: str) -> None:
        self._program = program
        self._subject = program.classes[subject]
        self._related: list[Related] = []

    def reason(self, stage: Stage, message: str) -> Reason:
        return Reason(stage, message, tuple(dict.fromkeys(self._related)))

    def cite(self, text: str, where: Origin | Span) -> str:
        owner = ""
        if isinstance(where, Origin):
            owner = "" if where.owner == self._subject.name else f"{where.owner}, "
            where = self._program.classes[where.owner].span(where.place)
        self._related.append(Related(where, text))
        file = re.split(r"[/\\]", where.file)[-1]
        line = f"line {where.line}" if where.file == self._subject.file else f"{file}:{where.line}"
        return f"{text} ({owner}{line})"

    def node(self, node: Term) -> str:
        return self.cite(node_name(node), node.origin)

    def bearer(self, node: Term, test: tuple[str, str]) -> str:
        atoms = (atom for atom in values_of(node, test[0]) if atom.value == test[1])
        return self.cite(f"{'='.join(test)} on {node_name(node)}", next(atoms, node).origin)

    def mismatch(self, mismatch: Mismatch) -> str:
        path = ".".join(reversed(mismatch.path))
        first, second = (
            self.cite(f"{path}={spell(term)}" if path else spell(term), term.origin)
            for term in (mismatch.first, mismatch.second)
        )
        return f"{first} clashes with {second}"

    def rule(self, constraint: hierarchy.Constraint) -> str:
        return self.cite(f"the constraint '{constraint}'", constraint.span)

    def type(self, given: Given) -> str:
        if given.constraint is None:
            return self.cite(f"the type {given.name}", given.origin)
        frame = self.cite("a frame", given.origin)
        return f"the type {given.name}, which {self.rule(given.constraint)} asks for {frame},"

    def frames(self, failure: FrameFailure) -> str:
        if isinstance(failure, NoType):
            variable = self.cite("a type variable", failure.origin)
            return f"{variable} stands for {self.cite(spell(failure.value), failure.value.origin)}"
        if isinstance(failure, ConstraintMismatch):
            return f"{self.mismatch(failure.mismatch)}, by {self.rule(failure.constraint)}"
        first, *others = [*map(self.type, failure.types)] or [
            self.cite("a frame", failure.frame.origin)
        ]
        fault = f"clashes with {listing(others)}" if others else "is inconsistent"
        return f"{first} {fault.removesuffix(',')}, by {self.rule(failure.constraint)}"

    def relation(self, statement: Statement) -> str:
        left, right = statement.names
        return self.cite(f"{left} {statement.operator} {right}", statement.origin)

    def principle(self, principle: Principle) -> str:
        return self.cite(f"the {principle.name} principle", principle.span)

    def constraint(self, nodes: Sequence[Term], constraint: Constraint) -> str:
        operator, left, right, source = constraint
        if isinstance(source, Statement):
            return self.relation(source)
        first = self.bearer(nodes[left], source.arguments[0])
        second = self.bearer(nodes[right], source.arguments[-1])
        link = "with" if operator == SAME else "before"
        return f"{self.principle(source)} for {first} {link} {second}"

    def merge(self, nodes: Sequence[Term], clash: MergeClash) -> str:
        pair = f"{self.node(nodes[clash.guest])} with {self.node(nodes[clash.host])}"
        return f"the nearest tree merges {pair}, but {self.mismatch(clash.mismatch)}"


class Reasons:
    """`subject` is the class that the messages are about, and need not name."""

    def __init__(self, program: Program, subject: str) -> None:
        self._program = program
        self._subject = subject

    def _telling(self) -> _Telling:
        return _Telling(self._program, self._subject)

    def of_failed_path(self, machine: Machine) -> Reason:
        failure, tell = machine.failure, self._telling()
        if isinstance(failure, Unusable):
            use = tell.cite(f"the use of '{failure.name}'", failure.origin)
            return tell.reason(Stage.UNUSABLE_CLASS, f"{use} cannot be run as it is written")
        if isinstance(failure, NotExported):
            dot = tell.cite(f"the dot before '{failure.name}'", failure.origin)
            return tell.reason(Stage.UNIFICATION, f"{dot} asks for a name that is not exported")
        if isinstance(failure, Exclusion):
            mutex = next(each for each in self._program.mutexes if each.name == failure.mutex)
            names = [tell.cite(f"'{name}'", mutex.members[name]) for name in sorted(failure[1:])]
            message = f"{listing(names)} exclude each other in the mutex {mutex.name}"
            return tell.reason(Stage.MUTEX, message)
        if isinstance(failure, Containment):
            statement = tell.cite(failure.text, failure.origin)
            return tell.reason(Stage.UNIFICATION, f"{statement} finds no value that fits")
        if failure:
            return tell.reason(Stage.UNIFICATION, tell.frames(failure))
        assert machine.store.mismatch
        message = tell.mismatch(machine.store.mismatch)
        if machine.store.mismatch.path == ["color"]:
            message += "; a variable is one node, and has one colour"
        return tell.reason(Stage.UNIFICATION, message)

    def of_merged_frames(self, failure: FrameFailure) -> Reason:
        tell = self._telling()
        return tell.reason(Stage.SEARCH, f"once its nodes have merged, {tell.frames(failure)}")

    def evident(self, description: Description, store: Store) -> list[Reason]:
        """Those that need no search."""
        if description.obstacles:
            return [self._obstacle(description.nodes, each) for each in description.obstacles]
        return list(self._lonely(description, store))

    def _obstacle(self, nodes: Sequence[Term], obstacle: Obstacle) -> Reason:
        (kind, numbers, source), tell = obstacle, self._telling()
        if isinstance(source, Statement):
            operand = source.names[resolve(source.left).kind == NODE]
            fault = {
                "no-node": f"names {operand}, for which there is no node statement",
                "self": "relates a node to itself",
                "negation": "is negated, which only >> can be",
            }[kind]
            return tell.reason(Stage.PRINCIPLE, f"{tell.relation(source)} {fault}")
        if kind == "no-colour":
            return tell.reason(
                Stage.PRINCIPLE, f"{tell.node(nodes[numbers[0]])} is not red, black or white"
            )
        first = tell.bearer(nodes[numbers[0]], source.arguments[0])
        if kind == "requires":
            message = f"{first} needs a node with {'='.join(source.arguments[1])}, by"
        else:
            second = tell.bearer(nodes[numbers[1]], source.arguments[-1])
            fault = "are two nodes that cannot merge" if kind == "unicity" else "come together"
            message = f"{first} and {second} {fault}, against"
        return tell.reason(Stage.PRINCIPLE, f"{message} {tell.principle(source)}")

    def _lonely(self, description: Description, store: Store) -> Iterator[Reason]:
        for white, nearest in lonely_whites(description, store):
            nodes, tell = description.nodes, self._telling()
            message = f"the white node {tell.node(nodes[white])} finds no black node to merge with"
            red = fitting_red(description, store, white)
            if red is not None and (not nearest or nearest.mismatch.path == ["cat"]):
                message += f"; {tell.node(nodes[red])} would fit, but is red"
            elif nearest:
                host = tell.node(nodes[nearest.host])
                message += f"; at {host}, {tell.mismatch(nearest.mismatch)}"
            yield tell.reason(Stage.LONELY_WHITE, message)

    def searched(self, description: Description, store: Store) -> Reason:
        """For a description without a model, and without an evident reason."""
        nodes, tell = description.nodes, self._telling()
        if clash := blocked_merge(description, store, keep_categories=True):
            return tell.reason(Stage.SEARCH, tell.merge(nodes, clash))
        least = least_conflict(description, store)
        if least is None:
            return tell.reason(Stage.SEARCH, "no tree meets all of its relations")
        uses = Counter(tell.constraint(nodes, each) for each in least.constraints)
        said = [text + f" in {n} uses of its class" * (n > 1) for text, n in uses.items()]
        ranked = [(n, str(rank)) for n, rank in enumerate(least.ranks or ()) if rank is not None]
        bound = {number for each in least.constraints for number in each[1:3]}
        ranked = [each for each in ranked if each[0] in bound] or ranked
        said += [tell.bearer(nodes[number], ("rank", rank)) for number, rank in ranked]

        if least.argument_roots and is_solvable(replace(least, argument_roots=None), store):
            return tell.reason(Stage.SEARCH, _no_tuple(least, store, tell, said))
        if not said and (clash := crowded_white(least, store)):
            white, host = tell.node(nodes[clash.guest]), tell.node(nodes[clash.host])
            message = f"the white node {white} finds no black node once the others have merged"
            return tell.reason(
                Stage.SEARCH, f"{message}; at {host}, {tell.mismatch(clash.mismatch)}"
            )
        for keep_categories in (True, False):
            clash = blocked_merge(least, store, keep_categories=keep_categories)
            if clash and (keep_categories or clash.guest in bound):
                message = f"given {listing(said, most=8)}, {tell.merge(nodes, clash)}"
                return tell.reason(Stage.SEARCH, message)
        several = len(said) > 1 or uses.total() > 1
        message = f"{listing(said, most=8)} cannot hold{' together' * several}"
        if least.colours and is_solvable(replace(least, colours=None), store):
            message += ", given the colours of the nodes"
        elif not ranked and is_solvable(with_spare_node(least), store):
            message += ", as no node is there to stand above them"
        return tell.reason(Stage.SEARCH, message)


def _no_tuple(least: Description, store: Store, tell: _Telling, said: Sequence[str]) -> str:
    """For a description that would have a model as one tree."""
    roots = dict(least.argument_roots or {})
    for root in list(roots):
        rest = {number: principle for number, principle in roots.items() if number != root}
        if not is_solvable(replace(least, argument_roots=rest), store):
            roots = rest
    bearers = [tell.bearer(least.nodes[n], each.arguments[0]) for n, each in roots.items()]
    cause = (
        f"{listing(bearers)} {'each start' if len(bearers) > 1 else 'starts'} a tree of its own,"
        f" by {tell.principle(next(iter(roots.values())))}"
    )
    if is_solvable(with_spare_node(replace(least, argument_roots=roots)), store):
        given = f"given {listing(said, most=8)}, " if said else ""
        return f"{given}no node is left for the head: {cause}"
    if not said:
        return f"a white node finds no black node in its own tree: {cause}"
    return f"{listing(said, most=8)} cannot hold{' together' * (len(said) > 1)}: {cause}"

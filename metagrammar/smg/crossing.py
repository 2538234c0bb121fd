"""Crosses terminal classes into neutral ones.

A neutral class is a set of classes, each in some namespace, in which every resource that is needed
has one supplier and every supply is needed, and of which no part is neutral by itself. So the order
of the crossings does not matter, and the search finds each set once: from its first class.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from metagrammar.smg.description import Description, Member
from metagrammar.smg.program import Program
from metagrammar.smg.reasons import NoTreeError, Reason, Stage, cited, of_statements
from metagrammar.smg.store import Site
from metagrammar.smg.syntax import Key, spelt
from parser_core.problems import Problem, Related
from parser_core.wording import listing, quoted

MAX_NEUTRAL = 5_000
MAX_CROSSINGS = 50_000
MAX_MEMBERS = 1_000
_MAX_FAILURES = 500

Combination = tuple[Member, ...]


@dataclass(slots=True)
class Failure:
    depth: int = 0
    """The most classes that were together when it happened."""
    present: set[str] = field(default_factory=set)
    added: set[str] = field(default_factory=set)
    """The classes that it kept out."""


@dataclass(slots=True)
class Crossings:
    """All that start from one class."""

    neutral: list[Combination] = field(default_factory=list)
    failures: dict[Reason, Failure] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def fail(self, reason: Reason, members: Sequence[Member], added: Member | None = None) -> None:
        if reason in self.failures or len(self.failures) < _MAX_FAILURES:
            failure = self.failures.setdefault(reason, Failure())
            failure.depth = max(failure.depth, len(members))
            failure.present.update([member.name for member in members])
            failure.added.update([added.name] if added else ())


class _Open(NamedTuple):
    """A need without a supplier, or a supply that nothing needs so far."""

    sign: str
    key: Key
    member: Member
    site: Site


@dataclass(slots=True)
class _Level:
    """The choice of a partner for one resource."""

    resource: _Open | None
    partners: Iterator[Member]
    open: list[_Open]
    barred: frozenset[Member]
    mark: Any
    size: int
    has_crossed: bool = False


class Crosser:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._having: dict[tuple[str, Key], list[str]] = {}
        for name in program.terminals:
            for resource in program.resources(name):
                self._having.setdefault(resource, []).append(name)
        self.heads = [name for name in program.terminals if not self._supplies(name)]
        """The classes that supply nothing. Almost every neutral class starts from one."""
        self.others = self._mutual_suppliers()
        self._ranks = {name: rank for rank, name in enumerate((*self.heads, *self.others))}
        self.partners = cache(self._partners)
        self.resources = cache(self._resources)

    def _supplies(self, name: str) -> list[Key]:
        return [key for sign, key in self._program.resources(name) if sign == "+"]

    def _mutual_suppliers(self) -> list[str]:
        """Those that may be neutral together without a head."""
        kept = {name for name in self._program.terminals if self._supplies(name)}
        while lost := {
            name
            for name in kept
            for key in self._supplies(name)
            if len(key) == 1 and kept.isdisjoint(self._having.get(("-", key), ()))
        }:
            kept -= lost
        return [name for name in self._program.terminals if name in kept]

    def _partners(self, sign: str, key: Key) -> list[Member]:
        opposite = "+" if sign == "-" else "-"
        return [
            Member(key[:cut], name)
            for cut in range(len(key))
            for name in self._having.get((opposite, key[cut:]), ())
        ]

    def _resources(self, member: Member) -> list[_Open]:
        written = self._program.resources(member.name).items()
        return [_Open(sign, member.namespace + key, member, site) for (sign, key), site in written]

    def cross(self, start: str) -> Crossings:
        earlier = [name for name, rank in self._ranks.items() if rank < self._ranks[start]]
        return _Search(self._program, self).run(start, frozenset(Member((), n) for n in earlier))

    def is_minimal(self, members: Combination) -> bool:
        holders: dict[tuple[str, Key], list[Member]] = {}
        for member in members:
            for each in self.resources(member):
                holders.setdefault(each[:2], []).append(member)
        # Where each resource has one user, a class that leaves takes all the others along.
        for first in {member for group in holders.values() if group[1:] for member in group}:
            left, gone = Counter({key: len(group) for key, group in holders.items()}), [first]
            for member in gone:  # It grows.
                for sign, key, *_ in self.resources(member):
                    left[sign, key] -= 1
                    if not left[sign, key]:
                        opposite = holders["+" if sign == "-" else "-", key]
                        gone += [other for other in opposite if other not in gone]
            if len(gone) < len(members):
                return False
        return True


class _Search:
    def __init__(self, program: Program, crosser: Crosser) -> None:
        self._program, self._crosser = program, crosser
        self._description = Description(program)
        self._found = Crossings()
        self._members: dict[Member, _Open | None] = {}
        """Each with the resource that brought it."""
        self._held: dict[tuple[str, Key], _Open] = {}
        self._dead_ends: Counter[Key] = Counter()
        self._choices: dict[Key, _Open] = {}

    def run(self, start: str, barred: frozenset[Member]) -> Crossings:
        stack = [_Level(None, iter([Member((), start)]), [], barred, self._description.mark(), 0)]
        crossings = 0
        while stack:
            level = stack[-1]
            self._description.undo(level.mark)
            while len(self._members) >= len(stack):
                self._members.popitem()
            while len(self._held) > level.size:
                self._held.popitem()
            member = next(level.partners, None)
            if member is None:
                stack.pop()
                if level.resource and not level.has_crossed:
                    self._dead_ends[level.resource.key] += 1
                continue
            if member in level.barred:
                continue
            crossings += 1
            if deeper := self._cross(level, member):
                stack.append(deeper)
            if level.resource and level.resource.sign == "+":
                level.barred |= {member}  # A supply may have several users: take the first.
            for count, most, what in (
                (len(self._found.neutral), MAX_NEUTRAL, "neutral classes"),
                (crossings, MAX_CROSSINGS, "crossings"),
                (len(stack), MAX_MEMBERS, "classes in one combination"),
            ):
                if count > most:
                    problem = self._limit(start, f"{most:,} {what}")
                    return Crossings(problems=[*self._found.problems, problem])
        return self._found

    def _cross(self, level: _Level, member: Member) -> _Level | None:
        held, own = self._held, self._crosser.resources(member)
        self._members[member] = level.resource
        try:
            for each in own:
                if (first := held.setdefault(each[:2], each)) is not each and each.sign == "+":
                    places = [(e.site, f"+ {spelt(e.key)}") for e in (first, each)]
                    raise of_statements(Stage.RESOURCES, "a resource has two suppliers", places)
            self._description.add(member)
        except NoTreeError as error:
            self._found.fail(error.reason, list(self._members), member)
            return None
        if self._is_recursive(member):
            return None
        level.has_crossed = True
        still = [
            each
            for each in (*level.open, *own)
            if ("+" if each.sign == "-" else "-", each.key) not in held
        ]
        if not still:
            if self._crosser.is_minimal(members := tuple(self._members)):
                self._found.neutral.append(members)
            return None
        resource = min(still, key=self._breadth)
        partners = self._crosser.partners(resource.sign, resource.key)
        if not partners:
            self._found.fail(
                unmatched(resource.sign, resource.key, resource.site), [*self._members]
            )
        elif partners[1:]:
            self._choices.setdefault(resource.key, resource)
        mark = self._description.mark()
        return _Level(resource, iter(partners), still, level.barred, mark, len(held))

    def _breadth(self, resource: _Open) -> float:
        """What has few partners goes first, and so does what has often had none that fits."""
        partners = self._crosser.partners(resource.sign, resource.key)
        return len(partners) / (1 + self._dead_ends[resource.key])

    def _is_recursive(self, member: Member) -> bool:
        """A class that brings a copy of itself into a deeper namespace would do so without end."""
        chain, resource = [], self._members[member] if member.namespace else None
        while resource:
            chain.append(resource)
            outer = resource.member
            if outer.name == member.name and len(outer.namespace) < len(member.namespace):
                break
            resource = self._members[outer]
        else:
            return False
        first = min((each.site for each in chain), key=lambda site: site.span)
        if all(problem.span != first.span for problem in self._found.problems):
            steps = [(each.site, f"{each.sign} {spelt(each.key)}") for each in reversed(chain)]
            message = (
                f"'{member.name}' is crossed with itself in ever deeper namespaces, by "
                f"{listing([cited(site, repr(text)) for site, text in steps])}; "
                "only the combinations without that give trees"
            )
            related = tuple(Related(site.span, text) for site, text in steps if site != first)
            self._found.problems.append(
                Problem("resource-cycle", "error", message, first.span, related)
            )
        return True

    def _limit(self, start: str, what: str) -> Problem:
        def count(resource: _Open) -> int:
            return len(self._crosser.partners(resource.sign, resource.key))

        choices = sorted(self._choices.values(), key=count, reverse=True)
        message = f"the class '{start}' has no trees, as it leads to more than {what}"
        if choices:
            message += f"; the choices for {_names(choices)} multiply"
        related = (Related(each.site.span, f"{count(each)} partners") for each in choices[:20])
        span = self._program.classes[start].name.span
        return Problem("limit", "error", message, span, tuple(related))


def _names(resources: Iterable[_Open]) -> str:
    return listing(quoted(spelt(each.key) for each in resources))


def unmatched(sign: str, key: Key, site: Site) -> Reason:
    verb = "supplies" if sign == "-" else "needs"
    message = f"no class {verb} {cited(site, repr(spelt(key)))}"
    return Reason(Stage.RESOURCES, message, ((site, f"{sign} {spelt(key)}"),))

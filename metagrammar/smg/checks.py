"""Resources without a partner, and classes that are in no tree."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from metagrammar.smg import syntax
from metagrammar.smg.crossing import Failure
from metagrammar.smg.families import CompiledFamily
from metagrammar.smg.program import Program
from metagrammar.smg.reasons import Reason
from parser_core.problems import Problem, Related, Span
from parser_core.wording import counted, did_you_mean, listing, nearest, quoted

_MORE_REASONS = 4


def unmatched_resources(program: Program) -> Iterator[Problem]:
    """Namespaces do not count here, as any class may be put in one."""
    active = {name for each in program.terminals for name in program.ancestry(each)}
    expected = active | {name for each in program.broken for name in program.ancestry(each)}
    written = [
        (owner, statement)
        for owner, statements in program.constraints.items()
        for statement in statements
        if isinstance(statement, syntax.Resource)
    ]
    owners: dict[str, dict[str, list[str]]] = {"+": {}, "-": {}}
    for owner, each in written:
        owners[each.sign].setdefault(each.name.key[-1], []).append(owner)
    for owner, each in written:
        name, others = each.name.parts[-1], owners["+" if each.sign == "-" else "-"]
        partners = others.get(name.text, [])
        if owner not in active or not expected.isdisjoint(partners):
            continue
        code, verb = ("missing", "supplies") if each.sign == "-" else ("unused", "needs")
        message = f"no class {verb} the resource '{name.text}'"
        if partners:
            message += f" but {listing(quoted(partners))}, which 'disable' takes out"
        near = nearest(name.text, others)
        message += f", so '{owner}' is in no tree{did_you_mean(near)}"
        yield Problem(f"{code}-resource", "warning", message, name.span, (), near)


class _Cause(NamedTuple):
    is_own: bool
    """Whether the text of the class has a part in it."""
    reason: Reason
    failure: Failure


class Diagnosis:
    def __init__(self, program: Program, families: Mapping[str, CompiledFamily]) -> None:
        self._program, self._families = program, families
        trees = (tree for family in families.values() for tree in family.trees)
        self._used = {name for tree in trees for name in tree.trace}

    def _causes(self, name: str) -> list[_Cause]:
        """Its own first, and among them those that got furthest."""
        program = self._program
        heirs = program.with_heirs([name])
        lineage = heirs.union(program.ancestry(name))
        found = {
            reason: _Cause(any(site.owner in lineage for site, _ in reason.places), reason, failure)
            for family in self._families.values()
            for reason, failure in family.crossings.failures.items()
            if not heirs.isdisjoint(failure.present)
        }
        return sorted(found.values(), key=lambda c: (-c.reason.stage, -c.is_own, -c.failure.depth))

    def of_class(self, name: str) -> list[Problem]:
        if name in self._used:
            return []
        program, heirs = self._program, self._program.with_heirs([name])
        stopped = [f for each, f in self._families.items() if f.is_stopped and each in heirs]
        if stopped:
            return stopped[0].problems
        if causes := self._causes(name):
            return [self._problem(name, causes)]
        if heirs.isdisjoint(program.terminals):
            why = "its heirs are disabled or broken"
            why = "it is disabled" if name in program.disabled else why
        else:
            why = "no class that gives trees is crossed with it"
        message = f"the class '{name}' is in no tree: {why}"
        return [Problem("dead-class", "warning", message, program.classes[name].name.span)]

    def _problem(self, name: str, causes: list[_Cause]) -> Problem:
        is_head = name in self._families and not any(
            sign == "+" for sign, _ in self._program.resources(name)
        )
        code, lack = ("no-model", "has no tree") if is_head else ("dead-class", "is in no tree")
        first, *others = causes
        message = f"the class '{name}' {lack}: {_said(name, first)}"
        if others:
            message += f" (other crossings fail for {counted(len(others), 'more reason')})"
        related = list(first.reason.related)
        for cause in others[:_MORE_REASONS]:
            related += [Related(s.span, _said(name, cause)) for s, _ in cause.reason.places[-1:]]
        span = self._program.classes[name].name.span
        return Problem(code, "warning", message, span, tuple(related))

    def failed_crossings(self, name: str) -> list[Problem]:
        span = self._program.classes[name].name.span
        return [
            Problem("failed-crossing", "note", _said(name, cause), span, cause.reason.related)
            for cause in self._causes(name)
        ]

    def idle_classes(self) -> Iterator[Problem]:
        """Not those that only follow from what is reported already."""
        program = self._program
        if any(family.is_stopped for family in self._families.values()):
            names = [name for name, family in self._families.items() if not family.is_stopped]
        else:
            names = list(dict.fromkeys([*self._families, *program.terminals]))
        unmatched = {problem.span for problem in unmatched_resources(program)}
        told: set[Reason] = set()
        for name in names:
            if name in self._used or name in program.damaged:
                continue
            causes = self._causes(name)
            sites = program.resources(name).values()
            is_told = not causes or any(_ends_in(site.span, unmatched) for site in sites)
            is_told |= any(
                cause.reason.code
                or (cause.reason in told and name not in self._families)
                or not program.damaged.isdisjoint(cause.failure.present)
                or any(_ends_in(site.span, unmatched) for site, _ in cause.reason.places)
                or (program.broken and not cause.reason.stage)
                for cause in causes[:1]
            )
            if not is_told:
                told.update(cause.reason for cause in causes[: 1 + _MORE_REASONS])
                yield self._problem(name, causes)
            elif not causes and self._is_forsaken(name):
                yield from self.of_class(name)

    def _is_forsaken(self, name: str) -> bool:
        """It was never tried, though a class that is in some tree needs what it supplies."""
        program = self._program
        supplies = {key[-1] for sign, key in program.resources(name) if sign == "+"}
        return any(
            sign == "-" and key[-1] in supplies
            for other in program.terminals
            if other in self._used
            for sign, key in program.resources(other)
        )


def _ends_in(span: Span, others: set[Span | None]) -> bool:
    return any(other and other[3:] == span[3:] for other in others)


def _said(name: str, cause: _Cause) -> str:
    partners = sorted((cause.failure.added or cause.failure.present) - {name})
    if not partners or not cause.reason.stage:
        partners = sorted(cause.failure.present - {name}) if cause.reason.stage else []
    crossing = f"crossed with {listing(quoted(partners), most=4)}, " if partners else ""
    return crossing + cause.reason.message

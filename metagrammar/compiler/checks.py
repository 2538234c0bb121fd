"""What shows only by compiling: classes without a tree, dead parts, and duplicate trees."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from metagrammar.compiler.building import Builder
from metagrammar.compiler.compilation import Compilation
from metagrammar.compiler.reach import colours_are_idle, reached, words_of
from metagrammar.compiler.reasons import Reason, Stage
from metagrammar.compiler.records import FamilyRecord
from metagrammar.language.outline import parts_of, walk
from metagrammar.language.program import Class
from metagrammar.language.statements import (
    Call,
    Disjunction,
    Expression,
    Place,
    Statement,
    ValueChoice,
)
from metagrammar.solver.terms import AVM, Origin
from parser_core.problems import Problem, Related
from parser_core.wording import counted, listing, quoted

_FAMILIES_ASKED = 3
_MOST_REASONS = 200
"""Each runs its families again, so further dead parts are told without one."""


def check_compilation(compilation: Compilation) -> list[Problem]:
    problems = []
    for name in compilation.family_names:
        owner, record = compilation.program.classes[name], compilation.record(name)
        if (
            not record["entries"]
            and not record["limit"]
            and not _follows_from_an_error(owner, compilation.reason(name))
        ):
            problems += compilation.diagnose(name)
        problems += _uncoloured(compilation, record)
        if "syn" in compilation.program.dimensions and not compilation.may_write(name, "frame"):
            problems += _without_nodes(owner, record)
        problems += _duplicates(owner, record)
    program = compilation.program
    for each in reached(program.classes, compilation.family_names):
        if colours_are_idle(program, [each]):
            message = "this class has a white node, but no 'use color' line makes colours merge"
            problems.append(Problem("idle-colours", "warning", message, each.name_span))
            break
    return [*problems, *_idle_types(compilation), *_DeadParts(compilation).problems()]


def _idle_types(compilation: Compilation) -> list[Problem]:
    if compilation.preference is not None:
        return []
    message = "this class has an auxiliary tree, but no 'use furcation' line lets it furcate"
    return [
        Problem("idle-furcation", "warning", message, each.name_span)
        for each in reached(compilation.program.classes, compilation.family_names)
        if "tree" in (words := words_of(each.syntax)) and words & {"l-aux", "r-aux"}
    ][:1]


def _follows_from_an_error(owner: Class, reason: Reason | None) -> bool:
    return owner.broken or (reason is not None and reason.stage is Stage.UNUSABLE_CLASS)


def _uncoloured(compilation: Compilation, record: FamilyRecord) -> Iterator[Problem]:
    if record["uncoloured"]:
        spans = Builder(record, compilation.program.classes).spans
        for node, origin in record["uncoloured"]:
            message = f"{node} is not red, black or white, so its descriptions give no tree"
            yield Problem("no-colour", "warning", message, spans[origin])


def _without_nodes(owner: Class, record: FamilyRecord) -> Iterator[Problem]:
    empty = [n for n, entry in enumerate(record["entries"]) if not entry[0] and not entry[-1]]
    if empty:
        also = f" (likewise {counted(len(empty) - 1, 'more entry', 'more entries')})" * (
            len(empty) > 1
        )
        message = f"the entry {owner.name}_{empty[0]} is never used: it has no node{also}"
        yield Problem("unusable-tree", "warning", message, owner.name_span)


def _duplicates(owner: Class, record: FamilyRecord) -> Iterator[Problem]:
    """Equal but for the origins of values, and the classes that were used."""
    shapes: dict[Hashable, int] = {}
    features: list[int] = []

    def value(written: Any) -> Hashable:
        if isinstance(written, str | int):
            return written
        kind, label, parts = written
        return label, tuple([features[n] for n in parts] if kind == AVM else parts)

    def node(written: Sequence[Any]) -> Hashable:
        mark, name, _, _, own, children = written
        return mark, name, value(own), tuple(map(node, children))

    for name, written, _ in record["features"]:
        features.append(shapes.setdefault((name, value(written)), len(shapes)))
    first: dict[Hashable, int] = {}
    repeats = []
    for number, entry in enumerate(record["entries"]):
        root, interface, formulas, _, arguments, (frames, relations), _ = entry
        if root:
            meaning: tuple[Hashable, ...] = tuple((*head, *terms) for *head, terms in formulas)
            meaning += (*map(value, frames), *((n, *map(value, terms)) for n, terms in relations))
            trees = tuple(map(node, (root, *arguments)))
            original = first.setdefault((trees, value(interface), meaning), number)
            if original != number:
                repeats.append((original, number))
    if repeats:
        traces = [set(record["entries"][number][3]) for number in repeats[0]]
        names = [f"{owner.name}_{number}" for number in repeats[0]]
        message = f"the tree {names[1]} repeats {names[0]}, so its parses count twice"
        if differing := sorted(traces[0] ^ traces[1]):
            message += f"; only one of the two uses {listing(quoted(differing))}"
        if len(repeats) > 1:
            message += f" (likewise {counted(len(repeats) - 1, 'more tree')} of '{owner.name}')"
        yield Problem("duplicate-tree", "warning", message, owner.name_span)


class _DeadParts:
    """Only the outermost are reported: what a dead part alone uses is dead because of it."""

    def __init__(self, compilation: Compilation) -> None:
        self._compilation = compilation
        self._classes = compilation.program.classes
        self._taken: set[Origin] = set()
        self._families: dict[str, list[Class]] = {}
        """Those that have a class in some tree, the smallest first."""
        self._undecided: set[str] = set()
        self._reasons_sought = 0
        records = [(name, compilation.record(name)) for name in compilation.family_names]
        for name, record in sorted(records, key=lambda pair: len(pair[1]["entries"])):
            if record["limit"]:
                self._undecided.update(each.name for each in compilation.reached(name))
            for used in dict.fromkeys(each for entry in record["entries"] for each in entry[3]):
                self._families.setdefault(used, []).append(self._classes[name])
            for number in record["disjuncts"]:
                owner, *place = record["origins"][number]
                self._taken.add(Origin(owner, Place(*place)))

    def problems(self) -> Iterator[Problem]:
        told = set(self._compilation.family_names)
        for name in self._families:
            owner = self._classes[name]
            for disjunct in self._dead_disjuncts(owner) if name not in self._undecided else ():
                origin = Origin(name, disjunct.place)
                called = (each.name.text for each in walk(disjunct) if isinstance(each, Call))
                dead = [each for each in called if each not in self._families]
                if any(each not in self._classes or each in self._undecided for each in dead):
                    continue
                if dead and told.issuperset(dead):
                    continue
                culprits = [self._classes[each] for each in dict.fromkeys(dead) if each not in told]
                reason = self._reason(origin, culprits[0].name if len(culprits) == 1 else name)
                if not _follows_from_an_error(culprits[0] if culprits else owner, reason):
                    told.update(dead)
                    yield from (self._problem(culprit, origin, reason) for culprit in culprits)
                    if not culprits:
                        yield self._problem(None, origin, reason)

    def _dead_disjuncts(self, owner: Class) -> Iterator[Statement | Expression]:
        stack: list[Statement | Expression | None] = [owner.syntax.body]
        while stack:
            part = stack.pop()
            if not isinstance(part, Disjunction | ValueChoice):
                stack += reversed(parts_of(part))
                continue
            for option in part.options:
                if Origin(owner.name, option.place) in self._taken:
                    stack.append(option)
                else:
                    yield option

    def _reason(self, disjunct: Origin, subject: str) -> Reason | None:
        self._reasons_sought += 1
        if self._reasons_sought > _MOST_REASONS:
            return None
        families = self._families[disjunct.owner][:_FAMILIES_ASKED]
        reasons = (
            self._compilation.reason_of_part(family.name, disjunct, subject) for family in families
        )
        return max(filter(None, reasons), key=lambda reason: reason.stage, default=None)

    def _problem(self, dead: Class | None, disjunct: Origin, reason: Reason | None) -> Problem:
        place = self._classes[disjunct.owner].span(disjunct.place)
        cause = f": {reason.message}" if reason else ""
        related = list(reason.related if reason else ())
        if dead is None:
            message = f"this disjunct of '{disjunct.owner}' is in no tree{cause}"
            return Problem("dead-class", "warning", message, place, tuple(related))
        related.append(Related(place, f"'{disjunct.owner}' offers it here"))
        related += [
            Related(each.name_span, f"'{each.name}' is in no tree either")
            for each in reached(self._classes, dead.uses)
            if each.name not in self._families
        ]
        message = f"the class '{dead.name}' is in no tree{cause}"
        return Problem("dead-class", "warning", message, dead.name_span, tuple(related))

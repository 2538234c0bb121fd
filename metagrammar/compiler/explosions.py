"""Says what multiplies in a class that was stopped at a limit."""

from collections import Counter
from collections.abc import Iterator, Sequence

from metagrammar.compiler.building import Builder
from metagrammar.compiler.reach import colours_are_idle
from metagrammar.compiler.records import FamilyRecord
from metagrammar.language.outline import walk
from metagrammar.language.program import Class, Program
from metagrammar.language.statements import Disjunction, ValueChoice
from parser_core.problems import Problem, Related
from parser_core.wording import listing

_MOST_CULPRITS = 20


def limit_problem(program: Program, reached: Sequence[Class], record: FamilyRecord) -> Problem:
    """`reached` starts with the class itself."""
    assert record["limit"]
    reason, free, taken = record["limit"]
    owner, spans = reached[0], Builder(record, program.classes).spans
    message = f"'{owner.name}' is not compiled, as {reason}"
    owners = [origin[0] for origin in record["origins"]]
    nodes = [
        Related(spans[origin], f"{name} of {owners[origin]}")
        for name, origin in dict.fromkeys(map(tuple, free))
    ]
    if nodes:
        told = listing([node.message for node in nodes])
        message += f"; these nodes have no fixed parent or order: {told}"
    if colours_are_idle(program, reached):
        message += "; its nodes have colours, but no 'use color' line turns these on"
    disjunctions = list(_disjunctions(reached, Counter(spans[origin] for origin in taken)))
    if disjunctions:
        told = listing([each.message for each in disjunctions])
        message += f"; these disjunctions multiply: {told}"
    related = (*nodes[:_MOST_CULPRITS], *disjunctions[:_MOST_CULPRITS])
    return Problem("limit", "error", message, owner.name_span, related)


def _disjunctions(reached: Sequence[Class], taken: Counter[object]) -> Iterator[Related]:
    """Those on the way that was last taken, the most fruitful first."""
    found = []
    for owner in reached:
        for choice in walk(owner.syntax.body):
            if not isinstance(choice, Disjunction | ValueChoice):
                continue
            if uses := sum(taken[owner.span(option.place)] for option in choice.options):
                found.append((len(choice.options), uses, owner.name, owner.span(choice.place)))
    for ways, uses, name, span in sorted(found, key=lambda each: -(each[0] ** each[1])):
        times = f", used {uses} times" if uses > 1 else ""
        yield Related(span, f"{ways} ways in {name} (line {span.line}{times})")

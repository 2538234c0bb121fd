"""Variables that are written only once, and so tie nothing to anything."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

from metagrammar.smg import syntax
from metagrammar.smg.crossing import Combination
from metagrammar.smg.program import Program
from parser_core.problems import Problem, Span
from parser_core.wording import did_you_mean


def lone_variables(program: Program, neutral: Iterable[Combination]) -> Iterator[Problem]:
    """Only those that no crossing gives a partner."""

    @cache
    def variables(owner: str) -> list[syntax.Qualified]:
        return [name for each in program.constraints[owner] for name in _variables(each)]

    lone: dict[Span, tuple[syntax.Qualified, list[syntax.Key]]] = {}
    tied: set[Span] = set()
    for members in neutral:
        owners = {(m.namespace, owner) for m in members for owner in program.ancestry(m.name)}
        uses = [(space, name) for space, owner in sorted(owners) for name in variables(owner)]
        counts = Counter(space + name.key for space, name in uses)
        is_whole = program.damaged.isdisjoint(member.name for member in members)
        for space, name in uses:
            if counts[space + name.key] > 1 or not is_whole:
                tied.add(name.span)
            elif name.span not in lone and not name.key[-1].startswith("_"):
                in_view = [key[len(space) :] for key in counts if key[: len(space)] == space]
                lone[name.span] = name, in_view
    return (_problem(*found) for span, found in lone.items() if span not in tied)


def _variables(statement: syntax.Statement) -> Iterator[syntax.Qualified]:
    for part in syntax.walk(statement):
        match part:
            case syntax.Var(name=name) | syntax.Path(start="variable", name=name) if name:
                yield name


def _problem(name: syntax.Qualified, known: list[syntax.Key]) -> Problem:
    message = (
        f"the variable '${name.text}' occurs only once in its tree, so it constrains nothing"
        + did_you_mean([f"${each}" for each in syntax.near_names(name.key, known)])
    )
    return Problem("lone-variable", "warning", message, name.span)

"""The trees of the neutral classes that start from one class, and their names."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from metagrammar.smg.building import build
from metagrammar.smg.crossing import Combination, Crosser, Crossings
from metagrammar.smg.description import Description, Member
from metagrammar.smg.drafts import Drafter
from metagrammar.smg.program import Program
from metagrammar.smg.reasons import NoTreeError
from metagrammar.smg.syntax import Key
from parser_core import limits
from parser_core.factorised.splitting import split
from parser_core.grammar import TreeSchema
from parser_core.problems import LimitError, Problem


@dataclass(slots=True)
class CompiledFamily:
    crossings: Crossings
    """Also with the failures of those that were neutral."""
    trees: list[TreeSchema] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def is_stopped(self) -> bool:
        return any(problem.code == "limit" for problem in self.problems)


def compile_family(
    program: Program, crosser: Crosser, features: Collection[str], name: str
) -> CompiledFamily:
    """`features` are all that the half of a node can have."""
    crossings = crosser.cross(name)
    family = CompiledFamily(crossings, problems=list(crossings.problems))
    description = Description(program)
    added: list[tuple[Member, Any]] = []
    found: dict[Combination, list[TreeSchema]] = {}
    total = 0
    for members in crossings.neutral:
        # Neighbours share their first classes.
        pairs = enumerate(zip(members, added, strict=False))
        shared = next((n for n, (member, old) in pairs if member != old[0]), len(added))
        if added[shared:]:
            description.undo(added[shared][1])
        del added[shared:]
        for member in members[shared:]:
            added.append((member, description.mark()))
            description.add(member)
        mark = description.mark()
        try:
            found[members] = _trees(program, description, features, name, family.problems)
            total += len(found[members])
            if total > (most := limits.current().trees_per_family):
                raise LimitError(
                    f"it has more than {most:,} of them{limits.advice('trees_per_family')}"
                )
        except NoTreeError as error:
            reason = error.reason
            crossings.fail(reason, members)
            if reason.code:
                first, *others = reason.related
                family.problems.append(
                    Problem(reason.code, "error", reason.message, first.span, tuple(others))
                )
        except LimitError as error:
            message = f"the class '{name}' has no trees, as {error}"
            problem = Problem("limit", "error", message, program.classes[name].name.span)
            return CompiledFamily(Crossings(), problems=[problem])
        description.undo(mark)
    places = {each: number for number, each in enumerate(program.classes)}
    choices = _choices(crosser, list(found))
    for members in found:
        choices[members].sort(key=lambda member: (member.name, member.namespace))
    for members in sorted(found, key=lambda ms: sorted((places[m.name], m) for m in choices[ms])):
        base, trees = "+".join([name, *map(str, choices[members])]), found[members]
        for number, tree in enumerate(trees, 1):
            family.trees.append(replace(tree, name=f"{base}-{number}" if trees[1:] else base))
    family.problems = list(dict.fromkeys(family.problems))
    return family


def _trees(
    program: Program,
    description: Description,
    features: Collection[str],
    name: str,
    problems: list[Problem],
) -> list[TreeSchema]:
    """Raises `NoTreeError` if there is none."""
    drafter = Drafter(description, problems)
    trace = tuple(dict.fromkeys(member.name for member in description.members))
    trees: list[TreeSchema] = []
    failure = None
    for shape in drafter.shapes():
        mark = description.mark()
        try:
            root, hypertag = build(*drafter.draft(shape), description, features)
            whole = TreeSchema(
                name, name, root, hypertag, (), trace, program.classes[name].name.span
            )
            trees += islice(split(whole), limits.current().trees_per_family + 1 - len(trees))
        except NoTreeError as error:
            failure = failure or error
        description.undo(mark)
    if failure and not trees:
        raise failure
    return trees


def _choices(
    crosser: Crosser, combinations: Sequence[Combination]
) -> dict[Combination, list[Member]]:
    """What tells each from the others: its suppliers where they differ, if that is enough."""
    counts = Counter(member for members in combinations for member in members)
    suppliers: dict[Key, set[Member]] = {}
    for member in counts:
        for each in crosser.resources(member):
            if each.sign == "+":
                suppliers.setdefault(each.key, set()).add(member)
    rivals = {member for group in suppliers.values() if len(group) > 1 for member in group}
    own = {ms: [m for m in ms if counts[m] < len(combinations)] for ms in combinations}
    short = {ms: [m for m in members if m in rivals] for ms, members in own.items()}
    return short if len({frozenset(each) for each in short.values()}) == len(short) else own

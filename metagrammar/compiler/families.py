"""Compiles one class: every model of every description."""

from metagrammar.compiler.machine import Machine, Procedures
from metagrammar.compiler.recording import Recorder
from metagrammar.compiler.records import FamilyRecord
from metagrammar.language.program import Class
from metagrammar.solver.description import Budget, Description, Principles
from metagrammar.solver.merging import PARENTHOOD
from metagrammar.solver.models import models
from metagrammar.solver.terms import Origin, Term
from parser_core import limits
from parser_core.problems import LimitError

MAX_STEPS = 1_000_000
_STEPS_OF_A_FIXED_TREE = 500


def origin_of(owner: Class) -> Origin:
    return Origin(owner.name, owner.syntax.name.place)


def compile_family(owner: Class, procedures: Procedures, principles: Principles) -> FamilyRecord:
    machine = Machine(procedures)
    budget = Budget(limits.current().raised(MAX_STEPS, "trees_per_family"))
    recorder = Recorder(typed=principles.furcation)
    costliest: tuple[int, list[Term]] = (0, [])
    description, before = Description([]), budget.left
    try:
        for succeeded in machine.paths(owner.name, origin_of(owner)):
            if succeeded:
                description = principles.describe(machine.nodes, machine.relations)
                before = budget.left - len(description.nodes)
                budget.spend(len(description.nodes))
                _solve(description, machine, recorder, budget)
                if before - budget.left > costliest[0]:
                    costliest = before - budget.left, _free_nodes(description)
    except (LimitError, RecursionError) as error:
        if before - budget.left > costliest[0]:
            costliest = before - budget.left, _free_nodes(description)
        reason = str(error) if isinstance(error, LimitError) else "it is nested too deeply"
        empty = Recorder()
        free = costliest[1] if costliest[0] > _STEPS_OF_A_FIXED_TREE else []
        taken = [empty.origin(disjunct) for disjunct in machine.taken]
        return empty.record((reason, [empty.mention(node) for node in free], taken))
    return recorder.record()


def first_description(owner: Class, procedures: Procedures) -> FamilyRecord:
    """Unsolved: only the interface and the semantics count."""
    machine, recorder = Machine(procedures), Recorder()
    try:
        if any(machine.paths(owner.name, origin_of(owner))):
            recorder.add_entry(machine, [], None)
    except (LimitError, RecursionError):
        recorder = Recorder()
    return recorder.record()


def _solve(description: Description, machine: Machine, recorder: Recorder, budget: Budget) -> None:
    for obstacle in description.obstacles:
        if obstacle.kind == "no-colour":
            recorder.add_uncoloured(description.nodes[obstacle.nodes[0]])
    if description.obstacles:
        return
    for model in models(description, machine.store, budget) if description.nodes else [None]:
        if machine.frames.all:
            with machine.frames.trial():  # Nodes that merge may bring frames together.
                if not machine.frames.settle():
                    recorder.add_entry(machine, description.nodes, model)
        else:
            recorder.add_entry(machine, description.nodes, model)
        if len(recorder.entries) > (most := limits.current().trees_per_family):
            raise LimitError(f"it has more than {most:,} trees{limits.advice('trees_per_family')}")


def _free_nodes(description: Description) -> list[Term]:
    """Those without a stated parent, or with a sister and no stated order."""
    parents = {right: left for op, left, right, _ in description.constraints if op in PARENTHOOD}
    ordered = {n for op, *ends, _ in description.constraints if op[0] == ">" for n in ends}
    mothers = list(parents.values())
    loose = len(description.nodes) - len(parents) > 1
    return [
        node
        for number, node in enumerate(description.nodes)
        if (
            number not in ordered and mothers.count(parents[number]) > 1
            if number in parents
            else loose
        )
    ]

"""The most telling reason why a class, or a part of one, is in no tree."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from metagrammar.compiler.families import MAX_STEPS, origin_of
from metagrammar.compiler.machine import Machine, Procedures
from metagrammar.compiler.reasons import Reason, Reasons
from metagrammar.language.program import Class, Program
from metagrammar.solver.description import Budget, Description, Principles
from metagrammar.solver.models import models
from metagrammar.solver.terms import Origin
from parser_core.problems import LimitError

MAX_SAMPLES = 200
MAX_PATHS_TRIED = 30_000


class Diagnosis:
    def __init__(self, program: Program, procedures: Procedures, principles: Principles) -> None:
        self._program = program
        self._procedures = procedures
        self._principles = principles

    def reason(self, family: Class, part: str | Origin, subject: str) -> Reason | None:
        """`part` is a class or a disjunct that no tree of the family has.

        Of the failures that got furthest, the commonest is the likeliest to be its own fault.
        """
        reasons = Reasons(self._program, subject)
        counts: Counter[Reason] = Counter()
        smallest: tuple[int, int] | None = None
        try:
            for number, (machine, description) in enumerate(self._samples(family, part)):
                if description is None:
                    counts[reasons.of_failed_path(machine)] += 1
                elif evident := reasons.evident(description, machine.store):
                    counts.update(dict.fromkeys(evident, 1))
                elif smallest is None or len(description.nodes) < smallest[0]:
                    smallest = len(description.nodes), number
            if smallest:
                machine, description = next(islice(self._samples(family, part), smallest[1], None))
                assert description
                if machine.frames.all:
                    for _ in models(description, machine.store, Budget(MAX_STEPS), one_each=True):
                        with machine.frames.trial():
                            if failure := machine.frames.settle():
                                return reasons.of_merged_frames(failure)
                return reasons.searched(description, machine.store)
        except (LimitError, RecursionError):
            return None
        return max(counts, key=lambda reason: (reason.stage, counts[reason]), default=None)

    def _samples(
        self, family: Class, part: str | Origin
    ) -> Iterator[tuple[Machine, Description | None]]:
        machine, described = Machine(self._procedures), 0
        for succeeded in islice(machine.paths(family.name, origin_of(family)), MAX_PATHS_TRIED):
            if part not in (machine.trace if isinstance(part, str) else machine.taken):
                continue
            if not succeeded:
                yield machine, None
                continue
            yield machine, self._principles.describe(machine.nodes, machine.relations)
            if (described := described + 1) == MAX_SAMPLES:
                return

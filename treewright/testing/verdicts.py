"""The work on one sentence, which the editor and the command line share."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from parser_core import limits
from parser_core.problems import LimitError, Problem, TreewrightError
from treewright.output.text_format import parses_counted
from treewright.project.snapshot import Snapshot
from treewright.suites import meets
from treewright.testing.changes import Change, Comparison
from treewright.testing.records import record_from, record_of


class Trial(NamedTuple):
    sentence: str
    expected: int | float | None
    """None for any number but 0."""
    axiom: str
    recorded: str | None = None
    shrunk: Mapping[str, str] = {}
    wants_record: bool = False
    wants_used: bool = False


@dataclass(slots=True)
class Verdict:
    trial: Trial
    count: int | float | None = None
    tokens: Sequence[str] = ()
    problems: Sequence[Problem] = ()
    """Why there is no parse, if there should be one, or was. Else only the unknown words."""
    changes: Sequence[Change] = ()
    record: str | None = None
    used: set[str] = field(default_factory=set)
    seconds: float = 0

    @property
    def met(self) -> bool:
        return meets(self.count, self.trial.expected)

    @property
    def message(self) -> str:
        """Empty if all is well."""
        if not self.met:
            found = "no answer" if self.count is None else parses_counted(self.count)
            return f"expected {expectation(self.trial.expected)}, but got {found}"
        if self.changes and self.changes[0].what == "count":
            return self.changes[0].message
        return "its parses are not those of the snapshot" if self.changes else ""


def expectation(expected: int | float | None) -> str:
    return "a parse" if expected is None else parses_counted(expected)


def judge(snapshot: Snapshot, trial: Trial) -> Verdict:
    """Raises only if the project can parse nothing at all."""
    formalism, start = snapshot.formalism, time.perf_counter()
    old = record_from(trial.recorded) if trial.recorded else None
    explain = trial.expected != 0 or bool(old and old.count)
    try:
        with limits.metered():
            analysis = formalism.analyse(
                trial.sentence, trial.axiom, explain=explain, max_pending=None
            )
    except TreewrightError as error:
        return Verdict(trial, problems=[error.problem])
    verdict = Verdict(trial, analysis.count, analysis.tokens)
    if analysis.count is None or (explain and not analysis.count):
        verdict.problems = analysis.problems
    elif not analysis.count:
        # A typo makes any starred line pass.
        unknown = (problem for problem in analysis.problems if problem.code == "unknown-word")
        verdict.problems = [replace(problem, severity="warning") for problem in unknown]
    if analysis.count is not None and (old or trial.wants_record):
        new = record_of(formalism, trial.sentence, analysis)
        verdict.record = new.text
        if old and verdict.record != trial.recorded:
            verdict.changes = Comparison(formalism, analysis, trial.shrunk).changes(old, new)
    if trial.wants_used and trial.expected != 0:
        try:
            verdict.used = formalism.recorder.used(analysis)
        except LimitError as error:
            message = f"what this sentence uses is not known, as {error}"
            verdict.problems = [Problem("limit", "note", message)]
    verdict.seconds = time.perf_counter() - start
    return verdict

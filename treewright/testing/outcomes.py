"""Runs the text of a suite in this process, for an editor."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from parser_core.problems import Problem, Related, TreewrightError
from treewright.editing.live_suites import token_spans
from treewright.output.text_format import parses_counted
from treewright.project.snapshot import Snapshot
from treewright.suites import Case, read_suite
from treewright.testing.changes import Change, family_changes, family_sizes
from treewright.testing.snapshots import (
    SnapshotDraft,
    StoredSnapshot,
    replaceable_snapshot,
    snapshot_path,
)
from treewright.testing.verdicts import Trial, Verdict, expectation, judge


@dataclass(frozen=True, slots=True)
class Outcome:
    line: int
    sentence: str
    passed: bool
    message: str
    """What is wrong: a line, then a line for each change and each cause. Empty if it passed."""
    expected: str
    actual: str
    """For a diff: the recorded and the present analyses, or else the counts."""
    problems: list[Problem]
    """The causes. Each has a span, which is in the suite unless the cause has its own."""
    seconds: float


def resized_families(snapshot: Snapshot, stored: StoredSnapshot) -> dict[str, Change]:
    if not stored.exists:
        return {}
    return family_changes(snapshot.formalism, stored.families, family_sizes(snapshot.formalism))


def shrunk_families(resized: dict[str, Change]) -> dict[str, str]:
    return {name: change.message for name, change in resized.items() if change.kind == "lost"}


def outcomes(
    snapshot: Snapshot, suite_path: Path, text: str, lines: Container[int] | None = None
) -> Iterator[Outcome]:
    """In the order of the lines, which count from 1. A line that cannot be read fails.

    Raises if the project can parse nothing, or the snapshot cannot be read.
    """
    suite = read_suite(text, str(suite_path))
    entries: list[Case | Problem] = [*suite.cases, *suite.problems]
    with StoredSnapshot(snapshot_path(suite_path)) as stored:
        shrunk = shrunk_families(resized_families(snapshot, stored))
        for line, entry in sorted(
            ((e.span.line, e) for e in entries if e.span), key=lambda p: p[0]
        ):
            if lines is not None and line not in lines:
                continue
            if isinstance(entry, Problem):
                sentence = text.split("\n")[line - 1].strip()
                yield Outcome(line, sentence, False, entry.message, "", "", [entry], 0)
            else:
                axiom = entry.axiom or snapshot.axiom
                recorded = stored.record(entry.sentence, axiom)
                trial = Trial(entry.sentence, entry.expected, axiom, recorded, shrunk)
                yield _outcome(entry, judge(snapshot, trial))


def _outcome(case: Case, verdict: Verdict) -> Outcome:
    said = [verdict.message, *(problem.message for problem in verdict.problems)]
    problems = list(verdict.problems)
    for change in verdict.changes:
        if change.what != "count":
            said.append(f"{change.kind} {change.what}: {change.message}")
            said += (f"  {problem.message}" for problem in change.problems)
            problems += change.problems
    if verdict.changes:
        texts = verdict.trial.recorded or "", verdict.record or ""
    else:
        found = "no answer" if verdict.count is None else parses_counted(verdict.count)
        texts = found if verdict.met else expectation(case.expected), found
    passed = verdict.met and not verdict.changes
    placed = {p.message: _placed(p, case, verdict) for p in reversed(problems)}
    return Outcome(
        case.span.line,
        case.sentence,
        passed,
        "" if passed else "\n".join(said),
        *texts,
        list(reversed(placed.values())),
        verdict.seconds,
    )


def _placed(problem: Problem, case: Case, verdict: Verdict) -> Problem:
    spans = token_spans(case, verdict.tokens)
    own = [spans[token] for token in problem.tokens if token < len(spans)]
    span = own[0]._replace(end_column=own[-1].end_column) if own else case.span
    values = problem.clash.values if problem.clash else ()
    related = tuple(Related(value.shown_at, value.message) for value in values)
    return replace(problem, span=problem.span or span, related=related or problem.related)


def update(snapshot: Snapshot, suite_path: Path, text: str) -> Path:
    """Rewrites the snapshot, and returns its path. Raises if a line cannot be read.

    A sentence that meets a limit keeps the record that it had.
    """
    suite, path = read_suite(text, str(suite_path)), snapshot_path(suite_path)
    for problem in suite.problems:
        message = f"the snapshot was not written, as a line is broken: {problem.message}"
        raise TreewrightError(message, problem.span, problem.code)
    with replaceable_snapshot(path) as stored, SnapshotDraft() as draft:
        for case in suite.cases:
            axiom = case.axiom or snapshot.axiom
            # Expecting no parse spares the explanation.
            verdict = judge(snapshot, Trial(case.sentence, 0, axiom, wants_record=True))
            if record := verdict.record or stored.record(case.sentence, axiom):
                draft.add(case.sentence, axiom, record)
        draft.publish(path, family_sizes(snapshot.formalism))
    return path

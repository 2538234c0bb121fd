"""The result for one line of a suite, as plain data that any process can hand over."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from textwrap import indent
from typing import Any

from parser_core.problems import Problem
from treewright.output.json_format import problem_json
from treewright.output.text_format import TextFormat
from treewright.project.snapshot import Snapshot
from treewright.testing.changes import Change
from treewright.testing.records import count_text
from treewright.testing.verdicts import Trial, Verdict, judge

Json = dict[str, Any]


def count_json(count: int | float | None) -> int | float | str | None:
    return "infinite" if count == math.inf else count


def trial_from(item: Json) -> Trial:
    return Trial(**item | {"expected": math.inf} if item["expected"] == "infinite" else item)


def task(snapshot: Snapshot, item: Json, *, folder: str) -> Json:
    """Paths are shown relative to `folder`."""
    style = TextFormat(Path(folder), snapshot.sources.text)
    return verdict_json(judge(snapshot, trial_from(item)), style)


def verdict_json(verdict: Verdict, style: TextFormat) -> Json:
    count = verdict.count
    return {
        "count": count_json(count),
        "count_text": None if count is None else count_text(count),
        "met": verdict.met,
        "message": verdict.message,
        "problems": [problem_json(each, style.relative_to) for each in verdict.problems],
        "changes": [change_json(each, style.relative_to) for each in verdict.changes],
        "seconds": round(verdict.seconds, 4),
        "explanation": "\n".join(_explanation(verdict, style)),
        "record": verdict.record if verdict.trial.wants_record else None,
        "used": sorted(verdict.used),
    }


def change_json(change: Change, relative_to: Path | None = None) -> Json:
    problems = [problem_json(each, relative_to) for each in change.problems]
    return change._asdict() | {"details": list(change.details), "problems": problems}


def _explanation(verdict: Verdict, style: TextFormat) -> Iterator[str]:
    """A lost parse tells its own cause, which is more exact than that of the sentence."""

    def told(problems: Sequence[Problem]) -> str:
        return "\n".join(style.explanation(problems))

    causes = set()
    for change in verdict.changes:
        if change.what == "count":
            yield from [change.message] * (change.message != verdict.message)
            continue
        yield f"{change.kind} {change.what}: {change.message}"
        yield from (f"  {line}" for line in change.details)
        cause = tuple(problem.message for problem in change.problems)
        if cause:
            yield (
                "  for the same reason" if cause in causes else indent(told(change.problems), "  ")
            )
        causes.add(cause)
    has_clash = any(problem.clash for change in verdict.changes for problem in change.problems)
    if verdict.problems and not has_clash:
        yield told(verdict.problems)

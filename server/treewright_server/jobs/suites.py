"""Parses the lines of a suite, a few at a time."""

import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from parser_core.problems import Problem, TreewrightError
from treewright.editing.live_suites import case_problems
from treewright.output.text_format import verdict
from treewright.project.snapshot import Snapshot
from treewright.results import Result, without_forest
from treewright_server.analysis import Analysis
from treewright_server.translation import Diagnostics, Json

_SLICE = 0.1
"""Seconds after which a job starts no further sentence, so that an edit can come between."""

_results: WeakKeyDictionary[Snapshot, dict[object, Result]] = WeakKeyDictionary()


class Count(NamedTuple):
    range: Json
    label: str
    sentence: str
    axiom: str | None


class Outcome(NamedTuple):
    diagnostics: Diagnostics
    counts: list[Count]


def run(analysis: Analysis, path: Path) -> Outcome | None:
    """None if there is more to do. An edit of the suite parses only the lines that it changed."""
    deadline = time.monotonic() + _SLICE
    problems: list[Problem] = []
    counts, advanced = [], False
    try:
        snapshot = analysis.workspace.snapshot(path)
        results = _results.setdefault(snapshot, {})
        for case in analysis.workspace.suite(path).cases:
            explain = case.expected != 0
            key = path, case.sentence, case.axiom, explain
            if key not in results:
                if time.monotonic() > deadline and advanced:
                    return None
                try:
                    result = snapshot.parse(case.sentence, case.axiom, explain=explain)
                except TreewrightError as error:
                    if error.problem.code != "bad-axiom":
                        raise
                    problems.append(replace(error.problem, span=case.span))
                    continue
                results[key], advanced = without_forest(result), True
            problems += case_problems(case, results[key])
            place = analysis.translator.range(case.span)
            counts.append(Count(place, verdict(results[key]), case.sentence, case.axiom))
    except TreewrightError as error:
        # With no grammar at all, no other diagnostic says why the counts are missing.
        if error.problem.span is None:
            return Outcome(analysis.translator.diagnostics([error.problem], path), [])
        return Outcome({}, [])
    return Outcome(analysis.translator.diagnostics(problems, path), counts)

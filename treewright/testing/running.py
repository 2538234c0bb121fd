"""Runs the suites of a project through the corpus runner, and tells what happens as events.

An event is what `test --format json` prints. Its `type` is `start`, `case`, `families`, `warning`,
`suite` or `unused`.
"""

import json
import tempfile
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from parser_core.problems import Problem
from treewright.corpora.running import RunOptions, Stopped, run
from treewright.files import shown
from treewright.output.json_format import problem_json
from treewright.output.text_format import TextFormat
from treewright.project.snapshot import Snapshot
from treewright.suites import Case, Word, unknown_axioms
from treewright.testing.changes import family_sizes
from treewright.testing.outcomes import resized_families, shrunk_families
from treewright.testing.reading import Entry, entries
from treewright.testing.rows import (
    Json,
    change_json,
    count_json,
    task,
    trial_from,
    verdict_json,
)
from treewright.testing.snapshots import (
    SnapshotDraft,
    StoredSnapshot,
    replaceable_snapshot,
    snapshot_path,
)
from treewright.testing.summary import Summary
from treewright.testing.verdicts import Verdict

if TYPE_CHECKING:
    from treewright.cli.common import Opened

_SPOOLED = 1 << 18


@dataclass(frozen=True, slots=True)
class Wishes:
    update: bool
    unused: bool
    folder: Path
    """Paths are shown relative to it."""


class SuiteRun:
    """The suite is read at once, so that a file that is of no use fails before any parse."""

    def __init__(self, project: Snapshot, path: Path, wishes: Wishes, stack: ExitStack) -> None:
        self._project, self._wishes = project, wishes
        self._file = shown(path, wishes.folder)
        self._rows = stack.enter_context(tempfile.SpooledTemporaryFile(_SPOOLED))  # noqa: SIM115
        self.cases = self._broken = self._unrecorded = 0
        for entry in entries(path, is_listed=path in project.layout.suites):
            for row in self._rows_of(entry):
                self._rows.write(json.dumps(row).encode() + b"\n")
        self._path = snapshot_path(path)
        read = replaceable_snapshot if wishes.update else StoredSnapshot
        self._stored = stack.enter_context(read(self._path))
        self._draft = stack.enter_context(SnapshotDraft()) if wishes.update else None
        self._resized = resized_families(project, self._stored)
        self._summary = Summary()

    @property
    def is_empty(self) -> bool:
        return not (self.cases or self._broken)

    def _rows_of(self, entry: Entry) -> Iterator[Json]:
        assert entry.span
        row = {"type": "case", "file": self._file, "line": entry.span.line}
        if isinstance(entry, Case):
            self.cases += 1
            axiom, expected = entry.axiom or self._project.axiom, count_json(entry.expected)
            yield row | {"sentence": entry.sentence, "axiom": axiom, "expected": expected}
        elif isinstance(entry, Word):
            grammar = self._project.grammar
            known = grammar.declared.get("cat") if grammar and grammar.declared else None
            for problem in unknown_axioms([entry], known):
                yield {"type": "warning", **problem_json(problem, self._wishes.folder)}
        elif isinstance(entry, Problem):
            self._broken += 1
            problems = [problem_json(entry, self._wishes.folder)]
            said = {"sentence": None, "message": entry.message, "problems": problems}
            yield row | {"status": "failed", **said}
        else:
            yield row | {"status": "skipped", "sentence": entry.sentence, "message": "i-wf is 2"}

    def steps(self) -> Iterator[tuple[Json, Json | None]]:
        """Each event, with the trial whose result it still lacks."""
        wishes, exists = self._wishes, self._stored.exists
        path = shown(self._path, wishes.folder) if exists else None
        yield {"type": "start", "file": self._file, "snapshot": path}, None
        if self._resized:
            status = "passed" if wishes.update else "failed"
            changes = list(map(change_json, self._resized.values()))
            yield {"type": "families", "file": path, "status": status, "changes": changes}, None
        common = {"wants_record": wishes.update, "wants_used": wishes.unused}
        shrunk = shrunk_families(self._resized)
        self._rows.seek(0)
        for row in map(json.loads, self._rows):
            if "axiom" not in row:
                yield row, None
                continue
            recorded = self._stored.record(row["sentence"], row["axiom"]) if exists else None
            own = {key: row[key] for key in ("sentence", "expected", "axiom")}
            yield row, {**own, **common, "recorded": recorded, "shrunk": shrunk}
        yield {"type": "suite", "file": self._file, "snapshot": path}, None

    def settled(self, row: Json, item: Json, result: Json) -> Json:
        """A sentence that meets a limit keeps the record that it had."""
        record = result.pop("record") or item["recorded"]
        if self._draft and record:
            self._draft.add(row["sentence"], row["axiom"], record)
        has_answer = result["count"] is not None
        self._unrecorded += self._stored.exists and has_answer and not item["recorded"]
        passed = result.pop("met") and (self._wishes.update or not result["changes"])
        return row | {"status": "passed" if passed else "failed", **result}

    def noted(self, event: Json) -> Json:
        if "status" in event:
            self._summary.add(event)
        if event["type"] != "suite":
            return event
        counts = {"unrecorded": self._unrecorded, "obsolete": self._stored.unasked}
        return event | self._summary.json() | counts

    def publish(self) -> Json:
        """A broken line would lose its record, so then nothing is written."""
        if written := self._draft is not None and not self._broken:
            assert self._draft
            self._draft.publish(self._path, family_sizes(self._project.formalism))
        return {
            "type": "update",
            "file": shown(self._path, self._wishes.folder),
            "written": written,
        }


def events(
    opened: "Opened", suites: Sequence[SuiteRun], wishes: Wishes, options: RunOptions
) -> Iterator[Json]:
    """All suites share one run, since starting workers costs time."""
    waiting: deque[tuple[SuiteRun, Json, Json | None]] = deque()

    def items() -> Iterator[Json]:
        for suite in suites:
            for event, item in suite.steps():
                waiting.append((suite, event, item))
                if item:
                    yield item

    def without_trial() -> Iterator[Json]:
        while waiting and waiting[0][2] is None:
            suite, event, _ = waiting.popleft()
            yield suite.noted(event)

    used: set[str] = set()
    unknown = 0
    own, total = partial(task, folder=str(wishes.folder)), sum(suite.cases for suite in suites)
    with closing(run(opened, own, items(), options, total)) as results:
        for result in results:
            yield from without_trial()
            suite, row, item = waiting.popleft()
            assert item
            if isinstance(result, Stopped):
                verdict = Verdict(trial_from(item), problems=[result.problem])
                verdict.seconds = options.time_limit or 0
                result = verdict_json(verdict, TextFormat(wishes.folder, opened.workspace.text))
            used.update(result.pop("used"))
            is_cut = any(problem["code"] == "limit" for problem in result["problems"])
            unknown += is_cut and item["expected"] != 0
            yield suite.noted(suite.settled(row, item, result))
    yield from without_trial()
    if wishes.unused:
        project = opened.workspace.snapshot(opened.start)
        yield _unused(project, used, wishes.folder) | {"unknown": unknown}


def _unused(project: Snapshot, used: set[str], folder: Path) -> Json:
    """The trees of an unused family are counted, but not listed."""
    kinds: dict[str, Json] = {}
    for part in project.formalism.recorder.parts():
        own = kinds.setdefault(part.kind, {"total": 0, "unused": 0, "parts": []})
        own["total"] += 1
        own["unused"] += part.key not in used
        if part.key not in used and (part.within is None or part.within in used):
            span = part.span
            place = {"file": shown(span.file, folder), "line": span.line} if span else {}
            own["parts"].append({"name": part.name, **place})
    return {"type": "unused", "kinds": kinds}

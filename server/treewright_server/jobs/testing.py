"""Lists the tests of suites, runs them, and records their parses."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from treewright.editing.suite_tests import listed_tests, suites_of
from treewright.project.snapshot import Snapshot
from treewright_server.analysis import Analysis, Encoded, Step, encoded
from treewright_server.bounds import require_own
from treewright_server.translation import Json

if TYPE_CHECKING:
    from treewright.testing.outcomes import Outcome

_FAMILIES = "families"
"""The id of the test that compares the sizes of the families. Those of lines start with a digit."""


def suites(analysis: Analysis, paths: Sequence[Path]) -> list[Json]:
    return [
        {"uri": analysis.translator.uri(path), "project": root.as_uri()}
        for path, root in suites_of(analysis.workspace, paths).items()
    ]


def tests(analysis: Analysis, path: Path) -> Encoded:
    from treewright.testing.snapshots import snapshot_path

    found: list[Json] = [
        {"id": name, "label": label, "range": analysis.translator.range(span)}
        for name, label, span in listed_tests(analysis.workspace, path)
    ]
    if snapshot_path(path).exists():
        label = "The size of the grammar"
        found.append({"id": _FAMILIES, "label": label, "range": None})
    return encoded(found)


def run(analysis: Analysis, path: Path, ids: Collection[str] | None) -> None:
    """Each result is told as a step."""
    from treewright.testing.outcomes import outcomes

    workspace = analysis.workspace
    snapshot = workspace.snapshot(path)
    wanted = {
        test.span.line: test.id
        for test in listed_tests(workspace, path)
        if ids is None or test.id in ids
    }
    for done, outcome in enumerate(outcomes(snapshot, path, workspace.text(path), wanted), 1):
        result = _result(analysis, wanted[outcome.line], outcome)
        analysis.tell(Step(outcome.sentence, done, len(wanted), result))
    if (ids is None or _FAMILIES in ids) and (sizes := _sizes(snapshot, path)):
        analysis.tell(
            Step("families", len(wanted), len(wanted), _result(analysis, _FAMILIES, sizes))
        )


def _sizes(snapshot: Snapshot, path: Path) -> "Outcome | None":
    from treewright.testing.changes import family_sizes
    from treewright.testing.outcomes import Outcome, resized_families
    from treewright.testing.snapshots import StoredSnapshot, snapshot_path

    with StoredSnapshot(snapshot_path(path)) as stored:
        if not stored.exists:
            return None
        resized = resized_families(snapshot, stored)
    old, new = (
        "".join(f"{name}: {sizes[name]}\n" for name in sorted(sizes))
        for sizes in (stored.families, family_sizes(snapshot.formalism))
    )
    message = "\n".join(change.message for change in resized.values())
    return Outcome(0, "", not resized, message, old, new, [], 0)


def _result(analysis: Analysis, name: str, outcome: "Outcome") -> Json:
    result = {"id": name, "passed": outcome.passed, "seconds": outcome.seconds}
    if outcome.passed:
        return result
    places = [
        (span, message)
        for problem in outcome.problems
        for span, message in ((problem.span, problem.message), *problem.related)
    ]
    return result | {
        "message": outcome.message,
        "expected": outcome.expected,
        "actual": outcome.actual,
        "causes": [
            {"message": message, "location": analysis.translator.location(span)}
            for span, message in dict.fromkeys(places)
            if span
        ],
    }


def record(analysis: Analysis, path: Path) -> Json:
    from treewright.testing.outcomes import update
    from treewright.testing.snapshots import snapshot_path

    workspace = analysis.workspace
    require_own(snapshot_path(path), workspace.root_of(path))
    return {"output": update(workspace.snapshot(path), path, workspace.text(path)).as_uri()}

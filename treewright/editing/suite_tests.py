"""The lines of suites as tests that an editor can list, and follow through edits."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from parser_core.problems import Span, TreewrightError
from treewright.project.workspace import Workspace


class Listed(NamedTuple):
    id: str
    """It stays when the line moves, and when its count changes."""
    label: str
    span: Span


def suites_of(workspace: Workspace, paths: Iterable[Path]) -> dict[Path, Path]:
    """The suites of the projects of these files and folders, each with its project's root."""
    found: dict[Path, Path] = {}
    for root in sorted({workspace.root_of(path) for path in paths}):
        with suppress(TreewrightError):  # A broken project file has its diagnostic.
            found |= dict.fromkeys(workspace.layout(root).suites, root)
    return found


def listed_tests(workspace: Workspace, path: Path) -> list[Listed]:
    """In file order. A line that cannot be read is a test too, since it fails."""
    suite, lines = workspace.suite(path), workspace.text(path).split("\n")
    found = []
    for case in suite.cases:
        label = f"* {case.sentence}" if case.expected == 0 else case.sentence or "(no words)"
        count = "infinite" if isinstance(case.expected, float) else case.expected
        name = f"{case.axiom or ''} {case.sentence}"
        found.append(Listed(name, f"{label} => {count}" if count else label, case.span))
    for span in filter(None, (problem.span for problem in suite.problems)):
        text = lines[span.line - 1].strip()
        found.append(Listed(text, text, span))
    seen: Counter[str] = Counter()
    tests = []
    for test in sorted(found, key=lambda test: test.span):
        name = test.id.replace("\0", " ")  # VS Code joins ids with that character.
        seen[name] += 1
        tests.append(test._replace(id=f"{seen[name]} {name}"))
    return tests

"""`treewright test`."""

import sys
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

import click

from parser_core.problems import Span, TreewrightError
from treewright.cli.arguments import FILE, examples, expanded, format_option
from treewright.cli.common import ANSWER_IS_NO, SUCCESS, Opened, with_project, write_json_line
from treewright.cli.running import with_run_options
from treewright.files import Draft, absolute, existing, is_same_file

if TYPE_CHECKING:
    from treewright.corpora.options import RunOptions
    from treewright.testing.summary import Summary


class _Report(Protocol):
    def add(self, event: dict[str, Any]) -> None: ...
    def finish(self, summary: "Summary") -> None: ...


class _JsonReport:
    def add(self, event: dict[str, Any]) -> None:
        write_json_line(event)

    def finish(self, summary: "Summary") -> None:
        write_json_line({"type": "summary", **summary.json()})


@click.command(
    "test",
    epilog=examples(
        ("Run the project's suites", "test"),
        ("Accept today's parses as the snapshot", "test --update"),
        ("One suite, with a report for CI", "test english.suite --junit report.xml"),
    ),
)
@click.argument("suites", type=FILE, callback=expanded, metavar="[SUITE]...", nargs=-1)
@click.option("--update", is_flag=True, help="Record the parses in a snapshot beside each suite.")
@click.option("--unused", is_flag=True, help="List the trees and entries that no sentence uses.")
@format_option("text", "json")
@click.option("--junit", type=FILE, metavar="FILE", help="Also write the results as JUnit XML.")
@click.option("--html", type=FILE, metavar="FILE", help="Also write the results as a web page.")
@with_run_options
@with_project
def run_suites(
    opened: Opened,
    suites: tuple[str, ...],
    update: bool,
    unused: bool,
    kind: str,
    junit: str | None,
    html: str | None,
    options: "RunOptions",
) -> int:
    """Run suites, and compare them with their snapshots.

    A SUITE is a .suite file, a list of sentences, a TSNLP or [incr tsdb()] profile, or the folder
    of a project. Without any, those of the project are run.
    """
    from treewright.testing.running import SuiteRun, Wishes, events
    from treewright.testing.summary import Summary
    from treewright.testing.text_report import TextReport

    wishes, summary = Wishes(update, unused, Path.cwd()), Summary()
    chosen = _by_project(opened, suites)
    projects = {root: opened.workspace.snapshot(root) for root in chosen}
    with ExitStack() as stack:
        inputs = [path for root in chosen for path in (*chosen[root], *projects[root].files)]
        reports = _file_reports(junit, html, inputs, stack)
        reports.append(TextReport(update=update) if kind == "text" else _JsonReport())
        runs = {
            root: [SuiteRun(projects[root], path, wishes, stack) for path in paths]
            for root, paths in chosen.items()
        }
        if all(run.is_empty for own in runs.values() for run in own):
            first = next(iter(chosen.values()))[0]
            raise TreewrightError("there is no sentence to test", Span.start_of(str(first)))
        for root, own in runs.items():
            for event in events(replace(opened, start=root), own, wishes, options):
                if "status" in event:
                    summary.add(event)
                for report in reports:
                    report.add(event)
        # Only now, or a run that is resumed would find other snapshots than it started with.
        for run in (run for own in runs.values() for run in own) if update else ():
            reports[-1].add(run.publish())
        caveats = dict.fromkeys(each for own in projects.values() for each in own.caveats())
        for report in reversed(reports):
            for caveat in caveats:
                report.add({"type": "note", "message": caveat})
            report.finish(summary)
    for caveat in caveats:
        print(f"note: {caveat}", file=sys.stderr)
    return ANSWER_IS_NO if summary.statuses["failed"] else SUCCESS


def _by_project(opened: Opened, names: Sequence[str]) -> dict[Path, list[Path]]:
    """A suite is run with its own project; if that has no grammar, with the one here."""
    from treewright.testing.profiles import item_file
    from treewright.testing.reading import suite_file

    workspace = opened.workspace
    found: dict[Path, dict[Path, None]] = {}
    for path in map(existing, names) if names else [opened.start]:
        layout = workspace.layout(path)
        paths: Sequence[Path] = [path]
        if not names or (path.is_dir() and not item_file(path)):
            paths = layout.suites
            if names and path != layout.root:
                inside = [each for each in paths if each.is_relative_to(path)]
                paths = inside or sorted(filter(Path.is_file, path.glob("*.suite")))
            if not paths:
                where = path if names else layout.root
                message = f"there is no suite in {where}; write a .suite file, or name a suite"
                raise TreewrightError(message, code="no-suite")
        is_own = layout.grammars and not opened.named
        root = layout.root if is_own else workspace.root_of(opened.start)
        found.setdefault(root, {}).update(dict.fromkeys(map(suite_file, paths)))
    return {root: list(paths) for root, paths in found.items()}


def _file_reports(
    junit: str | None, html: str | None, inputs: Sequence[Path], stack: ExitStack
) -> list[_Report]:
    from treewright.project.outputs import require_no_source
    from treewright.testing.snapshots import snapshot_path

    taken = [*inputs, *map(snapshot_path, inputs)]

    def draft(name: str) -> Draft:
        path = absolute(name)
        if any(is_same_file(path, other) for other in taken):
            message = "the report would overwrite a file that this run reads or writes"
            raise TreewrightError(message, Span.start_of(str(path)))
        require_no_source(path)
        taken.append(path)
        return stack.enter_context(Draft(path))

    reports: list[_Report] = []
    if "-" in (junit, html):
        raise click.UsageError("--junit and --html need the name of a file")
    if junit:
        from treewright.testing.junit_report import JunitReport

        reports.append(JunitReport(draft(junit)))
    if html:
        from treewright.testing.html_report import HtmlReport

        reports.append(HtmlReport(draft(html)))
    return reports

"""`treewright check`."""

import sys
from collections import Counter
from pathlib import Path

import click

from parser_core.problems import Problem, Span, TreewrightError, in_file_order
from parser_core.wording import counted, listing
from treewright.cli.arguments import FILE, examples, expanded, format_option
from treewright.cli.common import (
    ANSWER_IS_NO,
    COULD_NOT_RUN,
    SUCCESS,
    Opened,
    report_failure,
    with_compiling_jobs,
    with_project,
    write_document,
)
from treewright.files import existing
from treewright.output.json_format import problem_json
from treewright.output.json_lines import json_text
from treewright.output.text_format import problem_line
from treewright.project.settings import PROJECT_FILE


@click.command(
    epilog=examples(
        ("The whole project", "check"),
        ("One file", "check english.lex"),
        ("For another program to read", "check --format json"),
    )
)
@click.argument("paths", type=FILE, callback=expanded, metavar="[PATH]...", nargs=-1)
@format_option("text", "json")
@with_compiling_jobs
@with_project
def check(opened: Opened, paths: tuple[str, ...], kind: str) -> int:
    """Print the problems of a project, or of some of its files."""
    problems: list[Problem] = []
    failures: dict[Problem, TreewrightError] = {}
    for path in [existing(path) for path in paths] or [opened.start]:
        found, failed = _problems_of(opened, path)
        problems += found
        failures |= {failure.problem: failure for failure in failed}
    problems = in_file_order(problems)

    here = Path.cwd()
    if kind == "json":
        listed = [problem_json(problem, here) for problem in problems]
        write_document(json_text(listed, indent=2) + "\n")
    else:
        for problem in problems:
            if problem not in failures:
                print(problem_line(problem, here))
    sys.stdout.flush()
    for failure in failures.values():
        report_failure(failure)
    if failures:
        return COULD_NOT_RUN
    counts = Counter(problem.severity for problem in problems)
    if kind == "text":
        parts = [counted(counts[s], s) for s in ("error", "warning", "note") if counts[s]]
        print(listing(parts) or "no problems", file=sys.stderr)
    return ANSWER_IS_NO if counts["error"] else SUCCESS


def _problems_of(opened: Opened, path: Path) -> tuple[list[Problem], list[TreewrightError]]:
    """With the reasons why whole files could not be read."""
    workspace = opened.workspace
    whole = path.is_dir() or path.name == PROJECT_FILE
    snapshot = workspace.snapshot(opened.start if opened.named and not whole else path)
    if whole:
        if not snapshot.files and not snapshot.strays and not snapshot.layout.suites:
            message = "there is no grammar, lexicon or project file here"
            raise TreewrightError(message, Span.start_of(str(path)))
        return workspace.problems(snapshot), snapshot.failures
    is_loaded = snapshot.grammar or snapshot.range_grammar
    if path not in snapshot.files or (path in snapshot.layout.grammars and not is_loaded):
        alone = workspace.check_alone(path)
        if alone is None:
            workspace.text(path)
            raise TreewrightError("this is no grammar, lexicon or suite", Span.start_of(str(path)))
        return alone, []

    files = set(map(str, workspace.files_of(path)))

    def is_here(problem: Problem) -> bool:
        return problem.span is not None and problem.span.file in files

    failures = [f for f in snapshot.failures if is_here(f.problem) or not is_loaded]
    return list(filter(is_here, workspace.problems(snapshot))), failures

"""What the commands share: the project's options, output and exit statuses."""

import functools
import logging
import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from lexconverter.decoding import decode
from parser_core.problems import TreewrightError
from parser_core.wording import printable
from treewright.cli.arguments import FILE, FOLDER, POSITIVE, TEXT
from treewright.files import absolute, existing, read_text, write_atomically
from treewright.output.json_lines import json_line
from treewright.output.text_format import failure_line
from treewright.processors import JOBS_VARIABLE
from treewright.project.layout import Overrides
from treewright.project.named import workspace_for
from treewright.project.workspace import Workspace

SUCCESS, ANSWER_IS_NO, COULD_NOT_RUN = 0, 1, 2

Command = Callable[..., int]


@dataclass(frozen=True, slots=True)
class Opened:
    workspace: Workspace
    start: Path
    """Where to look for the project."""
    named: bool
    """Whether an option said where, or which files."""


_PROJECT_OPTIONS = (
    click.option("-p", "--project", type=FOLDER, metavar="DIR", help="Look for the project here."),
    click.option("-g", "--grammar", type=FILE, metavar="FILE", help="Use this grammar."),
    click.option(
        "-l", "--lemmas", type=FILE, metavar="FILE", multiple=True, help="Use this lemma lexicon."
    ),
    click.option(
        "-m", "--morphs", type=FILE, metavar="FILE", multiple=True, help="Use this form lexicon."
    ),
    click.option("--frames", type=FILE, metavar="FILE", help="Use these lexical frames."),
    click.option("--types", type=FILE, metavar="FILE", help="Use this hierarchy of frame types."),
    click.option(
        "-a",
        "--axiom",
        type=TEXT,
        metavar="CAT",
        help="The category of a sentence [default: s, or the start symbol].",
    ),
    click.option("-v", "--verbose", is_flag=True, help="Log each stage to standard error."),
)


def with_project(command: Command) -> Command:
    """Adds the project's options, and passes the command an `Opened` in their place."""

    @functools.wraps(command)
    def run(
        project: str | None,
        grammar: str | None,
        lemmas: tuple[str, ...],
        morphs: tuple[str, ...],
        frames: str | None,
        types: str | None,
        axiom: str | None,
        verbose: bool,
        **rest: Any,
    ) -> int:
        if verbose:
            log_stages()
        overrides = Overrides(
            existing(grammar) if grammar else None,
            tuple(map(existing, lemmas)),
            tuple(map(existing, morphs)),
            axiom,
            (existing(frames),) if frames else (),
            (existing(types),) if types else (),
        )
        named = bool(project or grammar or lemmas or morphs or frames or types)
        start = existing(project or ".")
        return command(Opened(workspace_for(overrides, start), start, named), **rest)

    for option in reversed(_PROJECT_OPTIONS):
        run = option(run)
    return run


def _limit_jobs(_: click.Context, __: click.Parameter, jobs: int | None) -> None:
    if jobs:
        os.environ[JOBS_VARIABLE] = str(jobs)


with_compiling_jobs = click.option(
    "-j",
    "--jobs",
    type=POSITIVE,
    metavar="N",
    expose_value=False,
    callback=_limit_jobs,
    help="Compile in at most N processes [default: all cores, if the work is long enough].",
)


def log_stages() -> None:
    class Printable(logging.Formatter):
        def format(self, record: logging.LogRecord) -> str:
            return printable(super().format(record))

    handler = logging.StreamHandler()
    handler.setFormatter(Printable("%(relativeCreated)6.0f ms  %(message)s"))
    logging.basicConfig(level=logging.INFO, handlers=[handler])


def report_failure(error: TreewrightError) -> int:
    try:
        here = Path.cwd()
    except FileNotFoundError:
        here, error = None, TreewrightError("the working directory no longer exists")
    print(failure_line(error, here), file=sys.stderr)
    return COULD_NOT_RUN


def output_path(name: str | None) -> Path | None:
    """None for standard output."""
    return absolute(name) if name and name != "-" else None


def read_input(file: str) -> str:
    """`-` is standard input."""
    path = absolute(file)
    return (
        decode(sys.stdin.buffer.read(), str(path)) if file == "-" else read_text(path, streams=True)
    )


def write_json_line(value: object) -> None:
    write_document(json_line(value))


def write_document(text: str, output: str | None = None) -> None:
    """JSON, XML and lexicons are UTF-8 whatever the terminal's encoding."""
    if path := output_path(output):
        write_atomically(path, text)
    else:
        if sys.stdout.isatty():  # A lexicon has no escapes, so a pipe gets it as it is.
            text = re.sub(r"[^\t\n]+", lambda run: printable(run[0]), text)
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode("utf-8", "replace"))
        sys.stdout.buffer.flush()

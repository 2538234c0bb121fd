"""The options of the commands that work through a corpus."""

import functools
import math
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from treewright.cli.common import Command
from treewright.files import absolute

if TYPE_CHECKING:
    from treewright.corpora.journal import Journal

_KEPT_SECONDS = 30 * 24 * 3600
# They change where and how the work is done, but no result.
_INCIDENTAL = ("jobs", "scheduler", "progress", "resume", "verbose")


def _seconds(_context: object, _option: object, value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise click.BadParameter("give a number of seconds above 0")
    return value


_RUN_OPTIONS = (
    click.option(
        "-j",
        "--jobs",
        type=click.IntRange(min=1),
        metavar="N",
        help="Work in N processes [default: all cores, if the work is long enough].",
    ),
    click.option(
        "--time-limit",
        type=float,
        callback=_seconds,
        metavar="SECONDS",
        help="Give up on a sentence after this time, and go on with the next.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster."),
    click.option(
        "--resume", is_flag=True, help="Keep a journal, and go on from that of an interrupted run."
    ),
    click.option(
        "--progress/--no-progress",
        default=None,
        help="Show progress on standard error [default: if that is a terminal].",
    ),
)


def with_run_options(command: Command) -> Command:
    """Adds the options of a run, and passes the command `options: RunOptions` in their place.

    Put it above `with_project`. If the command has an option `output` that names a file, a journal
    is always kept beside that; otherwise only with `--resume`, in the cache folder. The journal is
    deleted when the command returns.
    """

    @functools.wraps(command)
    def run(
        jobs: int | None,
        time_limit: float | None,
        scheduler: str | None,
        resume: bool,
        progress: bool | None,
        **rest: Any,
    ) -> int:
        from treewright.corpora.options import RunOptions

        if scheduler is not None and not scheduler.strip():
            raise click.UsageError("--scheduler needs an address, such as tcp://HOST:8786")
        if scheduler and jobs:
            raise click.UsageError("give either --jobs or --scheduler, whose workers are all used")
        if progress is None:
            progress = sys.stderr.isatty() and not rest.get("verbose")
        journal = _journal(rest.get("output"), resume=resume)
        options = RunOptions(jobs, time_limit, scheduler, progress, journal)
        if journal is None:
            return command(options=options, **rest)
        with closing(journal):
            status = command(options=options, **rest)
            journal.finish()
        return status

    for option in reversed(_RUN_OPTIONS):
        run = option(run)
    return run


def _journal(output: str | None, *, resume: bool) -> "Journal | None":
    if not (output or resume):
        return None
    from treewright.corpora.journal import Journal, digest
    from treewright.corpora.writing import beside
    from treewright.project.cache import cache_folder

    path = beside(absolute(output), ".journal") if output and output != "-" else None
    if path is None and resume:
        context, folder = click.get_current_context(), cache_folder() / "journals"
        given = {key: str(value) for key, value in context.params.items() if key not in _INCIDENTAL}
        path = folder / digest([str(Path.cwd()), context.command_path, given])
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            for old in folder.iterdir():
                if old != path and old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    old.unlink()
    if path and resume and not path.exists():
        print("note: no such run was interrupted; starting from the beginning", file=sys.stderr)
    return Journal(path, resume=resume) if path else None

"""The options of the commands that work through a corpus."""

import functools
import math
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from treewright.cli.arguments import POSITIVE
from treewright.cli.common import Command, output_path

if TYPE_CHECKING:
    from treewright.corpora.journal import Journal

_KEPT_SECONDS = 30 * 24 * 3600
# They change where and how the work is done, but no answer that was given.
_INCIDENTAL = ("jobs", "scheduler", "time_limit", "progress", "resume", "verbose")
# A journal compares what these lead to, however they are spelt.
_PLACES = ("batch", "output", "project")


def _seconds(_context: object, _option: object, value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise click.BadParameter("give a number of seconds above 0")
    return value


_RUN_OPTIONS = (
    click.option(
        "-j",
        "--jobs",
        type=POSITIVE,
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
    locked from the start, and deleted when the command returns.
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

    path = beside(target, ".journal") if (target := output_path(output)) else None
    if path is None and resume:
        context, folder = click.get_current_context(), cache_folder() / "journals"
        given = {key: str(value) for key, value in context.params.items() if key not in _INCIDENTAL}
        path = folder / digest([str(Path.cwd()), context.command_path, given])
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            for old in folder.iterdir():
                if old != path and old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    old.unlink()
    if path is None:
        return None
    journal = Journal(path, resume=resume, options=_options_given())
    with suppress(OSError):  # The output, or else the journal's first use, says what is wrong.
        journal.claim()
    if resume and journal.is_empty:
        print("note: no such run was interrupted; starting from the beginning", file=sys.stderr)
    return journal


def _options_given() -> dict[str, str]:
    """Each flag, as it would be typed; nothing if it has its default."""
    context, found = click.get_current_context(), {}
    for option in context.command.params:
        if not isinstance(option, click.Option) or option.name in (*_INCIDENTAL, *_PLACES):
            continue
        flag, value = max(option.opts, key=len), context.params[option.name or ""]
        if (
            value in (None, ())
            or value == option.default
            or (value is False and not option.secondary_opts)
        ):
            found[flag] = ""
        elif option.is_flag:
            found[flag] = flag if value else option.secondary_opts[0]
        else:
            values = value if option.multiple else [value]
            found[flag] = " ".join(f"{flag} {each}" for each in values)
    return found

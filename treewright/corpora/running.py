"""Runs a task on each item of a corpus. The results do not depend on where it ran."""

import json
import logging
import statistics
import time
import zlib
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Any

from treewright.corpora.options import RunOptions
from treewright.corpora.progress import Progress
from treewright.corpora.shipping import packed
from treewright.corpora.tasks import Stopped, Stopwatch, Task, attempt, result_of, task_json
from treewright.processors import cores
from treewright.project.snapshot import Snapshot
from treewright.version import __version__

if TYPE_CHECKING:
    from treewright.cli.common import Opened
    from treewright.corpora.dispatch import Crew, Feed

__all__ = ["RunOptions", "Stopped", "run"]

log = logging.getLogger("treewright.corpora")

_TRIAL_SECONDS = 1.0
_WORTH_SECONDS = 3.0


def run(
    opened: "Opened",
    task: Task,
    items: Iterable[Any],
    options: RunOptions,
    total: int | None = None,
) -> Generator[Any, None, None]:
    """`task(snapshot, item)` for each item, in order; `Stopped` where time or memory ran out.

    `task` is a module-level function, or a `functools.partial` of one with JSON values as keywords.
    Items and results are JSON values, so tuples come back as lists. A task may run on another
    machine: it reads the project's texts through `snapshot.sources`, and is given whatever else
    it needs, such as the working directory. A `TreewrightError` that it raises is raised here, in
    its turn.

    `items` is read a bounded way ahead, perhaps by another thread. `total` is their number, for
    the progress line. Workers end when the iterator is exhausted or closed, and each call starts
    its own, so one call for all items is cheaper than several.
    """
    snapshot = opened.workspace.snapshot(opened.start)
    _ = snapshot.formalism  # A useless project fails here, once.
    project, rest, journal = packed(snapshot), iter(items), options.journal
    progress = Progress(total, visible=options.progress)
    facts = {
        "the version of Treewright": __version__,
        "the grammar, a lexicon or the axiom": project,
        "the command, the working directory or the terminal": task_json(task),
    }
    try:
        for outcome in journal.replay(facts, rest) if journal else ():
            progress.hide()
            yield result_of(outcome)
            progress.advance(replayed=True)
        with closing(_outcomes(snapshot, project, task, rest, options, progress)) as outcomes:
            for item, outcome in outcomes:
                result = result_of(outcome)
                if journal:
                    journal.add(item, outcome)
                progress.hide()
                yield result
                progress.advance()
    finally:
        progress.hide()


def _outcomes(
    snapshot: Snapshot,
    project: dict[str, Any],
    task: Task,
    items: Iterator[Any],
    options: RunOptions,
    progress: Progress,
) -> Generator[tuple[Any, str], None, None]:
    jobs = options.jobs or cores()
    may_stay = options.time_limit is None and options.scheduler is None
    if may_stay and jobs == 1:
        yield from ((item, attempt(task, snapshot, item)) for item in items)
        return
    from treewright.corpora.dispatch import Feed, dispatched

    with closing(Feed(items)) as feed:
        if may_stay and options.jobs is None:
            yield from _while_short(snapshot, task, feed)
            if feed.is_spent():
                return
        with closing(_crew(project, task, jobs, options)) as crew:
            yield from dispatched(feed, crew, progress.show)


def _while_short(snapshot: Snapshot, task: Task, feed: "Feed") -> Iterator[tuple[Any, str]]:
    """Works here, until what is waiting outweighs the start of workers that load all again."""
    stopwatch, spent = Stopwatch(), 0.0
    recent: deque[float] = deque(maxlen=25)
    loading = time.process_time()
    with stopwatch.sparing(snapshot):
        while not feed.is_spent():
            if not (taken := feed.take(1)):
                feed.wait()
                continue
            started = stopwatch.now()
            outcome = attempt(task, snapshot, taken[0])
            recent.append(stopwatch.now() - started)
            spent += recent[-1]
            yield taken[0], outcome
            if spent > _TRIAL_SECONDS and feed.waiting > 1:
                # Where the end is out of sight, as much again is likely to come.
                ahead = max(feed.waiting * statistics.median(recent), spent * feed.is_full)
                if ahead > _WORTH_SECONDS + 2 * loading:
                    return


def _crew(project: dict[str, Any], task: Task, jobs: int, options: RunOptions) -> "Crew":
    from treewright.corpora.dispatch import LocalCrew
    from treewright.corpora.processes import Job

    message = {
        "task": task_json(task),
        "project": project,
        "time_limit": options.time_limit,
        "verbose": log.isEnabledFor(logging.INFO),
    }
    job = Job(zlib.compress(json.dumps(message).encode(), 1), options.time_limit)
    if options.scheduler is not None:
        from treewright.corpora.cluster import ClusterCrew

        return ClusterCrew(job, options.scheduler, has_journal=options.journal is not None)
    log.info("workers: up to %d", jobs)
    return LocalCrew(job, jobs)

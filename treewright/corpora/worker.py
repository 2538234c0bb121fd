"""A worker process. It reads a job, then lists of items, and writes outcomes: a line each."""

import gc
import json
import logging
import os
import sys
import threading
import time

from treewright.corpora.shipping import unpacked
from treewright.corpora.tasks import Stopwatch, attempt, failed, overdue, task_from_json
from treewright.faults import as_failure
from treewright.processors import lines_from_parent

READY = "ready"
OVERDUE = 75
"""The exit status of a worker whose item is past the time limit."""
BROKEN = 1
"""Python's exit status after a traceback."""

_PATIENCE = 0.05


class _Watchdog:
    """Ends the whole process: an exception could leave the parser's caches half filled."""

    def __init__(self, limit: float | None, stopwatch: Stopwatch) -> None:
        self._limit, self._stopwatch = limit, stopwatch
        self._lock = threading.Lock()
        self._started: float | None = None
        if limit is not None:
            threading.Thread(target=self._watch, daemon=True).start()

    def start(self) -> None:
        self._started = self._stopwatch.now()

    def stop(self) -> str | None:
        """The outcome, if the item was late."""
        with self._lock:
            late, self._started = self._is_late(), None
        return overdue(self._limit or 0) if late else None

    def _is_late(self) -> bool:
        started, limit = self._started, self._limit
        return started is not None and limit is not None and self._stopwatch.now() > started + limit

    def _watch(self) -> None:
        while True:
            time.sleep(_PATIENCE)
            with self._lock:
                if self._is_late():
                    os._exit(OVERDUE)


def _work() -> None:
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    gc.set_threshold(200_000, 20, 100)  # As on the command line, and so are the results.
    sys.setrecursionlimit(10_000)
    lines = lines_from_parent()

    def send(line: str) -> None:
        try:
            output.write(f"{line}\n".encode())
            output.flush()
        except OSError:
            os._exit(0)

    try:
        job = json.loads(lines.get())
        if job["verbose"]:
            logging.basicConfig(level=logging.INFO, format="worker %(process)d  %(message)s")
        task, stopwatch = task_from_json(*job["task"]), Stopwatch()
        snapshot = unpacked(job.pop("project"))
        _ = snapshot.formalism
    except Exception as error:
        return send(failed(as_failure(error)))
    watchdog = _Watchdog(job["time_limit"], stopwatch)
    send(READY)
    with stopwatch.sparing(snapshot):
        while True:
            for item in json.loads(lines.get()):
                watchdog.start()
                outcome = attempt(task, snapshot, item)
                send(watchdog.stop() or outcome)


if __name__ == "__main__":
    _work()

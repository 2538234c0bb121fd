"""Worker processes on this machine, which are replaced when an item ends one."""

import json
import sys
import threading
import time
import zlib
from contextlib import suppress
from typing import Any, NamedTuple

from parser_core.problems import TreewrightError
from treewright.corpora.tasks import failed, overdue, result_of, stopped
from treewright.corpora.worker import BROKEN, OVERDUE, READY
from treewright.processors import start_worker


class Job(NamedTuple):
    message: bytes
    """What each worker is told first, compressed."""
    time_limit: float | None


class _Worker:
    def __init__(self) -> None:
        self.process = start_worker("treewright.corpora.worker")
        self.is_ready = False

    def send(self, line: bytes) -> None:
        assert self.process.stdin
        with suppress(OSError):  # If it is dead, that shows on reading.
            self.process.stdin.write(line + b"\n")
            self.process.stdin.flush()

    def receive(self) -> str | None:
        assert self.process.stdout
        line = self.process.stdout.readline()
        return line[:-1].decode() if line.endswith(b"\n") else None

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()


class Pool:
    """As many workers as there are threads that call `work` at once."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._closed = False

    def work(self, items: list[Any]) -> tuple[list[str], float]:
        """The outcome of each item, and the seconds that they took."""
        started = time.monotonic()
        outcomes: list[str] = []
        suspect = None
        while len(outcomes) < len(items):
            try:
                status = self._try(items, outcomes)
            except TreewrightError as error:
                outcomes += [failed(error)] * (len(items) - len(outcomes))
                break
            if status == OVERDUE:
                outcomes.append(overdue(self._job.time_limit or 0))
            elif status is not None and suspect != len(outcomes):
                suspect = len(outcomes)  # Once may be chance, or the doing of earlier items.
            elif status is not None:
                reason = "it ended its worker process twice, probably for lack of memory"
                outcomes.append(stopped(reason))
        return outcomes, time.monotonic() - started

    def _try(self, items: list[Any], outcomes: list[str]) -> int | None:
        """Adds to the outcomes. If the worker ends before they are complete, its exit status."""
        worker, is_well = self._hire(), False
        try:
            if not worker.is_ready:
                self._brief(worker)
            worker.send(json.dumps(items[len(outcomes) :]).encode())
            while len(outcomes) < len(items):
                if (outcome := worker.receive()) is None:
                    if (status := self._status(worker)) == BROKEN and sys.platform != "win32":
                        raise TreewrightError("a worker process failed")
                    return status
                outcomes.append(outcome)
            is_well = True
            return None
        finally:
            with self._lock:
                self._busy.remove(worker)
                if is_well and not self._closed:
                    self._idle.append(worker)
                else:
                    worker.close()

    def _hire(self) -> _Worker:
        with self._lock:
            self._require_open()
            try:
                worker = self._idle.pop() if self._idle else _Worker()
            except OSError as error:
                raise TreewrightError(f"a worker process cannot start: {error.strerror}") from None
            self._busy.add(worker)
            return worker

    def _brief(self, worker: _Worker) -> None:
        worker.send(zlib.decompress(self._job.message))
        answer = worker.receive()
        if answer is None:
            raise TreewrightError(
                f"a worker process ended with status {self._status(worker)} while it loaded "
                "the project; if memory is short, use fewer --jobs"
            )
        if answer != READY:
            result_of(answer)
        worker.is_ready = True

    def _status(self, worker: _Worker) -> int:
        status = worker.process.wait()
        self._require_open()
        return status

    def _require_open(self) -> None:
        if self._closed:
            raise RuntimeError("the pool is closed")

    def rest(self) -> None:
        """Ends the workers that have nothing to do."""
        with self._lock:
            while self._idle:
                self._idle.pop().close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.process.kill()
        self.rest()

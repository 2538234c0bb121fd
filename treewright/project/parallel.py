"""Compiles many families on all cores.

Workers only fill the cache, and whatever they leave undone is compiled here as usual. So no result
depends on them. This process works too, and starts them only when it has seen that they will pay.
"""

import json
import os
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import closing, suppress

from metagrammar.compiler.compilation import Compilation, log_compiled
from parser_core import limits
from treewright.processors import JOBS_VARIABLE, cores, start_worker

PATIENCE = 0.2
"""The seconds that this process works alone."""
SHARE = 0.7
"""The seconds of work that must be left for each worker, which takes a third of that to start."""
MOST_JOBS = 8
"""Unless more are asked for: each holds the whole metagrammar."""


def compile_all(compilation: Compilation) -> None:
    with closing(in_turn(compilation, compilation.family_names)) as names:
        for name in names:
            compilation.record(name)


def in_turn(compilation: Compilation, names: Sequence[str]) -> Generator[str, None, None]:
    """The names in order, for the caller to compile, while workers go ahead. Close it after."""
    with closing(_Team(compilation, names)) as team:
        yield from team.names()


def _jobs() -> int:
    try:
        return int(os.environ[JOBS_VARIABLE])
    except (KeyError, ValueError):
        return min(cores(), MOST_JOBS)


class _Team:
    def __init__(self, compilation: Compilation, names: Sequence[str]) -> None:
        self._compilation, self._names = compilation, names
        self._waiting = deque(name for name in names if not compilation.is_compiled(name))
        self._unfinished = set(self._waiting)
        self._progress = threading.Condition()
        self._workers: list[tuple[subprocess.Popen[bytes], threading.Thread]] = []
        self._jobs = _jobs()
        self._own_seconds, self._own_families = 0.0, 0

    def names(self) -> Generator[str, None, None]:
        for name in self._names:
            # While a worker has this one, there are later ones to do.
            while (own := self._take(name)) not in (None, name):
                assert own
                started = time.monotonic()
                self._compilation.record(own, keep=False)
                self._did(own, started)
            started = time.monotonic()
            yield name
            if own:
                self._did(own, started)

    def _take(self, wanted: str) -> str | None:
        """The next to compile here, or None as soon as `wanted` is finished."""
        with self._progress:
            while wanted in self._unfinished:
                if self._waiting:
                    self._unfinished.remove(name := self._waiting.popleft())
                    return name
                self._progress.wait(0.1)  # On Windows, Ctrl-C does not end an endless wait.
        return None

    def _did(self, name: str, started: float) -> None:
        self._own_seconds += time.monotonic() - started
        self._own_families += 1
        left = len(self._waiting)
        seconds = left * self._own_seconds / self._own_families
        wanted = min(self._jobs - 1, left - 1, int(seconds / SHARE))
        if self._own_seconds < PATIENCE or len(self._workers) >= wanted:
            return
        try:
            # Through a cache that cannot be written, a worker can hand nothing over.
            while len(self._workers) < wanted and self._compilation.is_cached(name):
                worker = start_worker("treewright.project.family_worker")
                thread = threading.Thread(target=self._feed, args=(worker,), daemon=True)
                self._workers.append((worker, thread))
                thread.start()
        except (OSError, RuntimeError):
            self._jobs = 1

    def _feed(self, worker: "subprocess.Popen[bytes]") -> None:
        program = self._compilation.program
        if not _ask(
            worker, (program.file, program.texts, sys.getrecursionlimit(), limits.current())
        ):
            return
        while True:
            with self._progress:
                if not self._waiting:
                    return
                name = self._waiting.popleft()
            answer = _ask(worker, name)
            if answer.isdigit():
                log_compiled(name, int(answer))
            with self._progress:
                self._unfinished.remove(name)
                self._progress.notify()
            if not answer:
                return

    def close(self) -> None:
        for worker, _ in self._workers:
            worker.kill()
        for worker, thread in self._workers:
            if thread.is_alive():
                thread.join()
            with suppress(OSError), worker:  # It closes the pipes.
                pass
            worker.wait()


def _ask(worker: "subprocess.Popen[bytes]", message: object) -> bytes:
    """The answer is empty if the worker is dead."""
    assert worker.stdin
    assert worker.stdout
    try:
        worker.stdin.write(json.dumps(message).encode() + b"\n")
        worker.stdin.flush()
        answer: bytes = worker.stdout.readline()
    except OSError:
        return b""
    return answer.strip()

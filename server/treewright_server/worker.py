"""The server's handle on a worker process, which it can stop, and starts again when needed."""

import asyncio
import contextlib
import logging
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar, TypeVarTuple, cast

from treewright_server.analysis import Analysis, Step
from treewright_server.documents import Document, Documents, Revision

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")
_log = logging.getLogger(__name__)

SELDOM = 600
"""The `rest_after` of the workers that typing does not wait for."""


class JobError(Exception):
    """A job has no result. The message is fit for the user."""


class Worker:
    """Runs jobs one at a time, each on the documents as they were when it was asked for.

    Stopping a process loses all that it has loaded. So a cancelled job gets `patience` seconds to
    end by itself. That time doubles with each stop, up to `most_patience`, so that a project that
    is slow to load gets loaded in spite of steady typing.

    A process that has had no job for `rest_after` seconds ends, which gives its memory back.
    """

    def __init__(
        self,
        name: str,
        documents: Documents,
        patience: float,
        most_patience: float = 0,
        rest_after: float | None = None,
    ) -> None:
        self._name = name
        self._documents = documents
        self._patience = patience
        self._most_patience = max(patience, most_patience)
        self._rest_after = rest_after
        self._resting: asyncio.TimerHandle | None = None
        self._turn = asyncio.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._known: dict[Path, Document] = {}
        self._closed = False
        # The loop's own pool has as few as five threads, which long jobs could all take.
        self._thread = ThreadPoolExecutor(1, name)

    async def run(
        self,
        job: Callable[[Analysis, *_Arguments], _Result],
        *arguments: *_Arguments,
        on_step: Callable[[Step], None] = lambda _: None,
    ) -> _Result:
        documents = dict(self._documents.open)
        await self._turn.acquire()
        attempt = asyncio.create_task(self._attempt(documents, job, arguments, on_step))
        attempt.add_done_callback(self._end_turn)
        try:
            result, fault = await asyncio.shield(attempt)
        except asyncio.CancelledError:
            timer = asyncio.get_running_loop().call_later(self._patience, self._give_up, attempt)
            attempt.add_done_callback(lambda _: timer.cancel())
            raise
        if fault is not None:
            raise JobError(fault)
        return cast(_Result, result)

    def start(self) -> "subprocess.Popen[bytes]":
        if self._process is None:
            # Without -P, a Python file in the user's folder could be imported.
            module = ["-P", "-m", "treewright_server.worker_process"]
            self._process = subprocess.Popen(
                [sys.executable, *module, self._documents.encoding, self._name],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            self._known = {}
            self._plan_rest()
        return self._process

    def close(self) -> None:
        self._closed = True
        self._stop()
        self._thread.shutdown(wait=False)

    def _end_turn(self, _: object) -> None:
        self._turn.release()
        self._plan_rest()

    def _plan_rest(self) -> None:
        if self._resting:
            self._resting.cancel()
        if self._rest_after is not None and not self._closed:
            self._resting = asyncio.get_running_loop().call_later(self._rest_after, self._rest)

    def _rest(self) -> None:
        if not self._turn.locked():
            self._stop()

    def _give_up(self, attempt: "asyncio.Task[Any]") -> None:
        self._patience = min(2 * self._patience, self._most_patience)
        attempt.cancel()

    async def _attempt(
        self,
        documents: dict[Path, Document],
        job: object,
        arguments: object,
        on_step: Callable[[Step], None],
    ) -> tuple[object, str | None]:
        """A process that has died is replaced once, since the job itself may be what kills it."""
        cause = "the server is shutting down"
        loop = asyncio.get_running_loop()

        def tell(step: Step) -> None:
            loop.call_soon_threadsafe(on_step, step)

        for _ in range(2):
            if self._closed:
                break
            try:
                process = self.start()
                known, self._known = self._known, documents
                changes = {
                    path: Revision.of(known.get(path), documents[path])
                    if path in documents
                    else None
                    for path in known.keys() | documents.keys()
                    if known.get(path) is not documents.get(path)
                }
                message = changes, job, arguments
                return await loop.run_in_executor(self._thread, _exchange, process, message, tell)
            except asyncio.CancelledError:
                self._stop()
                raise
            except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
                status = self._stop()
                how = f"could not start: {error}" if status is None else f"died (status {status})"
                cause = f"the {self._name} process {how}"
                if not self._closed:
                    _log.warning("%s", cause)
        return None, cause

    def _stop(self) -> int | None:
        process, self._process = self._process, None
        if process is None:
            return None
        process.kill()
        status = process.wait()
        for pipe in filter(None, (process.stdin, process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()
        return status


def _exchange(
    process: "subprocess.Popen[bytes]", message: object, tell: Callable[[Step], object]
) -> tuple[object, str | None]:
    assert process.stdin
    assert process.stdout
    pickle.dump(message, process.stdin)
    process.stdin.flush()
    while isinstance(reply := pickle.load(process.stdout), Step):
        tell(reply)
    return cast(tuple[object, str | None], reply)

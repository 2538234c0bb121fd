"""What the server offers to its features."""

import asyncio
from collections.abc import Awaitable, Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, TypeVarTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcRequestCancelled
from pygls.lsp.server import LanguageServer

from treewright_server.analysis import Analysis, Step
from treewright_server.checking import Checking
from treewright_server.documents import Documents
from treewright_server.parsing import Parsing
from treewright_server.progress import Progress, UserCancelledError
from treewright_server.publisher import Publisher
from treewright_server.translation import Json
from treewright_server.worker import SELDOM, JobError, Worker

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")

Command = Callable[[object], Awaitable[object]]
ActionSource = Callable[[Path, types.CodeActionParams], Awaitable[list[Json]]]

progress_token: ContextVar[int | str | None] = ContextVar("progress_token", default=None)
"""That which came with the command in hand."""


@dataclass
class Services:
    server: LanguageServer
    documents: Documents
    publisher: Publisher
    checking: Checking
    parsing: Parsing
    navigation: Worker
    """For answers that are due within a keystroke. Nothing slow may run here."""
    workers: list[Worker]
    """All that are to be closed with the server."""
    commands: dict[str, Command] = field(default_factory=dict)
    listeners: list[Callable[[Path | None], None]] = field(default_factory=list)
    """Told of each document that is opened, edited or closed, and with None of the disk."""
    action_sources: list[ActionSource] = field(default_factory=list)
    """Their code actions are offered beside the quick fixes."""

    def handle(self, method: str, handler: Callable[..., Any], options: object = None) -> None:
        """The parameters of a `treewright/…` request arrive as plain JSON, unchecked."""
        # In a partial, because pygls sets attributes on a handler, which a method does not take.
        self.server.feature(method, options)(partial(handler))

    def command(self, name: str, command: Command) -> None:
        self.commands[name] = command
        self.server.command(name)(partial(command))

    def worker(self, name: str, patience: float, most_patience: float = 0) -> Worker:
        self.workers.append(Worker(name, self.documents, patience, most_patience, SELDOM))
        return self.workers[-1]

    def passing_worker(self, name: str) -> Worker:
        """For `run_and_close`. A process of its own waits for no other job."""
        return self.worker(name, patience=0)

    def run_and_close(
        self,
        worker: Worker,
        job: Callable[[Analysis, *_Arguments], _Result],
        *arguments: *_Arguments,
        on_step: Callable[[Step], None] = lambda _: None,
    ) -> "asyncio.Task[_Result]":
        """For a job that writes files."""

        def close(task: "asyncio.Task[_Result]") -> None:
            worker.close()
            self.workers.remove(worker)
            if not task.cancelled() and not task.exception():
                self.checking.look_again()

        task = asyncio.create_task(worker.run(job, *arguments, on_step=on_step))
        task.add_done_callback(close)
        return task

    def progress(self, title: str) -> Progress:
        return Progress(self.server, title, progress_token.get())


async def answer(job: Awaitable[_Result]) -> _Result:
    """A job that fails becomes the request's error."""
    try:
        return await job
    except UserCancelledError:
        raise JsonRpcRequestCancelled("cancelled by the user") from None
    except JobError as error:
        message = " ".join(str(error).splitlines())
        raise JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value) from None

"""Work-done progress, for the clients that show it."""

import asyncio
import itertools
from collections.abc import Awaitable, Callable
from typing import TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

_Result = TypeVar("_Result")

_QUIET = 0.4
"""Seconds. Work that ends sooner is not worth a flicker."""
_numbers = itertools.count(1)


class UserCancelledError(Exception):
    """By the button of the progress, not by `$/cancelRequest`."""


class Progress:
    """Of one piece of work. `token` is the client's, if it sent one with its request."""

    def __init__(self, server: LanguageServer, title: str, token: int | str | None = None) -> None:
        self._server = server
        self._title = title
        self._token = token
        self._has_begun = False
        self._last: tuple[str | None, int] = (None, 0)

    def report(self, message: str, done: int, total: int) -> None:
        self._last = message, 100 * done // max(1, total)
        if self._has_begun and self._token is not None:
            report = types.WorkDoneProgressReport(message=message, percentage=self._last[1])
            self._server.work_done_progress.report(self._token, report)

    async def during(self, work: Awaitable[_Result]) -> _Result:
        task = asyncio.ensure_future(work)
        button = asyncio.create_task(self._until_cancelled())
        try:
            await asyncio.wait([task, button], return_when=asyncio.FIRST_COMPLETED)
            if task.done():
                return task.result()
            raise UserCancelledError
        finally:
            task.cancel()
            button.cancel()
            if self._has_begun:
                self._end()

    async def _until_cancelled(self) -> None:
        if self._token is None:
            await asyncio.sleep(_QUIET)
            creating = asyncio.create_task(self._create())
            try:
                await asyncio.shield(creating)
            except asyncio.CancelledError:
                creating.add_done_callback(lambda _: self._end())
                raise
        if self._token is None:
            await asyncio.Event().wait()
            return
        progress = self._server.work_done_progress
        begin = types.WorkDoneProgressBegin(
            title=self._title, cancellable=True, message=self._last[0], percentage=self._last[1]
        )
        progress.begin(self._token, begin)
        self._has_begun = True
        pressed = asyncio.Event()
        progress.tokens[self._token].add_done_callback(lambda _: pressed.set())
        await pressed.wait()

    async def _create(self) -> None:
        window = self._server.client_capabilities.window
        if window and window.work_done_progress:
            token = f"treewright-{next(_numbers)}"
            try:
                await self._server.work_done_progress.create_async(token)
            except JsonRpcException:
                return
            self._token = token

    def _end(self) -> None:
        if self._token is None:
            return
        progress = self._server.work_done_progress
        if not self._has_begun:  # The work ended while the client made the token.
            progress.begin(self._token, types.WorkDoneProgressBegin(title=self._title))
        progress.end(self._token, types.WorkDoneProgressEnd())
        progress.tokens.pop(self._token, None)
        self._has_begun = False


ProgressMaker = Callable[[str], Progress]

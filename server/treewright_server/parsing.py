"""Parses on request, and keeps the clashes of the last sentence on the text as it changes."""

import asyncio

from treewright_server.analysis import Analysis, Encoded, ParseRequest
from treewright_server.documents import Documents
from treewright_server.jobs import drawing
from treewright_server.publisher import Publisher
from treewright_server.translation import Diagnostics
from treewright_server.worker import SELDOM, JobError, Worker

_PAUSE = 0.02
"""Seconds for a burst of edits to arrive."""


class Parsing:
    def __init__(self, documents: Documents, publisher: Publisher) -> None:
        self.worker = Worker("parsing", documents, patience=1, rest_after=SELDOM)
        self._publisher = publisher
        self._requests = 0
        self._changes = 0
        self._followed: ParseRequest | None = None
        """The last sentence, if it had clashes. It is kept once they are mended, since a half-typed
        value often parses."""
        self._task: asyncio.Task[None] | None = None

    async def parse(self, request: ParseRequest, drawn: bool) -> Encoded:
        self.stop()
        self._followed = None
        self._requests += 1
        number, changes = self._requests, self._changes
        clashes: Diagnostics = {}
        try:
            answer, clashes = await self.worker.run(drawing.parse, request, drawn)
        finally:
            if number == self._requests:
                self._followed = request if clashes else None
                self._publisher.update(self, clashes)
                if changes != self._changes:
                    self.changed()
        return answer

    def changed(self) -> None:
        """A document or a file has changed."""
        self._changes += 1
        self.stop()
        if self._followed:
            self._task = asyncio.create_task(self._follow(self._followed))

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    async def _follow(self, request: ParseRequest) -> None:
        await asyncio.sleep(_PAUSE)
        try:
            clashes = await self.worker.run(Analysis.clashes, request)
        except JobError:
            clashes = {}  # The project is broken, which its own diagnostics say.
        self._publisher.update(self, clashes)

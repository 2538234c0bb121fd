"""Has the navigation worker load a project as soon as one of its files is opened."""

import asyncio
from contextlib import suppress
from pathlib import Path

from treewright_server.documents import is_untitled
from treewright_server.jobs import warming
from treewright_server.services import Services
from treewright_server.worker import JobError


def register(services: Services) -> None:
    tasks: dict[Path, asyncio.Task[None]] = {}

    async def warm(path: Path) -> None:
        with suppress(JobError):  # A request meets the same fault, and says so.
            if await services.navigation.run(warming.load, path):
                await services.navigation.run(warming.rehearse, path)

    def changed(path: Path | None) -> None:
        if path is None or is_untitled(path):
            return
        if path not in services.documents.open:
            tasks.pop(path, None)
        elif path not in tasks:
            tasks[path] = asyncio.create_task(warm(path))

    services.listeners.append(changed)

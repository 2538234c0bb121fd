"""Keeps the counts and the failures of open suites up to date."""

import asyncio
from pathlib import Path

from lsprotocol import types

from treewright.suites import is_suite
from treewright_server.abilities import ability
from treewright_server.analysis import Encoded, encoded
from treewright_server.jobs import suites
from treewright_server.jobs.suites import Count, Outcome
from treewright_server.services import Services
from treewright_server.worker import JobError

_PAUSE = 0.05
"""Seconds for a burst of edits to arrive."""


def register(services: Services) -> None:
    live = _LiveSuites(services)
    services.listeners.append(live.changed)
    services.handle(types.TEXT_DOCUMENT_INLAY_HINT, live.inlay_hints)
    services.handle(types.TEXT_DOCUMENT_CODE_LENS, live.code_lenses)


class _LiveSuites:
    def __init__(self, services: Services) -> None:
        self._services = services
        self._worker = services.worker("suites", patience=3, most_patience=60)
        self._runs: dict[Path, asyncio.Task[None]] = {}
        self._counts: dict[Path, list[Count]] = {}

    def changed(self, changed: Path | None) -> None:
        opened = [path for path in self._services.documents.open if is_suite(path)]
        for path in self._runs.keys() - set(opened):
            self._runs.pop(path).cancel()
            self._counts.pop(path, None)
            self._services.publisher.update((self, path), {})
        for path in opened:
            if changed is None or changed == path or not is_suite(changed):
                if run := self._runs.get(path):
                    run.cancel()
                self._runs[path] = asyncio.create_task(self._run(path))

    async def _run(self, path: Path) -> None:
        await asyncio.sleep(_PAUSE)
        outcome = None
        try:
            while outcome is None:
                outcome = await self._worker.run(suites.run, path)
        except JobError:
            outcome = Outcome({}, [])
        self._services.publisher.update((self, path), outcome.diagnostics)
        old, self._counts[path] = self._counts.get(path), outcome.counts
        if old is not None and [each.label for each in old] != [c.label for c in outcome.counts]:
            self._refresh()

    def _has_hints(self) -> bool:
        return bool(ability(self._services.server, "text_document.inlay_hint"))

    def _refresh(self) -> None:
        server = self._services.server
        if self._has_hints():
            if ability(server, "workspace.inlay_hint.refresh_support"):
                server.workspace_inlay_hint_refresh(None)
        elif ability(server, "workspace.code_lens.refresh_support"):
            server.workspace_code_lens_refresh(None)

    async def _current(self, uri: str) -> list[Count]:
        """Waits for the run that no edit has replaced."""
        path = self._services.documents.path(uri)
        while path and (run := self._runs.get(path)) and not run.done():
            await asyncio.wait([run])
        return self._counts.get(path, []) if path else []

    async def inlay_hints(self, params: types.InlayHintParams) -> Encoded:
        lines = range(params.range.start.line, params.range.end.line + 1)
        return encoded(
            [
                {"position": count.range["end"], "label": count.label, "paddingLeft": True}
                for count in await self._current(params.text_document.uri)
                if count.range["end"]["line"] in lines
            ]
        )

    async def code_lenses(self, params: types.CodeLensParams) -> Encoded:
        """For the editors that have no inlay hints."""
        uri = params.text_document.uri
        lenses = []
        for count in [] if self._has_hints() else await self._current(uri):
            argument = {"uri": uri, "sentence": count.sentence, "axiom": count.axiom}
            command = {"title": count.label, "command": "treewright.parse", "arguments": [argument]}
            lenses.append({"range": count.range, "command": command})
        return encoded(lenses)

"""Semantic tokens."""

import asyncio
from pathlib import Path

from lsprotocol import types

from treewright_server.abilities import ability
from treewright_server.analysis import Encoded
from treewright_server.jobs import colouring
from treewright_server.services import Services, answer

_PAUSE = 0.5
"""Seconds without an edit, after which other documents are coloured again."""


def register(services: Services) -> None:
    _Colouring(services)


class _Colouring:
    def __init__(self, services: Services) -> None:
        self._services = services
        self._coloured: set[Path] = set()
        self._refresh: asyncio.TimerHandle | None = None
        legend = types.SemanticTokensLegend(colouring.TYPES, colouring.MODIFIERS)
        services.handle(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, self._full, legend)
        services.handle(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, self._range, legend)
        services.listeners.append(self._changed)

    async def _full(self, params: types.SemanticTokensParams) -> Encoded | None:
        return await self._tokens(params.text_document.uri, None)

    async def _range(self, params: types.SemanticTokensRangeParams) -> Encoded | None:
        lines = range(params.range.start.line + 1, params.range.end.line + 2)
        return await self._tokens(params.text_document.uri, lines)

    async def _tokens(self, uri: str, lines: range | None) -> Encoded | None:
        services = self._services
        path = services.documents.path(uri)
        if path is None:
            return None
        self._coloured.add(path)
        wanted = ability(services.server, "text_document.semantic_tokens.token_types")
        known = list(wanted or colouring.TYPES)
        return await answer(services.navigation.run(colouring.tokens, path, lines, known))

    def _changed(self, path: Path | None) -> None:
        """What a bare name or a word of a suite is depends on other files."""
        server = self._services.server
        self._coloured.intersection_update(self._services.documents.open)
        if ability(server, "workspace.semantic_tokens.refresh_support") and self._coloured - {path}:
            if self._refresh:
                self._refresh.cancel()
            loop = asyncio.get_running_loop()
            self._refresh = loop.call_later(_PAUSE, server.workspace_semantic_tokens_refresh, None)

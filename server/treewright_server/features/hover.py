"""Hover. Counting the trees of a class can take seconds, so that has a worker of its own."""

import asyncio

from lsprotocol import types

from treewright_server.abilities import ability
from treewright_server.analysis import Encoded, encoded
from treewright_server.jobs import hover
from treewright_server.services import Services, answer
from treewright_server.worker import JobError

_LONGEST_WAIT = 8
"""Seconds. The worker goes on after that, so that a later hover has the number."""


def register(services: Services) -> None:
    counter = services.worker("counting", patience=30, most_patience=120)

    async def describe(params: types.HoverParams) -> Encoded | None:
        path, at = services.documents.path(params.text_document.uri), params.position
        if path is None:
            return None
        formats = ability(services.server, "text_document.hover.content_format") or [None]
        markdown = formats[0] == types.MarkupKind.Markdown
        job = services.navigation.run(hover.describe, path, at.line, at.character, markdown)
        if not (told := await answer(job)):
            return None
        text = told.text
        if told.uncounted:
            try:
                async with asyncio.timeout(_LONGEST_WAIT):
                    text += f"\n\n{await counter.run(hover.count, *told.uncounted, markdown)}"
            except TimeoutError:
                text += "\n\nIts trees are still being counted."
            except JobError:
                text += "\n\nIts trees could not be counted."
        contents = {"kind": "markdown" if markdown else "plaintext", "value": text}
        return encoded({"contents": contents, "range": told.range})

    services.handle(types.TEXT_DOCUMENT_HOVER, describe)

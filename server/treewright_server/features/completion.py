"""Completion."""

from lsprotocol import types

from treewright_server.abilities import ability
from treewright_server.analysis import Encoded
from treewright_server.jobs import completion
from treewright_server.services import Services, answer

_TRIGGERS = ["*", "?", ".", "=", "@", "[", "<", "/"]


def register(services: Services) -> None:
    async def complete(params: types.CompletionParams) -> Encoded | None:
        path, at = services.documents.path(params.text_document.uri), params.position
        if path is None:
            return None
        snippets = bool(
            ability(services.server, "text_document.completion.completion_item.snippet_support")
        )
        job = services.navigation.run(completion.complete, path, at.line, at.character, snippets)
        return await answer(job)

    options = types.CompletionOptions(trigger_characters=_TRIGGERS)
    services.handle(types.TEXT_DOCUMENT_COMPLETION, complete, options)

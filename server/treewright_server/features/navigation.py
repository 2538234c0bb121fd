"""The outline, and going to definitions."""

from lsprotocol import types

from treewright_server.analysis import Encoded
from treewright_server.jobs import navigation
from treewright_server.services import Services, answer


def register(services: Services) -> None:
    documents, worker = services.documents, services.navigation

    async def outline(params: types.DocumentSymbolParams) -> Encoded | None:
        path = documents.path(params.text_document.uri)
        if path is None:
            return None
        text_document = services.server.client_capabilities.text_document
        symbols = text_document and text_document.document_symbol
        hierarchical = bool(symbols and symbols.hierarchical_document_symbol_support)
        return await answer(worker.run(navigation.outline, path, hierarchical))

    async def definition(params: types.DefinitionParams) -> Encoded | None:
        path, at = documents.path(params.text_document.uri), params.position
        if path is None:
            return None
        return await answer(worker.run(navigation.definition, path, at.line, at.character))

    services.handle(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, outline)
    services.handle(types.TEXT_DOCUMENT_DEFINITION, definition)

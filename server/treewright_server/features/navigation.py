"""Outlines and workspace symbols, definitions, references and highlights."""

from lsprotocol import types

from treewright_server.abilities import ability
from treewright_server.analysis import Encoded
from treewright_server.jobs import navigation
from treewright_server.services import Services, answer


def register(services: Services) -> None:
    documents, worker = services.documents, services.navigation

    async def outline(params: types.DocumentSymbolParams) -> Encoded | None:
        path = documents.path(params.text_document.uri)
        if path is None:
            return None
        nests = "text_document.document_symbol.hierarchical_document_symbol_support"
        hierarchical = bool(ability(services.server, nests))
        return await answer(worker.run(navigation.outline, path, hierarchical))

    async def symbols(params: types.WorkspaceSymbolParams) -> Encoded:
        paths = services.checking.paths_and_folders()
        return await answer(worker.run(navigation.symbols, paths, params.query))

    async def definition(params: types.DefinitionParams) -> Encoded | None:
        path, at = documents.path(params.text_document.uri), params.position
        if path is None:
            return None
        return await answer(worker.run(navigation.definition, path, at.line, at.character))

    async def references(params: types.ReferenceParams) -> Encoded | None:
        path, at = documents.path(params.text_document.uri), params.position
        if path is None:
            return None
        others, declarations = services.checking.paths_in_use(), params.context.include_declaration
        job = worker.run(navigation.references, path, at.line, at.character, others, declarations)
        return await answer(job)

    async def highlights(params: types.DocumentHighlightParams) -> Encoded | None:
        path, at = documents.path(params.text_document.uri), params.position
        if path is None:
            return None
        return await answer(worker.run(navigation.highlights, path, at.line, at.character))

    services.handle(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, outline)
    services.handle(types.WORKSPACE_SYMBOL, symbols)
    services.handle(types.TEXT_DOCUMENT_DEFINITION, definition)
    services.handle(types.TEXT_DOCUMENT_REFERENCES, references)
    services.handle(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, highlights)

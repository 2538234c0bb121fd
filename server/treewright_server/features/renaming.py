"""Renaming."""

from lsprotocol import types

from treewright_server.abilities import ability
from treewright_server.analysis import Encoded
from treewright_server.jobs import renaming
from treewright_server.services import Services, answer


def register(services: Services) -> None:
    # A process of its own, since it may take compiling to tell whether a word is fixed in a tree.
    worker = services.worker("renaming", patience=1)

    def request(params: types.PrepareRenameParams | types.RenameParams) -> renaming.Request | None:
        path, at = services.documents.path(params.text_document.uri), params.position
        if path is None:
            return None
        versions = bool(ability(services.server, "workspace.workspace_edit.document_changes"))
        operations = ability(services.server, "workspace.workspace_edit.resource_operations") or ()
        moves = versions and types.ResourceOperationKind.Rename in operations
        others, folders = services.checking.paths_in_use(), list(services.checking.folders)
        return renaming.Request(path, at.line, at.character, others, folders, versions, moves)

    async def prepare(params: types.PrepareRenameParams) -> Encoded | None:
        if not (asked := request(params)):
            return None
        prepared = await answer(services.navigation.run(renaming.prepare, asked))
        if prepared:
            worker.start()  # While the new name is being typed.
        return prepared

    async def rename(params: types.RenameParams) -> Encoded | None:
        if not (asked := request(params)):
            return None
        return await answer(worker.run(renaming.rename, asked, params.new_name))

    services.handle(types.TEXT_DOCUMENT_PREPARE_RENAME, prepare)
    services.handle(types.TEXT_DOCUMENT_RENAME, rename, types.RenameOptions(prepare_provider=True))

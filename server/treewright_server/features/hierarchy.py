"""Imports as the type hierarchy, and calls as the call hierarchy."""

from functools import partial

from lsprotocol import types

from treewright_server.analysis import Encoded
from treewright_server.jobs import hierarchy
from treewright_server.services import Services, answer

_Preparing = types.TypeHierarchyPrepareParams | types.CallHierarchyPrepareParams
_Expanding = (
    types.TypeHierarchySupertypesParams
    | types.TypeHierarchySubtypesParams
    | types.CallHierarchyIncomingCallsParams
    | types.CallHierarchyOutgoingCallsParams
)


def register(services: Services) -> None:
    documents, worker = services.documents, services.navigation

    async def prepare(params: _Preparing) -> Encoded | None:
        path, at = documents.path(params.text_document.uri), params.position
        if path is None:
            return None
        return await answer(worker.run(hierarchy.prepare, path, at.line, at.character))

    async def expand(job: hierarchy.Job, params: _Expanding) -> Encoded | None:
        # By its name, as the class may have moved since the item was given out.
        path = documents.path(params.item.uri)
        return await answer(worker.run(job, path, params.item.name)) if path else None

    services.handle(types.TEXT_DOCUMENT_PREPARE_TYPE_HIERARCHY, prepare)
    services.handle(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY, prepare)
    services.handle(types.TYPE_HIERARCHY_SUPERTYPES, partial(expand, hierarchy.bases))
    services.handle(types.TYPE_HIERARCHY_SUBTYPES, partial(expand, hierarchy.heirs))
    services.handle(types.CALL_HIERARCHY_INCOMING_CALLS, partial(expand, hierarchy.callers))
    services.handle(types.CALL_HIERARCHY_OUTGOING_CALLS, partial(expand, hierarchy.callees))

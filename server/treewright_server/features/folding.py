"""Folding."""

from lsprotocol import types

from treewright_server.abilities import ability
from treewright_server.analysis import Encoded
from treewright_server.jobs import folding
from treewright_server.services import Services, answer


def register(services: Services) -> None:
    async def ranges(params: types.FoldingRangeParams) -> Encoded | None:
        path = services.documents.path(params.text_document.uri)
        if path is None:
            return None
        most = ability(services.server, "text_document.folding_range.range_limit")
        known = ability(services.server, "text_document.folding_range.folding_range_kind.value_set")
        kinds = None if known is None else [getattr(kind, "value", kind) for kind in known]
        return await answer(services.navigation.run(folding.ranges, path, most, kinds))

    services.handle(types.TEXT_DOCUMENT_FOLDING_RANGE, ranges)

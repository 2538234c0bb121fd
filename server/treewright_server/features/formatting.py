"""Formatting a document, or some of its lines. There is one style, so options are ignored."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from treewright_server.analysis import Encoded
from treewright_server.jobs import formatting
from treewright_server.services import Services, answer


def register(services: Services) -> None:
    # A large lexicon takes seconds, which completion must not wait for.
    worker = services.worker("formatting", patience=1)

    async def edits(uri: str, lines: range | None) -> Encoded | None:
        path = services.documents.path(uri)
        if path is None:
            return None
        result = await answer(worker.run(formatting.edits, path, lines))
        if isinstance(result, str):
            raise JsonRpcException(result, types.LSPErrorCodes.RequestFailed.value)
        return result

    async def whole(params: types.DocumentFormattingParams) -> Encoded | None:
        return await edits(params.text_document.uri, None)

    async def part(params: types.DocumentRangeFormattingParams) -> Encoded | None:
        start, end = params.range.start, params.range.end
        # A selection of whole lines ends at the start of the next.
        last = end.line if end.character == 0 and end.line > start.line else end.line + 1
        return await edits(params.text_document.uri, range(start.line + 1, last + 1))

    services.handle(types.TEXT_DOCUMENT_FORMATTING, whole)
    services.handle(types.TEXT_DOCUMENT_RANGE_FORMATTING, part)

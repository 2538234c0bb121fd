"""Where the server departs from pygls's handling of messages."""

import contextlib
import json
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.protocol import JsonRPCRequestMessage, LanguageServerProtocol

from treewright_server.analysis import Encoded
from treewright_server.translation import Json

PARSE_REQUEST = "treewright/parse"

_OWN_METHODS = (
    # pygls's copy of a document goes wrong after a form feed or U+2028.
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    # A command that pygls runs cannot be cancelled.
    types.WORKSPACE_EXECUTE_COMMAND,
)


class Protocol(LanguageServerProtocol):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        for method in _OWN_METHODS:
            del self.fm.builtin_features[method]

    def structure_message(self, data: dict[str, Any]) -> Any:
        is_request = {"jsonrpc", "id", "method"} <= data.keys()
        if is_request and str(data["method"]).startswith("treewright/"):
            # Left as JSON: pygls would make named tuples, and fail without parameters.
            params = data.get("params")
            return JsonRPCRequestMessage(data["id"], data["method"], data["jsonrpc"], params)
        if is_request and not self.get_message_type(data["method"]):
            data.setdefault("params", None)
        try:
            return super().structure_message(data)
        except JsonRpcException:
            if is_request:  # pygls would leave it unanswered.
                error = JsonRpcInvalidParams(f"the parameters do not fit {data['method']!r}")
                self._send_response(data["id"], error=error.to_response_error())
            raise

    def publish(self, params: Json) -> None:
        method = types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
        self._write(json.dumps({"jsonrpc": self.VERSION, "method": method, "params": params}))

    def _send_response(self, msg_id: int | str, result: Any = None, error: Any = None) -> None:
        if isinstance(result, Encoded):
            self._write(f'{{"jsonrpc":"2.0","id":{json.dumps(msg_id)},"result":{result.text}}}')
        else:
            super()._send_response(msg_id, result, error)

    def _write(self, body: str) -> None:
        assert self.writer
        # If the client has gone, the end of its output is about to end the server.
        with contextlib.suppress(OSError, ValueError):
            self.writer.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode("ascii"))

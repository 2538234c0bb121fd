"""Checks the arguments of commands and custom requests. pygls would only convert them."""

from pathlib import Path
from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from treewright_server.analysis import ParseRequest
from treewright_server.documents import path_of

_DEFAULT_MAX = 10


def parse_request(argument: object) -> ParseRequest:
    fields = _object(argument, "'uri' and 'sentence'")
    path, sentence = _path(fields, "uri"), _string(fields, "sentence")
    axiom = None if fields.get("axiom") in (None, "") else _string(fields, "axiom")
    most, offset = _count(fields, "max", _DEFAULT_MAX), _count(fields, "offset", 0)
    return ParseRequest(path, sentence, axiom, most, offset)


def folder_request(argument: object) -> Path:
    return _path(_object(argument, "'uri'"), "uri")


def source_and_output(argument: object) -> tuple[Path, Path | None]:
    fields = _object(argument, "'uri'")
    source = _path(fields, "uri")
    if not source.name:
        raise JsonRpcInvalidParams("'uri' must name a file")
    return source, None if fields.get("output") is None else _path(fields, "output")


def _object(argument: object, required: str) -> dict[str, Any]:
    if not isinstance(argument, dict):
        raise JsonRpcInvalidParams(f"expected one object with {required}")
    return argument


def _string(fields: dict[str, Any], key: str) -> str:
    value = fields.get(key)
    if not isinstance(value, str):
        raise JsonRpcInvalidParams(
            f"'{key}' {'is missing' if value is None else 'must be a string'}"
        )
    return value


def _path(fields: dict[str, Any], key: str) -> Path:
    uri = _string(fields, key)
    path = path_of(uri)
    if path is None:
        advice = "; save the document first" if uri.startswith("untitled:") else ""
        raise JsonRpcInvalidParams(f"'{key}' must be the URI of a local file, not {uri!r}{advice}")
    return path


def _count(fields: dict[str, Any], key: str, default: int) -> int:
    value = fields.get(key)
    if value is None:
        return default
    if isinstance(value, bool) or not isinstance(value, int) or value < 0:
        raise JsonRpcInvalidParams(f"'{key}' must be a whole number, 0 or more")
    return value

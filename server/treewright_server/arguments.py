"""Checks the arguments of commands and custom requests. pygls would only convert them."""

from pathlib import Path
from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from treewright_server.analysis import ParseRequest
from treewright_server.documents import path_of

_DEFAULT_MAX = 10


def parse_request(argument: object) -> ParseRequest:
    fields = fields_of(argument, "'uri' and 'sentence'")
    path, sentence = path_field(fields, "uri"), string_field(fields, "sentence")
    axiom = axiom_field(fields)
    most, offset = count_field(fields, "max", _DEFAULT_MAX), count_field(fields, "offset", 0)
    features, repairs = flag_field(fields, "features", False), flag_field(fields, "repairs", True)
    pending = optional_count_field(fields, "max_pending")
    return ParseRequest(path, sentence, axiom, most, offset, features, repairs, pending)


def folder_request(argument: object) -> Path:
    return path_field(fields_of(argument, "'uri'"), "uri")


def source_and_output(argument: object) -> tuple[Path, Path | None]:
    fields = fields_of(argument, "'uri'")
    source = path_field(fields, "uri")
    if not source.name:
        raise JsonRpcInvalidParams("'uri' must name a file")
    return source, None if fields.get("output") is None else path_field(fields, "output")


def fields_of(argument: object, required: str) -> dict[str, Any]:
    if not isinstance(argument, dict):
        raise JsonRpcInvalidParams(f"expected one object with {required}")
    return argument


def string_field(fields: dict[str, Any], key: str) -> str:
    value = fields.get(key)
    if not isinstance(value, str):
        raise JsonRpcInvalidParams(
            f"'{key}' {'is missing' if value is None else 'must be a string'}"
        )
    return value


def axiom_field(fields: dict[str, Any]) -> str | None:
    return None if fields.get("axiom") in (None, "") else string_field(fields, "axiom")


def strings_field(fields: dict[str, Any], key: str) -> list[str]:
    value = fields.get(key)
    if not isinstance(value, list) or not all(isinstance(each, str) for each in value):
        raise JsonRpcInvalidParams(f"'{key}' must be a list of strings")
    return value


def path_field(fields: dict[str, Any], key: str) -> Path:
    uri = string_field(fields, key)
    path = path_of(uri)
    if path is None:
        advice = "; save the document first" if uri.startswith("untitled:") else ""
        raise JsonRpcInvalidParams(f"'{key}' must be the URI of a local file, not {uri!r}{advice}")
    return path


def position_field(fields: dict[str, Any]) -> tuple[int, int]:
    """For a request that has no `name`."""
    at = fields.get("position")
    if not isinstance(at, dict) or None in (at.get("line"), at.get("character")):
        raise JsonRpcInvalidParams("expected 'name', or 'position' with 'line' and 'character'")
    return count_field(at, "line", 0), count_field(at, "character", 0)


def count_field(fields: dict[str, Any], key: str, default: int) -> int:
    value = fields.get(key)
    if value is None:
        return default
    if isinstance(value, bool) or not isinstance(value, int) or value < 0:
        raise JsonRpcInvalidParams(f"'{key}' must be a whole number, 0 or more")
    return value


def optional_count_field(fields: dict[str, Any], key: str) -> int | None:
    return None if fields.get(key) is None else count_field(fields, key, 0)


def flag_field(fields: dict[str, Any], key: str, default: bool) -> bool:
    value = fields.get(key)
    if value is not None and not isinstance(value, bool):
        raise JsonRpcInvalidParams(f"'{key}' must be true or false")
    return default if value is None else value

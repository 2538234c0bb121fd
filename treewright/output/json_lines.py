"""JSON, a value to a line."""

import json
import re

from parser_core.walks import Descent, descend

# JSON allows these raw, but terminals obey some, and readers of lines break at others.
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029]")


def json_line(value: object) -> str:
    return json_text(value) + "\n"


def json_text(value: object, indent: int | None = None) -> str:
    """What is nested too deeply for the standard encoder is not indented."""
    try:
        text = json.dumps(value, ensure_ascii=False, indent=indent)
    except RecursionError:
        pieces: list[str] = []
        descend(_write(value, pieces))
        text = "".join(pieces)
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def _write(value: object, pieces: list[str]) -> Descent[None]:
    if isinstance(value, dict):
        pieces.append("{")
        for number, (key, member) in enumerate(value.items()):
            pieces.append(f"{', ' * bool(number)}{json.dumps(key, ensure_ascii=False)}: ")
            yield _write(member, pieces)
        pieces.append("}")
    elif isinstance(value, list | tuple):
        pieces.append("[")
        for number, member in enumerate(value):
            pieces.append(", " * bool(number))
            yield _write(member, pieces)
        pieces.append("]")
    else:
        pieces.append(json.dumps(value, ensure_ascii=False))

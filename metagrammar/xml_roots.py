"""The root tag of grammar XML, whose attributes declare a formalism that XMG does not have."""

import html
import re

from parser_core.problems import Span, TreewrightError
from parser_core.tokens import nfc

_ROOT = re.compile(r"<!--.*?-->|<(?![?!])[^\s>]+([^>]*)>", re.DOTALL)
_ATTRIBUTE = re.compile(r"""([^\s=]+)\s*=\s*(["'])(.*?)\2""", re.DOTALL)


def declaration(text: str, file: str, name: str, version: str) -> dict[str, str] | None:
    """All the attributes, if `name` is among them. Raises if it gives another version."""
    root = next((match for match in _ROOT.finditer(text) if match[1] is not None), None)
    found = _ATTRIBUTE.findall(root[1]) if root else ()
    attributes = {key: nfc(html.unescape(value)) for key, _, value in found}
    if root is None or name not in attributes:
        return None
    if attributes[name] != version:
        line = text.count("\n", 0, root.start()) + 1
        message = (
            f"this grammar has version '{attributes[name]}' of the format '{name}', "
            f"and only version {version} can be read"
        )
        raise TreewrightError(message, Span(file, line, 1, line, 1), "unsupported")
    return attributes

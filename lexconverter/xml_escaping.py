"""Users' text within XML."""

import re

FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""What XML cannot hold, not even as a reference."""

_CONTROLS = {code: f"&#{code};" for code in range(0x7F, 0xA0)}
_CONTROL = re.compile("[\x7f-\x9f]")
_ESCAPES = _CONTROLS | str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"} | {c: f"&#{ord(c)};" for c in "\t\n\r"}
)


def escape(text: str) -> str:
    """For an element, or an attribute in double quotes. What is `FORBIDDEN` stays."""
    return text.translate(_ESCAPES)


def without_controls(document: str) -> str:
    """XML allows some controls that a terminal obeys, so they are written as references."""
    return _CONTROL.sub(lambda match: _CONTROLS[ord(match[0])], document)

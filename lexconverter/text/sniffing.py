"""Tells the text formats apart, by the share of lines that look like each."""

import re

from lexconverter.model import Kind
from lexconverter.text.comments import blank_comments
from lexconverter.text.fields import KEYS
from lexconverter.text.syntax import ARROW, COLUMN, WORD

_LINES = 200
_KEY = rf"\*\s*(?:{'|'.join(KEYS)})\s*:"
_FEATURE_LINE = rf"^\[?\s*{WORD}\s*=[^=]*$|^[\[\]]$"
_FILTER_LINE = rf"^\[?\s*{WORD}\s*=.*[\[\],]$|^[\[\],\s]+$"
# For each kind: what it must have somewhere, and what its lines look like.
_SIGNS = {
    Kind.LEMMAS: (rf"(?i:^{_KEY})", rf"(?i:{_KEY})|^{WORD}\s*{ARROW}|{_FILTER_LINE}"),
    Kind.MACROS: (
        r"(?i)\bsemantics\s*:\s*\[[^\]]*\]\s*interface\s*:",
        rf"^{WORD}\s*\[|\b(?i:semantics|interface)\s*:|^\?",
    ),
    Kind.FORMS: (
        rf"^{COLUMN}\s+{COLUMN}\s*\[\s*(?:{WORD}\s*=(?!=)|\]$)|^{WORD}\s*\[\s*(?i:pos)\s*=(?!=)",
        rf"\[\s*(?:{WORD}\s*=(?!=)|\]$)|{_FEATURE_LINE}",
    ),
}
_METAGRAMMAR = re.compile(
    r"^(?:(?:tree\s+)?class\s+[^\s\[]+\s*(?:\[[^=\]]*\])?\s*(?:$|\{|import|export|declare)"
    r"|use\s+\w+\s+with\b|type\s+\w+\s*=|<\w+>\s*\{|\}[\s;}]*$)",
    re.MULTILINE,
)
_INCLUDE = re.compile(r"(?i:include)\s+([^\s\[]+)")


def sniff_text(head: str) -> Kind | None:
    lines = [line.strip() for line in blank_comments(head)[0].split("\n") if line.strip()][:_LINES]
    body = [line for line in lines if not _INCLUDE.fullmatch(line)]
    if lines and not body:
        suffix = lines[0].partition(".")[2]
        return {"mac": Kind.LEMMAS, "mph": Kind.FORMS, "": Kind.FORMS}.get(suffix)
    text = "\n".join(body)
    for kind, (sign, usual) in _SIGNS.items():
        if re.search(sign, text, re.MULTILINE):
            if kind is Kind.FORMS and _METAGRAMMAR.search(text):
                return None
            pattern = re.compile(usual)
            if 3 * sum(bool(pattern.search(line)) for line in body) >= len(body):
                return kind
    return None

"""What the first tags of a document tell: its kind, and any formalism that XMG does not have."""

import re

from lexconverter.decoding import is_xml
from lexconverter.xml_reading import first_tags, root_attributes
from parser_core.problems import TreewrightError

_PARSER_OUTPUT = re.compile(
    r"""<!DOCTYPE[^>]*tulipa-parses|<entry\s+name="[^"]*_\d+_derivedTree"|<grammar>\s*<!-- 0 of"""
)
_HEAD = 8192
_NO_ENTRY = re.compile(r"<grammar\s*(?:/>|>\s*</grammar)")


def is_grammar_xml(head: str) -> bool:
    """Whether a file that starts so is a tree grammar, and not just lexical frames."""
    tags = first_tags(head, 2) if is_xml(head) and not is_parser_output(head) else []
    if tags[1:] in (["entry"], ["mcset"]):
        return "<node" in head or "</entry>" not in head or "<ctype" not in head
    # What has no entry may as well be a parser's output for a sentence without a parse.
    return tags == ["grammar"] and not _NO_ENTRY.search(head)


def is_frames_xml(head: str) -> bool:
    has_entries = is_xml(head) and first_tags(head, 2) == ["grammar", "entry"]
    return has_entries and not (is_grammar_xml(head) or is_parser_output(head))


def is_parser_output(text: str) -> bool:
    """With `-xg`, TuLiPA writes derived trees as the entries of a `<grammar>`."""
    return bool(_PARSER_OUTPUT.search(text, 0, _HEAD))


def is_types_xml(head: str) -> bool:
    return is_xml(head) and first_tags(head, 1) == ["type_info"]


def is_rcg_xml(head: str) -> bool:
    return is_xml(head) and first_tags(head, 1) == ["rcg"]


def declaration(text: str, file: str, name: str, version: str) -> dict[str, str] | None:
    """All the attributes, if `name` is among them. Raises if it gives another version."""
    attributes, span = root_attributes(text, file)
    if name not in attributes:
        return None
    if attributes[name] != version:
        message = (
            f"this grammar has version '{attributes[name]}' of the format '{name}', "
            f"and only version {version} can be read"
        )
        raise TreewrightError(message, span, "unsupported")
    return attributes

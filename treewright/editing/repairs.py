"""Repairs as edits of a text lexicon."""

import re
from pathlib import Path
from typing import NamedTuple

from lexconverter.xml_reading import is_xml
from parser_core.problems import Span
from parser_core.repairs import Repair
from treewright.project.metagrammars import is_metagrammar
from treewright.project.workspace import Workspace

_COMMA_AFTER = re.compile(r"\s*[,;]\s*")
_COMMA_BEFORE = re.compile(r"\s*[,;]\s*$")


class Replacement(NamedTuple):
    span: Span
    text: str


def edit_of(workspace: Workspace, repair: Repair) -> Replacement | None:
    """None if it changes the sentence, or an entry that is written in XML or as a class."""
    span = repair.span
    if span is None or is_metagrammar(path := Path(span.file)) or is_xml(workspace.text(path)):
        return None
    if repair.kind == "family":
        return Replacement(span, repair.new)
    text = workspace.text(path)
    lines = text.split("\n")
    start, end = (
        sum(len(each) + 1 for each in lines[: line - 1]) + column - 1
        for line, column in (span[1:3], span[3:])
    )
    before, after = lines[span.line - 1][: span.column - 1], text[end:].partition("\n")[0]
    if repair.kind == "filter":
        if comma := _COMMA_AFTER.match(text, end):
            end = comma.end()
        elif comma := _COMMA_BEFORE.search(text, max(0, start - 200), start):
            start = comma.start()
    elif not before.strip() and not after.strip():
        start, end = start - len(before), min(len(text), end + len(after) + 1)
    return Replacement(Span(span.file, *_position(text, start), *_position(text, end)), "")


def _position(text: str, offset: int) -> tuple[int, int]:
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)

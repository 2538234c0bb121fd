"""Repairs as edits of a text lexicon."""

import re

from parser_core.answers import Repair
from parser_core.typography import INVISIBLE
from treewright.editing.offsets import Text
from treewright.edits import Edit
from treewright.project.roles import Role
from treewright.project.workspace import Workspace

_COMMA_AFTER = re.compile(rf"[\s{INVISIBLE}]*[,;][\s{INVISIBLE}]*")
_COMMA_BEFORE = re.compile(f"{_COMMA_AFTER.pattern}$")


def edit_of(workspace: Workspace, repair: Repair) -> Edit | None:
    """None if it changes the sentence, or an entry that is written in XML or as a class."""
    span = repair.span
    if span is None or (file := Text(workspace, span.file)).role in (None, Role.GRAMMAR):
        return None
    if repair.new:
        return Edit(span, repair.new)
    text, (start, end) = file.text, file.offsets(span)
    line_start, line_end = file.line_start(start), file.line_end(end)
    if repair.kind == "filter":
        if comma := _COMMA_AFTER.match(text, end):
            end = comma.end()
        elif comma := _COMMA_BEFORE.search(text, max(0, start - 200), start):
            start = comma.start()
    elif not (file.line_before(start) + file.between(end, line_end)).strip():
        start, end = line_start, min(len(text), line_end + 1)
    return Edit(file.span(start, end), "")

"""A fix, and the changes of text that it is made of."""

from collections.abc import Sequence
from typing import NamedTuple

from parser_core.typography import visible
from treewright.editing.offsets import Text
from treewright.edits import Edit


class Fix(NamedTuple):
    title: str
    changes: Sequence[Edit]
    is_sure: bool = False
    """Nothing else is likely to be meant, so an editor may apply it without asking."""


def insertion(text: Text, offset: int, new: str) -> Edit:
    return Edit(text.span(offset, offset), new)


def lines_after(text: Text, offset: int, new: str) -> Edit:
    """New lines after what ends at the offset. A comment on its line stays with it."""
    end = text.line_end(offset)
    rest = text.between(offset, end).strip()
    is_closed = rest.startswith("/*") and rest.endswith("*/") and rest.count("/*") == 1
    if not rest or rest.startswith("%") or is_closed:
        return insertion(text, end, f"\n{new}")
    return insertion(text, offset, f"\n{new}\n")


def indentation(text: Text, offset: int) -> str:
    line = visible(text.text[text.line_start(offset) : offset])
    return line[: len(line) - len(line.lstrip())]

"""Hover."""

from pathlib import Path
from typing import NamedTuple

from treewright.editing.hover import class_size, hover
from treewright.editing.hover.markup import as_markdown, as_plain_text
from treewright_server.analysis import Analysis
from treewright_server.translation import Json


class Told(NamedTuple):
    range: Json
    text: str
    uncounted: tuple[Path, str] | None
    """The arguments for `count`, whose answer belongs after the text."""


def describe(analysis: Analysis, path: Path, line: int, units: int, markdown: bool) -> Told | None:
    found = hover(analysis.workspace, path, *analysis.translator.cursor(path, line, units))
    if found is None:
        return None
    text = as_markdown(found.parts) if markdown else as_plain_text(found.parts)
    return Told(analysis.translator.range(found.span), text, found.uncounted)


def count(analysis: Analysis, main: Path, name: str, markdown: bool) -> str:
    parts = class_size(analysis.workspace, main, name)
    return as_markdown(parts) if markdown else as_plain_text(parts)

"""What completion offers, and the cursor that it is offered at."""

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal, NamedTuple

from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text

Kind = Literal[
    "category",
    "class",
    "family",
    "feature",
    "field",
    "file",
    "form",
    "keyword",
    "lemma",
    "macro",
    "node",
    "snippet",
    "type",
    "value",
    "variable",
]

_TAB_STOP = re.compile(r"\\([$}\\])|\$\{\d+:([^}]*)\}|\$\d+")


class Item(NamedTuple):
    label: str
    kind: Kind
    detail: str = ""
    rank: int = 0
    """Lower ones are shown first."""
    snippet: str | None = None
    """What to insert if not the label, with tab stops as `$1` or `${1:default}`."""
    typed_as: str | None = None
    """What the typed text is matched with, if not the label."""

    @property
    def plain_text(self) -> str:
        if self.snippet is None:
            return self.label
        return _TAB_STOP.sub(lambda stop: stop[1] or stop[2] or "", self.snippet)


class Offer(NamedTuple):
    start: int
    """The items replace the text from this offset to the cursor."""
    items: Iterable[Item]
    is_whole: bool = True


def escaped(text: str) -> str:
    """For a snippet."""
    return re.sub(r"[$}\\]", r"\\\g<0>", text)


def items(labels: Iterable[str], kind: Kind, rank: int = 0) -> list[Item]:
    return [Item(label, kind, rank=rank) for label in labels]


def word_start(text: str, offset: int, is_part: Callable[[str], object]) -> int:
    while offset and is_part(text[offset - 1]):
        offset -= 1
    return offset


def include_offer(
    text: Text, knowledge: Knowledge, offset: int, fits: Callable[[Path], bool]
) -> Offer | None:
    """If the cursor is in the name of an include: the files and folders that it may go on with."""
    line = text.line_before(offset).replace("\\", "/")
    if not (typed := re.fullmatch(r'\s*(?i:include)\s+"?([^"%]*/)?([^"%/\s]*)', line)):
        return None
    folder = Path(os.path.normpath(text.path.parent / (typed[1] or "")))
    try:
        files = knowledge.workspace.sources.files_in(folder)
        folders = sorted(p.name for p in folder.iterdir() if p.name[0] != "." and p.is_dir())
    except (OSError, ValueError):
        files, folders = [], []
    names = [path.name for path in files if path != text.path and fits(path)]
    found = items(names, "file") + items((f"{name}/" for name in folders), "file", 1)
    return Offer(offset - len(typed[2]), found)

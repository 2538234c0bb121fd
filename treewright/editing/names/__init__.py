"""The names of a project: what each is, where it is mentioned, and how it is renamed."""

from pathlib import Path
from typing import NamedTuple

from parser_core.problems import Span
from treewright.editing.names.index import mention_at
from treewright.editing.names.mentions import FRAME, Kind
from treewright.project.workspace import Workspace

__all__ = ["Kind", "Name", "name_at"]


class Name(NamedTuple):
    kind: Kind
    """A `family` is what a lemma names; in the metagrammar it is a `class`."""
    text: str
    """In NFC. For a word of a suite, the token that the parser makes of it."""
    span: Span
    """Without sigil or quotes."""
    owner: str | None = None
    """The class of a variable: where it stands, or after a dot the one that exports it."""
    feature: str | None = None
    """The feature that a value is given to, if it stands right there."""
    category: str | None = None
    """That of a lemma, if its entry tells."""
    of_frames: bool = False
    """Whether a type is one of frames, and not of features."""


def name_at(workspace: Workspace, path: Path, line: int, column: int) -> Name | None:
    """Nothing is compiled for this."""
    found = mention_at(workspace, path, line, column)
    if not found:
        return None
    index, mention = found
    slot = mention.slot
    return Name(
        index.kinds(mention)[0],
        mention.text,
        mention.span,
        slot.owner if mention.kind == "variable" and mention.program else None,
        slot.name if slot.sort == "feature" else None,
        slot.name if slot.sort == "category" else None,
        slot == FRAME,
    )

"""A derivation one substitution or adjunction at a time, from the leaves up.

The order is that of the replay, so a clash comes at the step that its explanation names.
"""

from collections.abc import Sequence
from typing import NamedTuple

from parser_core.features.traced import Conflict
from parser_core.grammar import Node
from parser_core.tag.derivation import Use
from parser_core.tag.replay import Replay


class Stage(NamedTuple):
    host: Use
    site: Node | None
    """None if nothing is attached: the tree stands alone, or clashes within itself."""
    before: Replay
    after: Replay
    conflicts: Sequence[Conflict[Use]]


class Stepper:
    """The steps end with the first that clashes."""

    def __init__(self, root: Use, tokens: Sequence[str]) -> None:
        self._whole = whole = Replay(root, tokens)
        counts = whole.conflict_counts
        self._attachments = next((n for n, count in enumerate(counts) if count), len(counts) - 1)
        self.count = max(1, self._attachments)

    def stage(self, index: int) -> Stage:
        if not 0 <= index < self.count:
            raise IndexError(f"there is no step {index}")
        root, tokens = self._whole.root, self._whole.tokens
        before = Replay(root, tokens, stop=index)
        if not self._attachments:
            host = before.conflicts[0].meeting.owner if before.conflicts else root
            own = [each for each in before.conflicts if each.meeting.owner is host]
            return Stage(host, None, before, before, own)
        after = Replay(root, tokens, stop=index + 1)
        return Stage(*after.attachments[-1], before, after, after.conflicts)

"""A derivation one substitution or adjunction at a time, from the leaves up.

The order is that of the replay, so a clash comes at the step that its explanation names.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from parser_core.analyses import fold
from parser_core.features.traced import Conflict
from parser_core.grammar import Node, NodeType
from parser_core.tag.derivation import Use
from parser_core.tag.replay import Replay


@dataclass(eq=False, slots=True)
class Sketch:
    """A node of a derived tree that may be unfinished, with the tree that it comes from."""

    use: Use
    node: Node
    children: list["Sketch"] = field(default_factory=list)
    is_word: bool = False
    is_open: bool = False
    """A substitution node or a foot that nothing has filled yet."""


def sketch(replay: Replay, root: Use) -> Sketch:
    """What a use derives with the attachments that the replay has made."""
    made = set(replay.attachments)
    Spliced = tuple[Sketch, Sketch | None]  # noqa: N806

    def sites(use: Use) -> list[Node]:
        return [site for site in use.attached if (use, site) in made]

    def splice(use: Use, parts: list[Spliced]) -> Spliced:
        attached = dict(zip(sites(use), parts, strict=True))
        feet = []

        def build(node: Node, children: list[Sketch]) -> Sketch:
            if node.type is NodeType.LEX:
                return Sketch(use, node, is_word=True)
            if node in use.tokens:
                children = [Sketch(use, node, is_word=True)]
            if node in attached:
                top, foot = attached[node]
                if not use.attached[node].tree.schema.branch:
                    if foot:
                        foot.children, foot.is_open = children, False
                    return top
                children = [c for new in top.children for c in (children if new is foot else [new])]
            own = Sketch(use, node, children, is_open=node.type in (NodeType.SUBST, NodeType.FOOT))
            if node.type is NodeType.FOOT:
                feet.append(own)
            return own

        top = fold(use.tree.schema.root, lambda node: node.children, build)
        return top, next(iter(feet), None)

    return fold(root, lambda use: [use.attached[site] for site in sites(use)], splice)[0]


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

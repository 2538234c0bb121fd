"""The parts of trees, without their features. Equal parts are one object in all trees.

So a sentence converts each part once, however many of its trees have it.
"""

from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache

from parser_core.grammar import Node
from parser_core.tag.program import Instruction, Op

Category = frozenset[str] | None
"""The atoms that a category may be; None for a variable."""


class Part:
    """What one instruction builds from the parts before it."""

    __slots__ = ("below", "holds_anchor", "size")

    def __init__(self, op: Op, below: tuple["Part", ...]) -> None:
        self.below = below
        self.size: int = 1 + sum(part.size for part in below)
        self.holds_anchor: bool = op is Op.ANCHOR or any(part.holds_anchor for part in below)


@lru_cache(maxsize=200_000)
def _part(op: Op, _label: Hashable, *below: Part) -> Part:
    return Part(op, below)


def outline(
    program: Sequence[Instruction],
    categories: Mapping[Node, Category],
    words: Mapping[Node, frozenset[str]],
    auxiliary_root: Node | None,
) -> list[Part]:
    """A part for each instruction."""
    parts: list[Part] = []
    stack: list[Part] = []
    for op, node in program:
        if op is Op.ADJOIN:
            part = _part(op, (categories[node], node is auxiliary_root), stack.pop())
        elif op is Op.APPEND or op is Op.PREPEND:
            sister = stack.pop()
            part = _part(op, None, stack.pop(), sister)
        elif op is Op.SUBSTITUTE:
            part = _part(op, categories[node])
        else:
            part = _part(op, words[node] if op is Op.WORD else None)
        stack.append(part)
        parts.append(part)
    return parts

"""Tidy placement of a tree's nodes, after Reingold and Tilford (1981).

Subtrees are pushed together until their outlines touch, but a leaf never slips past the one
before it: the sentence must still read from left to right.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from parser_core.walks import fold
from treewright.drawing.figures import Figure


@dataclass(eq=False, slots=True)
class Placed:
    figure: Figure
    width: int
    children: list["Placed"] = field(default_factory=list)
    x: int = 0
    """Of the middle."""

    @property
    def left(self) -> int:
        return self.x - self.width // 2

    @property
    def right(self) -> int:
        return self.left + self.width


@dataclass(slots=True)
class _Contour:
    """One side of a subtree, deepest level first, so that a new root is an append."""

    edges: list[int]
    shift: int = 0

    def at(self, depth: int) -> int:
        return self.edges[-1 - depth] + self.shift

    def over(self, hidden: "_Contour") -> "_Contour":
        """This contour, continued by `hidden` where that is deeper. Uses up both."""
        if len(self.edges) >= len(hidden.edges):
            return self
        hidden.edges[-len(self.edges) :] = [x + self.shift - hidden.shift for x in self.edges]
        return hidden


@dataclass(slots=True)
class _Outline:
    root: Placed
    left: _Contour
    right: _Contour
    first_leaf: int
    last_leaf: int


def lay_out(figure: Figure, width_of: Callable[[Figure], int], gap: int) -> list[list[Placed]]:
    """The nodes level by level, at least `gap` apart. The leftmost starts at 0."""

    def combine(figure: Figure, parts: list[_Outline]) -> _Outline:
        node = Placed(figure, width_of(figure), [part.root for part in parts])
        if not parts:
            return _Outline(node, _Contour([node.left]), _Contour([node.right]), 0, 0)
        whole = parts[0]
        for part in parts[1:]:
            _append(whole, part, gap, figure.is_row)
        middle = node.children[-1].x // 2
        for child in node.children:
            child.x -= middle
        for contour, edge in ((whole.left, node.left), (whole.right, node.right)):
            contour.shift -= middle
            contour.edges.append(edge - contour.shift)
        first, last = whole.first_leaf - middle, whole.last_leaf - middle
        return _Outline(node, whole.left, whole.right, first, last)

    # Until here each x is relative to the parent.
    outline = fold(figure, lambda figure: figure.children, combine)
    outline.root.x = -min(outline.left.edges) - outline.left.shift
    levels = []
    level = [outline.root]
    while level:
        levels.append(level)
        for node in level:
            for child in node.children:
                child.x += node.x
        level = [child for node in level for child in node.children]
    return levels


def _append(whole: _Outline, part: _Outline, gap: int, apart: bool) -> None:
    depths = range(min(len(whole.right.edges), len(part.left.edges)))
    overlap = max(whole.right.at(depth) - part.left.at(depth) for depth in depths)
    if apart:  # Separate trees do not reach under each other.
        right, left = whole.right, part.left
        overlap = gap + max(right.edges) + right.shift - min(left.edges) - left.shift
    shift = gap + max(overlap, whole.last_leaf - part.first_leaf)
    part.root.x = shift
    part.left.shift += shift
    part.right.shift += shift
    whole.left = whole.left.over(part.left)
    whole.right = part.right.over(whole.right)
    whole.last_leaf = part.last_leaf + shift

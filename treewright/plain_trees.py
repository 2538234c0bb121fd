"""How many plain trees a factorised tree stands for, and those trees, each drawn on demand."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import accumulate
from typing import TYPE_CHECKING

from parser_core.answers import stopped
from parser_core.grammar import TreeSchema
from parser_core.problems import LimitError, Problem
from parser_core.tag.selection import ElementaryTree, shape_of
from parser_core.tag.template import Template
from parser_core.wording import counted
from treewright.drawing.elementary import Plate, plate_of
from treewright.ranked import Ranked

if TYPE_CHECKING:
    from parser_core.factorised.unfolding import Unfolding

Draw = Callable[..., Plate]
"""It takes `traced`, as `plate_of` does."""


class Drawable:
    """A tree, alone or as its entries anchor it. Calling it draws it."""

    def __init__(self, tree: TreeSchema | ElementaryTree, *, by_hypertags: bool) -> None:
        self._anchored = tree if isinstance(tree, ElementaryTree) else None
        self.schema = tree.schema if isinstance(tree, ElementaryTree) else tree
        self._by_hypertags = by_hypertags

    def __call__(self, *, traced: bool) -> Plate:
        return replace(self._plate(self.schema, traced=traced), extent=self._extent())

    def _plate(self, schema: TreeSchema, *, traced: bool) -> Plate:
        tree = self._anchored
        entries = (tree.lemma, tree.form, tree.frame, tree.meanings) if tree else (None,) * 4
        plate = plate_of(schema, *entries, traced=traced)
        return replace(plate, interface_name="hypertag") if self._by_hypertags else plate

    @cached_property
    def _unfolded(self) -> "tuple[Unfolding, bool] | Problem":
        """With at most one round of each star, and whether more rounds give more trees."""
        from parser_core.factorised.unfolding import Unfolding

        if self.schema.defect:
            return Problem("unusable-tree", "error", f"it {self.schema.defect}", self.schema.span)
        try:
            tree = self._anchored or ElementaryTree(shape_of(Template(self.schema, 0), None))
            once = Unfolding(tree, 1)
            # The guards may allow no round. One that they allow can be repeated.
            return once, once.has_star and Unfolding(tree, 0).count < once.count
        except (LimitError, RecursionError) as error:
            return replace(stopped(error, "counting"), span=self.schema.span)

    @property
    def problem(self) -> Problem | None:
        """Why it cannot be unfolded."""
        found = self._unfolded if self.schema.is_factorised else None
        if not isinstance(found, Problem):
            return None
        return replace(found, message=f"{self.schema.name} is not unfolded: {found.message}")

    @property
    def plain_count(self) -> int | float | None:
        if not self.schema.is_factorised:
            return 1
        if isinstance(self._unfolded, Problem):
            return None
        once, is_endless = self._unfolded
        return math.inf if is_endless else once.count

    def _extent(self) -> str:
        if not self.schema.is_factorised:
            return ""
        if isinstance(self._unfolded, Problem):
            return f"stands for an unknown number of plain trees ({self._unfolded.message})"
        once, is_endless = self._unfolded
        if is_endless:
            return f"stands for infinitely many plain trees, {once.count:,} with at most one round"
        return f"stands for {counted(once.count, 'plain tree') if once.count else 'no plain tree'}"

    def plain_schemas(self) -> tuple[int, Callable[[int], TreeSchema]]:
        """Their number with at most one round of each star, and the one of each rank."""
        if not self.schema.is_factorised or isinstance(self._unfolded, Problem):
            return int(not self.schema.is_factorised), lambda _: self.schema
        return self._unfolded[0].count, self._unfolded[0].schema

    def plain(self) -> Ranked[Draw]:
        if not self.schema.is_factorised:
            return Ranked("tree", 1, lambda _: self)
        count, schema_at = self.plain_schemas()
        return Ranked("tree", count, lambda rank: partial(self._plate, schema_at(rank)))


def plain_trees(trees: Sequence[Draw]) -> Ranked[Draw]:
    """Those of all the trees, in a row."""
    parts = [
        tree.plain() if isinstance(tree, Drawable) else Ranked("tree", 1, [tree].__getitem__)
        for tree in trees
    ]
    starts = list(accumulate(map(size_of, parts), initial=0))

    def at(rank: int) -> Draw:
        number = bisect_right(starts, rank) - 1
        return parts[number][rank - starts[number]]

    return Ranked("tree", starts[-1], at)


def size_of(trees: Sequence[Draw] | Ranked[Draw]) -> int:
    """`len` takes no number beyond a machine word."""
    return int(trees._count) if isinstance(trees, Ranked) else len(trees)

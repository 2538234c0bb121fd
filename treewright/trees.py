"""The elementary trees that the library's `show` gives."""

from functools import cached_property

from parser_core.problems import Problem
from parser_core.wording import printable
from treewright.drawing.elementary import Plate
from treewright.drawing.plates import (
    plate_blocks,
    plate_to_text,
    sections_to_blocks,
    sections_to_text,
    title,
)
from treewright.drawing.svg import sheet_to_svg
from treewright.plain_trees import Draw, Drawable
from treewright.ranked import Ranked
from treewright.showing import FIRST_FEW, Exhibit


class Tree:
    """It draws itself: as text with `str`, and as a picture in a notebook."""

    def __init__(self, draw: Draw) -> None:
        self._draw = draw

    @cached_property
    def _plate(self) -> Plate:
        return self._draw(traced=False)

    @property
    def name(self) -> str:
        return self._plate.name

    @property
    def plain_count(self) -> int | float | None:
        """How many plain trees it stands for: `math.inf` with a star, and None if not known."""
        return self._draw.plain_count if isinstance(self._draw, Drawable) else 1

    def __str__(self) -> str:
        return "\n\n".join(plate_to_text(self._plate, ascii_only=False, width=None))

    def __repr__(self) -> str:
        return printable(f"<Tree {title(self._plate)}>")

    def _repr_svg_(self) -> str:
        return sheet_to_svg([title(self._plate), *plate_blocks(self._plate)])


class Trees(Ranked[Tree]):
    """As a whole, they draw their first few."""

    def __init__(self, exhibit: Exhibit) -> None:
        super().__init__("tree", exhibit.count, lambda rank: Tree(exhibit.tree(rank)))
        self._exhibit = exhibit
        self.count: int = exhibit.count
        self.problems: list[Problem] = list(exhibit.problems)

    def _notes(self) -> list[str]:
        more = [f"… and {self.count - FIRST_FEW:,} more"] if self.count > FIRST_FEW else []
        return [*more, *(printable(problem.message) for problem in self.problems)]

    def __str__(self) -> str:
        page = sections_to_text(self._exhibit.page(FIRST_FEW, 0), ascii_only=False, width=None)
        return "\n\n".join([*page, *self._notes()])

    def _repr_svg_(self) -> str:
        return sheet_to_svg([*sections_to_blocks(self._exhibit.page(FIRST_FEW, 0)), *self._notes()])

"""Results as one LaTeX document."""

from collections.abc import Iterable

from treewright.drawing.latex import sheet_to_latex
from treewright.output.svg_format import results_blocks
from treewright.parses import READINGS_SHOWN
from treewright.results import Result


def results_latex(
    results: Iterable[Result], most: int, offset: int, readings: int = READINGS_SHOWN
) -> str:
    return sheet_to_latex(results_blocks(results, most, offset, readings))

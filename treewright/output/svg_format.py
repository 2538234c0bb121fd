"""Results as one SVG sheet."""

from collections.abc import Iterable

from treewright.drawing.arcs import Block
from treewright.drawing.derivations import illustrated
from treewright.drawing.figures import Heading, derivation_figure, derived_figure
from treewright.drawing.frames import named_figures
from treewright.drawing.plates import with_commas, wrapped
from treewright.drawing.svg import sheet_to_svg
from treewright.output.text_format import cover_lines, headed_constituents, reading_lines, verdict
from treewright.parses import (
    READINGS_SHOWN,
    Parse,
    arcs_of,
    bare_tree_of,
    derivation_tree_of,
    frame_of,
)
from treewright.results import Result

_WIDTH = 90


def parse_svg(parse: Parse) -> str:
    return sheet_to_svg(_blocks(parse, READINGS_SHOWN))


def results_svg(
    results: Iterable[Result], most: int, offset: int, readings: int = READINGS_SHOWN
) -> str:
    return sheet_to_svg(results_blocks(results, most, offset, readings))


def results_blocks(results: Iterable[Result], most: int, offset: int, readings: int) -> list[Block]:
    blocks: list[Block] = []
    for result in results:
        blocks.append(Heading(f"{result.sentence}: {verdict(result)}"))
        for number, parse in enumerate(result.parses[offset : offset + most], offset + 1):
            blocks += [Heading(f"Parse {number}"), *_blocks(parse, readings)]
        for problem, figures in illustrated(result.problems, result.tokens):
            blocks += [problem.message, *figures]
        if result.partial:
            heading, *cover = cover_lines(result.partial)
            blocks.append(Heading(heading))
            blocks += ("\n".join(wrapped(line.split(), _WIDTH)) for line in cover)
            for heading, each in headed_constituents(result.partial) if most else ():
                blocks += [Heading(heading), *_blocks(each, readings)]
    return blocks


def _blocks(parse: Parse, readings: int) -> list[Block]:
    blocks: list[Block] = [
        derived_figure(bare_tree_of(parse)),
        derivation_figure(derivation_tree_of(parse)),
    ]
    if parse.dependencies:
        blocks.append(arcs_of(parse.tokens, parse.dependencies))
    if parse.semantics:
        blocks.append("\n".join(wrapped(with_commas(parse.semantics), _WIDTH)))
    if parse.readings is not None:
        lines = reading_lines(parse.readings, readings)
        blocks.append("\n".join(part for line in lines for part in wrapped(line.split(), _WIDTH)))
    return [*blocks, *named_figures(frame_of(parse))]

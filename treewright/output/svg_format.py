"""Results as one SVG sheet."""

from collections.abc import Iterable

from parser_core.explain.clashes import failed_derivations
from parser_core.tag.steps import Stepper
from treewright.drawing.derivations import step_figures
from treewright.drawing.figures import Figure, Heading, derivation_figure, derived_figure
from treewright.drawing.svg import sheet_to_svg
from treewright.output.text_format import verdict
from treewright.results import Parse, Result


def parse_svg(parse: Parse) -> str:
    return sheet_to_svg(_blocks(parse))


def results_svg(results: Iterable[Result], most: int, offset: int) -> str:
    return sheet_to_svg(results_blocks(results, most, offset))


def results_blocks(results: Iterable[Result], most: int, offset: int) -> list[str | Figure]:
    blocks: list[str | Figure] = []
    for result in results:
        blocks.append(Heading(f"{result.sentence}: {verdict(result)}"))
        for number, parse in enumerate(result.parses[offset : offset + most], offset + 1):
            blocks += [Heading(f"Parse {number}"), *_blocks(parse)]
        failed = failed_derivations(result.problems)
        for problem in result.problems:
            blocks.append(problem.message)
            if problem.clash and (root := failed.pop(problem.clash.analysis, None)):
                stepper = Stepper(root, result.tokens)
                blocks += step_figures(stepper.stage(stepper.count - 1), features=True).values()
    return blocks


def _blocks(parse: Parse) -> list[str | Figure]:
    figures = derived_figure(parse.derived_tree), derivation_figure(parse.derivation_tree)
    return [*figures, *([", ".join(parse.semantics)] if parse.semantics else [])]

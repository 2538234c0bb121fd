"""Parses, steps of derivations and previews, drawn for a panel."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from parser_core.explain.clashes import failed_derivations
from parser_core.problems import TreewrightError
from parser_core.tag.steps import Stepper
from treewright.drawing.arcs import Arcs, Block
from treewright.drawing.derivations import step_caption, step_figures
from treewright.drawing.frames import named_figures
from treewright.drawing.latex import sheet_to_latex
from treewright.drawing.plates import plate_blocks, title, without_features
from treewright.drawing.svg import Links, sheet_to_svg
from treewright.editing.clashes import placed_clashes
from treewright.output.json_format import problem_json
from treewright.parses import frame_of
from treewright.results import compared
from treewright_server.analysis import Analysis, Encoded, ParseRequest, encoded
from treewright_server.translation import Diagnostics, Json

_CAPTION_WIDTH = 50


class PreviewRequest(NamedTuple):
    path: Path
    position: tuple[int, int] | None
    """As the client counts. Without it, `subject` says what to show."""
    subject: tuple[str, str | None, int | None]
    max: int
    offset: int
    features: bool
    unfold: bool = False


def _drawing(name: str, blocks: Sequence[Block], links: Links) -> Json:
    return {"title": name, "svg": sheet_to_svg(blocks, links), "latex": sheet_to_latex(blocks)}


def _places(links: Links) -> list[Json]:
    return [span._asdict() for span in links.places]


def parse(analysis: Analysis, request: ParseRequest, drawn: bool) -> tuple[Encoded, Diagnostics]:
    result = analysis.result(request)
    # A panel shows the explanation at once, and asks for the repairs afterwards.
    answer = result.to_json(request.max, request.offset, repairs=request.repairs and not drawn)
    if drawn:
        links = Links()
        for index, entry in enumerate(answer["parses"], request.offset):
            (*figures, differences), other = compared(result, index, features=request.features)
            shown = result.parses[index]
            arcs = [Arcs(result.tokens, shown.dependencies)] if shown.dependencies else []
            drawings: dict[str, Sequence[Block]] = {
                "derived": figures[:1],
                "derivation": figures[1:],
                "dependencies": arcs,
                "frame": named_figures(frame_of(shown)),
            }
            for name, blocks in drawings.items():
                if blocks:
                    entry[f"{name}_svg"] = sheet_to_svg(blocks, links)
                    entry[f"{name}_latex"] = sheet_to_latex(blocks)
            entry["compared_with"] = other
            entry["has_steps"] = shown._derivation.steps is not None
            entry["differences"] = [
                {"message": each.message, "place": each.span and each.span._asdict()}
                for each in differences
            ]
        answer["places"] = _places(links)
    clashes = placed_clashes(result.problems)
    return encoded(answer), analysis.translator.diagnostics(clashes, request.path)


def step(analysis: Analysis, request: ParseRequest, failed: int | None, index: int) -> Encoded:
    """Of the parse at the request's offset, or of a failed analysis. Past the end is the last."""
    result = analysis.result(request)
    if failed is None:
        parses = result.parses[request.offset : request.offset + 1]
        root = parses[0]._derivation.steps if parses else None
        if parses and root is None:
            raise TreewrightError("only the parses of a tree grammar have steps")
    else:
        root = failed_derivations(result.problems).get(failed)
    if root is None:
        missing = f"parse {request.offset}" if failed is None else f"analysis {failed}"
        raise TreewrightError(f"the sentence has no {missing}")
    stepper, links = Stepper(root, result.tokens), Links()
    index = min(index, stepper.count - 1)
    stage = stepper.stage(index)
    figures = step_figures(stage, features=request.features)
    answer = {
        "count": stepper.count,
        "step": index,
        "caption": step_caption(stage),
        "clashes": bool(stage.conflicts),
        "drawings": [_drawing(name, [figure], links) for name, figure in figures.items()],
    }
    return encoded(answer | {"places": _places(links)})


def export(analysis: Analysis, request: ParseRequest, what: str) -> Encoded:
    result = analysis.result(request)
    return encoded({"text": result.export_forest() if what == "forest" else result.export_rcg()})


def preview(analysis: Analysis, request: PreviewRequest) -> Encoded:
    from treewright.editing import preview as previews

    workspace, path = analysis.workspace, request.path
    subject: previews.Subject | None = previews.Subject._make(request.subject)
    if request.position:
        cursor = analysis.translator.cursor(path, *request.position)
        subject = previews.subject_at(workspace, path, *cursor)
    if subject is None:
        return encoded(None)
    found, links = previews.preview(workspace, path, subject), Links(classes={})
    is_factorised = found.is_factorised
    if request.unfold:
        found = found.unfolded()
    # An edit may have left fewer trees.
    offset = request.offset if request.offset < found.count else 0
    sections = found.page(request.max, offset, traced=request.features)
    answer = {
        "subject": subject._asdict(),
        "headings": [heading for heading, _ in sections],
        "count": found.count,
        "count_text": str(found.count),
        "factorised": is_factorised,
        "offset": offset,
        "drawings": [
            _drawing(title(plate), plate_blocks(plate, _CAPTION_WIDTH), links)
            for _, plates in sections
            for plate in (plates if request.features else map(without_features, plates))
        ],
        "problems": [problem_json(problem) for problem in found.problems],
    }
    return encoded(answer | {"places": _places(links)})

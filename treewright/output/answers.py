"""What `parse` prints for one sentence, as plain data that can come from another process."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from treewright.drawing.characters import visible
from treewright.output.json_lines import json_line
from treewright.output.text_format import TextFormat, cover_lines, problem_line, verdict
from treewright.results import Result, ranks_shown, require_dependencies

Piece = tuple[str, Any]
"""A kind, and its content:

- `result`, and `line` after it: text for the terminal, without its last line feed;
- `data`: UTF-8, as it is;
- `member`: part of the document of a batch, as `batches` has it;
- `note`: a line for standard error.
"""

_WITHOUT_PARTIAL = {"xml": "the XML", "conllu": "CoNLL-U"}


class Wanted(NamedTuple):
    format: str
    export: str | None
    """`forest` or `rcg`, instead of parses."""
    batch: bool
    most: int
    offset: int
    readings: int
    repairs: bool
    dependencies: bool
    folder: str
    """Paths are shown relative to it."""
    width: int | None
    ascii_only: bool


def answer(
    result: Result,
    number: int,
    wanted: Wanted,
    read: Callable[[Path], str],
    line: int | None = None,
) -> Iterator[Piece]:
    """`number` is that of the sentence, from 1, and `line` its place in a batch.

    Repairs come as they are found.
    """
    kind, most, offset, folder = wanted.format, wanted.most, wanted.offset, Path(wanted.folder)
    if wanted.dependencies:
        require_dependencies(result)
    if wanted.export:
        yield "data", (result.export_rcg if wanted.export == "rcg" else result.export_forest)(kind)
    elif kind == "text":
        style = TextFormat(
            relative_to=folder,
            read=read,
            width=wanted.width,
            ascii_only=wanted.ascii_only,
            dependencies=wanted.dependencies,
            readings=wanted.readings,
        )
        yield "result", style.result(result, most, offset)
        yield from (("line", each) for each in (style.repairs(result) if wanted.repairs else ()))
        return
    elif kind == "json":
        repairs, readings = wanted.repairs, wanted.readings
        json = result.to_json(most, offset, folder, repairs=repairs, max_readings=readings)
        yield "data", json_line(json if line is None else json | {"line": line})
        return
    elif kind == "conllu":
        from treewright.output.conllu_format import conllu_blocks

        yield "data", "".join(conllu_blocks(result, ranks_shown(result, most, offset), number))
        if not result:
            yield "note", f"note: sentence {number} has no block: {verdict(result)}"
    elif wanted.batch:
        yield "member", _member(result, wanted)
    else:
        yield "data", _document(result, wanted).rstrip("\n") + "\n"
    yield from (("note", problem_line(problem, folder)) for problem in result.problems)
    if result.partial and (wanted.export or kind in _WITHOUT_PARTIAL):
        holder = f"--{wanted.export}" if wanted.export else _WITHOUT_PARTIAL[kind]
        note = ": ".join(cover_lines(result.partial))
        if result.partial.constituents:
            note += f"; {holder} has no place for its trees, which --format json has"
        yield "note", visible(f"note: {f'sentence {number}: ' * wanted.batch}{note}")


def _document(result: Result, wanted: Wanted) -> str:
    from treewright.output.dependency_formats import dependencies_xml
    from treewright.output.html_format import results_html
    from treewright.output.latex_format import results_latex
    from treewright.output.svg_format import results_svg
    from treewright.output.xml_format import result_xml

    most, offset, readings = wanted.most, wanted.offset, wanted.readings
    if wanted.format != "xml":
        write = {"svg": results_svg, "html": results_html, "latex": results_latex}[wanted.format]
        return write([result], most, offset, readings)
    if wanted.dependencies:
        return dependencies_xml(result, ranks_shown(result, most, offset))
    return result_xml(result, most, offset, readings)


def _member(result: Result, wanted: Wanted) -> Any:
    from treewright.output.batches import latex_member, svg_member
    from treewright.output.dependency_formats import dependencies_element
    from treewright.output.html_format import html_member
    from treewright.output.xml_format import batch_member, parses_element

    most, offset, readings = wanted.most, wanted.offset, wanted.readings
    if wanted.format == "html":
        return html_member(result, most, offset, readings)
    if wanted.format != "xml":
        return (svg_member if wanted.format == "svg" else latex_member)(_document(result, wanted))
    if wanted.dependencies:
        return batch_member(dependencies_element(result, ranks_shown(result, most, offset)))
    return batch_member(parses_element(result, most, offset, readings))

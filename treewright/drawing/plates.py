"""Elementary trees with their captions, as text and as SVG."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from parser_core.walks import fold
from treewright.drawing.characters import cells
from treewright.drawing.elementary import Plate
from treewright.drawing.figures import (
    Figure,
    GuardLine,
    Heading,
    Linked,
    Matrix,
    Phrase,
    without_matrices,
)
from treewright.drawing.svg import sheet_to_svg
from treewright.drawing.text import Pen, to_text

Sections = Sequence[tuple[str, Sequence[Plate]]]
"""Headings, each with its trees."""

NO_NODE = "(no node)"
_LIST_WIDTH = 100


def title(plate: Plate) -> str:
    name = f"{plate.name} ({plate.entries})" if plate.entries else plate.name
    return f"{name}: {plate.extent}" if plate.extent else name


def sections_to_text(sections: Sections, *, ascii_only: bool, width: int | None) -> Iterator[str]:
    """Paragraphs. Features are listed under each tree, since real matrices would bury its shape."""
    for heading, plates in sections:
        yield Pen(ascii_only).text(heading)
        for plate in plates:
            yield from plate_to_text(plate, ascii_only=ascii_only, width=width)


def plate_to_text(plate: Plate, *, ascii_only: bool, width: int | None) -> Iterator[str]:
    pen, room = Pen(ascii_only), width and width - 2
    tree, rows = NO_NODE, []
    if figure := plate.figure:
        roots = figure.children if figure.is_row else (figure,)
        tree = "\n\n".join(
            to_text(_in_words(root), ascii_only=ascii_only, width=room) for root in roots
        )
        for number, root in enumerate(roots):
            own = list(_feature_rows(root, pen))
            if own and number and plate.is_tuple:
                rows.append(("", [f"in argument {number}:"]))
            rows += own
    yield f"{pen.text(title(plate))}\n{textwrap.indent(tree, '  ')}"
    guards = [(pen.text(each.case), _conditions(each, pen)) for each in plate.guards]
    for table in (rows, guards, _details(plate, pen)):
        if table:
            yield textwrap.indent("\n".join(_table(table, room or _LIST_WIDTH - 2)), "  ")
    for frame in plate.frames:
        yield textwrap.indent(to_text(frame, ascii_only=ascii_only, width=room), "  ")


def _in_words(figure: Figure) -> Figure:
    """Without matrices, and with its colours spelt out."""

    def build(node: Figure, children: list[Figure]) -> Figure:
        state = "off" if node.is_off else "guarded" * node.is_guarded
        note = ", ".join(filter(None, (node.colour, state, node.note)))
        return replace(node, children=tuple(children), note=note)

    return fold(without_matrices(figure), lambda node: node.children, build)


def sections_to_svg(sections: Sections) -> str:
    return sheet_to_svg(sections_to_blocks(sections))


def sections_to_blocks(sections: Sections) -> list[str | Figure]:
    blocks: list[str | Figure] = []
    for heading, plates in sections:
        blocks.append(Heading(heading))
        for plate in plates:
            blocks += [Heading(f"\n{title(plate)}"), *plate_blocks(plate)]
    return blocks


def plate_blocks(plate: Plate, width: int = _LIST_WIDTH) -> list[str | Figure]:
    blocks: list[str | Figure] = [plate.figure or NO_NODE]
    pen = Pen(ascii_only=False)
    for guard in plate.guards:
        lines = wrapped([f"{guard.case}:", *_conditions(guard, pen)], width)
        blocks.append(caption := Linked("\n\N{EM SPACE}".join(lines)))
        caption.span = guard.span
    if plate.interface.rows or plate.interface.tag:
        blocks.append(Figure(plate.interface_name, matrices=(plate.interface,)))
    for name, items in _details(replace(plate, interface=Matrix(())), pen):
        blocks.append("\n".join(wrapped([f"{name}:", *items], width)))
    return [*blocks, *plate.frames]


def without_features(plate: Plate) -> Plate:
    """Only its shape, and its guards."""

    def untagged(guard: GuardLine) -> GuardLine:
        phrases = (tuple(p for p in each if isinstance(p, str)) for each in guard.conditions)
        return guard._replace(conditions=tuple(phrases))

    return replace(
        plate,
        figure=plate.figure and without_matrices(plate.figure),
        interface=Matrix(()),
        semantics=(),
        classes=(),
        frames=(),
        guards=tuple(map(untagged, plate.guards)),
    )


def _feature_rows(root: Figure, pen: Pen) -> Iterator[tuple[str, list[str]]]:
    """Each matrix, after the Gorn address and the label of its node."""
    stack = [(root, "0")]
    while stack:
        node, address = stack.pop()
        lead = f"{address} {pen.head(node)}"
        for matrix in node.matrices:
            yield lead, _bracketed(matrix, pen)
            lead = ""
        prefix = "" if node is root else f"{address}."
        stack += reversed([(child, f"{prefix}{n}") for n, child in enumerate(node.children, 1)])


def _spelt(phrase: Phrase, pen: Pen) -> str:
    return "".join(f"<{piece}>" if isinstance(piece, int) else pen.text(piece) for piece in phrase)


def _conditions(guard: GuardLine, pen: Pen) -> list[str]:
    verdict = [f"({guard.verdict})"] if guard.verdict else []
    return [*(_spelt(phrase, pen) for phrase in guard.conditions), *verdict]


def _details(plate: Plate, pen: Pen) -> list[tuple[str, list[str]]]:
    formulas = [_spelt(phrase, pen) for phrase in plate.semantics]
    has_interface = plate.interface.rows or plate.interface.tag
    details = {
        "relations": with_commas([pen.text(each) for each in plate.relations]),
        plate.interface_name: _bracketed(plate.interface, pen) if has_interface else [],
        "semantics": with_commas(formulas),
        "classes": with_commas([pen.text(name) for name in plate.classes]),
    }
    return [(name, items) for name, items in details.items() if items]


def with_commas(items: list[str]) -> list[str]:
    return [*(f"{item}," for item in items[:-1]), *items[-1:]]


def _bracketed(matrix: Matrix, pen: Pen) -> list[str]:
    items = with_commas([pen.row(row) for row in matrix.rows]) or [""]
    items[0] = f"{pen.title(matrix)}[{items[0]}"
    items[-1] += "]"
    return items


def _table(rows: Sequence[tuple[str, list[str]]], width: int) -> Iterator[str]:
    column = max(cells(lead) for lead, _ in rows) + 2
    for lead, items in rows:
        hang = " " * (items[0].find("[") + 1)
        first, *rest = wrapped(items, width - column - len(hang))
        yield f"{lead}{' ' * (column - cells(lead))}{first}"
        yield from (f"{' ' * column}{hang}{line}" for line in rest)


def wrapped(items: Iterable[str], width: int) -> list[str]:
    """Lines break only between items."""
    lines: list[str] = []
    for item in items:
        if lines and cells(lines[-1]) + 1 + cells(item) <= width:
            lines[-1] += f" {item}"
        else:
            lines.append(item)
    return lines

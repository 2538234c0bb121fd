"""Figures for a terminal."""

import unicodedata
from collections.abc import Iterable, Iterator

from treewright.drawing.characters import cells, visible
from treewright.drawing.figures import Figure, Matrix, Row
from treewright.drawing.layout import Placed, lay_out

_GAP = 2
_ASCII_LINES = str.maketrans("│┆─┄┌┐┬┴┼├└", "|:-.+++++|`")
_ASCII_MARKS = {"↓": "!", "◇": "<>"}


def to_text(figure: Figure, *, ascii_only: bool = False, width: int | None = None) -> str:
    """A top-down tree, or an indented outline if that would be wider than `width` columns.

    `ascii_only` concerns the lines and marks; words stay as they are. There is no final newline.
    """
    pen = Pen(ascii_only)
    levels = lay_out(figure, lambda node: max(1, *map(cells, pen.box(node))), _GAP)
    fits = width is None or all(level[-1].right <= width for level in levels)
    return "\n".join(_top_down(levels, pen) if fits else _outline(figure, pen))


class Pen:
    """Spells the parts of a figure."""

    def __init__(self, ascii_only: bool) -> None:
        self.ascii_only = ascii_only

    def line(self, strokes: str) -> str:
        return strokes.translate(_ASCII_LINES) if self.ascii_only else strokes

    def text(self, text: str) -> str:
        text = visible(text)
        if self.ascii_only or text.isascii():
            return text
        # Without this mark, a terminal that knows Arabic or Hebrew swaps neighbouring words.
        right_to_left = any(unicodedata.bidirectional(char) in ("R", "AL") for char in text)
        return f"{text}\N{LEFT-TO-RIGHT MARK}" if right_to_left else text

    def head(self, figure: Figure) -> str:
        label = self.text(figure.label) or ('""' if self.ascii_only else "ε")
        subscript = f"_{self.text(figure.subscript)}" if figure.subscript else ""
        mark = _ASCII_MARKS.get(figure.mark, figure.mark) if self.ascii_only else figure.mark
        return label + subscript + mark

    def row(self, row: Row) -> str:
        return f"{self.text(row.path)}={f'<{row.tag}>' if row.tag else ''}{self.text(row.value)}"

    def title(self, matrix: Matrix) -> str:
        title = f"{self.text(matrix.title)} " if matrix.title else ""
        return f"{title}<{matrix.tag}>" if matrix.tag else title

    def box(self, figure: Figure) -> list[str]:
        """The lines of one node, each to be centred."""
        lines = [self.text(figure.edge)] if figure.edge else []
        lines.append(self.head(figure))
        if figure.note:
            lines.append(self.text(figure.note))
        for matrix in figure.matrices:
            rows = [self.row(row) for row in matrix.rows] or [""]
            widest = max(map(cells, rows))
            title = self.title(matrix)
            for row in rows:
                lines.append(f"{title}[{row}{' ' * (widest - cells(row))}]")
                title = " " * cells(title)
        return lines

    def one_line(self, figure: Figure) -> str:
        parts = [f"{self.text(figure.edge)}:"] if figure.edge else []
        parts.append(self.head(figure))
        if figure.note:
            parts.append(f"({self.text(figure.note)})")
        for matrix in figure.matrices:
            parts.append(f"{self.title(matrix)}[{', '.join(map(self.row, matrix.rows))}]")
        return " ".join(parts)


def _top_down(levels: list[list[Placed]], pen: Pen) -> Iterator[str]:
    for depth, level in enumerate(levels):
        if depth:
            yield pen.line(_join(_branch(node) for node in levels[depth - 1] if node.children))
            if any(node.figure.dashed for node in level):
                yield pen.line(_join((node.x, _stem(node)) for node in level))
        boxes = [pen.box(node.figure) for node in level]
        for row in range(max(map(len, boxes))):
            pieces = []
            for node, box in zip(level, boxes, strict=True):
                if row < len(box):
                    pieces.append((node.x - cells(box[row]) // 2, box[row]))
                elif node.children:
                    pieces.append((node.x, pen.line("│")))
            yield _join(pieces)


def _stem(node: Placed) -> str:
    return "┆" if node.figure.dashed else "│"


def _branch(node: Placed) -> tuple[int, str]:
    first, last = node.children[0], node.children[-1]
    if first is last:
        return node.x, _stem(first)
    strokes = ["┌", *"─" * (last.x - first.x - 1), "┐"]
    for child in node.children[1:-1]:
        strokes[child.x - first.x] = "┬"
    strokes[node.x - first.x] = "┼" if strokes[node.x - first.x] == "┬" else "┴"
    return first.x, "".join(strokes)


def _join(pieces: Iterable[tuple[int, str]]) -> str:
    line, column = [], 0
    for start, text in pieces:
        line.append(" " * (start - column) + text)
        column = start + cells(text)
    return "".join(line)


def _outline(root: Figure, pen: Pen) -> Iterator[str]:
    stack = [(root, "", "")]
    while stack:
        figure, lead, indent = stack.pop()
        line = pen.one_line(figure)
        # A category over a single word shares its line.
        if len(figure.children) == 1 and _is_plain_word(figure.children[0]):
            yield f"{pen.line(lead)}{line} {pen.line('─')} {pen.one_line(figure.children[0])}"
            continue
        yield pen.line(lead) + line
        for number, child in enumerate(reversed(figure.children)):
            corner, below = ("├", "│  ") if number else ("└", "   ")
            stack.append(
                (child, f"{indent}{corner}{'┄' if child.dashed else '─'} ", indent + below)
            )


def _is_plain_word(figure: Figure) -> bool:
    return figure.is_word and not (figure.children or figure.edge or figure.dashed)

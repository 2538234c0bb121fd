"""Figures for a terminal."""

import unicodedata
from collections.abc import Iterable, Iterator

from parser_core.walks import Descent, descend, fold
from treewright.drawing.arcs import Arcs, lay_out_arcs
from treewright.drawing.characters import cells, visible
from treewright.drawing.figures import Figure, Matrix, Row
from treewright.drawing.layout import Placed, lay_out

_GAP = 2
_ASCII_LINES = str.maketrans("│┆─┄┌┐┬┴┼├└▼⎡⎢⎣⎤⎥⎦", "|:-.+++++|`v[[[]]]")
_ASCII_MARKS = {"↓": "!", "◇": "<>"}

_Line = tuple[str, int]
"""With its width, or each matrix would measure again all those within it."""


def to_text(figure: Figure, *, ascii_only: bool = False, width: int | None = None) -> str:
    """A top-down tree, or an indented outline if that would be wider than `width` columns.

    `ascii_only` concerns the lines and marks; words stay as they are. There is no final newline.
    """
    pen = Pen(ascii_only)
    if figure.is_bare:
        lines = [line for matrix in figure.matrices for line in descend(pen.nested(matrix))]
        if width is None or all(own <= width for _, own in lines):
            return "\n".join(line for line, _ in lines)
        return "\n".join(line for each in figure.matrices for line in descend(pen.indented(each)))
    levels = lay_out(figure, lambda node: max(1, *map(cells, pen.box(node))), _GAP)
    fits = width is None or all(level[-1].right <= width for level in levels)
    return "\n".join(_top_down(levels, pen) if fits else _outline(figure, pen))


def arcs_to_text(arcs: Arcs, *, ascii_only: bool = False, width: int | None = None) -> str:
    """Arcs over the words, or a line for each word if that would be wider than `width`."""
    pen = Pen(ascii_only)
    words = list(map(pen.text, arcs.words))
    layout = lay_out_arcs(arcs, lambda w: cells(pen.text(w)), lambda t: cells(pen.text(t)), 1)
    if width is not None and layout.width > width:
        return "\n".join(
            f"{token + 1} {words[token]}: {pen.text(label)}"
            + ("" if head is None else f" of {head + 1} {words[head]}")
            for token, head, label in arcs.dependencies
        )
    lines = []
    stems: set[int] = set()
    for level in range(layout.levels, 0, -1):
        here = [arc for arc in layout.arcs if arc.level == level]
        strokes = dict.fromkeys(stems, "│")
        for arc in here:
            low, high = sorted((arc.start, arc.end))
            strokes |= {x: "┼" if x in stems else "─" for x in range(low, high)}
            strokes |= {low: "┌", high: "┐"}
        strokes = {x: pen.line(stroke) for x, stroke in strokes.items()}
        for arc in here:
            label = pen.text(arc.dependency.label)
            left = arc.label - cells(label) // 2
            for x in range(left, left + cells(label)):
                strokes.pop(x, None)
            strokes[left] = label
            stems |= {arc.start, arc.end}
        lines.append(_join(sorted(strokes.items())))
    tips = dict.fromkeys(stems, "│") | {arc.end: "▼" for arc in layout.arcs}
    lines.append(pen.line(_join(sorted(tips.items()))))
    lines.append(_join((x - cells(w) // 2, w) for x, w in zip(layout.words, words, strict=True)))
    return "\n".join(lines)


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
        if figure.is_operator:
            label = f"<{label}>" if self.ascii_only else f"‹{label}›"
        head = label + subscript + mark
        # Without the brackets, a star would look like the mark of a foot.
        return f"({head}){figure.repeat}" if figure.repeat else head

    def row(self, row: Row) -> str:
        return f"{self.text(row.path)}={self.value(row)}"

    def value(self, row: Row) -> str:
        def spell(row: Row, values: list[str]) -> str:
            pairs = zip(_inner_rows(row), values, strict=True)
            inner = ", ".join(f"{self.text(each.path)}={value}" for each, value in pairs)
            own = f"{f'<{row.tag}>' if row.tag else ''}{self.text(row.value)}"
            return f"{own}[{inner}]" if row.inner else own

        return fold(row, _inner_rows, spell) if row.inner else spell(row, [])

    def nested(self, matrix: Matrix) -> Descent[list[_Line]]:
        """The lines of a matrix that may hold others."""
        if matrix.is_relation:
            return [_measured(self._relation(matrix))]
        column = max((cells(self.text(row.path)) for row in matrix.rows), default=0) + 2
        lines: list[_Line] = []
        for row in matrix.rows:
            path = self.text(row.path)
            lead = "" if row.is_type else path + " " * (column - cells(path))
            if row.inner:
                lines += _hanging(lead, (yield self.nested(row.inner._replace(tag=row.tag))))
            else:
                lines.append(_measured(lead + self.value(row)))
        widest = max((width for _, width in lines), default=0)
        top, middle, bottom = map(self.line, ("⎡⎤", "⎢⎥", "⎣⎦"))
        sides = [top, *[middle] * (len(lines) - 2), bottom] if len(lines) > 1 else ["[]"]
        lines = [
            (f"{side[0]}{line}{' ' * (widest - width)}{side[1]}", widest + 2)
            for (line, width), side in zip(lines or [("", 0)], sides, strict=True)
        ]
        return _hanging(self.title(matrix), lines)

    def indented(self, matrix: Matrix, lead: str = "", indent: str = "") -> Descent[list[str]]:
        """The same as an outline, which is narrower."""
        if matrix.is_relation:
            return [self._relation(matrix)]
        types = [self.value(row) for row in matrix.rows if row.is_type]
        lines = [indent + (" ".join(filter(None, (lead, self.title(matrix), *types))) or "[]")]
        for row in matrix.rows:
            path = f"{self.text(row.path)}:"
            if row.inner:
                lines += yield self.indented(row.inner._replace(tag=row.tag), path, indent + "  ")
            elif not row.is_type:
                lines.append(f"{indent}  {path} {self.value(row)}")
        return lines

    def _relation(self, matrix: Matrix) -> str:
        return f"{self.text(matrix.title)}({', '.join(map(self.value, matrix.rows))})"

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


def _inner_rows(row: Row) -> tuple[Row, ...]:
    return row.inner.rows if row.inner else ()


def _measured(text: str) -> _Line:
    return text, cells(text)


def _hanging(lead: str, lines: list[_Line]) -> list[_Line]:
    shift = cells(lead)
    return [
        ((" " * shift if number else lead) + line, shift + width)
        for number, (line, width) in enumerate(lines)
    ]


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

"""Figures as SVG that stands alone, or takes the colours of the page that it is put in.

A page can set `--treewright-word` and `--treewright-tag`; all else is in `currentColor`.
"""

from collections.abc import Sequence
from html import escape
from math import ceil
from typing import NamedTuple

from treewright.drawing.characters import cells, visible
from treewright.drawing.figures import Figure, Matrix
from treewright.drawing.layout import Placed, lay_out

_MARGIN = 8
_GAP = 14
_LABEL_SIZE, _LABEL_HEIGHT = 14, 20
_SMALL_SIZE, _SMALL_HEIGHT = 11, 14
_CELL = 0.61 * _SMALL_SIZE  # Of a monospaced font; common ones have 0.55 to 0.602 em.
_BRACKET = 5

# Looks are attributes wherever they can be, since some viewers ignore style sheets.
_STYLE = (
    "svg.treewright:root{color:#1f2328;background:#fff}"
    ".treewright .word{fill:var(--treewright-word,#2b79d7)}"
    ".treewright .tag{color:var(--treewright-tag,#bf6516)}"
    "@media(prefers-color-scheme:dark){svg.treewright:root{color:#e2e2e2;background:#1f1f1f;"
    "--treewright-word:#6cb2ff;--treewright-tag:#e9a45d}}"
)
_STROKE = 'fill="none" stroke="currentColor"'
_DASHES = ' stroke-dasharray="4 3"'


class _Drawing(NamedTuple):
    width: int
    height: int
    markup: str

    def at(self, x: int, y: int) -> str:
        return f'<g transform="translate({x} {y})">{self.markup}</g>'


def to_svg(figure: Figure) -> str:
    return sheet_to_svg([figure])


def sheet_to_svg(blocks: Sequence[str | Figure]) -> str:
    """Captions and figures, one below the other, in one document."""
    parts = []
    width, y = 0, _MARGIN
    for block in blocks:
        drawing = _caption(block) if isinstance(block, str) else _tree(block)
        parts.append(drawing.at(_MARGIN, y))
        width = max(width, drawing.width)
        y += drawing.height + _MARGIN
    width += 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="treewright" width="{width}" height="{y}" '
        f'viewBox="0 0 {width} {y}" fill="currentColor" font-family="sans-serif" '
        f'font-size="{_LABEL_SIZE}">\n<style>{_STYLE}</style>\n' + "\n".join(parts) + "\n</svg>\n"
    )


def _caption(text: str) -> _Drawing:
    lines = text.split("\n")
    markup = "".join(
        f'<text class="caption" y="{number * _LABEL_HEIGHT + 15}">{_escaped(line)}</text>'
        for number, line in enumerate(lines)
    )
    width = max(_measure(line, _LABEL_SIZE) for line in lines)
    return _Drawing(width, len(lines) * _LABEL_HEIGHT, markup)


def _tree(figure: Figure) -> _Drawing:
    boxes: dict[int, _Drawing] = {}

    def width_of(node: Figure) -> int:
        boxes[id(node)] = _node(node)
        return boxes[id(node)].width

    levels = lay_out(figure, width_of, _GAP)
    parts = []
    top = floor = 0
    for level in levels:
        floor = top + max(boxes[id(node.figure)].height for node in level)
        # Long edges get more room, or they would lie almost flat.
        reach = max((node.children[-1].x - node.x for node in level if node.children), default=0)
        below = floor + min(18 + reach // 10, 60)
        for node in level:
            box = boxes[id(node.figure)]
            parts.append(box.at(node.x, top))
            parts.extend(_edges(node, top + box.height, floor, below))
        top = below
    return _Drawing(max(level[-1].right for level in levels), floor, "\n".join(parts))


def _edges(node: Placed, start: int, floor: int, end: int) -> list[str]:
    """Edges fan out only below the level's tallest node, so that they cross none."""
    lines = [(f"M{node.x} {floor}L{child.x} {end}", child.figure.dashed) for child in node.children]
    if lines and start < floor:
        lines.append((f"M{node.x} {start}L{node.x} {floor}", all(dashed for _, dashed in lines)))
    return [
        f'<path class="edge" d="{line}" {_STROKE}{_DASHES if dashed else ""}/>'
        for line, dashed in lines
    ]


def _node(figure: Figure) -> _Drawing:
    """Centred on x = 0."""
    parts = [_small(figure.edge, "operation")] if figure.edge else []
    parts.append(_label(figure))
    if figure.note:
        parts.append(_small(figure.note, "note"))
    matrices = [_matrix(matrix) for matrix in figure.matrices]
    widest = max((matrix.width for matrix in matrices), default=0)
    parts.extend(_Drawing(widest, each.height, each.at(-(widest // 2), 0)) for each in matrices)
    markup, y = [], 0
    for part in parts:
        markup.append(part.at(0, y) if y else part.markup)
        y += part.height
    token = "" if figure.token is None else f' data-token="{figure.token}"'
    return _Drawing(max(p.width for p in parts), y, f'<g class="node"{token}>{"".join(markup)}</g>')


def _label(figure: Figure) -> _Drawing:
    label = figure.label or "ε"
    content = _escaped(label) + figure.mark
    if figure.subscript:
        content = (
            f'{_escaped(label)}<tspan dy="3" font-size="{_SMALL_SIZE}">'
            f'{_escaped(figure.subscript)}</tspan><tspan dy="-3">{figure.mark}</tspan>'
        )
    look = 'class="word" font-style="italic"' if figure.is_word else 'class="category"'
    width = _measure(label + figure.mark, _LABEL_SIZE) + _measure(figure.subscript, _SMALL_SIZE)
    markup = f'<text {look} y="14" text-anchor="middle">{content}</text>'
    return _Drawing(width, _LABEL_HEIGHT, markup)


def _small(text: str, role: str) -> _Drawing:
    markup = (
        f'<text class="{role}" y="11" text-anchor="middle" font-size="{_SMALL_SIZE}" '
        f'opacity="0.8">{_escaped(text)}</text>'
    )
    return _Drawing(_measure(text, _SMALL_SIZE), _SMALL_HEIGHT + 1, markup)


def _matrix(matrix: Matrix) -> _Drawing:
    left = _monospaced(matrix.title) + 3 if matrix.title else 0
    height = max(len(matrix.rows), 1) * _SMALL_HEIGHT + 2
    parts = []
    if matrix.title:
        parts.append(f'<text y="{height // 2 + 4}" opacity="0.8">{_escaped(matrix.title)}</text>')
    if matrix.tag:
        tag = _tag(matrix.tag, left, height // 2 + 4)
        parts.append(tag.markup)
        left += tag.width + 3
    values = left + _BRACKET + max((_monospaced(row.path) for row in matrix.rows), default=0) + 6
    right = values
    for number, row in enumerate(matrix.rows):
        x, y = values, number * _SMALL_HEIGHT + 12
        parts.append(
            f'<text x="{left + _BRACKET}" y="{y}" opacity="0.8">{_escaped(row.path)}</text>'
        )
        if row.tag:
            tag = _tag(row.tag, x, y)
            parts.append(tag.markup)
            x += tag.width + (3 if row.value else 0)
        if row.value:
            parts.append(f'<text x="{x}" y="{y}">{_escaped(row.value)}</text>')
        right = max(right, x + _monospaced(row.value))
    right += _BRACKET
    parts.append(
        f'<path d="M{left + 3} 0h-3v{height}h3M{right - 3} 0h3v{height}h-3" {_STROKE} '
        'stroke-width="0.8"/>'
    )
    markup = (
        f'<g class="matrix" font-family="monospace" font-size="{_SMALL_SIZE}">{"".join(parts)}</g>'
    )
    return _Drawing(right, height + 4, markup)


def _tag(number: int, x: int, y: int) -> _Drawing:
    width = _monospaced(str(number)) + 4
    markup = (
        f'<g class="tag" data-tag="{number}" fill="currentColor">'
        f'<rect x="{x}" y="{y - 10}" width="{width}" height="12" {_STROKE} '
        f'stroke-width="0.6"/><text x="{x + 2}" y="{y}">{number}</text></g>'
    )
    return _Drawing(width, 12, markup)


def _escaped(text: str) -> str:
    return escape(visible(text), quote=False)


def _monospaced(text: str) -> int:
    return ceil(_CELL * cells(visible(text)))


def _measure(text: str, size: int) -> int:
    """The viewer chooses the font, so this is an estimate that errs on the wide side."""
    return ceil(size * sum(map(_ems, visible(text))))


def _ems(char: str) -> float:
    if char in " !'(),-./:;I[]fijlrt|":
        return 0.42
    if char in "%@MWmw":
        return 1.0
    if char.isascii():
        return 0.66 if char.islower() or char.isdigit() or char == "_" else 0.84
    return (0.0, 1.0 if char.isupper() else 0.8, 1.25)[min(cells(char), 2)]

"""Figures as SVG that stands alone, or takes the colours of the page that it is put in.

A page can set `--treewright-word`, `--treewright-tag` and `--treewright-clash`; other text is in
`currentColor`. For pointing at them, values that were unified have one `data-cell`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from parser_core.problems import Span
from treewright.drawing.characters import cells, has_italics, is_right_to_left, measure, visible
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
    ".treewright .clash{color:var(--treewright-clash,#d1242f)}"
    "@media(prefers-color-scheme:dark){svg.treewright:root{color:#e2e2e2;background:#1f1f1f;"
    "--treewright-word:#6cb2ff;--treewright-tag:#e9a45d;--treewright-clash:#ff7b72}}"
)
_STROKE = 'fill="none" stroke="currentColor"'
_DASHES = ' stroke-dasharray="4 3"'
# After Okabe and Ito: they stay apart for the colour-blind, on light and on dark.
_PALETTE = ("#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#d5c711", "#0072b2", "#d55e00", "#999999")
_FILLS = {"red": "#e5303a", "black": "#000", "white": "#fff"}
_ARROW_ROOM = 12


@dataclass(slots=True)
class Links:
    """Numbers what drawings refer to, so that they hold no path of a file themselves."""

    places: dict[Span, int] = field(default_factory=dict)
    """By `data-place`."""
    classes: dict[str, int] | None = None
    """By `data-class`. With None, nodes are not marked by their class."""

    def place(self, span: Span | None) -> str:
        if span is None or not span.file:
            return ""
        return f' data-place="{self.places.setdefault(span, len(self.places))}"'


class _Drawing(NamedTuple):
    width: int
    height: int
    markup: str

    def at(self, x: int, y: int) -> str:
        return f'<g transform="translate({x} {y})">{self.markup}</g>'


def to_svg(figure: Figure, links: Links | None = None) -> str:
    return sheet_to_svg([figure], links)


def sheet_to_svg(blocks: Sequence[str | Figure], links: Links | None = None) -> str:
    """Captions and figures, one below the other, in one document."""
    parts = []
    width, y = 0, _MARGIN
    drawings = [_caption(b) if isinstance(b, str) else _tree(b, links) for b in blocks]
    if links and links.classes and (origins := _origins(blocks)):
        room = max(360, *(drawing.width for drawing in drawings))
        drawings.insert(1, _legend({name: links.classes[name] for name in origins}, room))
    for drawing in drawings:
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
    width = max(measure(line, _LABEL_SIZE) for line in lines)
    return _Drawing(width, len(lines) * _LABEL_HEIGHT, markup)


def _origins(blocks: Sequence[str | Figure]) -> list[str]:
    nodes = [block for block in blocks if isinstance(block, Figure)]
    for node in nodes:  # It grows.
        nodes += node.children
    return list(dict.fromkeys(node.origin for node in nodes if node.origin))


def _legend(classes: dict[str, int], room: int) -> _Drawing:
    parts = []
    x = y = width = 0
    for name, number in classes.items():
        size = measure(name, _SMALL_SIZE) + 10
        if x and x + size > room:
            x, y = 0, y + 22
        parts.append(
            f'<g class="legend" data-class="{number}">{_pill(x, y, size, _paint(number))}'
            f'<text x="{x + size // 2}" y="{y + 13}" text-anchor="middle" '
            f'font-size="{_SMALL_SIZE}">{_escaped(name)}</text></g>'
        )
        x += size + 6
        width = max(width, x)
    return _Drawing(width, y + 20, "".join(parts))


def _paint(number: int) -> str:
    """Once the colours run out, the outline tells classes apart."""
    lap, index = divmod(number, len(_PALETTE))
    dashes = f' stroke-dasharray="{lap * 3} 2" stroke-width="2"' if lap else ""
    return f'fill="{_PALETTE[index]}" fill-opacity="0.3" stroke="{_PALETTE[index]}"{dashes}'


def _pill(x: int, y: int, width: int, paint: str) -> str:
    return f'<rect class="pill" x="{x}" y="{y}" width="{width}" height="19" rx="4" {paint}/>'


def _tree(figure: Figure, links: Links | None) -> _Drawing:
    boxes: dict[int, _Drawing] = {}

    def width_of(node: Figure) -> int:
        boxes[id(node)] = _node(node, links)
        return boxes[id(node)].width + (2 * _ARROW_ROOM if node.follows else 0)

    levels = lay_out(figure, width_of, _GAP)
    if figure.is_row:
        del levels[0]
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
        parts.extend(_arrow(*pair, top) for pair in pairwise(level) if pair[1].figure.follows)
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


def _arrow(left: Placed, right: Placed, top: int) -> str:
    """Precedence between sisters."""
    start = left.x + _label(left.figure, None).width // 2 + 6
    end = right.x - _label(right.figure, None).width // 2 - 6
    dashes = _DASHES if right.figure.follows == "later" else ""
    return (
        f'<g class="precedence" {_STROKE} opacity="0.7"><path d="M{start} {top + 10}H{end}"'
        f'{dashes}/><path d="M{end - 5} {top + 7}l5 3l-5 3"/></g>'
    )


def _node(figure: Figure, links: Links | None) -> _Drawing:
    """Centred on x = 0."""
    parts = [_small(figure.edge, "operation")] if figure.edge else []
    parts.append(_label(figure, links))
    if figure.note:
        parts.append(_small(figure.note, "note clash" if figure.emphasis == "clash" else "note"))
    matrices = [_matrix(matrix, links) for matrix in figure.matrices]
    widest = max((matrix.width for matrix in matrices), default=0)
    parts.extend(_Drawing(widest, each.height, each.at(-(widest // 2), 0)) for each in matrices)
    markup, y = [], 0
    for part in parts:
        markup.append(part.at(0, y) if y else part.markup)
        y += part.height
    token = "" if figure.token is None else f' data-token="{figure.token}"'
    return _Drawing(max(p.width for p in parts), y, f'<g class="node"{token}>{"".join(markup)}</g>')


def _label(figure: Figure, links: Links | None) -> _Drawing:
    label = figure.label or "ε"
    # Or a number or a mark after an Arabic word would go to its left.
    spelt = _escaped(label) + "\u200e" * (is_right_to_left(label) and not figure.is_word)
    content = spelt + figure.mark
    if figure.subscript:
        content = (
            f'{spelt}<tspan dy="3" font-size="{_SMALL_SIZE}">'
            f'{_escaped(figure.subscript)}</tspan><tspan dy="-3">{figure.mark}</tspan>'
        )
    look = 'class="word"' if figure.is_word else 'class="category"'
    if figure.is_word and has_italics(label):
        look += ' font-style="italic"'
    width = measure(label + figure.mark, _LABEL_SIZE) + measure(figure.subscript, _SMALL_SIZE)
    markup = f'<text {look} y="14" text-anchor="middle">{content}</text>'
    if figure.colour:
        markup += (
            f'<circle class="colour" cx="{-width // 2 - 7}" cy="9" r="4" stroke="currentColor" '
            f'fill="{_FILLS[figure.colour]}"><title>{figure.colour}</title></circle>'
        )
        width += 24
    data, paint = links.place(figure.span) if links else "", ""
    if links and links.classes is not None and figure.origin:
        number = links.classes.setdefault(figure.origin, len(links.classes))
        data, paint = f'{data} data-class="{number}"', _paint(number)
        markup += f"<title>{_escaped(figure.origin)}</title>"
    elif figure.emphasis == "marked":
        paint = 'fill="#e69f00" fill-opacity="0.25" stroke="#e69f00"'
    elif figure.emphasis == "clash":
        paint = 'fill="#e5303a" fill-opacity="0.15" stroke="#e5303a" stroke-width="1.5"'
    if paint:
        width += 8
        markup = _pill(-width // 2, 0, width, paint) + markup
    if data or paint:
        markup = f'<g class="{f"label {figure.emphasis}".strip()}"{data}>{markup}</g>'
    return _Drawing(width, _LABEL_HEIGHT + 2 * bool(paint), markup)


def _small(text: str, role: str) -> _Drawing:
    markup = (
        f'<text class="{role}" y="11" text-anchor="middle" font-size="{_SMALL_SIZE}" '
        'fill="currentColor" '
        f'opacity="0.8">{_escaped(text)}</text>'
    )
    return _Drawing(measure(text, _SMALL_SIZE), _SMALL_HEIGHT + 1, markup)


def _matrix(matrix: Matrix, links: Links | None) -> _Drawing:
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
        data = "" if row.cell is None else f' data-cell="{row.cell}"'
        data += links.place(row.span) if links else ""
        look = '"row clash" fill="currentColor" font-weight="bold"' if row.clashes else '"row"'
        parts.append(
            f"<g class={look}{data}>"
            f'<text x="{left + _BRACKET}" y="{y}" opacity="0.8">{_escaped(row.path)}</text>'
        )
        if row.tag:
            tag = _tag(row.tag, x, y)
            parts.append(tag.markup)
            x += tag.width + (3 if row.value else 0)
        if row.value:
            parts.append(f'<text x="{x}" y="{y}">{_escaped(row.value)}</text>')
        end = x + _monospaced(row.value)
        parts.append(
            f'<rect class="light" x="{left + 2}" y="{y - 11}" width="{end - left}" '
            f'height="{_SMALL_HEIGHT}" fill="none"/></g>'
        )
        right = max(right, end)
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

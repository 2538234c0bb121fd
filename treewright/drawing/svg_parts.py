"""What the SVG drawings are made of: links, pieces of markup, and feature matrices."""

from dataclasses import dataclass, field
from html import escape
from math import ceil
from typing import NamedTuple

from parser_core.problems import Span
from parser_core.walks import Descent, descend
from treewright.drawing.characters import cells, visible
from treewright.drawing.figures import Matrix, Row, Tag

SMALL_SIZE, SMALL_HEIGHT = 11, 14
STROKE = 'fill="none" stroke="currentColor"'
_CELL = 0.61 * SMALL_SIZE  # Of a monospaced font; common ones have 0.55 to 0.602 em.
_BRACKET = 5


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


class Drawing(NamedTuple):
    width: int
    height: int
    markup: str

    def at(self, x: int, y: int) -> str:
        return f'<g transform="translate({x} {y})">{self.markup}</g>'


def draw_matrix(matrix: Matrix, links: Links | None) -> Drawing:
    width, height, markup = descend(
        (_relation if matrix.is_relation else _bracketed)(matrix, links)
    )
    markup = f'<g class="matrix" font-family="monospace" font-size="{SMALL_SIZE}">{markup}</g>'
    return Drawing(width, height + 4, markup)


def _relation(matrix: Matrix, links: Links | None) -> Descent[Drawing]:
    parts, x, height = [], 0, SMALL_HEIGHT
    leads = [f"{matrix.title}(", *[","] * (len(matrix.rows) - 1)]
    for lead, row in zip(leads, matrix.rows or (Row("", ""),), strict=True):
        parts.append(f'<text x="{x}" y="12">{escaped(lead)}</text>')
        x += _monospaced(lead) + 2
        inner = (yield _bracketed(row.inner, links)) if row.inner else None
        drawn = _row(row, inner, x, x, 0, links)
        parts.append(drawn.markup)
        x, height = drawn.width + 2, max(height, drawn.height)
    parts.append(f'<text x="{x}" y="12">)</text>')
    return Drawing(x + _monospaced(")"), height + 2, "".join(parts))


def _bracketed(matrix: Matrix, links: Links | None) -> Descent[Drawing]:
    title = _monospaced(matrix.title) + 3 if matrix.title else 0
    left = title + (_tag(matrix.tag, 0, 0).width + 3 if matrix.tag else 0)
    paths = left + _BRACKET
    right = values = paths + max((_monospaced(row.path) for row in matrix.rows), default=0) + 6
    rows, y = [], 0
    for row in matrix.rows:
        inner = (yield _bracketed(row.inner, links)) if row.inner else None
        drawn = _row(row, inner, paths, paths if row.is_type else values, y, links)
        rows.append(drawn.markup)
        right, y = max(right, drawn.width), y + drawn.height
    right, height = right + _BRACKET, max(y, SMALL_HEIGHT) + 2
    parts = []
    if matrix.title:
        parts.append(f'<text y="{height // 2 + 4}" opacity="0.8">{escaped(matrix.title)}</text>')
    if matrix.tag:
        parts.append(_tag(matrix.tag, title, height // 2 + 4).markup)
    brackets = (
        f'<path d="M{left + 3} 0h-3v{height}h3M{right - 3} 0h3v{height}h-3" {STROKE} '
        'stroke-width="0.8"/>'
    )
    return Drawing(right, height, "".join([*parts, *rows, brackets]))


def _row(
    row: Row, inner: Drawing | None, left: int, x: int, top: int, links: Links | None
) -> Drawing:
    """The path starts at `left` and the value at `x`. The width is where it ends."""
    height = inner.height + 4 if inner else SMALL_HEIGHT
    y = top + height // 2 + 5
    data = "" if row.cell is None else f' data-cell="{row.cell}"'
    data += links.place(row.span) if links else ""
    look = '"row clash" fill="currentColor" font-weight="bold"' if row.clashes else '"row"'
    if row.is_type:
        look = '"row type" font-style="italic"'
    parts = [f"<g class={look}{data}>"]
    if row.path:
        parts.append(f'<text x="{left}" y="{y}" opacity="0.8">{escaped(row.path)}</text>')
    if row.tag:
        tag = _tag(row.tag, x, y)
        parts.append(tag.markup)
        x += tag.width + (3 if row.value or inner else 0)
    if row.value:
        parts.append(f'<text x="{x}" y="{y}">{escaped(row.value)}</text>')
    end = x + _monospaced(row.value)
    parts.append(
        f'<rect class="light" x="{left - 3}" y="{y - 11}" width="{end - left + _BRACKET}" '
        f'height="{SMALL_HEIGHT}" fill="none"/></g>'
    )
    if inner:
        parts.append(inner.at(end, top + 3))
    return Drawing(end + (inner.width if inner else 0), height, "".join(parts))


def _tag(number: Tag, x: int, y: int) -> Drawing:
    width = _monospaced(str(number)) + 4
    markup = (
        f'<g class="tag" data-tag="{number}" fill="currentColor">'
        f'<rect x="{x}" y="{y - 10}" width="{width}" height="12" {STROKE} '
        f'stroke-width="0.6"/><text x="{x + 2}" y="{y}">{number}</text></g>'
    )
    return Drawing(width, 12, markup)


def escaped(text: str) -> str:
    return escape(visible(text), quote=False)


def _monospaced(text: str) -> int:
    return ceil(_CELL * cells(visible(text)))

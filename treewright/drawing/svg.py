"""Figures as SVG that stands alone, or takes the colours of the page that it is put in.

A page can set `--treewright-word`, `--treewright-tag` and `--treewright-clash`; other text is in
`currentColor`. For pointing at them, values that were unified have one `data-cell`.
"""

from collections.abc import Sequence
from itertools import pairwise

from treewright.drawing.arcs import LEVEL_HEIGHT, Arcs, Block, lay_out_in_pixels
from treewright.drawing.characters import has_italics, is_right_to_left, measure
from treewright.drawing.figures import Figure, Linked
from treewright.drawing.layout import Placed, lay_out
from treewright.drawing.svg_parts import (
    SMALL_HEIGHT,
    SMALL_SIZE,
    STROKE,
    Drawing,
    draw_matrix,
    escaped,
)
from treewright.drawing.svg_parts import Links as Links

_MARGIN = 8
_GAP = 14
_LABEL_SIZE, _LABEL_HEIGHT = 14, 20

# Looks are attributes wherever they can be, since some viewers ignore style sheets.
_STYLE = (
    "svg.treewright:root{color:#1f2328;background:#fff}"
    ".treewright .word{fill:var(--treewright-word,#2b79d7)}"
    ".treewright .tag{color:var(--treewright-tag,#bf6516)}"
    ".treewright .clash{color:var(--treewright-clash,#d1242f)}"
    "@media(prefers-color-scheme:dark){svg.treewright:root{color:#e2e2e2;background:#1f1f1f;"
    "--treewright-word:#6cb2ff;--treewright-tag:#e9a45d;--treewright-clash:#ff7b72}}"
)
_DASHES = ' stroke-dasharray="4 3"'
# After Okabe and Ito: they stay apart for the colour-blind, on light and on dark.
_PALETTE = ("#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#d5c711", "#0072b2", "#d55e00", "#999999")
_FILLS = {"red": "#e5303a", "black": "#000", "white": "#fff"}
_ARROW_ROOM = 12
_GREEN = 'fill="#2da44e" fill-opacity="0.28"'
_DIAMOND_HEIGHT = 28
_FADED = ' opacity="0.4"'


def to_svg(figure: Figure, links: Links | None = None) -> str:
    return sheet_to_svg([figure], links)


def sheet_to_svg(blocks: Sequence[Block], links: Links | None = None) -> str:
    """Captions and figures, one below the other, in one document."""
    parts = []
    width, y = 0, _MARGIN
    drawings = [_block(block, links) for block in blocks]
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


def _block(block: Block, links: Links | None) -> Drawing:
    if isinstance(block, Linked):
        width, height, markup = _caption(block)
        markup = (
            f'<g class="guard"{links.place(block.span) if links else ""}>'
            f'{_bar(0, 2, height - 2)}<g transform="translate(11 0)">{markup}</g></g>'
        )
        return Drawing(width + 11, height - _MARGIN // 2, markup)
    if isinstance(block, str):
        return _caption(block)
    return _arcs(block) if isinstance(block, Arcs) else _tree(block, links)


def _arcs(arcs: Arcs) -> Drawing:
    layout = lay_out_in_pixels(arcs)
    floor = layout.levels * LEVEL_HEIGHT + 6
    parts = []
    for (token, head, label), start, end, level, middle in layout.arcs:
        y, turn = floor - level * LEVEL_HEIGHT + 6, 4 if start < end else -4
        line = f"M{start} {floor}V{y + 4}q0 -4 {turn} -4H{end - turn}q{turn} 0 {turn} 4"
        parts.append(
            f'<g class="arc" data-dependent="{token}">'
            f'<path d="{f"M{end} {y}" if head is None else line}V{floor - 4}" {STROKE}/>'
            f'<path d="M{end} {floor}l-3 -6h6z"/>'
            f"{_small(label, 'deprel').at(middle, y - SMALL_HEIGHT)}</g>"
        )
    for token, (word, x) in enumerate(zip(arcs.words, layout.words, strict=True)):
        parts.append(_node(Figure(word, is_word=True, token=token), None).at(x, floor + 2))
    return Drawing(layout.width, floor + 2 + _LABEL_HEIGHT, "\n".join(parts))


def _caption(text: str) -> Drawing:
    lines = text.split("\n")
    markup = "".join(
        f'<text class="caption" y="{number * _LABEL_HEIGHT + 15}">{escaped(line)}</text>'
        for number, line in enumerate(lines)
    )
    width = max(measure(line, _LABEL_SIZE) for line in lines)
    return Drawing(width, len(lines) * _LABEL_HEIGHT, markup)


def _origins(blocks: Sequence[Block]) -> list[str]:
    nodes = [block for block in blocks if isinstance(block, Figure)]
    for node in nodes:  # It grows.
        nodes += node.children
    return list(dict.fromkeys(node.origin for node in nodes if node.origin))


def _legend(classes: dict[str, int], room: int) -> Drawing:
    parts = []
    x = y = width = 0
    for name, number in classes.items():
        size = measure(name, SMALL_SIZE) + 10
        if x and x + size > room:
            x, y = 0, y + 22
        parts.append(
            f'<g class="legend" data-class="{number}">{_pill(x, y, size, _paint(number))}'
            f'<text x="{x + size // 2}" y="{y + 13}" text-anchor="middle" '
            f'font-size="{SMALL_SIZE}">{escaped(name)}</text></g>'
        )
        x += size + 6
        width = max(width, x)
    return Drawing(width, y + 20, "".join(parts))


def _paint(number: int) -> str:
    """Once the colours run out, the outline tells classes apart."""
    lap, index = divmod(number, len(_PALETTE))
    dashes = f' stroke-dasharray="{lap * 3} 2" stroke-width="2"' if lap else ""
    return f'fill="{_PALETTE[index]}" fill-opacity="0.3" stroke="{_PALETTE[index]}"{dashes}'


def _pill(x: int, y: int, width: int, paint: str) -> str:
    return f'<rect class="pill" x="{x}" y="{y}" width="{width}" height="19" rx="4" {paint}/>'


def _bar(x: int, y: int, height: int) -> str:
    return f'<rect x="{x}" y="{y}" width="5" height="{height}" rx="2" fill="#2da44e"/>'


def _tree(figure: Figure, links: Links | None) -> Drawing:
    boxes: dict[int, Drawing] = {}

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
    return Drawing(max(level[-1].right for level in levels), floor, "\n".join(parts))


def _edges(node: Placed, start: int, floor: int, end: int) -> list[str]:
    """Edges fan out only below the level's tallest node, so that they cross none."""
    lines = [(f"M{node.x} {floor}L{child.x} {end}", [child.figure]) for child in node.children]
    if lines and start < floor:
        lines.append((f"M{node.x} {start}L{node.x} {floor}", list(node.figure.children)))
    return [
        f'<path class="edge" d="{line}" {STROKE}{_DASHES * all(each.dashed for each in to)}'
        f"{_FADED * all(each.is_off for each in to)}/>"
        for line, to in lines
    ]


def _arrow(left: Placed, right: Placed, top: int) -> str:
    """Precedence between sisters."""
    start = left.x + _label(left.figure, None).width // 2 + 6
    end = right.x - _label(right.figure, None).width // 2 - 6
    dashes = _DASHES if right.figure.follows == "later" else ""
    return (
        f'<g class="precedence" {STROKE} opacity="0.7"><path d="M{start} {top + 10}H{end}"'
        f'{dashes}/><path d="M{end - 5} {top + 7}l5 3l-5 3"/></g>'
    )


def _node(figure: Figure, links: Links | None) -> Drawing:
    """Centred on x = 0."""
    parts = [_small(figure.edge, "operation")] if figure.edge else []
    if not figure.is_bare:
        parts.append(_label(figure, links))
    if figure.note:
        parts.append(_small(figure.note, "note clash" if figure.emphasis == "clash" else "note"))
    matrices = [draw_matrix(matrix, links) for matrix in figure.matrices]
    widest = max((matrix.width for matrix in matrices), default=0)
    parts.extend(Drawing(widest, each.height, each.at(-(widest // 2), 0)) for each in matrices)
    markup, y = [], 0
    for part in parts:
        markup.append(part.at(0, y) if y else part.markup)
        y += part.height
    token = "" if figure.token is None else f' data-token="{figure.token}"'
    look = f'class="node off"{_FADED}' if figure.is_off else 'class="node"'
    return Drawing(max(p.width for p in parts), y, f"<g {look}{token}>{''.join(markup)}</g>")


def _name(figure: Figure) -> Drawing:
    label = figure.label or "ε"
    # Or a number or a mark after an Arabic word would go to its left.
    spelt = escaped(label) + "\u200e" * (is_right_to_left(label) and not figure.is_word)
    mark: str = figure.mark
    if figure.repeat:
        spelt, mark = f"({spelt}", f"{mark}){figure.repeat}"
    content = spelt + mark
    if figure.subscript:
        content = (
            f'{spelt}<tspan dy="3" font-size="{SMALL_SIZE}">'
            f'{escaped(figure.subscript)}</tspan><tspan dy="-3">{mark}</tspan>'
        )
    look = 'class="word"' if figure.is_word else 'class="category"'
    if figure.is_word and has_italics(label):
        look += ' font-style="italic"'
    width = measure(label + figure.mark, _LABEL_SIZE) + measure(figure.subscript, SMALL_SIZE)
    if figure.repeat:
        width += measure(f"(){figure.repeat}", _LABEL_SIZE)
    return Drawing(
        width, _LABEL_HEIGHT, f'<text {look} y="14" text-anchor="middle">{content}</text>'
    )


def _diamond(figure: Figure) -> Drawing:
    """It stays in the middle, where the edges meet; its name and its mark stand on either side."""
    half, middle = measure(figure.label, SMALL_SIZE) // 2 + 12, _DIAMOND_HEIGHT // 2
    fill = _GREEN if figure.is_guarded else 'fill="none"'
    markup = (
        f'<path class="diamond{" guarded" * figure.is_guarded}" stroke="currentColor" {fill} '
        f'd="M0 0L{half} {middle}L0 {_DIAMOND_HEIGHT}L{-half} {middle}z" pointer-events="all"/>'
        f'<text class="operator" y="{middle + 4}" text-anchor="middle" font-size="{SMALL_SIZE}" '
        f'font-weight="bold">{escaped(figure.label)}</text>'
    )
    if figure.repeat:
        markup += f'<text x="{half - 2}" y="10">{figure.repeat}</text>'
    if figure.subscript:
        markup += (
            f'<text x="{half - 4}" y="{_DIAMOND_HEIGHT - 1}" font-size="{SMALL_SIZE}">'
            f"{escaped(figure.subscript)}</text>"
        )
    beside = max(measure(figure.subscript, SMALL_SIZE), measure(figure.repeat, _LABEL_SIZE) + 2, 4)
    return Drawing(2 * (half - 4 + beside), _DIAMOND_HEIGHT, markup)


def _label(figure: Figure, links: Links | None) -> Drawing:
    width, height, markup = _diamond(figure) if figure.is_operator else _name(figure)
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
        markup += f"<title>{escaped(figure.origin)}</title>"
    elif figure.emphasis == "marked":
        paint = 'fill="#e69f00" fill-opacity="0.25" stroke="#e69f00"'
    elif figure.emphasis == "clash":
        paint = 'fill="#e5303a" fill-opacity="0.15" stroke="#e5303a" stroke-width="1.5"'
    if figure.is_operator:
        height, paint = height + 1, ""
    elif figure.is_guarded:
        # The bar tells a guard where the background tells a class.
        markup += _bar(-width // 2 - 9, 0, 19)
        width, paint = width + 10, paint or _GREEN
    if paint:
        width += 8
        markup = _pill(-width // 2, 0, width, paint) + markup
    if data or paint:
        looks = filter(
            None, ("label", figure.emphasis, "guarded" * bool(figure.is_guarded and paint))
        )
        markup = f'<g class="{" ".join(looks)}"{data}>{markup}</g>'
    return Drawing(width, height + 2 * bool(paint), markup)


def _small(text: str, role: str) -> Drawing:
    markup = (
        f'<text class="{role}" y="11" text-anchor="middle" font-size="{SMALL_SIZE}" '
        'fill="currentColor" '
        f'opacity="0.8">{escaped(text)}</text>'
    )
    return Drawing(measure(text, SMALL_SIZE), SMALL_HEIGHT + 1, markup)

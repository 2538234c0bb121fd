import re
from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from wcwidth import wcswidth

from support.figures import chain, figures
from treewright.drawing.figures import Figure, Matrix, Row
from treewright.drawing.svg import sheet_to_svg, to_svg


def read(svg):
    return etree.fromstring(svg.encode())


def texts(svg):
    return ["".join(text.itertext()) for text in read(svg).iter("{*}text")]


def position(element):
    x, y = float(element.get("x", 0)), float(element.get("y", 0))
    for group in element.iterancestors():
        if move := group.get("transform"):
            dx, dy = map(float, re.findall(r"-?\d+", move))
            x, y = x + dx, y + dy
    return x, y


def text_box(text):
    """In a narrow font; tests/editors measures real glyphs."""
    size = float(text.xpath("ancestor-or-self::*/@font-size")[-1])
    width = 0.4 * size * wcswidth("".join(text.itertext()))
    x, y = position(text)
    left = x - width / 2 if text.get("text-anchor") == "middle" else x
    return left, y - 0.8 * size, left + width, y + 0.2 * size


def edge_points(path):
    dx, dy = position(path)
    x, y, end_x, end_y = map(float, re.findall(r"-?\d+", path.get("d")))
    for step in range(21):
        yield dx + x + (end_x - x) * step / 20, dy + y + (end_y - y) * step / 20


@given(st.lists(figures() | st.just("a caption\nof two lines"), min_size=1, max_size=2))
def test_nothing_overlaps_or_leaves_the_page(blocks):
    root = read(sheet_to_svg(blocks))
    boxes = [text_box(text) for text in root.iter("{*}text")]
    for left, top, right, bottom in boxes:
        assert 0 <= left <= right <= int(root.get("width"))
        assert 0 <= top <= bottom <= int(root.get("height"))
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    for path in root.xpath("//*[@class='edge']"):
        for x, y in edge_points(path):
            assert not any(a[0] < x < a[2] and a[1] < y < a[3] for a in boxes)


@given(st.text(st.characters() | st.sampled_from("<>&\"'\x00\x0b\ud800\uffff")))
def test_any_text_gives_the_same_elements(text):
    def elements(text):
        matrix = Matrix((Row(text, text, 1),), text)
        figure = Figure(text, subscript=text, note=text, edge=text, matrices=(matrix,))
        return [element.tag for element in read(sheet_to_svg([text, figure])).iter()]

    assert elements(text.replace("\n", "") or "x") == elements("x")


def test_markup_and_control_characters_are_shown():
    assert texts(to_svg(Figure("<b>&amp;\x07"))) == ["<b>&amp;\\x07"]


def test_all_parts_of_a_node_are_drawn():
    matrices = (Matrix((Row("num", "sg", 2),), "top"),)
    figure = Figure("np", subscript="0", mark="↓", note="n", edge="e", matrices=matrices)
    assert texts(to_svg(figure)) == ["e", "np0↓", "n", "top", "num", "2", "sg"]


def test_only_adjunction_is_dashed():
    root = read(to_svg(Figure("a", (Figure("b"), Figure("c", dashed=True)))))
    edges = root.xpath("//*[@class='edge']")
    assert ["stroke-dasharray" in edge.attrib for edge in edges] == [False, True]


def test_a_sheet_stacks_its_blocks_in_order():
    root = read(sheet_to_svg(["first", Figure("a"), "second", Figure("b")]))
    from_the_top = sorted(root.iter("{*}text"), key=lambda text: position(text)[1])
    assert [text.text for text in from_the_top] == ["first", "a", "second", "b"]
    assert texts(sheet_to_svg([])) == []


def test_depth_is_no_limit():
    assert len(texts(to_svg(chain(3000)))) == 3001

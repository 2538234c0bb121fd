from itertools import pairwise

from hypothesis import given

from support.figures import chain, figures, leaves
from treewright.drawing.figures import Figure
from treewright.drawing.layout import lay_out


def width_of(figure):
    return 1 + 3 * len(figure.label)


@given(figures())
def test_the_layout_is_tidy(figure):
    levels = lay_out(figure, width_of, 2)
    assert min(node.left for level in levels for node in level) == 0
    for level in levels:
        assert all(a.right + 2 <= b.left for a, b in pairwise(level))
        for node in level:
            assert [child.figure for child in node.children] == list(node.figure.children)
            if node.children:
                assert node.x == (node.children[0].x + node.children[-1].x) // 2


@given(figures())
def test_leaves_read_from_left_to_right(figure):
    root = lay_out(figure, width_of, 2)[0][0]
    assert all(a.x < b.x for a, b in pairwise(leaves(root)))


def test_a_wide_node_may_reach_under_its_neighbour():
    figure = Figure("s", (Figure("a"), Figure("b", (Figure("a long word"),))))
    _, (a, _), (word,) = lay_out(figure, width_of, 2)
    assert word.left < a.left


def test_depth_is_no_limit():
    assert len(lay_out(chain(5000), width_of, 2)) == 5001

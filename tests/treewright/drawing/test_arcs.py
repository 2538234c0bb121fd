from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from parser_core.dependencies import Dependency
from treewright.drawing.arcs import Arcs, lay_out_arcs
from treewright.drawing.text import arcs_to_text

CROSSING = Arcs(
    ["it", "she", "mend", "tries"],
    [Dependency(*each) for each in [(0, 2, "o"), (1, 3, "s"), (2, None, "R"), (3, 2, "v")]],
)


def test_crossing_arcs_cross():
    text = arcs_to_text(CROSSING)
    assert (text.count("▼"), "┼" in text) == (4, True)
    assert text.splitlines()[-1].split() == CROSSING.words
    assert arcs_to_text(CROSSING, ascii_only=True).isascii()


def test_a_narrow_terminal_gets_a_list():
    assert arcs_to_text(CROSSING, width=10).splitlines()[1:3] == [
        "2 she: s of 4 tries",
        "3 mend: R",
    ]


@st.composite
def trees(draw):
    order = draw(st.permutations(range(draw(st.integers(1, 8)))))
    texts = st.text("ab", min_size=1, max_size=9)
    found = [
        Dependency(token, draw(st.sampled_from(order[:index])) if index else None, draw(texts))
        for index, token in enumerate(order)
    ]
    return Arcs([draw(texts) for _ in order], sorted(found))


@given(trees())
def test_nothing_hides_a_label_or_an_arc(arcs):
    layout = lay_out_arcs(arcs, len, len, 1)
    lines = arcs_to_text(arcs).splitlines()
    assert max(map(len, lines)) <= layout.width
    assert lines[-1].split() == arcs.words
    for (_, head, label), start, end, level, middle in layout.arcs:
        left = middle - len(label) // 2
        assert lines[layout.levels - level][left : left + len(label)] == label
        assert head is None or min(start, end) < left <= max(start, end) - len(label)
        for line in lines[layout.levels - level + 1 : -1]:
            assert {line[start], line[end]} <= set("│┼▼")
    for a, b in combinations(layout.arcs, 2):
        apart = max(a.start, a.end) < min(b.start, b.end) or max(b.start, b.end) < min(
            a.start, a.end
        )
        assert apart or a.level != b.level

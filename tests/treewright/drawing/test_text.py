import re
import unicodedata
from dataclasses import replace
from itertools import count

from hypothesis import given
from hypothesis import strategies as st
from wcwidth import wcswidth

from support.figures import chain, figures
from treewright.drawing.figures import Figure, Matrix, Row
from treewright.drawing.text import to_text


def over(label, word):
    return Figure(label, (Figure(word, is_word=True),))


SENTENCE = Figure("s", (over("np", "Kim"), Figure("vp", (over("v", "likes"), over("np", "")))))
DERIVATION = Figure(
    "naps",
    (Figure("Kim", edge="subst 1"), Figure("often", note="adv", edge="adj 2", dashed=True)),
    note="n0V",
)


def test_a_tree_is_drawn_from_the_top():
    assert to_text(SENTENCE).splitlines() == [
        "    s",
        " ┌──┴──┐",
        "np    vp",
        " │   ┌─┴──┐",
        "Kim  v   np",
        "     │    │",
        "   likes  ε",
    ]


def test_adjunction_is_dashed():
    assert to_text(DERIVATION, ascii_only=True).splitlines() == [
        "     naps",
        "      n0V",
        "   +---+---+",
        "   |       :",
        "subst 1  adj 2",
        "  Kim    often",
        "          adv",
    ]


def test_a_tree_that_is_too_wide_becomes_an_outline():
    assert to_text(SENTENCE, width=11) == to_text(SENTENCE)
    assert to_text(SENTENCE, width=10).splitlines() == [
        "s",
        "├─ np ─ Kim",
        "└─ vp",
        "   ├─ v ─ likes",
        "   └─ np ─ ε",
    ]
    assert to_text(DERIVATION, width=5).splitlines() == [
        "naps (n0V)",
        "├─ subst 1: Kim",
        "└┄ adj 2: often (adv)",
    ]


def test_marks_subscripts_and_two_matrices():
    top = Matrix((Row("num", "sg", 1), Row("wh", "-")), "top")
    figure = Figure(
        "np", mark="↓", subscript="0", matrices=(top, Matrix((Row("num", "", 1),), "bot"))
    )
    assert to_text(figure).splitlines() == [
        "     np_0↓",
        "top [num=<1>sg]",
        "    [wh=-     ]",
        " bot [num=<1>]",
    ]


def test_wide_and_combining_characters_keep_the_columns():
    figure = Figure("s", (over("a", "猫猫"), over("b", "e\u0301te\u0301"), over("c", "x")))
    assert to_text(figure).splitlines()[-2:] == ["  │    │   │", "猫猫  e\u0301te\u0301  x"]


@given(figures())
def test_every_label_is_whole_and_hangs_from_its_edge(figure):
    numbers = count()

    def numbered(node):
        label = f"{node.label}#{next(numbers)}#"
        labels.append(label)
        children = tuple(map(numbered, node.children))
        bare = replace(node, edge="", subscript="", mark="", is_operator=False, repeat="")
        return replace(bare, label=label, children=children)

    labels = []
    lines = to_text(numbered(figure)).replace("\u200e", "").splitlines()
    for label in labels:
        ((row, start),) = [
            (row, wcswidth(line[: match.start()]))
            for row, line in enumerate(lines)
            for match in re.finditer(rf"(?<!\S){re.escape(label)}(?!\S)", line)
        ]
        assert row == 0 or lines[row - 1][start + wcswidth(label) // 2] in "│┆┌┐┬┼"


@given(figures(st.sampled_from(["a", "bcd"])), st.none() | st.integers(0, 30))
def test_ascii_only(figure, width):
    assert to_text(figure, ascii_only=True, width=width).isascii()


@given(figures(st.text("a\x00\x1b\n\r\t\x85\u2028\u202e\ud800\u0301", max_size=3)))
def test_no_control_character_reaches_the_terminal(figure):
    for text in to_text(figure), to_text(figure, width=0):
        categories = {unicodedata.category(char) for char in text.replace("\n", "")}
        assert not categories & {"Cc", "Cf", "Cs", "Zl"}


def test_depth_is_no_limit():
    assert len(to_text(chain(3000)).splitlines()) == 6001
    assert len(to_text(chain(3000), width=1).splitlines()) == 3000

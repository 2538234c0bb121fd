"""Drawings are laid out by estimated text widths: hold them against real glyphs."""

from itertools import combinations

import pytest

from treewright.drawing.figures import Figure, Matrix, Row
from treewright.drawing.svg import sheet_to_svg

pytestmark = pytest.mark.editor

WORDS = [
    "WOMBAT",
    "mummy",
    "illicit",
    "Общежитие",
    "шишки",
    "사람들",
    "猫",
    "مستشفى",
    "+<=>~#",
    "œuf",
]


def test_no_text_touches_another_or_is_cut_off(page):
    leaves = [Figure(word * 2, is_word=True) for word in WORDS]
    nodes = [
        Figure(w, subscript=w, mark="↓", note=w * 3, matrices=(Matrix((Row(w, w, 10),), w),))
        for w in WORDS
    ]
    page(["setContent", sheet_to_svg([Figure("s", tuple(leaves)), Figure("s", tuple(nodes))])])
    measure = "[...document.querySelectorAll('svg, text')].map(e => ({text: e.textContent, ...e.getBoundingClientRect().toJSON()}))"  # noqa: E501
    sheet, *boxes = page(["evaluate", measure])
    assert len(boxes) == 2 + 7 * len(WORDS)
    for box in boxes:
        assert sheet["left"] <= box["left"] < box["right"] <= sheet["right"]
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
        assert across <= 0 or down <= 0, (a, b)


def test_arabic_runs_from_the_right_and_its_index_and_mark_follow_it(page):
    page(["setContent", sheet_to_svg([Figure("اسم", subscript="1", mark="↓")])])
    starts = """(text => [...text.textContent].map(
        (char, i) => [char, text.getExtentOfChar(i).x]))(document.querySelector('text'))"""
    seen = [char for char, _ in sorted(page(["evaluate", starts]), key=lambda each: each[1])]
    assert "".join(seen).replace("\u200e", "") == "اسم"[::-1] + "1↓"

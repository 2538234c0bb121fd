import io
from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

from treewright_server import documents, positions
from treewright_server.documents import Document, Revision
from treewright_server.positions import Lines, split_lines, to_code_points, to_units

TEXTS = st.text("aé中𐌰\ufeff\f\x85\u2028\r\n", max_size=12)
ENCODINGS = st.sampled_from(["utf-8", "utf-16", "utf-32"])
UNITS = {
    "utf-8": {"é": 2, "\x85": 2, "中": 3, "\ufeff": 3, "\u2028": 3, "𐌰": 4},
    "utf-16": {"𐌰": 2},
    "utf-32": {},
}


@given(TEXTS, ENCODINGS, st.integers(0, 13))
def test_every_position_agrees_with_a_walk_through_the_text(text, encoding, stride):
    with patch.object(positions, "_STRIDE", stride):
        walk(text, encoding)


def walk(text, encoding):
    lines = split_lines(text)
    start = 0
    for number, whole in enumerate(io.StringIO(text, newline="")):
        line = whole.rstrip("\r\n")
        assert lines[number] == Lines(text).get(number) == line
        for column in range(len(line) + 1):
            units = sum(UNITS[encoding].get(character, 1) for character in line[:column])
            assert to_units(line, column, encoding) == units
            assert to_code_points(line, units, encoding) == column
            assert Lines(text).offset(number, units, encoding) == start + column
        assert Lines(text).offset(number, 999, encoding) == start + len(line)
        start += len(whole)
    assert Lines(text).offset(len(lines), 0, encoding) == len(text)


@given(st.text("ab", max_size=12), st.text("ab", max_size=12), st.integers(1, 4))
def test_a_revision_gives_the_new_text(old, new, block):
    before, after = Document("u", 1, old), Document("u", 2, new)
    with patch.object(documents, "_BLOCK", block):
        assert Revision.of(before, after).applied(before) == after
        assert Revision.of(None, after).applied(None) == after


@given(TEXTS, TEXTS, TEXTS, TEXTS, st.integers(0, 3), st.integers(0, 20))
def test_revised_lines_are_those_of_the_new_text(head, old, new, tail, stride, asked):
    with patch.object(positions, "_STRIDE", stride):
        lines, text = Lines(head + old + tail), head + new + tail
        lines.get(asked)
        revised, expected = lines.revised(text, len(head), len(tail)), [*split_lines(text), None]
        assert [revised.get(number) for number in range(len(expected))] == expected


def test_a_position_inside_a_character_means_before_it():
    assert to_code_points("a𐌰b", 2, "utf-16") == to_code_points("a𐌰b", 4, "utf-8") == 1

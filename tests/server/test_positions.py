import io

from hypothesis import given
from hypothesis import strategies as st

from treewright_server.positions import offset_at, split_lines, to_code_points, to_units

TEXTS = st.text("aé中𐌰\ufeff\f\x85\u2028\r\n", max_size=12)
ENCODINGS = st.sampled_from(["utf-8", "utf-16", "utf-32"])
UNITS = {
    "utf-8": {"é": 2, "\x85": 2, "中": 3, "\ufeff": 3, "\u2028": 3, "𐌰": 4},
    "utf-16": {"𐌰": 2},
    "utf-32": {},
}


@given(TEXTS, ENCODINGS)
def test_every_position_agrees_with_a_walk_through_the_text(text, encoding):
    lines = split_lines(text)
    start = 0
    for number, whole in enumerate(io.StringIO(text, newline="")):
        line = whole.rstrip("\r\n")
        assert lines[number] == line
        for column in range(len(line) + 1):
            units = sum(UNITS[encoding].get(character, 1) for character in line[:column])
            assert to_units(line, column, encoding) == units
            assert to_code_points(line, units, encoding) == column
            assert offset_at(text, number, units, encoding) == start + column
        assert offset_at(text, number, 999, encoding) == start + len(line)
        start += len(whole)
    assert offset_at(text, len(lines), 0, encoding) == len(text)


def test_a_position_inside_a_character_means_before_it():
    assert to_code_points("a𐌰b", 2, "utf-16") == to_code_points("a𐌰b", 4, "utf-8") == 1

from hypothesis import given
from hypothesis import strategies as st

from treewright_server.edits import Edit

PIECES = st.text("a𐌰\n", max_size=5)


def position(before):
    *lines, last = before.split("\n")
    return len(lines), len(last.encode("utf-16-le")) // 2


def mark_in(text):
    """A diagnostic on the `X`, which is also its own related place."""
    ends = (position(text[: text.index("X") + n]) for n in (0, 1))
    start, end = ({"line": line, "character": character} for line, character in ends)
    place = {"start": start, "end": end}
    return {"range": place, "relatedInformation": [{"location": {"uri": "u", "range": place}}]}


@given(PIECES, PIECES, PIECES, st.data())
def test_a_mark_stays_on_its_text_or_goes_with_it(left, right, inserted, data):
    old = f"{left}X{right}"
    start, end = sorted(data.draw(st.integers(0, len(old))) for _ in range(2))
    new = old[:start] + inserted + old[end:]
    expected = mark_in(new) if "X" in new else None
    edit = Edit.replacing(position(old[:start]), position(old[:end]), inserted, "utf-16")
    assert edit.moved(mark_in(old), "u", True) == expected
    assert edit.moved(mark_in(old), "other", False) == mark_in(old)
    # Of a whole new text, only the lines that differ are known.
    assert Edit.between(old, new).moved(mark_in(old), "u", True) in (expected, None)


def test_a_whole_new_text_keeps_the_marks_of_other_lines():
    for old, new in [("a\nX\n", "b\n\nX\n"), ("X\na", "X\nb\nc")]:
        assert Edit.between(old, new).moved(mark_in(old), "u", True) == mark_in(new)

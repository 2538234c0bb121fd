from wcwidth import wcswidth

from treewright.drawing.characters import NARROW, cells


def test_the_narrow_characters_take_one_column():
    narrow = [char for char in map(chr, range(0x3000)) if NARROW.fullmatch(char)]
    assert "é" in narrow
    assert [char for char in narrow if wcswidth(char) != 1] == []
    assert cells("木 é") == 4

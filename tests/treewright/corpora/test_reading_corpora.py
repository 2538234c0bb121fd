import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexconverter.decoding import decode
from parser_core.problems import TreewrightError
from treewright.corpora.reading import count_sentences, sentences_of
from treewright.lines import lines_in

ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")


@given(st.text("ab é€語😀\r\n\t\x85", max_size=60), st.sampled_from(ENCODINGS), st.integers(1, 70))
def test_a_stream_reads_as_the_whole_file_does(text, encoding, size):
    data = ("John sleeps " * 20 + text).encode(encoding, "ignore")
    blocks = (data[start : start + size] for start in range(0, len(data), size))
    assert list(lines_in(blocks, "f")) == decode(data, "f").split("\n")


def test_a_line_comes_before_the_next_is_asked_for():
    blocks = iter([b"a\n", b"b\n"])
    assert next(lines_in(blocks, "f")) == "a"
    assert list(blocks) == [b"b\n"]


def test_gzip_and_mixed_encodings(tmp_path):
    (file := tmp_path / "in.gz").write_bytes(gzip.compress("été\n\n".encode() + b"\xe9t\xe9"))
    assert list(sentences_of(str(file))) == [(1, "été"), (3, "été")]
    assert count_sentences(str(file)) == 2


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n\n", "no sentence"),
        (b"\x7fELF\0\0\0\0\1", "not a text file"),
        ("a\nb".encode("utf-16")[:-1], "starts as utf-16, but is cut short"),
        (gzip.compress(b"a\n" * 99)[:-9], "gzipped file is cut short"),
    ],
    ids=["blank", "binary", "utf-16", "gzip"],
)
def test_bad_input_is_named(tmp_path, data, message):
    (file := tmp_path / "in").write_bytes(data)
    with pytest.raises(TreewrightError, match=message):
        list(sentences_of(str(file)))

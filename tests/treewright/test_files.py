import gzip
import io
import os
from pathlib import Path

import pytest

from parser_core.problems import TreewrightError
from treewright.files import Draft, is_same_file, write_atomically


def test_a_draft_shows_only_once_it_is_published(tmp_path):
    path = tmp_path / "out.xml"
    path.write_text("old")
    path.chmod(0o640)
    with Draft(path) as draft:
        draft.write("né")
        draft.write("w")
        assert path.read_text() == "old"
        draft.publish()
    assert path.read_bytes() == "néw".encode()
    assert path.stat().st_mode & 0o777 == 0o640
    assert list(tmp_path.iterdir()) == [path]


def test_a_draft_that_is_given_up_leaves_nothing(tmp_path):
    stream = io.BytesIO()
    for target in (tmp_path / "out.xml", stream):
        with Draft(target) as draft:
            draft.write("x" * 3_000_000)
    assert (list(tmp_path.iterdir()), stream.getvalue()) == ([], b"")


def test_a_stream_gets_all_of_a_large_draft():
    stream = io.BytesIO()
    with Draft(stream) as draft:
        for letter in "abc":
            draft.write(letter * 900_000)
        draft.publish()
    assert stream.getvalue() == b"a" * 900_000 + b"b" * 900_000 + b"c" * 900_000


def test_gzip_holds_neither_a_date_nor_a_name(tmp_path):
    for name in ("a.gz", "b.gz"):
        write_atomically(tmp_path / name, "text")
    data = (tmp_path / "a.gz").read_bytes()
    assert (gzip.decompress(data), data[4:8]) == (b"text", bytes(4))
    assert data == (tmp_path / "b.gz").read_bytes()


@pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="descriptors have no names here")
def test_a_file_behind_a_descriptor_is_not_replaced(tmp_path):
    with (tmp_path / "log").open("a") as log:
        print("before", file=log, flush=True)
        write_atomically(Path(f"/dev/fd/{log.fileno()}"), "text\n")
        print("after", file=log)
    assert (tmp_path / "log").read_text() == "before\ntext\nafter\n"


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link").symlink_to("real")
    write_atomically(tmp_path / "link", "text")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "text"


@pytest.mark.parametrize(
    ("name", "reason"),
    [("no/out", "its folder does not exist"), (".", "it is a folder"), ("x" * 300, "too long")],
)
def test_a_bad_target_fails_before_any_work(tmp_path, name, reason):
    with pytest.raises(TreewrightError, match=reason):
        Draft(tmp_path / name)


def test_files_are_the_same_by_any_name(tmp_path):
    (tmp_path / "a").touch()
    os.link(tmp_path / "a", tmp_path / "hard")
    (tmp_path / "soft").symlink_to("missing")
    assert is_same_file(tmp_path / "a", tmp_path / "hard")
    assert is_same_file(tmp_path / "soft", tmp_path / "missing")
    assert not is_same_file(tmp_path / "a", tmp_path / "missing")

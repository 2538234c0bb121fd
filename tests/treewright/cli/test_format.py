import codecs
import gzip

import pytest

from parser_core.problems import TreewrightError
from support.commands import run
from treewright.formatting.files import format_file

TYPED = "% été\nthé thé[pos=n] eau eau[pos=n]\n"
FORMATTED = "% été\nthé  thé  [pos = n]\neau  eau  [pos = n]\n"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def test_a_project_is_checked_and_then_formatted(tmp_path):
    sources = {
        "a.suite": "a  b\n",
        "g/main.mg": "include  part.mg\nvalue A\n",
        "g/part.mg": "class  A\n",
        "l/a.mph": "include  nouns\n",
        "l/nouns": TYPED,
        "stray.mac": "m semantics:[] interface:[]\n",
    }
    others = {
        "treewright.toml": 'grammar="g/main.mg"\nmorphs=["l/a.mph"]\n',
        "old/unused.mph": TYPED,
        "types.mac": "<type_info>  </type_info>",
    }
    write(tmp_path, sources | others)
    done = run(tmp_path, "format", "--check")
    assert (done.returncode, done.stdout.splitlines()) == (1, list(sources))
    assert (tmp_path / "l/nouns").read_text("utf-8") == TYPED

    assert run(tmp_path, "format", "l").stdout.splitlines() == ["l/a.mph", "l/nouns"]
    done = run(tmp_path / "g", "format")
    assert (done.returncode, done.stderr) == (0, "4 of 6 files changed\n")
    assert (tmp_path / "l/nouns").read_text("utf-8") == FORMATTED
    assert {name: (tmp_path / name).read_text("utf-8") for name in others} == others
    done = run(tmp_path, "format", "--check")
    assert (done.returncode, done.stdout) == (0, "")


def test_one_bad_file_does_not_stop_the_others(tmp_path):
    write(tmp_path, {"a.xml": "<grammar/>", "b.mph": "binary\0\0", "c.mg": "value  A\nclass  {\n"})
    done = run(tmp_path, "format", "a.xml", "b.mph", "c.mg")
    assert (done.returncode, done.stdout) == (2, "c.mg\n")
    assert "a.xml: error: only metagrammars" in done.stderr
    assert "b.mph: error: this is not a text file" in done.stderr
    assert "c.mg:2:1: note: this item cannot be read on its own" in done.stderr
    assert (tmp_path / "c.mg").read_text() == "value A\nclass  {\n"


def test_a_folder_without_sources(tmp_path):
    done = run(tmp_path, "format")
    assert done.returncode == 2
    assert "there is no metagrammar" in done.stderr


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "cp1252"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
    ],
)
def test_encoding_and_line_ends_stay(tmp_path, mark, encoding, line_end):
    path = tmp_path / "a.mph"
    path.write_bytes(mark + f" {TYPED}".replace("\n", line_end).encode(encoding))
    format_file(path, write=True)
    assert path.read_bytes() == mark + FORMATTED.replace("\n", line_end).encode(encoding)


def test_a_mixture_of_encodings_and_line_ends_stays(tmp_path):
    path = tmp_path / "a.mph"
    path.write_bytes(b"\xe9 a\r\n\xc3\xa9 b\n")
    format_file(path, write=True)
    assert path.read_bytes() == b"\xe9  a\r\n\xc3\xa9  b\n"


def test_links_and_modes_stay(tmp_path):
    write(tmp_path, {"real.mph": TYPED})
    real, link = tmp_path / "real.mph", tmp_path / "link.mph"
    real.chmod(0o640)
    link.symlink_to(real)
    format_file(link, write=True)
    assert link.is_symlink()
    assert (real.read_text("utf-8"), real.stat().st_mode & 0o777) == (FORMATTED, 0o640)


def test_a_gzipped_file_is_refused(tmp_path):
    path, packed = tmp_path / "a.mph", gzip.compress(TYPED.encode())
    path.write_bytes(packed)
    with pytest.raises(TreewrightError, match="gzipped"):
        format_file(path, write=True)
    assert path.read_bytes() == packed

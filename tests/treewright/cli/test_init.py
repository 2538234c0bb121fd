from pathlib import Path

import pytest

from parser_core.problems import TreewrightError
from support.commands import run
from treewright.starting import init

EXAMPLE = Path(__file__).resolve().parents[3] / "examples" / "english"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_new_project_is_the_example_and_parses(tmp_path):
    done = run(tmp_path, "init", "new/my grammar")
    assert done.returncode == 0
    assert contents(tmp_path / "new" / "my grammar") == contents(EXAMPLE)
    assert "new/my grammar/english.mg" in done.stdout.splitlines()
    assert "treewright parse -p 'new/my grammar' \"John loves Mary\"" in done.stderr
    assert run(tmp_path, "parse", "-p", "new/my grammar", "John loves Mary").returncode == 0


def test_other_files_of_the_folder_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    assert {path.name for path in init(tmp_path)} == set(contents(EXAMPLE))
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_nothing_is_written_if_a_name_is_taken(tmp_path):
    (tmp_path / "verbs.mg").write_text("mine")
    done = run(tmp_path, "init", ".")
    assert done.returncode == 2
    assert "already has 'verbs.mg'" in done.stderr
    assert contents(tmp_path) == {"verbs.mg": b"mine"}


def test_a_broken_link_is_a_name_taken(tmp_path):
    (tmp_path / "verbs.mg").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(TreewrightError, match="already has"):
        init(tmp_path)
    assert not (tmp_path / "elsewhere").exists()


@pytest.mark.parametrize(
    ("name", "reason"), [("file", "a file, not a folder"), ("file/below", "Not a directory")]
)
def test_a_file_in_the_way(tmp_path, name, reason):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(TreewrightError, match=reason):
        init(tmp_path / name)

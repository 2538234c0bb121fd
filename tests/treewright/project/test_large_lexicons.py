"""The ways that only a large lexicon takes, made to start at a small size."""

import shutil
from pathlib import Path

import pytest

from lexconverter.text import parts, reader
from treewright.editing.completion import completions, suites
from treewright.editing.definition import definitions
from treewright.editing.hover import hover
from treewright.editing.names import index
from treewright.editing.names.references import references
from treewright.project import verdicts
from treewright.project.snapshot import Snapshot
from treewright.project.workspace import Workspace

EXAMPLE = Path(__file__).parents[3] / "examples" / "english"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(parts, "PART_SIZE", 200)
    monkeypatch.setattr(verdicts, "KEPT_FROM", 0)
    return shutil.copytree(EXAMPLE, tmp_path / "english")


def append(path, text):
    path.write_text(path.read_text() + text)


def test_the_problems_are_kept_until_any_file_changes(folder, monkeypatch):
    append(folder / "english.mph", "x slep [pos = v;]\n")
    first = Workspace().check(folder)
    assert [problem.code for problem in first] == ["unknown-lemma"]
    with monkeypatch.context() as patch:
        patch.setattr(Snapshot, "problems", None)
        assert Workspace().check(folder) == first
    append(next(folder.glob("*.mg")), "\nvalue nothing\n")
    assert len(Workspace().check(folder)) == 2


def test_unsaved_text_is_checked_and_not_kept(folder):
    workspace, forms = Workspace(), folder / "english.mph"
    workspace.set_text(forms, forms.read_text() + "x slep [pos = v;]\n")
    assert len(workspace.check(folder)) == 1
    assert Workspace().check(folder) == []


@pytest.mark.parametrize("name", ["english.mph", "english.lex"])
def test_names_are_found_from_excerpts_as_from_the_whole(folder, monkeypatch, name):
    path = folder / name
    lines = range(1, path.read_text().count("\n"), 5)

    workspace = Workspace()

    def answers():
        asks = (hover, definitions, references)
        return [
            ask(workspace, path, n, column) for ask in asks for n in lines for column in (2, 14)
        ]

    whole = answers()
    monkeypatch.setattr(index, "LARGE", 0)
    monkeypatch.setattr(reader, "LARGE", 0)
    assert answers() == whole
    assert sum(map(bool, whole)) > 20


def test_a_suite_is_offered_the_words_that_start_as_typed(folder, monkeypatch):
    monkeypatch.setattr(suites, "_MOST_FORMS", 0)
    (folder / "new.suite").write_text("John LOV")
    found = completions(Workspace(), folder / "new.suite", 1, 9)
    assert {"love", "loves"} <= {item.label for item in found.items}
    assert "John" not in {item.label for item in found.items}
    assert not found.is_whole

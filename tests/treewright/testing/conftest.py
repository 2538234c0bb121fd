import json
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from treewright.cli import group

EXAMPLES = Path(__file__).parents[3] / "examples"


class Done(NamedTuple):
    status: int
    out: str
    err: str

    def events(self, kind):
        return [each for each in map(json.loads, self.out.splitlines()) if each["type"] == kind]

    @property
    def failed(self):
        return {
            each["sentence"]: each for each in self.events("case") if each["status"] == "failed"
        }


class Project:
    """A folder, in which commands run without the cost of a process."""

    def __init__(self, folder, monkeypatch, capsys):
        self.folder, self._monkeypatch, self._capsys = folder, monkeypatch, capsys
        monkeypatch.chdir(folder)

    def copy(self, source, suite=None):
        """With `suite`, that is the text of its only suite, which has no snapshot yet."""
        shutil.copytree(
            EXAMPLES / source, self.folder, dirs_exist_ok=True, copy_function=shutil.copyfile
        )
        self.folder.chmod(0o755)
        if suite is not None:
            (path,) = self.folder.glob("*.suite")
            path.write_text(suite, encoding="utf-8")
            Path(f"{path}.snap").unlink(missing_ok=True)

    def write(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def edit(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new, 1))

    def run(self, *arguments):
        self._monkeypatch.setattr(sys, "argv", ["treewright", *map(str, arguments)])
        done = Done(group.run(), *self._capsys.readouterr())
        assert "Treewright has a bug" not in done.err
        return done

    def test(self, *arguments):
        return self.run("test", "--jobs", 1, *arguments)

    def json(self, *arguments):
        return self.test("--format", "json", *arguments)

    def update(self, *arguments):
        done = self.test("--update", *arguments)
        assert done.status == 0, done


@pytest.fixture
def project(tmp_path, monkeypatch, capsys):
    return Project(tmp_path, monkeypatch, capsys)


@pytest.fixture
def pairs(project):
    """n times `a` has Catalan's number of parses."""
    project.write("g.rcg", "S(X Y) -> S(X) S(Y)\nS(a) -> ε\n")
    return project

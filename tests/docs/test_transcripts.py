"""The commands and programs of the manual, taken from its pages, do what the pages show.

docs/developing.md says how blocks are read. `$ cat NAME` writes the file that it shows.
"""

import os
import re
import shutil
from itertools import pairwise
from pathlib import Path

import pytest

from support.manual import PAGES, ROOT, blocks, treewright


def pages_with(language):
    pages = [page for page in PAGES if any(block.language == language for block in blocks(page))]
    return [page.relative_to(ROOT).as_posix() for page in pages]


@pytest.fixture(autouse=True)
def _in_a_copy_of_the_checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def assert_shown(actual, shown):
    actual = re.sub(r" +$", "", actual, flags=re.M).rstrip()
    parts = re.split(r"^ *…\n?|…", shown.rstrip(), flags=re.M)
    if not re.fullmatch(".*".join(map(re.escape, parts)), actual, re.S):
        assert actual == shown.rstrip()


def replay(transcript):
    for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.M):
        match line.split():
            case ["treewright", *_]:
                assert_shown(treewright(line)[1], shown)
            case ["cat", name]:
                Path(name).write_text(shown, "utf-8")
            case ["mkdir", name]:
                Path(name).mkdir()
            case ["cd", name]:
                os.chdir(name)
            case _:
                pytest.fail(f"the test cannot run: {line}")


def edit(path, diff):
    old, new = ("".join(re.findall(rf"^\{sign}(.*\n)", diff, re.M)) for sign in "-+")
    text = path.read_text("utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), "utf-8")


@pytest.mark.parametrize("page", pages_with("console"))
def test_commands_print_what_is_shown(page):
    for language, name, text in blocks(page):
        if language == "console":
            replay(text)
        elif language == "diff":
            edit(Path(name), text)
        elif name:
            Path(name).write_text(text, "utf-8")


@pytest.mark.parametrize("page", pages_with("python"))
def test_programs_print_what_is_shown(page, capsys):
    names = {}
    for block, after in pairwise([*blocks(page), None]):
        if block.language == "python":
            exec(block.text, names)
            shown = after.text if after and after.language == "text" else ""
            assert_shown(capsys.readouterr().out, shown)


@pytest.mark.parametrize("page", [page for page in pages_with("sh") if "examples/" in page])
def test_the_commands_of_an_example_run(page):
    os.chdir(Path(page).parent)
    for block in blocks(page):
        for line in re.findall(r"^treewright .*", block.text, re.M):
            status, output = treewright(line)
            assert status in (0, 1), output


def test_ci_runs_the_scripts_of_the_readme():
    shown = set(re.findall(r"scripts/[\w-]+", (ROOT / "README.md").read_text("utf-8")))
    assert {"scripts/demo", "scripts/test"} <= shown
    ci = (ROOT / ".ci/run").read_text("utf-8")
    assert [script for script in shown if script not in ci] == []

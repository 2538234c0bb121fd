import shutil
from pathlib import Path

import pytest

import treewright
from support.commands import run

FRENCH = Path(__file__).parents[2] / "examples" / "french"


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(FRENCH, tmp_path / "french")


def test_one_tree_serves_all_verbs():
    project = treewright.load(FRENCH)
    assert project.check() == []
    assert len(project.show("verb")) == 1
    assert len(project.show("verb", unfold=True)) == 164
    assert len(project.show("parle", unfold=True)) < len(project.show("promet", unfold=True))


def test_its_xml_has_the_same_snapshot(copy):
    assert run(copy, "compile", "-o", "out.xml").returncode == 0
    done = run(copy, "test", "-j", 1, "-g", "out.xml")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith("52 passed\n")


def test_unfolding_says_that_it_cuts_the_star(copy):
    done = run(copy, "compile", "--unfold", "-o", "out.xml")
    assert done.returncode == 0
    assert done.stderr.count("[star-cut]") == 2
    assert "<factoring" not in (copy / "out.xml").read_text(encoding="utf-8")
    plain = treewright.load(copy, grammar=copy / "out.xml")
    assert plain.parse("Jean promet de donner un livre à Marie").count == 2
    assert plain.parse("Jean, Marie et Paul dorment").count == 1
    assert plain.parse("Jean, Marie, Anne et Paul dorment").count == 0


def test_nothing_is_compiled_with_an_error(copy):
    with (copy / "french.smg").open("a") as grammar:
        grammar.write("class broken { <: nobody; }\n")
    done = run(copy, "compile", "-o", "out.xml")
    assert done.returncode == 1
    assert "[unknown-class]" in done.stderr
    assert not (copy / "out.xml").exists()

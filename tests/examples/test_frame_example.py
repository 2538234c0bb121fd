"""The example of frames."""

from pathlib import Path

import pytest

import treewright
from support.commands import run
from support.suites import read_cases

FOLDER = Path(__file__).resolve().parents[2] / "examples" / "frames"


@pytest.fixture(scope="module")
def project():
    return treewright.load(FOLDER)


@pytest.mark.parametrize(("sentence", "axiom", "count"), list(read_cases(FOLDER / "frames.suite")))
def test_the_suite(project, sentence, axiom, count):
    result = project.parse(sentence, axiom)
    assert result.count == count
    errors = {problem.code for problem in result.problems if problem.severity == "error"}
    assert errors == (set() if count else {"feature-clash"})


def test_it_is_clean_and_formatted(project):
    assert project.check() == []
    assert run(FOLDER, "format", "--check").returncode == 0


def test_a_type_clash_names_its_constraint(project):
    (clash,) = (p for p in project.parse("Ada eats the fork").problems if p.severity == "error")
    assert "food tool -> -" in clash.message

"""The example of tree tuples."""

import shutil
from pathlib import Path

import pytest

import treewright
from support.commands import run
from support.suites import read_cases

FOLDER = Path(__file__).resolve().parents[2] / "examples" / "german"
CASES = list(read_cases(FOLDER / "german.suite"))


@pytest.fixture(scope="module")
def german():
    return treewright.load(FOLDER)


@pytest.mark.parametrize(("sentence", "axiom", "count"), CASES)
def test_the_suite(german, sentence, axiom, count):
    result = german.parse(sentence, axiom)
    assert result.count == count
    assert "unknown-word" not in [problem.code for problem in result.problems]


def test_it_is_clean_and_formatted(german):
    assert german.check() == []
    assert run(FOLDER, "format", "--check").returncode == 0


def test_a_scrambled_object_is_bound_by_its_own_verb(german):
    (parse,) = german.parse("dass es der Mechaniker zu reparieren verspricht").parses
    assert list(parse.semantics) == [
        "l0:it(x0)",
        "l1:mechanic(x1)",
        "l2:repair(x2,x1,x0)",
        "l3:promise(x3,x1,x2)",
    ]


def test_its_compiled_xml_parses_alike(tmp_path):
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)
    assert run(tmp_path, "compile", "german.mg", "-o", "german.xml").returncode == 0
    (tmp_path / "treewright.toml").write_text('grammar = "german.xml"\n')
    project = treewright.load(tmp_path)
    assert [project.parse(*case[:2]).count for case in CASES] == [case[2] for case in CASES]


def test_an_equation_reaches_a_node_of_an_argument(tmp_path):
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)
    repair = ": transitive\n*FILTERS: []\n*EX: {}\n*EQUATIONS:"
    for name, old, new in (
        ("german.mg", "property mark", "type NAME = {phrase}\nproperty name : NAME\nproperty mark"),
        ("verbs.mg", "mark=subst) [cat=np", "mark=subst, name=phrase) [cat=np"),
        ("german.lex", repair, f"{repair}\nphrase -> cat = np"),
    ):
        text = (tmp_path / name).read_text()
        assert old in text
        (tmp_path / name).write_text(text.replace(old, new))
    assert treewright.load(tmp_path).check() == []


def test_an_argument_is_shown_by_itself_without_a_warning():
    done = run(FOLDER, "show", "Argument")
    assert ("1 description" in done.stdout, done.stderr) == (True, "")

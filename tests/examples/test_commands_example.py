import shutil
from pathlib import Path

import pytest

import treewright
from support.commands import run

COMMANDS = Path(__file__).parents[2] / "examples" / "commands"


@pytest.fixture(scope="module")
def project():
    return treewright.load(COMMANDS)


def frame_of(project, sentence):
    (parse,) = project.parse(sentence).to_json()["parses"]
    (frame,) = parse["frame"]["frames"]
    return parse["derived"], frame["attributes"]


def test_it_has_no_problem(project):
    assert project.check() == []


def test_a_key_is_the_instrument_of_the_verb(project):
    derived, frame = frame_of(project, "open the door with the skull key")
    assert derived.startswith("(s (v open) (np (d the) (nom (n door))) (pp (p with)")
    assert frame["instrument"]["types"] == ["key", "skull"]
    assert "decoration" not in frame["theme"]["attributes"]


def test_a_skull_is_an_ornament_of_the_noun(project):
    derived, frame = frame_of(project, "open the door with the skull")
    assert derived.startswith("(s (v open) (np (d the) (nom (n door)) (pp (p with)")
    assert frame["theme"]["attributes"]["decoration"]["types"] == ["skull"]
    assert "instrument" not in frame


def test_the_order_of_the_features_decides(tmp_path):
    grammar = shutil.copytree(COMMANDS, tmp_path / "copy") / "commands.mg"
    text = grammar.read_text(encoding="utf-8")
    grammar.write_text(text.replace("(telic, act, ornament,", "(ornament, telic, act,"), "utf-8")
    _, frame = frame_of(treewright.load(grammar.parent), "open the door with the skull key")
    assert frame["theme"]["attributes"]["decoration"]["types"] == ["key", "skull"]


def test_an_unmet_restriction_is_shown_on_its_lines(project):
    problem = project.parse("open the monster").problems[0]
    assert problem.code == "unmet-restriction"
    assert "'monster' has no artifact" in problem.message
    assert [Path(each.span.file).name for each in problem.related[:2]] == ["commands.lex"] * 2


def test_its_xml_has_the_same_snapshot(tmp_path):
    copy = shutil.copytree(COMMANDS, tmp_path / "copy")
    assert run(copy, "compile", "-o", "out.xml").returncode == 0
    assert '<grammar furcation="1" preference="telic act' in (copy / "out.xml").read_text("utf-8")
    done = run(copy, "test", "-j", 1, "-g", "out.xml")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith("25 passed\n")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("red, tree=initial, mark=anchor", "red, mark=anchor", "has no type"),
        ("mark=subst) [cat=s, relation=next]", "mark=foot) [cat=s]", "has a foot"),
        ("(telic, act,", "(telic, akt, act,", "'akt' is not declared"),
        ("relation=location, site = +", "relation=location, site = -", "no word has site=-"),
    ],
)
def test_slips_in_the_notation_are_reported(tmp_path, old, new, said):
    grammar = shutil.copytree(COMMANDS, tmp_path / "copy") / "commands.mg"
    grammar.write_text(grammar.read_text(encoding="utf-8").replace(old, new), "utf-8")
    assert any(said in each.message for each in treewright.load(grammar.parent).check())


def test_a_note_says_which_of_two_equal_words_it_means(project):
    notes = project.parse("open the door with the skull with the key").problems
    assert any("'with' (word 4) cannot attach" in each.message for each in notes)
    assert len({each.message for each in notes}) == len(notes)

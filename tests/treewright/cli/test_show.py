import os
import re

import pytest
from lxml import etree, html

from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project

METAGRAMMAR = """\
type CAT = {s, np, v}
type MARK = {subst, anchor}
type ANY !
property mark : MARK
feature cat : CAT
feature arg : ANY

class Subject
export ?S
declare ?S ?N
{ <syn>{ node ?S [cat=s]; node ?N [cat=np]; ?S -> ?N } }

class Verb
declare ?S ?V
{ <syn>{ node ?S [cat=s]; node ?V (mark=anchor) [cat=v]; ?S -> ?V } }

class Meaning
declare ?L ?X ?R
{ <sem>{ ?L:?R(?X) } *= [arg=?X] }

class Clashing
declare ?S
{ <syn>{ node ?S [cat=s]; node ?S [cat=np] } }

class Faulty { Verb[] | Missing[] }

value Verb
"""


@pytest.fixture
def folder(tmp_path):
    return write_project(tmp_path, TREES, LEMMAS, FORMS)


def test_a_class_of_lexical_frames(folder):
    (folder / "frames.mg").write_text("class Go { <frame>{ [go, by: foot] | [go] } } value Go")
    shown = run(folder, "show", "Go").stdout
    assert shown.startswith("Family Go: 2 frames")
    assert re.search(r"by +foot", shown)
    assert "did you mean 'Go'" in run(folder, "show", "Goo").stderr


def names(done):
    return re.findall(r"^\w+_\d+", done.stdout, re.MULTILINE)


def test_a_family_needs_no_lexicon(tmp_path):
    write_project(tmp_path, TREES, "", "")
    for name in ("en.lex", "en.mph"):
        (tmp_path / name).unlink()
    done = run(tmp_path, "show", "pp")
    assert (done.returncode, done.stderr, names(done)) == (0, "", ["pp_4", "pp_5"])
    assert done.stdout.startswith("Family pp: 2 trees\n")


def test_a_word_with_its_coanchor(folder):
    done = run(folder, "show", "Gives")
    assert (done.returncode, names(done)) == (0, ["n0Vpl_2"])
    assert re.search(r"gives +up\n", done.stdout)
    assert "bot [num=sg]" in done.stdout


def test_trees_that_clash_are_counted_and_left_out(tmp_path):
    trees = "V: (s v<>) *= [passive=+]\nV: (s v<>) *= [passive=-]\nV: (s v<>[num=pl])"
    write_project(
        tmp_path, trees, lemma("go", "v", "V", filters="passive=-"), "goes go [pos=v; num=sg]"
    )
    done = run(tmp_path, "show", "goes")
    assert done.stdout.startswith("Word goes: 1 tree (2 left out")
    assert names(done) == ["V_1"]


def test_a_name_that_is_both_is_paged_across_both(tmp_path):
    write_project(tmp_path, TREES, LEMMAS, FORMS + "pp with [pos=p]\n")
    done = run(tmp_path, "show", "pp", "--offset", 1, "--max", 2)
    assert re.findall(r"^\w.*", done.stdout, re.MULTILINE) == [
        "Family pp: 2 trees",
        "pp_5",
        "Word pp: 2 trees",
        "pp_4 (with/p, family pp)",
    ]
    assert "--offset 3" in done.stderr
    assert names(run(tmp_path, "show", "pp", "--max", 0)) == []
    assert "past the last tree" in run(tmp_path, "show", "pp", "--offset", 4).stderr


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("n0vn1", "did you mean 'n0Vn1'?"),
        ("slepes", "did you mean 'sleeps'?"),
        ("sleep", "is a lemma, and only its forms anchor trees; did you mean 'sleeps'?"),
        ("up", "only a coanchor, of 'give'"),
        ("", "there is no family or word ''"),
    ],
)
def test_a_name_without_trees(folder, name, message):
    done = run(folder, "show", name, "--format", "svg")
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr


def test_a_form_without_a_lemma(tmp_path):
    write_project(tmp_path, TREES, LEMMAS, FORMS + "ran run [pos=v]\n")
    done = run(tmp_path, "show", "ran")
    assert (done.returncode, done.stdout) == (1, "Word ran: no tree\n")
    assert "has no lemma entry" in done.stderr


def test_without_a_grammar(tmp_path):
    done = run(tmp_path, "show", "n0V")
    assert done.returncode == 2
    assert "there is no grammar" in done.stderr


def test_documents(folder):
    sheet = etree.fromstring(run(folder, "show", "pp", "--format", "svg").stdout)
    assert list(sheet.itertext()).count("p◇") == 2
    page = html.fromstring(run(folder, "show", "pp", "--format", "html").stdout)
    assert page.xpath("//section[figure/svg]/h2/text()") == ["pp_4", "pp_5"]


def test_a_terminal_without_unicode(folder):
    done = run(folder, "show", "n0V", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert "1 np_Subj!" in done.stdout
    assert "\\u" not in done.stdout


@pytest.mark.parametrize(
    ("name", "status", "heading", "told"),
    [
        ("Verb", 0, "Family Verb: 1 tree", "v◇"),
        ("Subject", 0, "Class Subject: 1 description", "np"),
        ("Meaning", 0, "Class Meaning: 1 tree", "semantics  <2>:<3>(<1>)"),
        ("Clashing", 1, "Class Clashing: no tree", "[no-model]"),
        ("Clashing", 1, "Class Clashing: no tree", "\n  main.mg:23:"),
        ("Faulty", 0, "Class Faulty: 1 tree", "[unknown-class]"),
        ("Subjet", 1, "", "did you mean 'Subject'?"),
    ],
)
def test_any_class_of_a_metagrammar(tmp_path, name, status, heading, told):
    (tmp_path / "main.mg").write_text(METAGRAMMAR)
    done = run(tmp_path, "show", name)
    assert (done.returncode, done.stdout.split("\n")[0]) == (status, heading)
    assert told in done.stdout + done.stderr

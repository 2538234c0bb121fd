import pytest

from parser_core.explain.clashes import failed_derivations
from parser_core.tag.steps import Stepper
from support.marked import Marked
from treewright.drawing.derivations import step_figures
from treewright.editing.preview import preview, subject_at
from treewright.results import compared
from treewright.showing import exhibit

PROJECT = """
--- main.mg
type CAT = {s, np, v} type NUM = {sg, pl} type MARK = {subst, anchor}
type COLOR = {red, black, white}
property mark : MARK property color : COLOR feature cat : CAT feature num : NUM
use color with () dims (syn)
class Subject declare ?S ?N ?V ?X
{ <syn>{ node ?V (color=white) [cat=v]; node ?S (color=white) [cat=s];①
  node ?N (color=red, mark=subst) [cat=np, num=?X]; node ?V [num=?X];
  ?S -> ?N; ?S ->+ ?V; ?N >>+ ?V } }
class Loop declare ?A ?B
{ <syn>{ node ?A (color=red) [cat=s]; node ?B (color=red) [cat=v]; ?A -> ?B; ?B -> ?A } }②
class verb③ import Sub④ject[] declare ?R ?A
{ <syn>{ node ?R (color=black) [cat=s] { node ?A (color=black, mark=anchor) [cat=v] } } }
class name declare ?A { <syn>{ node ?A (color=red, mark=anchor) [cat=np] } }
⑤
value verb value name
--- en.lex
*ENTRY: run⑥
*CAT: v
*FAM: ve⑦rb
*EQUATIONS:
anc -> num = pl

*ENTRY: run
*CAT: v
*FAM: verb
*EQUATIONS:⑧
nowhere -> num = pl

*ENTRY: sheep
*CAT: np
*FAM: name
--- en.mph
run run [pos=v]
sheep sheep [pos=np; num=pl]
sheep sheep⑨ [pos=np]
--- all.suite
sheep r⑩un
"""
CURSORS = "①②③④⑤⑥⑦⑧⑨⑩"


def marked(folder, cursor, project=PROJECT):
    return Marked(folder, project.replace(cursor, "‸").translate(dict.fromkeys(map(ord, CURSORS))))


def shown(folder, cursor, text=PROJECT):
    project = marked(folder, cursor, text)
    subject = subject_at(project.workspace, *project.cursor)
    return subject and preview(project.workspace, project.cursor[0], subject)


@pytest.mark.parametrize(
    ("cursor", "heading"),
    [
        ("①", "Class Subject: 1 description"),
        ("③", "Family verb: 1 tree"),
        ("④", "Class Subject: 1 description"),
        ("⑤", None),
        ("⑥", "Lemma run/v: 1 tree"),
        ("⑦", "Family verb: 1 tree"),
        ("⑧", "Lemma run/v: no tree (1 left out: verb_0 has no node 'nowhere')"),
        ("⑨", "Word sheep: 1 tree"),
        ("⑩", "Word run: 1 tree"),
    ],
)
def test_what_is_shown_for_a_cursor(tmp_path, cursor, heading):
    found = shown(tmp_path, cursor)
    assert (found and found.groups[0].heading) == heading


def test_a_fragment_is_drawn_as_it_is_described(tmp_path):
    found = shown(tmp_path, "①")
    ((_, (plate,)),) = found.page(None, 0, traced=True)
    assert not found.problems
    assert (plate.figure.subscript, plate.figure.colour) == ("S", "white")
    looks = [(n.subscript, n.colour, n.dashed, n.follows) for n in plate.figure.children]
    assert looks == [("N", "red", False, ""), ("V", "white", True, "later")]
    assert plate.relations == ("?S -> ?N", "?S ->+ ?V", "?N >>+ ?V")
    (row,) = plate.figure.children[0].matrices[0].rows
    assert (row.path, row.tag, row.span.line) == ("num", 1, 7)


def test_a_contradiction_is_drawn_and_explained(tmp_path):
    found = shown(tmp_path, "②")
    ((_, (plate,)),) = found.page(None, 0)
    assert plate.relations == ("?A -> ?B", "?B -> ?A")
    assert [problem.code for problem in found.problems] == ["no-model"]


def test_nodes_know_their_class_and_values_their_entry(tmp_path):
    ((_, (plate,)),) = shown(tmp_path, "⑥").page(None, 0, traced=True)
    assert [node.origin for node in plate.figure.children] == ["Subject", "verb"]
    (row,) = plate.figure.children[0].matrices[0].rows
    assert (row.value, row.span.file, row.span.line) == ("pl", str(tmp_path / "en.lex"), 5)


def test_parses_that_differ_only_in_an_entry(tmp_path):
    result = marked(tmp_path, "①").workspace.snapshot(tmp_path).parse("sheep run")
    messages = {compared(result, i, features=False)[0].differences[0].message for i in (0, 1)}
    entries = "sheep/np [num=pl] (en.mph:2)", "sheep/np [] (en.mph:3)"
    pairs = entries, entries[::-1]
    assert messages == {f"'sheep' has the form entry {a}, not {b}" for a, b in pairs}


def test_a_clash_within_one_tree_is_the_only_step(tmp_path):
    project = marked(tmp_path, "①")
    project.workspace.set_text(tmp_path / "en.mph", "run run [pos=v; num=sg]\nit sheep [pos=np]\n")
    result = project.workspace.snapshot(tmp_path).parse("it run")
    stepper = Stepper(failed_derivations(result.problems)[0], result.tokens)
    assert stepper.count == 1
    (figure,) = step_figures(stepper.stage(0), features=False).values()
    (row,) = figure.children[1].matrices[0].rows
    assert (row.path, row.clashes) == ("num", True)
    assert sorted(row.value.split(" ≠ ")) == ["pl", "sg"]


SMG = """
--- g.smg
class phrase { P >> Head; node P : [cat: s]; node Head : [cat: v, type: anchor]; ① }
class verb { <: phr②ase; - sub③ject; desc.ht.aux = no; }
class nominal { + subject; node Subject : [cat: np, type: subst]; P >> Subject; Subject < Head;④ }
class clausal { + subject; node P : [cat: np];⑤ }
⑥
--- en.lex
*ENTRY: run⑦
*CAT: v
*FILTERS: [aux = no]

*ENTRY: be⑧
*CAT: v
*FILTERS: [aux = yes]

*ENTRY: sheep⑨
*CAT: n
--- en.mph
run run⑩ [pos=v]
"""


@pytest.mark.parametrize(
    ("cursor", "heading", "codes"),
    [
        ("①", "Class phrase: 1 tree", ["failed-crossing"]),
        ("②", "Class phrase: 1 tree", ["failed-crossing"]),
        ("③", "Family verb: 1 tree", ["failed-crossing"]),
        ("④", "Class nominal: 1 tree", []),
        ("⑤", "Class clausal: no tree", ["dead-class"]),
        ("⑥", None, None),
        ("⑦", "Lemma run/v: 1 tree", []),
        ("⑧", "Lemma be/v: no tree (1 left out: verb clashes with the entry)", []),
        ("⑨", "Lemma sheep/n: no tree (there is no tree for the category 'n')", []),
        ("⑩", "Word run: 1 tree", []),
    ],
)
def test_what_is_shown_with_an_smg_grammar(tmp_path, cursor, heading, codes):
    found = shown(tmp_path, cursor, SMG)
    assert (found and found.groups[0].heading) == heading
    assert (found and [problem.code for problem in found.problems]) == codes
    if heading and heading.startswith(("Class", "Family")):
        snapshot = marked(tmp_path, cursor, SMG).workspace.snapshot(tmp_path)
        assert exhibit(snapshot, found.name).groups[0].heading == heading

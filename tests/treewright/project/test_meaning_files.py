"""Lexical frames, types and macros, from the files of a project."""

import shutil
from pathlib import Path

import pytest

import treewright
from lexconverter.files import Kind, read
from parser_core.features.values import Atoms, Variable
from parser_core.grammar import Dominance, Literal
from support.commands import run
from support.lexicons import lemma
from support.suites import read_cases
from treewright.editing.completion import completions
from treewright.editing.definition import definitions
from treewright.editing.fixes import fixes
from treewright.editing.metagrammars import early_problems
from treewright.project.workspace import Workspace

EXAMPLE = Path(__file__).parents[3] / "examples/frames"
CLASH = "the apple walks"
FRAMES_XML = """<grammar>
<entry><family>Apple</family><frame><fs coref="@X"><ctype><type val="food"/></ctype></fs></frame>
<interface><fs><f name="i"><fs coref="@X"/></f></fs></interface></entry></grammar>"""
TYPES_XML = """<type_info><hierarchy>
<entry><ctype><type val="food"/></ctype></entry>
<entry><ctype><type val="animal"/></ctype></entry>
</hierarchy></type_info>"""


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path / "p", ignore=shutil.ignore_patterns("*.toml"))
    return tmp_path / "p"


@pytest.fixture
def untyped(folder):
    """Its frames are XML, and nothing declares types."""
    (folder / "frames.mg").unlink()
    (folder / "frames.xml").write_text(FRAMES_XML)
    (folder / "types.mg").write_text("")
    edit(folder / "trees.mg", "actor: ?X", "actor: ?X[animal]")
    return folder


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def found(project, *codes):
    return [(p.code, Path(p.span.file).name) for p in project.check() if p.code in codes]


def test_a_metagrammar_of_frames_is_found_and_watched(folder):
    project = treewright.load(folder)
    assert (project.parse(CLASH).count, project.check()) == (0, [])
    edit(folder / "frames.mg", "[food, kind: apple]", "[bird]")
    assert project.parse(CLASH).count == 1
    edit(folder / "types.mg", "bird -> animal", "bird -> tool")
    assert project.parse(CLASH).count == 0


def test_types_that_two_files_include_count_once(folder):
    workspace = Workspace()
    snapshot = workspace.snapshot(folder)
    united = snapshot.lexicon.meanings.hierarchy
    assert united.constraints == tuple(snapshot.compilation.hierarchy.constraints)
    assert workspace.snapshot(folder) is snapshot


def test_sources_win_over_xml(folder):
    for name in ("frames.xml", "other.xml"):
        (folder / name).write_text(FRAMES_XML)
    for name in ("frames_more.mac", "old.mac"):
        (folder / name).write_text(TYPES_XML)
    layout = Workspace().layout(folder)
    assert (layout.frames, layout.types) == ((folder / "frames.mg",), ())
    assert found(treewright.load(folder), "passed-over") == [
        ("passed-over", "old.mac"),
        ("passed-over", "other.xml"),
    ]


def test_without_a_hierarchy_types_never_clash(untyped):
    project = treewright.load(untyped)
    assert found(project, "no-types") == [("no-types", "frames.xml")]
    done = run(untyped, "parse", CLASH)
    assert (done.returncode, done.stderr.count("never clash")) == (0, 1)
    (untyped / "more.mac").write_text(TYPES_XML)
    assert (project.parse(CLASH).count, found(project, "no-types")) == (0, [])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.mac", TYPES_XML),
        ("t.mg", "frame-types = {food, animal}\nframe-constraints = {food animal -> -}\n"),
    ],
)
def test_every_way_to_name_the_files(untyped, name, text):
    frames, types = untyped.parent / "f.xml", untyped.parent / name
    (untyped / "frames.xml").rename(frames)
    types.write_text(text)
    assert treewright.load(untyped, frames=frames).parse(CLASH).count == 1
    assert treewright.load(untyped, frames=frames, types=types).parse(CLASH).count == 0
    assert run(untyped, "parse", CLASH, "--frames", frames, "--types", types).returncode == 1
    files = ["-g", "trees.mg", "-l", "words.lex", "-m", "words.mph", "-f", frames, "-th", types]
    assert "no parse" in run(untyped, "tulipa", *files, "-a", "s", "-s", CLASH).stdout
    (untyped / "treewright.toml").write_text(f'frames = "../f.xml"\ntypes = "../{name}"\n')
    project = treewright.load(untyped)
    assert project.parse(CLASH).count == 0
    assert [each for each in project.check() if each.span.file == str(types)] == []
    assert [p for p in early_problems(Workspace(), untyped, []) if p not in project.check()] == []


@pytest.mark.parametrize(
    ("key", "name"),
    [("frames", "words.lex"), ("frames", "types.mg"), ("types", "words.mph"), ("frames", "none")],
)
def test_a_wrong_file_is_one_error(folder, key, name):
    (folder / "treewright.toml").write_text(f'{key} = "{name}"\n')
    project = treewright.load(folder)
    assert [(p.severity, Path(p.span.file).name) for p in project.check()] == [("error", name)]
    assert project.parse("Ada walks").count == 1
    if name != "none":
        with pytest.raises(treewright.TreewrightError, match="expected"):
            treewright.load(folder, **{key: folder / name}).parse("Ada walks")


def test_a_call_that_names_no_frame(folder):
    edit(folder / "words.lex", "*SEM: Walk", "*SEM: Wakl Fly")
    first, second = treewright.load(folder).check()
    assert (first.code, first.suggestions) == ("unknown-frame", ("Walk",))
    assert "only an entry's first call" in second.message
    assert early_problems(Workspace(), folder, []) == [first, second]


def test_a_frame_is_no_unknown_macro(folder):
    (folder / "m.mac").write_text("m[] semantics:[] interface:[]\n")
    edit(folder / "words.lex", "*ENTRY: Ada", "include m.mac\n*ENTRY: Ada")
    assert treewright.load(folder).check() == []


def test_from_a_call_to_its_frame(folder):
    line = (folder / "words.lex").read_text().split("\n").index("*SEM: Walk") + 1
    (span,) = definitions(Workspace(), folder / "words.lex", line, 8)
    assert Path(span.file).read_text().split("\n")[span.line - 1] == "class Walk"


def test_frames_are_offered_and_their_names_mended(folder):
    path = folder / "words.lex"
    edit(path, "*SEM: Walk", "*SEM: Wakl")
    (problem,) = treewright.load(folder).check()
    assert any("Walk" in fix.title for _, fix in fixes(Workspace(), problem.span))
    offered = completions(Workspace(), path, problem.span.line, 7)
    assert "Walk" in [item.label for item in offered.items]


def test_a_macro_keeps_every_form_of_literal():
    text = "m[] semantics:[?L:?P(?X, !c), q() l:r ?H << ?L alone] interface:[]"
    (macro,) = read(text, "m.mac", Kind.MACROS).macros
    assert macro.semantics == (
        Literal(Variable("L"), Variable("P"), (Variable("X"), Atoms(("c",)))),
        Literal(None, Atoms(("q",)), ()),
        Literal(Atoms(("l",)), Atoms(("r",)), ()),
        Dominance(Variable("H"), Variable("L")),
        Atoms(("alone",)),
    )


def test_the_classes_of_a_semantics_line_stand_in_for_a_macro_file(tmp_path):
    (tmp_path / "g.mg").write_text(
        "extern rel\n"
        "class Event declare ?R ?E { <sem>{ ?R(?E) } *= [rel=?R] }\n"
        "class Verb declare ?V { <syn>{ node ?V (mark=anchor) [cat=v] } }\n"
        "semantics Event\nvalue Verb\n"
    )
    entry = lemma("rain", "v", "Verb").replace("*SEM:", "*SEM: Event[rel=rain]")
    (tmp_path / "a.lex").write_text(f"include macros.mac\n{entry}")
    (tmp_path / "a.mph").write_text("rains rain [pos=v;]\n")
    project = treewright.load(tmp_path, axiom="v")

    def meaning():
        return " ".join(project.parse("rains").parses[0].semantics)

    assert "rain(" in meaning()
    assert found(project, "missing-file", "unknown-macro") == []
    macro = "Event[rel=?R] semantics:[{}(?R)] interface:[]\n"
    (tmp_path / "macros.mac").write_text(macro.format("first") + macro.format("last"))
    assert meaning().endswith("last(rain)")
    edit(tmp_path / "a.lex", "Event", "Evnet")
    assert found(project, "unknown-macro") == [("unknown-macro", "a.lex")]


@pytest.mark.parametrize("start", [".", "expected/syn_dimension.xml"])
def test_the_alternations_from_sources_and_from_xml(grammars, start):
    folder = grammars / "alternations"
    project, cases = treewright.load(folder / start), list(read_cases(folder / "sentences.suite"))
    assert [(s, axiom, project.parse(s, axiom).count) for s, axiom, _ in cases] == cases

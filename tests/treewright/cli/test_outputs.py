"""No output replaces a source file."""

import shutil
import sys
from pathlib import Path

import pytest

import treewright
from treewright.cli import group

EXAMPLES = Path(__file__).parents[3] / "examples"
PARSE = "parse", "John sleeps"
OTHERS = {
    "k.suite": "John\n",
    "k.suite.snap": "treewright snapshot 1\nend\n",
    "treewright.toml": 'suites = ["good.txt"]\n',
    "good.txt": "John\n",
    "list.txt": "John\n",
    "list.txt.snap": "treewright snapshot 1\nend\n",
    "a.MG": "class a\n",
    "a.smg": "class a {}\n",
    "a.rcg": "S(a) -> ε\n",
    "a.cfg": "S -> a\n",
    "a.lex": "% Only a plan.\n",
    "forms.txt": "a a [pos=n]\n",
    "g.xml": "<grammar><entry><tree><node/></tree></entry></grammar>",
    "l.xml": "<mcgrammar><lemmas><lemma/></lemmas></mcgrammar>",
    "item": "1@@@@@@a@1@@@@\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(EXAMPLES / "english", tmp_path / "en"))
    (tmp_path / "other").mkdir()
    for name, text in OTHERS.items():
        (tmp_path / "other" / name).write_text(text, "utf-8")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["treewright", *arguments])
        return group.run(), capsys.readouterr().err

    return run


def assert_refused(run, file, *arguments):
    before = Path(file).read_bytes()
    status, said = run(*arguments, file)
    assert (status, "would overwrite" in said or "by hand" in said) == (2, True), (file, said)
    assert Path(file).read_bytes() == before


@pytest.mark.parametrize(
    "command", [(*PARSE, "-o"), (*PARSE, "--rcg", "-o"), ("test", "--junit"), ("test", "--html")]
)
def test_no_report_replaces_a_source(run, command):
    for file in ("english.suite", "english.suite.snap", *(f"../other/{name}" for name in OTHERS)):
        assert_refused(run, file, *command)
    assert not list(Path("..").rglob("*.journal"))


def test_a_link_is_followed(run):
    Path("out").symlink_to("../other/k.suite")
    assert_refused(run, "out", *PARSE, "-o")


def test_the_batch_is_not_taken_for_the_growing_output(run):
    Path("out.part").write_text("John sleeps\n")
    assert "a file that is read" in run("parse", "-b", "out.part", "-o", "out")[1]


@pytest.mark.parametrize("kind", ["text", "json", "xml", "svg", "html", "latex", "conllu"])
def test_an_answer_replaces_an_answer(run, kind):
    for sentence in ("John love Mary", "John sleeps", "John love Mary"):
        assert run("parse", sentence, "--max", "0", "--format", kind, "-o", "out")[0] < 2


@pytest.mark.parametrize(
    ("name", "kind"), [("x.rcg", "text"), ("x.rcg.gz", "text"), ("x.xml", "xml")]
)
def test_an_exported_rcg_is_replaced_by_another(run, name, kind):
    for sentence in (PARSE, ("parse", "a", "-g", "../other/a.cfg"), PARSE):
        assert run(*sentence, "--rcg", "--format", kind, "-o", name) == (0, "")
    assert_refused(run, name, *PARSE, "-o")


def test_converting_and_compiling_replace_only_what_they_make(run):
    for _ in range(2):
        assert run("convert", "english.lex", "-o", "lemma.xml")[0] == 0
        assert run("convert", "lemma.xml", "-o", "../other/a.lex")[0] == 0
        assert run("compile", "-o", "g.xml", "--mac", "a.mac")[0] == 0
    for file in ("english.mph", "english.suite", "english.mg", "g.xml", "../other/a.rcg"):
        assert_refused(run, file, "convert", "english.lex", "-o")
        assert_refused(run, file, "convert", "lemma.xml", "-o")
        assert_refused(run, file, "lexconverter", "-Lt", "-i", "english.lex", "-o")
    for file in ("english.suite.snap", "../other/a.smg", "../other/a.cfg", "../other/forms.txt"):
        assert_refused(run, file, "compile", "-o")
    assert_refused(run, "g.xml", "compile", "--mac")
    for flag in ("-o", "-e"):
        assert_refused(
            run, "english.suite", "tulipa", "-c", "-g", "../other/a.cfg", "-s", "a", flag
        )
    with pytest.raises(treewright.TreewrightError, match="would overwrite a suite"):
        treewright.convert("english.lex", "english.suite")

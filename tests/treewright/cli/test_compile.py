import gzip
import os
import subprocess
import sys
from contextlib import suppress

import pytest
from lxml import etree

from lexconverter.files import Kind, read
from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project

HEADER = """\
type CAT = {s, np, n, v}
type MARK = {subst, anchor}
type NUM = {sg, pl}
type ANY !
property mark : MARK
feature cat : CAT
feature num : NUM
feature rel : ANY
feature arg : ANY
"""
CLASSES = """\
include header.mg

class Rel
declare ?L ?R ?X
{ <sem>{ ?L:?R(?X) } *= [rel=?R, arg=?X] }

class Name
declare ?P ?N ?Num
{ <syn>{ node ?P [cat=np, num=?Num] { node ?N (mark=anchor) [cat=n, num=?Num] } } }

class Verb
declare ?S ?N ?V ?Num
{ <syn>{ node ?S [cat=s] {
    node ?N (mark=subst) [cat=np, num=?Num]
    node ?V (mark=anchor) [cat=v, num=?Num] } };
  { ?Num = sg | ?Num = pl }; Rel[] }

value Name
value Verb
"""
LEMMA = 'class Go { <lemma>{ entry <- "go"; cat <- v; {fam <- Verb | fam <- Name} } }\nvalue Go\n'


def project(folder, more="", before=""):
    (folder / "header.mg").write_text(HEADER + before)
    (folder / "main.mg").write_text(CLASSES + more)
    return folder


def families(xml):
    return etree.fromstring(xml.encode()).xpath("entry/family/text()")


def test_the_xml_goes_to_standard_output_and_one_line_to_standard_error(tmp_path):
    done = run(project(tmp_path), "compile", "main.mg")
    assert (done.returncode, done.stderr) == (0, "wrote 3 entries of 2 classes\n")
    assert families(done.stdout) == ["Verb", "Verb", "Name"]


def test_every_run_gives_the_same_bytes(tmp_path):
    project(tmp_path)
    printed = run(tmp_path, "compile", env=os.environ | {"PYTHONHASHSEED": "1"}).stdout
    for seed, name in enumerate(["out.xml", "out.xml.gz"], 2):
        done = run(tmp_path, "compile", "-o", name, env=os.environ | {"PYTHONHASHSEED": str(seed)})
        assert (done.returncode, done.stdout) == (0, "")
    assert (tmp_path / "out.xml").read_bytes() == printed.encode()
    assert gzip.decompress((tmp_path / "out.xml.gz").read_bytes()) == printed.encode()


def test_the_xml_parses_as_its_source_does(tmp_path):
    project(tmp_path)
    (tmp_path / "en.lex").write_text(lemma("John", "n", "Name") + lemma("go", "v", "Verb"))
    forms = "John John [pos=n; num=sg]\ngoes go [pos=v; num=sg]\ngo go [pos=v; num=pl]\n"
    (tmp_path / "en.mph").write_text(forms)
    run(tmp_path, "compile", "-o", "out.xml")
    for grammar in ("main.mg", "out.xml"):
        arguments = "parse", "-g", grammar, "-b", "-", "--max", 0
        done = run(tmp_path, *arguments, input="John goes\nJohn go\n")
        assert "John goes: 1 parse\n" in done.stdout
        assert "John go: no parse\n" in done.stdout


def explosion():
    choices = "; ".join(["{ <iface>{[rel=?X]} | <iface>{[arg=?X]} }"] * 40)
    return f"class Big declare ?X {{ {choices} }}\nvalue Big\nvalue Name\n"


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ("class Odd { Missing[] }\nvalue Odd\n", "unknown-class"),
        (LEMMA, "mixed-dimensions"),
        ('class Odd { <iface>{[rel="a\x01"]} }\nvalue Odd\n', "not-convertible"),
        (explosion(), "limit"),
    ],
    ids=lambda value: value if " " not in value else "",
)
def test_a_refusal_writes_nothing(tmp_path, more, code):
    project(tmp_path, more)
    (tmp_path / "out.xml").write_text("old")
    for options in (["-o", "out.xml", "--mac", "out.mac"], []):
        done = run(tmp_path, "compile", "main.mg", *options)
        assert (done.returncode, done.stdout) == (1, "")
        assert any(
            line.startswith("main.mg:") and line.endswith(f"[{code}]")
            for line in done.stderr.splitlines()
        )
    assert (tmp_path / "out.xml").read_text() == "old"
    assert [path.name for path in tmp_path.glob("*out*")] == ["out.xml"]


@pytest.mark.parametrize(
    ("more", "told"),
    [
        ("class Unused { Missing[] }\n", "[unknown-class]"),
        ("class No declare ?X { ?X = sg; ?X = pl }\nvalue No\n", "[no-model]"),
        (LEMMA.removesuffix("value Go\n"), "wrote"),
    ],
)
def test_what_costs_no_tree_does_not_stop_it(tmp_path, more, told):
    done = run(project(tmp_path, more), "compile", "main.mg")
    assert (done.returncode, families(done.stdout)) == (0, ["Verb", "Verb", "Name"])
    assert told in done.stderr


def test_frames_and_their_types_are_written(tmp_path):
    framed = "class F declare ?E { Name[]; <frame>{ ?E[run] } }\nvalue F\n"
    folder = project(tmp_path, framed, "frame-types = {event, run} fconstraint run -> event\n")
    done = run(folder, "compile", "main.mg", "--type-info", "types.xml")
    assert (done.returncode, families(done.stdout)[0]) == (0, "F")
    assert etree.fromstring(done.stdout.encode()).xpath("//frame//type/@val") == ["event", "run"]
    assert len(etree.parse(folder / "types.xml").findall("hierarchy/entry")) == 3


def test_too_many_sets_of_types_are_refused_only_in_the_type_file(tmp_path):
    types = [f"t{n}" for n in range(40)]
    framed = f"class F {{ <frame>{{ [{' & '.join(types)}] }} }}\nvalue F\n"
    folder = project(tmp_path, framed, f"frame-types = {{{', '.join(types)}}}\n")
    assert run(folder, "compile", "main.mg").stdout.count("<type ") == 40
    done = run(folder, "compile", "main.mg", "--type-info", "types.xml")
    assert (done.returncode, done.stdout, (folder / "types.xml").exists()) == (1, "", False)
    assert "40 types have more than 100,000" in done.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "main.mg"], "would overwrite a source"),
        (["-o", "link"], "would overwrite a source"),
        (["--mac", "header.mg"], "would overwrite a source"),
        (["-o", "out", "--mac", "./out"], "the same file"),
        (["-o", "out", "--mac", "no/out"], "its folder does not exist"),
        (["header.mg", "-o", "out"], "header.mg: error"),
    ],
)
def test_it_cannot_run(tmp_path, options, message):
    (project(tmp_path) / "link").symlink_to("header.mg")
    done = run(tmp_path, "compile", *options)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert [(tmp_path / name).read_text() for name in ("main.mg", "link")] == [CLASSES, HEADER]
    assert not list(tmp_path.glob("*out*"))


def test_a_project_without_a_metagrammar(tmp_path):
    done = run(write_project(tmp_path, TREES, LEMMAS, FORMS), "compile")
    assert done.returncode == 2
    assert "no metagrammar" in done.stderr


def test_macros(tmp_path):
    project(tmp_path, before="extern rel\nsemantics Rel\n")
    done = run(tmp_path, "compile", "--mac", "out.mac")
    assert done.stderr == "wrote 3 entries of 2 classes and 1 macro\n"
    macro = "Rel[rel=?V1]\n  semantics:[?V2:?V1(?V3)]\n  interface:[arg=?V3,rel=?V1]\n"
    assert (tmp_path / "out.mac").read_text().endswith(macro)


def test_macros_that_nothing_lists(tmp_path):
    done = run(project(tmp_path), "compile", "--mac", "out.mac")
    assert (done.returncode, done.stderr.count("[no-macros]")) == (0, 1)
    assert not read((tmp_path / "out.mac").read_text(), "out.mac", Kind.MACROS).problems


def test_a_lemma_for_each_solution(tmp_path):
    (tmp_path / "lemma.mg").write_text(LEMMA)
    lemmas = etree.fromstring(run(tmp_path, "compile", "lemma.mg").stdout.encode())
    assert [each.xpath("anchor/@tree_id") for each in lemmas.iter("lemma")] == [
        ["family[@name=Verb]"],
        ["family[@name=Name]"],
    ]


def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = pytest.importorskip("pty").openpty()
    command = [sys.executable, "-m", "treewright", "compile", "-o", "out.xml"]
    subprocess.run(command, cwd=project(tmp_path), stderr=theirs, check=True)
    os.close(theirs)
    seen = b""
    with suppress(OSError):  # How Linux ends a terminal.
        while data := os.read(ours, 4096):
            seen += data
    os.close(ours)
    assert b"2/2" in seen
    assert seen.endswith(b"\nwrote 3 entries of 2 classes\r\n")


@pytest.mark.parametrize("name", ["lemma", "morph"])
def test_lexicons_are_those_of_xmg(grammars, tmp_path, name):
    def outline(data):
        return [(e.tag, dict(e.attrib), len(e)) for e in etree.fromstring(data).iter()]

    folder = grammars / "alternations"
    done = run(tmp_path, "compile", folder / f"{name}.mg")
    assert outline(done.stdout.encode()) == outline((folder / f"expected/{name}.xml").read_bytes())


def test_real_macros_can_be_read(grammars, tmp_path):
    source = grammars / "french-semantics" / "Evaluations.mg"
    assert run(tmp_path, "compile", source, "--mac", "out.mac").returncode == 0
    file = read((tmp_path / "out.mac").read_text(), "out.mac", Kind.MACROS)
    assert (len(file.macros), list(file.problems)) == (7, [])
    (binary,) = (macro for macro in file.macros if macro.name == "binaryRel")
    assert [each.name for each in binary.parameters] == ["rel", "theta1", "theta2"]

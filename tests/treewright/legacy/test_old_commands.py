import io
import shlex
import sys
from pathlib import Path

import pytest
from lxml import etree

import treewright
from parser_core.problems import TreewrightError
from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project
from treewright.legacy import lexconverter, tulipa, xmg
from treewright.output.xml_format import result_xml

EXAMPLE = Path(__file__).parents[3] / "examples/english"
FILES = "-g grammar.xml -l en.lex -m en.mph -a s"
NAME = "class Name declare ?N { <syn>{ node ?N (mark=anchor) [cat=n] } }\nvalue Name\n"


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path, TREES, LEMMAS, FORMS))
    return tmp_path


def call(tool, line):
    return tool.run(shlex.split(line))


def parses(path):
    return etree.parse(path).findall("parse")


def test_a_makefile_changes_by_one_word_a_line(tmp_path):
    for source in EXAMPLE.iterdir():
        if source.is_file():
            (tmp_path / source.name).write_bytes(source.read_bytes())
    (tmp_path / "treewright.toml").write_text("never read")
    (tmp_path / "corpus").write_text("John loves Mary.\nloves\n\nJohn love Mary\nMary loves John\n")
    for line in (
        "xmg compile synsem english.mg --force --notype",
        "lexconverter -Lt -i english.lex -o lemma.xml",
        "lexconverter -Mt -i english.mph -o morph.xml",
        "tulipa -g english.xml -l lemma.xml -m morph.xml -a s -tag2rcg -z 1 -b corpus -o out.xml",
    ):
        done = run(tmp_path, *line.split())
        assert (done.returncode, done.stdout) == (0, ""), done.stderr
    counts = {path.name: len(parses(path)) for path in tmp_path.glob("out*")}
    assert counts == {"out_0.xml": 1, "out_3.xml": 0, "out_4.xml": 1}


def test_statuses_and_standard_input(here):
    done = run(here, "tulipa", *FILES.split(), "-i", input="John sleeps\nshe\n-\n+\n+\n-1\nMary\n")
    verdicts = [line for line in done.stdout.splitlines() if line.endswith("parse")]
    assert verdicts == ["John sleeps: 1 parse", "she: no parse"] * 2
    assert done.returncode == 0
    assert run(here, "tulipa", "-g", "none.xml", "-s", "a").returncode == 1
    assert run(here, "tulipa", "-y").returncode == 2


def test_defaults_are_tulipas(here, capsys):
    assert call(tulipa, "-g grammar.xml -l en.lex -m en.mph -s 'John sleeps'") == 0
    assert "the axiom is v" in capsys.readouterr().out
    assert call(tulipa, f"{FILES} -s 'John Sleeps'") == 0
    assert "[unknown-word]" in capsys.readouterr().out
    assert call(tulipa, f"{FILES} -s 'John sleeps.' -builtinTokenizer pre") == 0
    assert "[unknown-word]" in capsys.readouterr().out
    assert call(tulipa, "-g grammar.xml -s 'John sleeps'") == 1
    assert "needs lemmas (-l)" in capsys.readouterr().err


def test_a_tokeniser_from_a_file_fails_one_line_only(here):
    Path("t").write_text("start 0\nfinal 0\n0 0 Johnslep\n0 0 + space\n")
    Path("in").write_text("John+x\nJohn+sleeps")
    assert call(tulipa, f"{FILES} -fileTokenizer t -b in") == 2
    assert [path.name for path in here.glob("a.out*")] == ["a.out_1.xml"]


def test_all_parses_are_written_or_none(here, capsys, monkeypatch):
    line = f"{FILES} -x -o o.xml -nofiltering -s 'John loves Mary{' with Mary' * 3}'"
    assert call(tulipa, line) == 0
    assert len(parses("o.xml")) == 14
    monkeypatch.setattr(tulipa, "MOST_UNASKED", 13)
    assert call(tulipa, line) == 2
    assert "say how many with --max" in capsys.readouterr().err
    assert not Path("o.xml").exists()
    assert call(tulipa, f"{line} --max 5 --offset 11") == 0
    assert len(parses("o.xml")) == 3
    assert "3 of 14 parses" in Path("o.xml").read_text()


def test_only_an_earlier_answer_is_removed(here):
    for flag in ("-x", "-xg"):
        call(tulipa, f"{FILES} {flag} -o o.xml -s 'John sleeps'")
        assert Path("o.xml").exists()
        assert call(tulipa, f"{FILES} {flag} -o o.xml -s sleeps") == 0
        assert not Path("o.xml").exists()
    Path("o.xml").write_text("notes")
    call(tulipa, f"{FILES} -x -o o.xml -s sleeps")
    assert Path("o.xml").read_text() == "notes"
    with pytest.raises(TreewrightError, match="would overwrite"):
        call(tulipa, f"{FILES} -x -o grammar.xml -s 'John sleeps'")


def test_derived_trees_as_a_grammar(here):
    call(tulipa, f"{FILES} -xg -o o.xml -s 'John sleeps'")
    (entry,) = etree.parse("o.xml").getroot()
    assert entry.get("name") == "John sleeps_0_derivedTree"
    assert [child.tag for child in entry] == ["trace", "tree", "frame"]
    assert [each.text.split("--")[1] for each in entry[0]] == ["sleeps2", "John1"]
    assert entry.xpath("tree//node[@type='lex']/@value") == ["John", "sleeps"]


def test_the_xml_has_the_derivations_of_tulipas_own(grammars, tmp_path, monkeypatch):
    def derivations(document):
        trees = (parse.iter("tree") for parse in document.findall("parse"))
        return sorted(sorted(sorted(tree.attrib.items()) for tree in each) for each in trees)

    monkeypatch.chdir(grammars / "english-pp")
    sample, out = etree.parse("expected/parses-sample.xml"), tmp_path / "o.xml"
    sentence = sample.getroot().get("sentence")
    call(tulipa, f"-g grammar.xml -l lemma.xml -m morph.xml -a s -x -o {out} -s '{sentence}'")
    assert derivations(etree.parse(out)) == derivations(sample)
    assert out.read_text() == result_xml(treewright.load(".").parse(sentence), 10, 0) + "\n"


def test_k_bounds_pending_arguments(grammars, monkeypatch, capsys):
    monkeypatch.chdir(grammars / "german-scrambling")
    line = "-g grammar.xml -l lemma.xml -m morph.xml -a s -s 'dass er es repariert'"
    call(tulipa, line)
    assert ": 1 parse" in capsys.readouterr().out
    call(tulipa, f"{line} -k 0")
    assert ": no parse" in capsys.readouterr().out


def test_the_flag_says_what_the_grammar_is(here, capsys):
    Path("g.txt").write_text("# nonterm S\nS -> a S b\nS ->\n")
    Path("in").write_text("a b\nb a\n\n")
    assert call(tulipa, "-c -g g.txt -b in -o f.xml") == 0
    roots = {path.name: etree.parse(path).getroot().tag for path in here.glob("f*")}
    assert roots == {"f0.xml": "rcg_forest", "f2.xml": "rcg_forest"}
    Path("g.cfg").write_text("S([_X][_Y]) --> A([_Y],[_X])\nA([a],[b]) -->\n")
    assert call(tulipa, "-r -lcfrs -g g.cfg -s 'b a'") == 0
    assert "b a: 1 parse" in capsys.readouterr().out
    assert call(tulipa, "-r -g grammar.xml -s a") == 1
    assert call(tulipa, "-r -g en.lex -s a") == 1


def test_the_exported_rcg_reads_back(here, capsys):
    assert call(tulipa, f"{FILES} -s 'John gives up' -e rcg.xml") == 0
    assert "-->" in capsys.readouterr().err
    assert call(tulipa, "-r -g rcg.xml -s 'John gives up'") == 0
    assert "John gives up: 1 parse" in capsys.readouterr().out
    assert call(tulipa, f"{FILES} -s 'John Mary' -e rcg.xml") == 0
    assert not Path("rcg.xml").exists() or "gives" not in Path("rcg.xml").read_text()


@pytest.mark.parametrize("pair", ["verbs", "copy"])
@pytest.mark.parametrize(("flag", "name"), [("-Lt", "lemma.lex"), ("-Mt", "morph.mph")])
def test_lexicons_come_out_as_lexconverters(grammars, tmp_path, pair, flag, name):
    def content(path):
        return [(e.tag, dict(e.attrib), (e.text or "").strip()) for e in etree.parse(path).iter()]

    source, out = grammars / "lexicon-pairs" / pair / name, tmp_path / "out.xml"
    assert call(lexconverter, f"{flag} -i {source} -o {out}") == 0
    assert content(out) == content(source.parent / "expected" / f"{source.stem}.xml")


def test_only_values_are_lower_cased(here, capsys):
    parts = {"filters": "F=AB|aB|C", "equations": "N -> G=?X N -> H=Ö", "sem": "M[A=Ada]"}
    Path("a").write_text(lemma("R&D", "V", "Fam", coanchors="P -> Up/P", **parts), "utf-8")
    assert call(lexconverter, "-Lt -i a -o a.xml") == 0
    tree = etree.parse("a.xml")
    assert tree.xpath("//sym/@value") == ["aB", "c", "ö", "ada"]
    assert tree.xpath("//@name|//@varname|//lex/text()") == "R&D F G @X H Up M A".split()  # noqa: SIM905
    assert "[lower-cased]" in capsys.readouterr().err


def test_forms_from_a_pipe_in_latin_1(here, capsys, monkeypatch):
    Path("base").write_text("a a [pos=D; k=Up]\n")
    piped = b"include base\n\xc3\xa9 b [pos=n]\n"  # It would pass for UTF-8.
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped)))
    assert call(lexconverter, "-Mtr") == 0
    tree = etree.fromstring(capsys.readouterr().out.encode())
    assert tree.xpath("//@lex|//@cat|//@value") == ["a", "D", "up", "Ã©", "n"]


def test_a_bad_lexicon_writes_nothing(here):
    with pytest.raises(TreewrightError, match="expected a lemma lexicon"):
        call(lexconverter, "-Lt -i en.mph -o out.xml")
    with pytest.raises(TreewrightError, match="would overwrite"):
        call(lexconverter, "-Mt -i en.mph -o en.mph")
    Path("en.mph").write_text(FORMS + "a b [pos=n|v]\n")
    assert call(lexconverter, "-Mt -i en.mph -o out.xml") == 1
    assert not Path("out.xml").exists()


def test_xmg_names_its_files_and_keeps_them_without_force(here):
    Path("g.mg").write_text(NAME)
    assert call(xmg, "compile synsem g.mg --more --latin") == 0
    assert Path("g_more.mac").exists()
    with pytest.raises(TreewrightError, match="add --force"):
        call(xmg, "compile synsem g.mg")
    assert call(xmg, "compile synframe g.mg two.xml") == call(xmg, "g.mg --xml -o one.xml") == 0
    assert len({Path(name).read_bytes() for name in ("g.xml", "one.xml", "two.xml")}) == 1
    with pytest.raises(TreewrightError, match="needs 'synsem'"):
        call(xmg, "compile lex g.mg --force")
    assert call(xmg, "compile synframe g.mg --force --more") == 0
    assert Path("g_more.mac").read_text().startswith("<type_info>")
    Path("g.mg").write_text(NAME.replace("<syn>", "Missing[]; <syn>"))
    assert call(xmg, "compile synsem g.mg --force") == 1
    assert Path("g.xml").read_bytes() == Path("one.xml").read_bytes()


def test_dependencies_go_to_a_file_of_their_own(here):
    assert call(tulipa, f"{FILES} -d -s 'John sleeps'") == 0
    words = etree.parse("dependencies.xml").iter("word")
    assert [(w.get("form"), w.get("head")) for w in words] == [("John", "2"), ("sleeps", "0")]
    call(tulipa, f"{FILES} -d -s sleeps")
    Path("corpus").write_text("sleeps\nJohn sleeps\n")
    call(tulipa, f"{FILES} -d -b corpus")
    assert [path.name for path in here.glob("dep*")] == ["dependencies_1.xml"]
    with pytest.raises(TreewrightError, match="that -d writes"):
        call(tulipa, f"{FILES} -d -b corpus -o dependencies.xml")


@pytest.mark.parametrize(("flag", "count"), [("", 2), ("-n", 0)])
def test_scope_is_resolved_unless_turned_off(tmp_path, monkeypatch, flag, count):
    monkeypatch.chdir(EXAMPLE)
    files = f"-g english.mg -l english.lex -m english.mph -a s -x -o {tmp_path}/out.xml"
    assert call(tulipa, f"{files} {flag} -s 'every man loves a woman'") == 0
    (parse,) = parses(tmp_path / "out.xml")
    assert len(parse.find("specified_semantics")) == count

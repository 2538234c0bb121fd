import logging

import pytest

import treewright
from metagrammar.compiler import families
from support.commands import run
from support.lexicons import lemma
from support.suites import read_suite
from support.trees import grammar_xml

MAIN = "include parts.mg\nvalue verb\nvalue name\n"
PARTS = """\
class subject export ?S declare ?S
{ <syn>{ node ?S (mark=subst, name=Subj) [cat=np, top=[case=nom]] } }

class verb import subject[]
{ <syn>{ node [cat=s] { node ?S node (mark=anchor) [cat=v] } } }

class name declare ?C
{ <syn>{ node [cat=np, bot=[case=?C]] { node (mark=anchor) [cat=n, top=[case=?C]] } } }
"""
FORMS = "she she [pos=n; case=nom]\nher she [pos=n; case=acc]\nruns run [pos=v]\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / "cache"))
    lemmas = lemma("she", "n", "name") + lemma("run", "v", "verb")
    for name, text in {
        "main.mg": MAIN,
        "parts.mg": PARTS,
        "en.lex": lemmas,
        "en.mph": FORMS,
    }.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.fixture
def compiles(caplog):
    """The families that were compiled since the last call."""
    caplog.set_level(logging.INFO, "treewright.compile")

    def since():
        names = [each.args[0] for each in caplog.records if each.name == "treewright.compile"]
        caplog.clear()
        return sorted(names)

    return since


def codes(path):
    return [(p.code, p.span.file.rpartition("/")[2]) for p in treewright.load(path).check()]


def test_the_source_is_found_and_wins_over_xml(folder):
    (folder / "main.xml").write_text(grammar_xml("verb: (s v<>)"))
    assert treewright.load(folder).parse("she runs").count == 1
    assert treewright.load(folder / "parts.mg").parse("she runs").count == 1
    assert codes(folder) == []


def test_a_clash_points_into_the_metagrammar(folder):
    (problem,) = treewright.load(folder).parse("her runs").problems
    assert problem.message.endswith("needs case=nom of its np node 'Subj' (class subject)")
    value = problem.clash.values[1]
    assert value.shown_at == value.span == (str(folder / "parts.mg"), 2, 56, 2, 64)


def test_only_the_families_of_the_words_are_compiled_and_only_once(folder, compiles):
    treewright.load(folder).parse("she", axiom="np")
    assert compiles() == ["name"]
    treewright.load(folder).parse("she runs zzz")
    assert compiles() == ["verb"]


def test_an_edit_recompiles_what_reaches_it_and_moves_the_rest(folder, compiles):
    project = treewright.load(folder)
    project.check()
    compiles()
    (folder / "parts.mg").write_text("% A comment.\n\n" + PARTS)
    assert project.parse("her runs").problems[0].related[1].span.line == 4
    assert compiles() == []
    (folder / "parts.mg").write_text(PARTS.replace("nom", "acc"))
    assert project.parse("her runs").count == 1
    assert compiles() == ["verb"]


@pytest.mark.parametrize(
    "line",
    ["use color with () dims (syn)", "mutex M mutex M += verb mutex M += subject"],
)
def test_a_declaration_outdates_the_cache(folder, line):
    assert treewright.load(folder).parse("she runs").count == 1
    (folder / "main.mg").write_text(f"{line}\n{MAIN}")
    problem = treewright.load(folder).parse("she runs").problems[-1]
    assert "the class 'verb' has no tree" in problem.message


def test_a_family_at_its_limit_gives_no_count(folder, monkeypatch):
    monkeypatch.setattr(families, "MAX_STEPS", 0)
    result = treewright.load(folder).parse("she runs")
    assert (result.count, result.problems[0].code) == (None, "limit")


def test_a_fragment_is_checked_where_it_is_included_and_a_stray_one_alone(folder):
    (folder / "parts.mg").write_text(PARTS.replace("import subject", "import subjekt"))
    (folder / "stray.mg").write_text("class a import elsewhere[] {?Inherited=b}\nclass b {?X=a}")
    errors = [each for each in codes(folder) if each[0].startswith("unknown")]
    assert errors == [("unknown-class", "parts.mg"), ("unknown-variable", "stray.mg")]
    for name in ("main.mg", "parts.mg"):
        assert "did you mean 'subject'" in run(folder, "check", name).stdout
    assert run(folder, "check", "stray.mg").stdout.count("error") == 1


def test_two_metagrammars_are_each_checked_when_named(folder):
    (folder / "other.mg").write_text("class t {a=b} value t")
    assert "[no-model]" in run(folder, "check", "other.mg").stdout
    (folder / "other.mg").write_text("class t {<syn>{node}} value t")
    assert "main.mg and other.mg" in run(folder, "parse", "she runs").stderr


def test_an_include_that_appears_later_is_picked_up(folder):
    project = treewright.load(folder)
    (folder / "parts.mg").rename(folder / "parts.txt")
    assert ("missing-include", "main.mg") in codes(folder)
    with pytest.raises(treewright.TreewrightError, match=r"parts\.mg"):
        project.parse("she runs")
    (folder / "parts.txt").rename(folder / "parts.mg")
    assert project.parse("she runs").count == 1


def test_lexicons_are_checked_against_the_declarations(folder):
    (folder / "main.mg").write_text("type CASE = {nom, acc} feature case : CASE\n" + MAIN)
    (folder / "en.mph").write_text(FORMS.replace("acc", "dat") + "hers she [pos=n; kase=nom]")
    in_forms = [code for code, file in codes(folder) if file == "en.mph"]
    assert in_forms == ["bad-value", "unknown-feature"]


def test_lexicons_may_be_metagrammars(folder):
    (folder / "en.mph").unlink()
    forms = [("she", "she", "n"), ("runs", "run", "v")]
    (folder / "forms.mg").write_text(
        "".join(
            f'class {f} {{<morpho>{{morph <- "{f}"; lemma <- "{name}"; cat <- {c}}}}} value {f}\n'
            for f, name, c in forms
        )
    )
    assert (treewright.load(folder).parse("she runs").count, codes(folder)) == (1, [])


def test_the_xtag_suite_straight_from_the_sources(grammars):
    project, folder = treewright.load(grammars / "xtag"), grammars / "xtag"
    expected = read_suite(folder / "sentences.suite")
    assert {sentence: project.parse(sentence).count for sentence in expected} == expected

    span = project.parse("Mary was punish").problems[0].related[1].span
    line = (folder / "TreeFragments.mg").read_text().split("\n")[span.line - 1]
    assert line[span.column - 1 : span.end_column - 1] == "mode = ppart"

    (dead,) = [p for p in project.check() if p.message.startswith("the class 'WhObject' ")]
    assert (dead.code, dead.message.count("gf=obj")) == ("dead-class", 2)
    assert "unicity" in dead.message


@pytest.mark.parametrize(
    ("name", "old", "new", "code", "said"),
    [
        ("parts.mg", "mark=subst, ", "", "unmarked-leaf", "a leaf without a mark"),
        (
            "parts.mg",
            "mark=subst, name=Subj) [",
            "name=Subj) [mark=subst, ",
            "unmarked-leaf",
            "round",
        ),
        ("parts.mg", "[cat=v]", "[cat=v] {node (mark=lex)}", "unusable-tree", "(verb, line 5)"),
        ("parts.mg", "mark=subst", "mark=foot", "unusable-tree", "foot (np) unlike its root (s)"),
        ("main.mg", "value name", "", "unknown-family", "has no 'value' line"),
        ("parts.mg", "class name", "class noun", "unknown-class", "no class is named 'name'"),
    ],
)
def test_a_slip_is_told_once(folder, name, old, new, code, said):
    (folder / name).write_text((folder / name).read_text().replace(old, new))
    consequences = ("unused-class", "no-fitting-tree")
    (problem,) = [p for p in treewright.load(folder).check() if p.code not in consequences]
    assert problem.code == code
    assert said in problem.message


def test_no_entry_is_blamed_for_the_trees_that_an_error_has_cost(folder):
    more = "class plain {<syn>{node [cat=s] {node (mark=anchor) [cat=x]}}}"
    (folder / "main.mg").write_text(f"{more} class f {{plain[] | vreb[]}} value f\n{MAIN}")
    (folder / "more.lex").write_text(lemma("run", "v", "f"))
    assert codes(folder) == [("unknown-class", "main.mg")]


def test_a_metagrammar_without_one_sound_class_still_gets_all_its_errors(tmp_path):
    (tmp_path / "g.mg").write_text("class a {<syn>{node [cat:s]}}\nvalue a\nvalue b")
    done = run(tmp_path, "check")
    assert (done.returncode, done.stdout.count("error")) == (1, 2)
    done = run(tmp_path, "parse", "w")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)


def test_a_parse_leads_to_the_error_in_a_class_that_its_family_imports(folder):
    (folder / "parts.mg").write_text(PARTS.replace("case=nom", "case:nom"))
    (problem,) = treewright.load(folder).parse("she runs").problems
    assert "'subject' has an error on line 2" in problem.message


def test_a_fragment_in_a_subfolder_is_checked_in_its_context(folder):
    (folder / "sub").mkdir()
    (folder / "sub/more.mg").write_text("class more import subjekt[]")
    (folder / "main.mg").write_text('include "sub/more.mg"\n' + MAIN)
    assert "[unknown-class]" in run(folder, "check", "sub/more.mg").stdout


def test_compiling_never_replaces_a_file_that_is_written_by_hand(folder):
    assert run(folder, "compile", "main.mg", "-o", "en.lex").returncode == 2
    assert (folder / "en.lex").read_text().startswith("*ENTRY")

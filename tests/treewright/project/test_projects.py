import gzip
import math
from itertools import islice

import pytest

import treewright
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project
from support.trees import grammar_xml


@pytest.fixture
def folder(tmp_path):
    return write_project(tmp_path / "project", TREES, LEMMAS, FORMS)


def count(path, **overrides):
    return treewright.load(path, **overrides).parse("John loves Mary").count


def codes(path):
    return [problem.code for problem in treewright.load(path).check()]


def test_a_folder_alone_is_a_project_without_its_subfolders(folder):
    write_project(folder / "old", TREES, LEMMAS, FORMS)
    (folder / "README").write_text("Some words\nabout it\n")
    (folder / "pom.xml").write_text("<project><name>x</name></project>")
    assert count(folder) == count(folder / "en.mph") == 1
    assert codes(folder) == []


def test_files_are_told_by_content_when_the_suffix_says_nothing(folder):
    (folder / "en.lex").rename(folder / "one")
    treewright.convert(folder / "en.mph", folder / "two.xml")
    (folder / "en.mph").unlink()
    (folder / "three.xml.gz").write_bytes(gzip.compress((folder / "grammar.xml").read_bytes()))
    (folder / "grammar.xml").unlink()
    assert count(folder) == 1


def test_the_nearest_project_file_upwards_rules(folder):
    (folder / "lexicon").mkdir()
    (folder / "en.lex").rename(folder / "lexicon/en.lex")
    (folder / "treewright.toml").write_text('version = 1\nlemmas = ["**/*.lex"]\naxiom = "np"')
    project = treewright.load(folder / "lexicon/en.lex")
    assert project.root == folder
    assert (project.parse("John").count, project.parse("John sleeps", axiom="s").count) == (1, 1)


def test_sources_win_over_xml(folder):
    treewright.convert(folder / "en.lex", folder / "en.xml")
    treewright.convert(folder / "en.mph", folder / "en.mph.xml")
    assert (count(folder), codes(folder)) == (1, [])
    treewright.convert(folder / "en.mph", folder / "forms.xml")
    assert (count(folder), codes(folder)) == (1, ["passed-over"])


def test_two_grammars_are_named_with_the_line_to_write(folder):
    (folder / "other.xml").write_text(grammar_xml(TREES))
    with pytest.raises(treewright.TreewrightError, match=r'and other.xml.*grammar = "grammar.xml"'):
        count(folder)
    assert codes(folder) == ["ambiguous-grammar"]
    assert count(folder / "other.xml") == count(folder, grammar=folder / "other.xml") == 1


def test_an_included_form_file_is_read_once(folder):
    first, rest = FORMS.split("\n", 1)
    (folder / "names").write_text(first)
    (folder / "en.mph").write_text(f"include names\n{rest}")
    assert (count(folder), codes(folder)) == (1, [])
    assert 'lex="John"' in treewright.convert(folder / "en.mph")


def test_a_missing_macro_file_is_a_warning(folder):
    (folder / "en.lex").write_text(f"include roles.mac\n{LEMMAS}")
    (problem,) = treewright.load(folder).check()
    assert (problem.code, problem.severity, problem.span.line) == ("missing-file", "warning", 1)


def test_one_unreadable_file_does_not_stop_the_rest(folder):
    (folder / "new.lex").touch()
    assert (count(folder), codes(folder)) == (1, ["empty-file"])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("\naxiom = s", 2, "not valid TOML"),
        ("version = 2", 1, "newer Treewright"),
        ("axiom = 's'\nlemmas = [1]", 2, "list of paths"),
    ],
)
def test_a_broken_project_file(folder, text, line, cause):
    (folder / "treewright.toml").write_text(text)
    with pytest.raises(treewright.TreewrightError, match=cause) as caught:
        treewright.load(folder)
    assert caught.value.problem.span.line == line


def test_a_misspelt_setting(folder):
    (folder / "treewright.toml").write_text('lemma = ["en.lex"]')
    assert [problem.suggestions for problem in treewright.load(folder).check()] == [("lemmas",)]


def test_a_project_follows_its_files(folder):
    project = treewright.load(folder)
    assert not project.parse("John love Mary")
    (folder / "en.mph").write_text(FORMS.replace("num=pl", "num=sg"))
    assert project.parse("John love Mary")
    (folder / "more.lex").write_text(lemma("love", "v", "n0Vn1"))
    assert project.parse("John love Mary").count == 2
    (folder / "grammar.xml").write_text(grammar_xml(TREES + TREES))
    assert project.parse("John love Mary").count == 16


def test_parses_are_a_lazy_sequence(folder):
    parses = treewright.load(folder).parse("John loves Mary with John with Mary").parses
    derived = [parse.derived for parse in parses]
    assert len(set(derived)) == len(parses) == 5
    assert [parse.derived for parse in parses[3:9]] == derived[3:]
    assert parses[-1].derived == derived[-1]
    for drawn in (parses[0], parses[0].derived_tree, parses[0].derivation_tree):
        assert ">loves<" in drawn._repr_svg_()
    with pytest.raises(IndexError):
        parses[5]


@pytest.mark.parametrize(
    ("name", "old", "new", "layer", "line"),
    [
        ("en.mph", "num=sg", "num sg", "form", 1),
        ("en.lex", "*FILTERS: []", "*FILTERS: [a=b", "lemma", 6),
        ("grammar.xml", '<f name="p', '<f nam="p', "tree", None),
    ],
)
def test_a_word_whose_entry_is_broken_leads_to_the_error(folder, name, old, new, layer, line):
    (folder / name).write_text((folder / name).read_text().replace(old, new, 1))
    (problem,) = treewright.load(folder).parse("John loves Mary").problems
    assert problem.layer == layer
    lines = [span.line for span, _ in problem.related if span.file == str(folder / name)]
    assert lines == [line] if line else len(lines) == 1


def test_infinitely_many_parses(tmp_path):
    (tmp_path / "g.xml").write_text(grammar_xml("a: (s w')\nb: (s s*)"))
    result = treewright.load(tmp_path).parse("w")
    assert (result.count, result.to_json(max=2)["count"]) == (math.inf, "infinite")
    assert [parse.derived for parse in islice(result.parses, 2)] == ["(s w)", "(s (s w))"]
    assert result.parses[2:3][0].derived == "(s (s (s w)))"

import json
import math
import random
from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import treewright
from parser_core.parsing import parse
from parser_core.rcg.parser import RangeParser
from parser_core.rcg.reading import read_rcg
from parser_core.rcg.writing import write_rcg
from parser_core.tag.pivot import pivot_rcg
from parser_core.tag.sharing import shared_forest
from support.brute_force import WORDS, RandomTag
from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, tag_parser, write_project
from support.random_tuples import RandomTuples
from support.suites import read_cases

AMBIGUOUS = "John loves Mary with John with Mary"
FIGURE_5 = """S(X Y Z) -> A(X, Y) B(Z)
A(a X, a Y) -> A(X, Y)
A(a X, a Y) -> B(X) B(Y)
B(ε) -> ε
B(b) -> ε
A(ε, ε) -> ε
"""


def trees_in(start, alternatives_of):
    @cache
    def count(rule):
        return sum(math.prod(sum(map(count, s)) for s in each) for each in alternatives_of(rule))

    return sum(map(count, start))


def trees_in_json(forest):
    def alternatives(rule):
        return [[s["rules"] for s in each] for each in forest["rules"][rule]["alternatives"]]

    return trees_in(forest["start"], alternatives)


def trees_in_xml(root, start):
    def alternatives(name):
        (rule,) = root.iterfind(f".//rule[@id='{name}']")
        return [
            [part.xpath("descendant-or-self::*/@id") for part in rhs] for rhs in rule.iter("rhs")
        ]

    return trees_in(root.xpath(start), alternatives)


@settings(max_examples=settings().max_examples // 5)
@given(st.integers(0, 2**32), st.sampled_from([RandomTag, RandomTuples]), st.booleans())
def test_the_forest_has_each_parse_once_and_the_rcg_accepts(seed, kind, anchored):
    grammar = kind(random.Random(seed), anchored)
    parser = tag_parser(grammar.notation, grammar.lemmas, grammar.forms)
    for words in product(WORDS, repeat=3):
        analysis = parse(parser, words, "s", explain=False)
        if not analysis.ranking:
            continue
        forest = shared_forest(analysis.ranking.root)
        slots = [[[s.rules for s in each] for each in rule.alternatives] for rule in forest.rules]
        assert trees_in(forest.start, slots.__getitem__) == analysis.count
        rcg = read_rcg(write_rcg(pivot_rcg(parser, words, "s")), "pivot.rcg")
        assert not rcg.problems
        assert RangeParser(rcg).parse(words, "S").count


def test_the_forest_of_a_tree_grammar(tmp_path):
    write_project(tmp_path, TREES, LEMMAS, FORMS)
    outputs = {
        kind: run(tmp_path, "parse", "--forest", "--format", kind, AMBIGUOUS).stdout
        for kind in ("text", "json", "xml")
    }
    assert trees_in_json(json.loads(outputs["json"])) == 5
    root = etree.fromstring(outputs["xml"].encode())
    assert trees_in_xml(root, "start/start_rule/@id") == 5
    assert root.find("rule").get("tree_name") == "n0Vn1_1--loves2--0"
    assert outputs["text"].startswith("start -> #0\n#0 n0Vn1_1: loves(1) -> subst 1 #1 & ")


def test_the_forest_of_an_rcg_is_that_of_the_paper(tmp_path):
    (tmp_path / "g.rcg").write_text(FIGURE_5, encoding="utf-8")
    result = treewright.load(tmp_path).parse("a a b")
    assert "C0: S(0-3) X=0-1 Y=1-2 Z=2-3 -> (#" in result.export_forest()
    assert trees_in_json(json.loads(result.export_forest("json"))) == 3
    root = etree.fromstring(result.export_forest("xml").encode())
    assert trees_in_xml(root, "start_clauses/clause_call/@id") == 3
    assert root.findtext("clauses/clause[@id='C4']") == "B(b) -> ε"


@pytest.mark.parametrize(("kind", "name"), [("text", "pivot.rcg"), ("xml", "pivot.xml")])
def test_the_converted_rcg_reads_back(tmp_path, kind, name):
    project = write_project(tmp_path / "project", TREES, LEMMAS, FORMS)
    written = run(project, "parse", "--rcg", "--format", kind, AMBIGUOUS).stdout
    (tmp_path / name).write_text(written, encoding="utf-8")
    pivot = treewright.load(tmp_path)
    assert (pivot.parse(AMBIGUOUS).count, pivot.check()) == (5, [])


@pytest.mark.parametrize(("kind", "name"), [("text", "pivot.rcg"), ("xml", "pivot.xml")])
def test_an_export_beside_the_grammar_does_not_take_its_place(tmp_path, kind, name):
    write_project(tmp_path, TREES, LEMMAS, FORMS)
    (tmp_path / "treewright.toml").write_text('axiom = "s"')
    (tmp_path / name).touch()
    project = treewright.load(tmp_path)
    (tmp_path / name).write_text(project.parse(AMBIGUOUS).export_rcg(kind), encoding="utf-8")
    assert project.parse("Mary sleeps").count == 1
    assert treewright.load(tmp_path, grammar=tmp_path / name).parse(AMBIGUOUS)


def test_slips_in_an_rcg_are_pointed_out(tmp_path):
    (tmp_path / "g.rcg").write_text("S(X) -> N(X)\nS(X) -> M(X)\nN(a John) ->\n")
    done = run(tmp_path, "parse", "; - ;")
    assert "dropped: ; - [dropped-punctuation]" in done.stdout
    assert "the project has errors" in done.stderr
    assert "g.rcg:3:5: warning: 'John' is a variable" in run(tmp_path, "check").stdout


def test_the_rcg_of_tuples_keeps_count_of_their_arguments(grammars, tmp_path):
    project = treewright.load(grammars / "german-scrambling")
    rcg = project.parse("dass es der Mechaniker zu reparieren verspricht").export_rcg()
    (tmp_path / "pivot.rcg").write_text(rcg, encoding="utf-8")
    pivot = treewright.load(tmp_path)
    assert pivot.parse("dass es der Mechaniker zu reparieren verspricht")
    assert not pivot.parse("dass es zu reparieren verspricht")


@pytest.mark.parametrize("name", ["copy", "english-pp"])
def test_the_rcgs_of_the_reference_suites_accept(grammars, name):
    project = treewright.load(grammars / name)
    for sentence, axiom, count in read_cases(grammars / name / "sentences.suite"):
        if count != 0 and len(sentence.split()) < 13:
            result = project.parse(sentence, axiom)
            assert (
                RangeParser(read_rcg(result.export_rcg(), "g.rcg")).parse(result.tokens, "S").count
            )


def test_a_sentence_without_a_parse_has_an_empty_forest(tmp_path):
    write_project(tmp_path, TREES, LEMMAS, FORMS)
    done = run(tmp_path, "parse", "--forest", "John love Mary")
    assert (done.returncode, done.stdout) == (1, "")
    assert "[feature-clash]" in done.stderr


@pytest.mark.parametrize(
    "options",
    [["--rcg", "--format", "svg", "x"], ["--rcg", "--forest", "x"], ["--forest", "-b", "-"]],
)
def test_options_that_do_not_go_together(tmp_path, options):
    done = run(tmp_path, "parse", *options)
    assert (done.returncode, "Error" in done.stderr) == (2, True)

import json
import math
import os

import pytest
from lxml import etree, html

import treewright
from tests.support.commands import run
from tests.support.suites import read_cases
from treewright.output.html_format import results_html
from treewright.output.latex_format import results_latex
from treewright.output.svg_format import results_svg
from treewright.output.xml_format import result_xml
from treewright.results import compared

SUMS = "# nonterm Sum Term\n# start Sum\nSum -> Sum <+> Sum\nSum -> Term\nTerm -> one\n"
TWINS = "S(X Y) -> Twin(X, Y)\nTwin(p X, q Y) -> Twin(X, Y)\nTwin(ε, ε) -> ε\n"


def project(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return treewright.load(folder)


@pytest.mark.parametrize(
    "name", ["rcg-anbncn", "rcg-catalan", "rcg-copy", "rcg-pow2", "cfg-anbn", "cfg-pp"]
)
def test_reference_suites(grammars, name):
    loaded = treewright.load(grammars / name)
    cases = list(read_cases(grammars / name / "sentences.suite"))
    assert [loaded.parse(sentence, axiom).count for sentence, axiom, _ in cases] == [
        count for *_, count in cases
    ]
    assert loaded.check() == []


def test_a_cfg_has_the_usual_trees_and_tokens(tmp_path):
    loaded = project(tmp_path, "g.cfg", SUMS)
    (parse,) = loaded.parse("One <+> one.").parses
    assert parse.derived == "(Sum (Sum (Term one)) <+> (Sum (Term one)))"
    assert ">Term<" in parse.derived_tree._repr_svg_()
    failed = loaded.parse("one <+> onne")
    assert [(p.code, p.suggestions) for p in failed.problems] == [("unknown-word", ("one",))]
    assert [(repair.new, repair.count) for repair in failed.repairs] == [("one", 1)]


def test_the_axiom_is_the_start_symbol_unless_one_is_given(tmp_path):
    loaded = project(tmp_path, "g.cfg", SUMS)
    assert loaded.parse("one").parses[0].derived == "(Sum (Term one))"
    (tmp_path / "treewright.toml").write_text('axiom = "Term"')
    assert loaded.parse("one").parses[0].derived == "(Term one)"
    assert loaded.parse("one", "Sum").parses[0].derived == "(Sum (Term one))"


def test_infinitely_many_parses_come_lazily(tmp_path):
    result = project(tmp_path, "g.cfg", "# nonterm S\nS -> S\nS -> a\n").parse("a")
    assert result.count == math.inf
    assert result.parses[2].derived == "(S (S (S a)))"


def test_a_negative_bound_is_refused(tmp_path):
    with pytest.raises(ValueError, match="max_pending"):
        project(tmp_path, "g.cfg", SUMS).parse("one", max_pending=-1)


def test_every_format_keeps_text_as_text(tmp_path):
    loaded = project(tmp_path, "g.cfg", SUMS)
    results = [loaded.parse("one <+> one <+> one"), loaded.parse("one <+>")]
    xml = etree.fromstring(result_xml(results[0], 9, 0).encode())
    assert xml.xpath("parse/derivedTree/node/narg//sym/@value") == ["Sum", "Sum"]
    assert "<+>" in etree.fromstring(results_svg(results, 9, 0).encode()).itertext()
    page = html.fromstring(results_html(results, 9, 0))
    assert page.xpath("//h2/text()") == ["Parse 1", "Parse 2"]
    assert results_latex(results, 9, 0).count(r"\begin{forest}") == 4


def test_parses_are_told_apart_and_lead_to_their_clauses(tmp_path):
    result = project(tmp_path, "g.rcg", "\nS(X Y) -> ε\nA(a) -> ε\n").parse("a")
    drawn, other = compared(result, 1, features=False)
    assert [each.message for each in drawn.differences] == ["S(a) has X=0-1 Y=1-1, not X=0-0 Y=0-1"]
    assert (other, drawn.derived.span.line, drawn.derivation.emphasis) == (0, 2, "marked")


def test_the_command_line(tmp_path):
    project(tmp_path, "g.rcg", TWINS)
    (parse,) = json.loads(run(tmp_path, "parse", "p p q q", "--format", "json").stdout)["parses"]
    assert parse["derived"] == "(S (Twin 0=p (Twin 1=p (Twin) 3=q) 2=q))"
    (twin,) = parse["derivation"]["children"]
    assert (twin["tree"], twin["family"], twin["ranges"]) == ("C1", "Twin", [[0, 2], [2, 4]])
    assert twin["bindings"] == {"X": [1, 2], "Y": [3, 4]}
    assert "Twin(ε, ε)" in run(tmp_path, "parse", "").stdout
    assert "Predicate Twin: 2 clauses" in run(tmp_path, "show", "Twin").stdout
    refused = run(tmp_path, "parse", "p q", "-a", "Twin")
    assert (refused.returncode, refused.stderr[:9]) == (2, "g.rcg:2:1")


def test_a_context_free_parse_loads_nothing_of_tree_grammars(tmp_path):
    (tmp_path / "grammar.cfg").write_text("S -> a\n")
    profiling = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = run(tmp_path, "parse", "a", env=profiling)
    assert done.stdout.startswith("a: 1 parse")
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "parser_core.rcg.chart" in loaded
    assert not loaded & {"lxml", "lark", "rapidfuzz", "parser_core.tag.parser"}

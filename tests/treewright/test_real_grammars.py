import pytest
from lxml import etree

import treewright
from support.suites import read_suite
from treewright.output.xml_format import result_xml


@pytest.fixture(scope="module")
def xtag(grammars):
    return treewright.load(grammars / "xtag", grammar=grammars / "xtag/expected/grammar.xml.gz")


def assert_suite(project, folder, size):
    expected = read_suite(folder / "sentences.suite")
    assert len(expected) == size
    assert {sentence: project.parse(sentence).count for sentence in expected} == expected


def line_of(span):
    with open(span.file, encoding="utf-8") as stream:  # noqa: PTH123
        return stream.read().split("\n")[span.line - 1].split()


def test_the_xtag_suite(xtag, grammars):
    assert_suite(xtag, grammars / "xtag", 43)


@pytest.mark.parametrize(("name", "size"), [("english-pp", 29), ("copy", 17)])
def test_suites(grammars, name, size):
    assert_suite(treewright.load(grammars / name), grammars / name, size)


def test_twenty_prepositional_phrases(grammars):
    result = treewright.load(grammars / "english-pp").parse(
        "John sees the man" + " in the park" * 20
    )
    assert result.count == 24_466_267_020


def test_xtag_a_men_sleep(xtag):
    (problem,) = xtag.parse("a men sleep").problems
    assert (problem.feature, problem.tokens) == ("num", (0, 1))
    assert [line_of(place.span)[0] for place in problem.related] == ["a", "men"]


def test_xtag_mary_was_punish(xtag):
    problem = xtag.parse("Mary was punish").problems[0]
    form, tree = problem.clash.values
    assert (problem.feature, form.value, tree.value) == ("mode", "base", "ppart")
    assert line_of(form.shown_at)[0] == "punish"
    assert line_of(tree.shown_at) == ["*FAM:", "n0Vn1"]
    assert "passive" in tree.message


def test_xtag_mary_is_eating_the_cake(xtag):
    (problem,) = xtag.parse("Mary is eating the cake").problems
    assert (problem.code, problem.layer, problem.tokens) == ("unknown-word", "form", (2,))
    assert line_of(problem.related[0].span)[1] == "eat"


def test_xtag_check_finds_the_faults_and_little_else(xtag):
    problems = xtag.check()
    errors = [problem for problem in problems if problem.severity == "error"]
    assert [line_of(error.span)[1] for error in errors] == ["n0lVn2N1", "possessive"]
    assert len(problems) < 30


def test_the_parses_xml_is_tulipas_up_to_variables(grammars):
    def essence(root):
        return sorted(
            (
                sorted(sorted(tree.attrib.items()) for tree in parse.iter("tree")),
                [
                    (n.get("type"), n.get("value"), atoms(n.find("narg")))
                    for n in parse.iter("node")
                ],
                sorted(atoms(literal) for literal in parse.iter("literal")),
            )
            for parse in root
        )

    def atoms(element):
        named = (s for s in element.iter("sym") if s.get("value"))
        return sorted((s.getparent().get("name", ""), s.get("value")) for s in named)

    sample = etree.parse(grammars / "english-pp/expected/parses-sample.xml").getroot()
    result = treewright.load(grammars / "english-pp").parse(sample.get("sentence"))
    assert essence(etree.fromstring(result_xml(result, 10, 0).encode())) == essence(sample)


def test_semantics_shares_its_variables(grammars):
    (parse,) = treewright.load(grammars / "english-pp").parse("John sees Mary").parses
    john, see, mary = (formula.partition("(")[2][:-1].split(",") for formula in parse.semantics)
    assert see[1:] == [john[0], mary[0]]
    assert john[0] != mary[0]

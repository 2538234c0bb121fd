"""The example that the README runs and that newcomers copy."""

from pathlib import Path

import pytest

import treewright
from support.suites import read_cases

FOLDER = Path(__file__).resolve().parents[2] / "examples" / "english"


@pytest.fixture(scope="module")
def english():
    return treewright.load(FOLDER)


def source(span):
    """The file of a span, the first word of its line, and its text."""
    file = Path(span.file)
    line = file.read_text(encoding="utf-8").splitlines()[span.line - 1]
    return file.name, line.split()[0], line[span.column - 1 : span.end_column - 1]


@pytest.mark.parametrize(("sentence", "axiom", "count"), list(read_cases(FOLDER / "english.suite")))
def test_the_suite(english, sentence, axiom, count):
    result = english.parse(sentence, axiom)
    assert result.count == count
    # A bad sentence must fail for its grammar, not for a misspelt word.
    assert "unknown-word" not in [problem.code for problem in result.problems]


def test_check_finds_nothing(english):
    assert english.check() == []


def test_an_agreement_error_is_one_clash_between_two_forms(english):
    problems = english.parse("John love Mary").problems
    (clash,) = (problem for problem in problems if problem.severity != "note")
    assert (clash.code, clash.feature) == ("feature-clash", "num")
    assert [source(place.span) for place in clash.related] == [
        ("english.mph", "John", "num = sg"),
        ("english.mph", "love", "num = pl"),
    ]


def test_a_case_error_points_into_the_metagrammar(english):
    (clash,) = english.parse("John loves she").problems
    form, tree = (source(place.span) for place in clash.related)
    assert form == ("english.mph", "she", "case = nom")
    assert (tree[0], tree[2]) == ("arguments.mg", "case=acc")


@pytest.mark.parametrize(
    ("sentence", "literals"),
    [
        ("John loves Mary", "love(j,m) name(j,john) name(m,mary)"),
        ("Mary is loved by John", "love(j,m) name(j,john) name(m,mary)"),
        ("who does John wait for", "name(j,john) wait(j,x0) who(x0)"),
        ("the tall man that John sees", "man(x0) name(j,john) see(j,x0) tall(x0) the(x0)"),
    ],
)
def test_arguments_reach_their_literals(english, sentence, literals):
    (parse,) = english.parse(sentence, "np" if sentence.startswith("the") else "s").parses
    assert sorted(each.rpartition(":")[2] for each in parse.semantics) == literals.split()


def test_two_quantifiers_give_one_parse_with_two_readings(english):
    (parse,) = english.parse("every man loves a woman").to_json()["parses"]
    assert parse["readings"] == [
        "every(x0,man(x0),a(x1,woman(x1),love(x0,x1)))",
        "a(x1,woman(x1),every(x0,man(x0),love(x0,x1)))",
    ]

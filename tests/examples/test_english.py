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

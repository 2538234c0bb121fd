import math

import pytest

from support.lexicons import FORMS, LEMMAS, TREES, write_project
from support.marked import Marked
from treewright.editing.live_suites import case_problems
from treewright.suites import read_suite


def test_each_kind_of_line():
    text = "@version 1\n% no\na b\n* a % no\n@axiom np\n  50% c=>12\nd => infinite\n*e => 0"
    suite = read_suite(text, "t.suite")
    assert suite.problems == []
    assert [(case.sentence, case.expected, case.axiom) for case in suite.cases] == [
        ("a b", None, None),
        ("a", 0, None),
        ("50% c", 12, "np"),
        ("d", math.inf, "np"),
        ("e", 0, "np"),
    ]


@pytest.mark.parametrize("line", ["@axoim s", "@axiom", "@version 2", "a => two", "* a => 1"])
def test_a_broken_line_costs_only_itself(line):
    suite = read_suite(f"a\n{line}\nb", "t.suite")
    assert [case.sentence for case in suite.cases] == ["a", "b"]
    assert [(problem.code, problem.span.line) for problem in suite.problems] == [("syntax", 2)]


def test_a_parse_that_met_a_limit_meets_no_line():
    assert not any(case.is_met_by(None) for case in read_suite("a\n* a\na => 1", "t").cases)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("John sleeps", None),
        ("* John love Mary", None),
        ("⟦John⟧ ⟦love⟧ Mary => 1", "feature-clash"),
        ('"⟦John⟧, ⟦LOVE⟧ Mary!"', "feature-clash"),
        ("John loves ⟦Marry⟧.", "unknown-word"),
        ("John sleeps ⟦Mary John⟧", "no-derivation"),
        ("⟦* John sleeps⟧ % really?", "wrong-count"),
        ("⟦John loves Mary with Mary => 1⟧", "wrong-count"),
    ],
)
def test_where_a_failing_line_is_marked(tmp_path, line, code):
    marked = Marked(write_project(tmp_path, TREES, LEMMAS, FORMS), f"--- t.suite\n{line}\n")
    (case,) = marked.workspace.suite(tmp_path / "t.suite").cases
    problems = case_problems(case, marked.workspace.snapshot(tmp_path).parse(case.sentence))
    assert [(p.span, p.code) for p in problems] == [(span, code) for span in marked.spans]


def test_check_reads_the_suites_of_a_project(tmp_path):
    marked = Marked(write_project(tmp_path, TREES, LEMMAS, FORMS), "--- t.suite\nJohn ⟦=> x⟧\n")
    assert [problem.span for problem in marked.workspace.check(tmp_path)] == marked.spans

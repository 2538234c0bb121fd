"""What is deep or long gives its result or a refusal, under Python's usual limit on recursion."""

import pytest

import treewright
from support.deep_grammars import CASES, write
from support.grammar_files import compiled_xml, misplaced, use_fully

NEAR, FAR = 95, 1_100
SIZES = {
    "mg: all at once": 148,
    "mg: chained nodes": 148,
    "mg: frames by constraints": 30,
    "smg: a path and a value in a guard": 50,
    "smg: templates": 6,
    "xml: both": 148,
    "xml: nodes": 148,
}
COUNTS = {"smg: options": NEAR, "smg: all at once": 2}
COUNTS |= {case: 2 for case in CASES if case.endswith("in a guard")}
UNBOUNDED = [
    *(f"mg: {name}" for name in ("imports", "calls", "long conjunction", "brackets", "variables")),
    *(
        f"mg: {name}"
        for name in ("features that are listed too", "types", "aliases", "containments")
    ),
    *("smg: heirs", "xml: features by labels", "xml: morphs"),
]
SLOW = [  # Nor have these a bound, but they take long to draw or to check.
    *(
        "mg: features in many literals",
        "mg: long disjunction",
        "mg: subtypes",
        "smg: namespaces",
        "smg: resources",
    ),
    *("smg: a chain in a guard", "smg: features that are listed too", "xml: frames by labels"),
]


def errors(problems):
    return [p for p in problems if p.severity == "error" and p.span]


@pytest.mark.parametrize("case", CASES)
def test_a_deep_grammar_works_and_so_does_its_xml(tmp_path, case):
    deep = write(tmp_path, case, FAR if case in UNBOUNDED else SIZES.get(case, NEAR))
    expected = [], [COUNTS.get(case, 1)]
    problems, counts = use_fully(tmp_path, ["w"], ["w"])
    assert (errors(problems), counts) == expected
    if deep.suffix != ".xml":
        deep.with_suffix(".xml").write_text(compiled_xml(deep)[0])
        deep.unlink()
        assert [treewright.load(tmp_path).parse("w").count] == counts


@pytest.mark.parametrize("case", [case for case in CASES if case not in (*UNBOUNDED, *SLOW)])
def test_a_deeper_one_is_refused_at_its_place(tmp_path, case):
    deep = write(tmp_path, case, NEAR if case == "smg: templates" else 300)
    found = errors(treewright.load(tmp_path).check())
    refusal = next(problem for problem in found if problem.code == "limit")
    assert refusal.span.file == str(deep)
    assert "'nesting'" in refusal.message or "150 nodes" in refusal.message
    assert misplaced(found) == []


@pytest.mark.parametrize("case", ["mg: chained features", "smg: a long path", "xml: features"])
def test_the_setting_lifts_the_bound(tmp_path, case):
    write(tmp_path, case, 120)
    assert treewright.load(tmp_path).parse("w").count is None
    (tmp_path / "treewright.toml").write_text("[limits]\nnesting = 130")
    assert treewright.load(tmp_path).parse("w").count == 1


def test_no_xml_is_written_that_is_too_deep_to_be_read(tmp_path):
    text, problems = compiled_xml(write(tmp_path, "mg: features in many literals", 120))
    assert text is None
    assert errors(problems)[0].message.startswith("in XML, a value is nested more than 100 deep")


def test_xml_beyond_the_parser_s_own_depth(tmp_path):
    write(tmp_path, "xml: nodes", 50_000)
    assert [problem.code for problem in errors(treewright.load(tmp_path).check())] == ["limit"]

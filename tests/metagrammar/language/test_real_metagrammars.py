import pytest

from metagrammar.language.lints import lint
from metagrammar.language.loading import load_program
from metagrammar.language.survey import survey

PROBE_FAULTS = {
    "16": "unknown-export",
    "24": "bad-value",
    "25": "bad-value",
    "26": "unknown-feature",
    "27": "unknown-class",
    "28": "unknown-variable",
    "29": "unknown-class",
    "30": "bad-value",
    "31": "bad-value",
    "32": "class-cycle",
    "35": "bad-value",
    "37": "unknown-variable",
    "38": "unknown-variable",
    "11": "redeclared-variable",
    "21": "duplicate-value",
}


def test_every_file_loads_without_an_error(grammars, read_file):
    paths = [path for path in grammars.rglob("*.mg") if path.parent.name != "xmg-probes"]
    assert len(paths) > 40
    for path in paths:
        fragment = not survey(read_file(str(path))).has_values
        program = load_program(str(path), read_file, fragment=fragment)
        assert program.problems == [], path
        assert all(problem.severity != "error" for problem in lint(program))


def test_probes(grammars, read_file):
    found = {}
    for path in grammars.glob("xmg-probes/*.mg"):
        program = load_program(str(path), read_file)
        if codes := [p.code for p in (*program.problems, *lint(program)) if p.severity != "note"]:
            found[path.name[:2]] = " ".join(codes)
    assert found == PROBE_FAULTS


@pytest.mark.parametrize(
    ("main", "codes"),
    [
        ("xtag/valuation.mg", {"redeclared-variable", "unknown-mutex-member"}),
        ("french-tag/valuation.mg", set()),
        ("alternations/syn_dimension.mg", set()),
        ("alternations/frame_dimension.mg", set()),
        ("alternations/lemma.mg", set()),
    ],
)
def test_grammars_that_xmg2_type_checks_have_no_type_faults(grammars, read_file, main, codes):
    problems = lint(load_program(str(grammars / main), read_file))
    assert {problem.code for problem in problems if problem.severity == "warning"} == codes

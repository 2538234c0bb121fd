"""A user's program, which must pass `mypy --strict` against an install, and run."""

import sys
from typing import assert_type

import treewright


def misuse(project: treewright.Project) -> None:
    """Strict mypy reports an `ignore` that is not needed, so each of these must be an error."""
    project.parse(42)  # type: ignore[arg-type]
    treewright.lode()  # type: ignore[attr-defined]


project = assert_type(treewright.load(sys.argv[1]), treewright.Project)
result = assert_type(project.parse("John loves Mary"), treewright.Result)
assert assert_type(result.count, int | float | None) == 1
for parse in result.parses[:10]:
    print(assert_type(parse.derived, str), assert_type(parse.derived_tree.children[0].label, str))
for problem in project.check():
    print(assert_type(problem.code, str), assert_type(problem.span, treewright.Span | None))

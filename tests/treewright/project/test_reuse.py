"""What is kept over an edit, or found early, never differs from a check of a fresh workspace."""

import shutil
from pathlib import Path

import pytest

from treewright.editing.metagrammars import early_problems
from treewright.project.workspace import Workspace

EXAMPLE = Path(__file__).resolve().parents[3] / "examples" / "english"
DEAD = """
class Never { <syn>{ node (color=red) [cat=s]; node (color=red) [cat=s] } }
class Either { properName[] | Never[] }
value Either
"""
EDITS = [
    ("english.mg", "", ""),
    ("english.mg", "\nvalue ", "\n\nvalue "),
    ("declarations.mg", "\n", "\n\n\n"),
    ("arguments.mg", "case=acc", "case=nom"),
    ("arguments.mg", "\nclass ", "\n\nclass "),
    ("english.mg", "class Never {", "class  Never  {"),
    ("english.mg", "[cat=s]; node (color=red) [cat=s]", "[cat=s, cat=np]"),
    ("modifiers.mg", "mark=foot", "mark=subst"),
    ("verbs.mg", "class n0Vn1", "class  n0Vn1"),
    ("english.mph", "num = sg", "num = gs"),
    ("english.lex", "*ENTRY: love", "*ENTRY: lave"),
    ("english.lex", "*FAM: n0V\n", "*FAM: Never\n"),
    ("english.mg", "value Either", "value Either value Either"),
    ("verbs.mg", "{", "{ ]"),
]


@pytest.fixture
def english(tmp_path):
    folder = shutil.copytree(EXAMPLE, tmp_path / "english")
    with (folder / "english.mg").open("a") as main:
        main.write(DEAD)
    return folder


def test_each_edit_gives_the_problems_of_a_fresh_check(english):
    workspace, codes, early_codes = Workspace(), set(), set()
    for name, old, new in EDITS:
        path = english / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new, 1))
        fresh, early = Workspace().check(path), early_problems(workspace, path, [path])
        assert workspace.check(path) == fresh, (name, new)
        assert set(early) <= set(fresh), (name, new)
        codes.update(problem.code for problem in fresh)
        early_codes.update(problem.code for problem in early)
    assert early_codes >= {"syntax", "bad-value", "unknown-lemma", "unknown-family"}
    assert "dead-class" in codes - early_codes


def test_an_edit_leaves_the_trees_of_other_families(english):
    def first_trees():
        families = workspace.snapshot(english).grammar.families
        return [families[name].trees[0] for name in ("n0Vn1", "properName")]

    workspace, path = Workspace(), english / "arguments.mg"
    verb, noun = first_trees()
    workspace.set_text(path, path.read_text().replace("case=acc", "case=nom"))
    assert first_trees()[0] is not verb
    assert first_trees()[1] is noun

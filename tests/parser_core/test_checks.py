import pytest

from parser_core.checks.entries import check_entries
from parser_core.checks.trees import check_trees
from parser_core.tag.selection import Templates
from support.lexicons import FORMS, LEMMAS, TREES, lemma, lexicon
from support.trees import grammar


def problems(trees, lemmas, forms):
    return check_entries(Templates(grammar(trees)), lexicon(lemmas, forms))


def test_a_sound_project_has_nothing_to_report():
    assert problems(TREES, LEMMAS, FORMS) == []
    assert check_trees(Templates(grammar(TREES))) == []


def test_a_dead_lemma_is_reported_on_its_value_and_its_forms_are_not():
    lemmas = lemma("w", "v", "n0Vn1", filters="passive=+")
    (problem,) = problems(TREES, lemmas, "w w [pos=v]")
    assert (problem.code, problem.severity, problem.span[1:]) == (
        "dead-entry",
        "warning",
        (6, 12, 6, 21),
    )
    assert "passive=+" in problem.message
    assert "passive=-" in problem.message


def test_a_lemma_of_the_wrong_category():
    (problem,) = problems(TREES, lemma("w", "n", "n0V"), "")
    assert (problem.feature, problem.span.line) == ("cat", 2)


def test_a_dead_form():
    (problem,) = problems(
        "f: (s v<>[n=a|b])", lemma("w", "v", "f"), "x w [pos=v; n=a]\ny w [pos=v; n=c]"
    )
    assert (problem.span.file, problem.span.line) == ("test.mph", 2)
    assert "'y' has n=c, but the tree of 'y' has n=a|b" in problem.message


def test_a_lemma_that_none_of_its_forms_can_use():
    trees = "f: (s v<>[n=a])\ng: (s v<>[n=b])"
    (problem,) = problems(trees, lemma("w", "v", "f") + lemma("w", "v", "g"), "w w [pos=v; n=a]")
    assert "of 'g' with any of its forms" in problem.message


@pytest.mark.parametrize(("other", "dead"), [("", 1), ("g: (v x<> v*)", 0)])
def test_top_and_bottom_may_differ_only_where_something_can_adjoin(other, dead):
    trees = f"f: (s v<>[top=[n=a]])\n{other}"
    assert len(problems(trees, lemma("w", "v", "f"), "w w [pos=v; n=b]")) == dead


@pytest.mark.parametrize(
    ("node", "path", "idle"), [("np!@O", "n", 1), ("np!@O", "top.n", 0), ("np!@O[n=?N]", "n", 0)]
)
def test_an_equation_on_the_bottom_of_a_substitution_node(node, path, idle):
    found = problems(f"f: (s v<> {node})", lemma("w", "v", "f", equations=f"O -> {path}=a"), "")
    assert [problem.code for problem in found] == ["idle-equation"] * idle


@pytest.mark.parametrize(
    ("tree", "reason"),
    [
        ("(s v<> v<>)", "more than one anchor"),
        ("(s v<> (np! x))", "children under its subst node 2"),
        ("(s x')", "no anchor"),
        ("(s/na[top=[n=a], bot=[n=b]] v<>)", "clashes in itself on 'n'"),
    ],
)
def test_unusable_trees_are_reported_once_for_a_family(tree, reason):
    (problem,) = check_trees(Templates(grammar(f"ok: (s v<>)\nf: {tree}\nf: {tree}")))
    assert problem.code == "unusable-tree"
    assert reason in problem.message
    assert "1 more tree" in problem.message

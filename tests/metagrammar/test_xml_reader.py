import pytest

from metagrammar.xml_reader import read_grammar
from parser_core.grammar import NodeType
from parser_core.problems import TreewrightError
from support.trees import grammar_xml

GOOD = grammar_xml("a: (s np!@Subj[top=[num=?N:sg|pl]] v<>) *= [p=+]\nb: (s v<>)\na: (s v<>)")


def test_trees_are_grouped_by_family_and_loaded_on_demand():
    families = read_grammar(GOOD, "g.xml").families
    first, second = families["a"].trees
    assert (first.name, second.name, str(first.interface)) == ("a_0", "a_2", "[p=+]")
    subject = first.root.children[0]
    assert (subject.type, subject.name) == (NodeType.SUBST, "Subj")
    assert str(subject.features) == "[cat=np, top=[num=sg|pl]]"
    assert not families["b"].is_loaded


def test_lines_are_exact_in_a_long_file():
    text = GOOD.replace("<grammar>", "<grammar>" + "\n" * 70_000)
    (tree,) = read_grammar(text, "g.xml").families["b"].trees
    feature = tree.root.children[0].features.features[0]
    assert text.split("\n")[feature.span.line - 1].startswith('<f name="cat"><sym value="v"/>')


def test_a_broken_entry_costs_only_itself():
    family = read_grammar(GOOD.replace('<f name="p">', "<f>"), "g.xml").families["a"]
    assert [tree.name for tree in family.trees] == ["a_2"]
    assert [problem.code for problem in family.problems] == ["syntax"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (GOOD[:300], "ends too early"),
        (GOOD.replace("</tree>", "</trea>"), "not well-formed"),
        ("*ENTRY: a", "not XML"),
        ("<mcgrammar><lemmas/></mcgrammar>", "a lemma lexicon"),
        ("<html/>", "no trees"),
    ],
)
def test_a_file_that_is_no_grammar(text, cause):
    with pytest.raises(TreewrightError, match=cause):
        read_grammar(text, "g.xml")


def test_both_versions_of_xmg(grammars):
    from treewright.files import read_text

    for name, size in (("xtag", 948), ("sem-xtag", 140)):
        (path,) = (grammars / name / "expected").glob("*.xml*")
        assert len(list(read_grammar(read_text(path), str(path)).trees())) == size

import re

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


TUPLE = grammar_xml("v: (vp v<>) + (vp np! vp*) *= [p=+]\nn: np<>")


@pytest.mark.parametrize("marked", [True, False])
def test_the_head_of_a_tuple_may_come_last(marked):
    head, argument, _ = re.findall(r"<entry.*?</entry>", TUPLE, re.DOTALL)
    other = argument.replace("<family>v<", "<family>other<").replace(
        "<interface><fs/>", '<interface><fs><f name="q"><sym value="-"/></f></fs>'
    )
    text = TUPLE.replace(argument, "").replace(head, other + head)
    text = text if marked else re.sub(' type="(no)?anc"', "", text)
    families = read_grammar(text, "g.xml").families
    (tree,) = families["v"].trees
    assert list(families) == ["v", "n"]
    assert [member.name for member in tree.members] == ["v_0", "v_0.1"]
    assert (str(tree.interface), tree.defect) == ("[p=+, q=-]", None)


@pytest.mark.parametrize(
    ("old", "new", "cause"), [('"noanc"', '"anc"', "2 heads"), ('"anc"', '"noanc"', "no head")]
)
def test_a_tuple_has_one_head(old, new, cause):
    family = read_grammar(TUPLE.replace(old, new), "g.xml").families["v"]
    (problem,) = family.problems
    assert not family.trees
    assert cause in problem.message

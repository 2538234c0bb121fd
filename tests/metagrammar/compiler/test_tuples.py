import pytest

from metagrammar.compiler.entries import Entry
from metagrammar.xml_reader import read_grammar
from metagrammar.xml_writer import TUPLES, tuple_xml
from support.compiling import brackets, compiled
from treewright.drawing.elementary import plate_of
from treewright.drawing.plates import sections_to_svg, sections_to_text

HEAD = "node ?H [cat=vp, i=?X] { node ?V (mark=anchor) [cat=v] }"
ARGUMENT = (
    "node ?R (argument) [cat=vp] { node ?N (mark=subst) [cat=np, i=?X] node (mark=foot) [cat=vp] }"
)


def metagrammar(*statements, use=""):
    body = ";\n".join(statements)
    return compiled(
        f"use tuples with (argument = +) dims (syn) {use}\n"
        f"class t declare ?H ?V ?R ?N ?X ?W {{ <syn>{{\n{body} }} }} value t"
    )


def tuples(compilation):
    return [[brackets(each.root) for each in t.members] for t in compilation.grammar.trees()]


def test_arguments_that_look_alike_stay_apart_and_come_in_one_order():
    twin = ARGUMENT.replace("?R", "").replace("?N", "")
    assert tuples(metagrammar(HEAD, ARGUMENT, twin)) == [["(vp v)", "(vp np vp)", "(vp np vp)"]]


def test_a_loose_fragment_stays_in_the_head():
    found = tuples(metagrammar(HEAD, ARGUMENT, "node [cat=np]"))
    assert len(found) == 4
    assert {argument for _, argument in found} == {"(vp np vp)"}


def test_a_white_root_adds_to_an_argument():
    compilation = metagrammar(
        "node (color=black) [cat=vp]",
        "node (color=black, argument) [cat=vp]",
        "node (color=white, argument) [cat=vp] { node (color=red) [cat=np] }",
        "node (color=white) [cat=vp] { node (color=red) [cat=v] }",
        use="use color with () dims (syn)",
    )
    assert tuples(compilation) == [["(vp v)", "(vp np)"]]


@pytest.mark.parametrize("relation", ["?H -> ?R", "?H ->+ ?R", "?N >> ?V", "?R >>+ ?H"])
def test_a_relation_between_trees_is_blamed(relation):
    (problem,) = metagrammar(HEAD, ARGUMENT, relation).diagnose("t")
    assert f"{relation} (line 5)" in problem.message
    assert "argument=+ on ?R (line 4) starts a tree of its own" in problem.message


def test_a_tuple_needs_a_head():
    (problem,) = metagrammar("node ?R (argument)").diagnose("t")
    assert "no node is left for the head" in problem.message


def test_an_argument_needs_a_foot():
    (tree,) = metagrammar(HEAD, ARGUMENT.replace("foot", "subst")).grammar.trees()
    assert tree.defect == "has an argument tree, t_0.1, that has no foot"
    assert tree.arguments[0].span.line == 4


def test_a_variable_is_shared_in_xml_and_in_drawings():
    compilation = metagrammar(HEAD, ARGUMENT)
    (entry,) = compilation.compile("t").entries
    written = read_grammar(TUPLES.head + tuple_xml(entry) + TUPLES.tail, "out.xml")
    for grammar in (compilation.grammar, written):
        sections = [("", [plate_of(tree) for tree in grammar.trees()])]
        text = "\n".join(sections_to_text(sections, ascii_only=True, width=None))
        assert text.count("[i=<1>]") == 2
        assert "in argument 1" in text
        assert "argument 1" in sections_to_svg(sections)


def test_tuples_from_xml_come_back(grammars):
    def plates(trees):
        return [(p.figure, p.interface, p.semantics) for p in map(plate_of, trees)]

    text = (grammars / "german-scrambling" / "grammar.xml").read_text(encoding="utf-8")
    trees = list(read_grammar(text, "in.xml").trees())
    entries = [
        Entry(
            t.name,
            t.family,
            t.root,
            t.interface,
            t.semantics,
            t.trace,
            tuple(a.root for a in t.arguments),
        )
        for t in trees
    ]
    text = TUPLES.head + "".join(map(tuple_xml, entries)) + TUPLES.tail
    assert any(tree.arguments for tree in trees)
    assert plates(read_grammar(text, "out.xml").trees()) == plates(trees)

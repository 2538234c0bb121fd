import pytest

from metagrammar.xml_reader import read_frames, read_grammar
from metagrammar.xml_roots import is_frames_xml, is_grammar_xml
from parser_core.features.values import FRAME_TYPE, Atoms, Structure, Variable
from parser_core.grammar import Relation
from parser_core.problems import TreewrightError

FRAME = """<frame><fs coref="@Frame1">
<ctype><type val="event"/><type val="run"/></ctype>
<f name="actor"><fs coref="@Frame2"><ctype coref="@V3"/></fs></f>
<f name="goal"><fs coref="@Frame4"><ctypevar varname="@V3"/></fs></f>
<f name="way"><fs><f name="mover"><fs coref="@Frame2"/></f></fs></f></fs>
<relation name="near"><sym varname="@Frame2"/><sym varname="@V5"/></relation></frame>
<interface><fs><f name="e"><fs coref="@Frame1"/></f></fs></interface>"""
TREE = '<tree><node type="anchor"/></tree>'


def entry(family, *parts):
    return f'<entry name="{family}_0"><family>{family}</family>{"".join(parts)}</entry>'


def grammar(*entries):
    return f"<grammar>{''.join(entries)}</grammar>"


def test_the_frame_of_a_tree():
    (tree,) = read_grammar(grammar(entry("Run", FRAME, TREE)), "g.xml").families["Run"].trees
    (frame,) = tree.frame.frames
    own, actor, goal, way = frame.features
    assert (own.name, own.value, own.span.line) == (FRAME_TYPE, Atoms(("event", "run")), 2)
    assert actor.value.features[0].value == goal.value.features[0].value == Variable("V3")
    assert [each.value for each in way.value.features] == [Atoms(()), Structure((), "Frame2")]
    assert tree.frame.relations == (Relation("near", (Variable("Frame2"), Variable("V5"))),)
    assert tree.interface.features[0].value.label == frame.label == "Frame1"


def test_a_tuple_has_the_frames_of_all_its_trees():
    members = entry("Run", TREE), entry("Run", FRAME, '<tree><node type="foot"/></tree>')
    (head,) = read_grammar(grammar("<mcset>", *members, "</mcset>"), "").families["Run"].trees
    assert len(head.frame.frames) == 1
    assert not head.arguments[0].frame


def test_lexical_frames_by_family():
    broken = entry("Bad", "<frame><relation/></frame>")
    text = grammar(entry("Run", FRAME), entry("The", "<frame/>"), broken, entry("Run", FRAME))
    families, (problem,) = read_frames(text, "frames.xml")
    assert {name: [bool(each.frame) for each in found] for name, found in families.items()} == {
        "Run": [True, True],
        "The": [False],
        "Bad": [],
    }
    assert "this frame of 'Bad' is left out" in problem.message
    assert is_frames_xml(text)
    assert not is_grammar_xml(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("<type_info/>", "this is a type hierarchy"),
        (grammar(entry("Run", "<frame></frame>", TREE)), "has none"),
    ],
)
def test_other_files_are_no_lexical_frames(text, message):
    with pytest.raises(TreewrightError, match=message):
        read_frames(text, "frames.xml")

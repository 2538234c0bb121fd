from lxml import etree

from parser_core.explain.clashes import failed_derivations
from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure, Variable
from parser_core.grammar import FrameSemantics, Relation
from parser_core.parsing import parse
from parser_core.problems import Span
from parser_core.tag.steps import Stepper
from support.lexicons import lemma
from support.meanings import frame_parser
from treewright.drawing.derivations import parse_figures, step_caption, step_figures
from treewright.drawing.elementary import plate_of
from treewright.drawing.frames import frame_figures
from treewright.drawing.plates import sections_to_text
from treewright.drawing.svg import Links, sheet_to_svg
from treewright.drawing.text import to_text
from treewright.output.frame_format import frame_json

SPAN = Span("frames.mg", 3, 1, 3, 9)


def frame(label, types, **attributes):
    values = {FRAME_TYPE: Atoms(types), **attributes}
    return Structure(tuple(Feature(name, value, SPAN) for name, value in values.items()), label)


DOG = frame("d", ("dog",), of=Structure((), "e"), name=Atoms(("<b>",)))
CYCLE = FrameSemantics(
    (frame("e", ("act", "run"), by=DOG, to=Variable("g")),),
    (Relation("near", (Variable("d"), Variable("g"), Atoms(("very",)))),),
)


def test_types_nesting_a_cycle_and_a_relation():
    assert "\n".join(map(to_text, frame_figures(CYCLE))).splitlines() == [
        "<1>⎡act & run         ⎤",
        "   ⎢by  <2>⎡dog      ⎤⎥",
        "   ⎢       ⎢of    <1>⎥⎥",
        "   ⎢       ⎣name  <b>⎦⎥",
        "   ⎣to  <3>           ⎦",
        "near(<2>, <3>, very)",
    ]
    assert to_text(frame_figures(CYCLE)[0], width=20).splitlines()[:3] == [
        "<1> act & run",
        "  by: <2> dog",
        "    of: <1>",
    ]


def test_values_lead_to_their_source_and_stay_text():
    links = Links()
    svg = etree.fromstring(sheet_to_svg(frame_figures(CYCLE), links))
    assert list(links.places) == [SPAN]
    assert "name<b>" in ["".join(row.itertext()) for row in svg.xpath("//*[@data-place]")]


def test_json_tells_references_from_variables():
    dog = {"id": "d", "types": ["dog"], "attributes": {"of": {"ref": "e"}, "name": "<b>"}}
    attributes = {"by": dog, "to": {"variable": "g"}}
    assert frame_json(CYCLE) == {
        "frames": [{"id": "e", "types": ["act", "run"], "attributes": attributes}],
        "relations": [{"name": "near", "arguments": [{"ref": "d"}, {"variable": "g"}, "very"]}],
    }


def analysis_of(sentence):
    trees = """
    verb: (s np![i=?X] v<>) *= [frame=?E:[is=event, actor=?X:[is=being]]]
    person: (np[i=[is=person]] n<>)
    stone: (np[i=[is=stone]] n<>)
    """
    words = {"runs": ("v", "verb"), "Ann": ("n", "person"), "Rock": ("n", "stone")}
    lemmas = "".join(lemma(word, *entry) for word, entry in words.items())
    forms = "".join(f"{word} {word} [pos={cat}]\n" for word, (cat, _) in words.items())
    return parse(frame_parser(trees, lemmas, forms, "", "stone being -> -"), sentence, "s")


def test_a_frame_in_a_node_is_a_tag_of_the_frame_beside_the_tree():
    replay = analysis_of("Ann runs").replay(0)
    plates = [plate_of(use.tree.schema) for use in replay.root.bottom_up()]
    text = "\n".join(sections_to_text([("", plates)], ascii_only=False, width=None))
    assert "<1>[person]" in text
    assert "actor  <1>[being]" in text
    assert text.count("i=<1>") == 2
    derived = to_text(parse_figures(replay, features=True)[0])
    assert f"[i=<{replay.frame.frames[0].features[1].value.label}>]" in derived
    assert FRAME_TYPE not in text + derived


def test_a_step_shows_a_clash_of_types():
    analysis = analysis_of("Rock runs")
    stepper = Stepper(failed_derivations(analysis.problems)[0], analysis.tokens)
    stage = stepper.stage(stepper.count - 1)
    text = to_text(step_figures(stage, features=False)["The clash"])
    assert "i.type=stone" in text
    assert "i.type=being" in text
    assert FRAME_TYPE not in text + step_caption(stage)

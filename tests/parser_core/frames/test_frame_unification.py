import pytest

from parser_core.features.values import FRAME_TYPE
from parser_core.parsing import parse
from support.lexicons import lemma
from support.meanings import frame_parser

TREES = """
name: (np/na[i=?X] n<>/na) *= [i=?X]
typed: (np/na[i=?X] n<>/na) *= [kind=?T, frame=?X:[is=?T]]
verb: (s np![i=?X] (vp[e=?E] v<>/na)) *= [e=?E, frame=?E:[is=event, actor=?X]]
adverb: (vp[e=?E] vp*[e=?E] adv<>/na) *= [e=?E]
"""
FRAMES = """
Ann: [i=?X, frame=?X:[is=person, name=ann]]
Rock: [i=?X, frame=?X:[is=stone]]
Rock: [i=?X, frame=?X:[is=person, name=rock]]
Pebble: [i=?X, frame=?X:[is=stone]]
Laugh: [e=?E, frame=?E:[is=laughing]]
Exist: [e=?E, frame=?E:[is=any]]
Loudly: [e=?E, frame=?E:[is=any, volume=high]]
Softly: [e=?E, frame=?E:[is=any, volume=low]]
"""
WORDS = {
    "Ann": ("n", "name", "Ann"),
    "Rock": ("n", "name", "Rock"),
    "Pebble": ("n", "name", "Pebble"),
    "Flint": ("n", "typed", "Noun[kind=stone]"),
    "Bob": ("n", "typed", "Noun[kind=person]"),
    "laughs": ("v", "verb", "Laugh"),
    "exists": ("v", "verb", "Exist"),
    "loudly": ("adv", "adverb", "Loudly"),
    "softly": ("adv", "adverb", "Softly"),
}
LEMMAS = "".join(lemma(word, cat, family, sem=sem) for word, (cat, family, sem) in WORDS.items())
FORMS = "".join(f"{word} {word} [pos={cat}]\n" for word, (cat, *_) in WORDS.items())
CONSTRAINTS = "person -> animate, stone animate -> -, laughing -> actor:animate"


def analyse(sentence, constraints=CONSTRAINTS):
    return parse(frame_parser(TREES, LEMMAS, FORMS, FRAMES, constraints), sentence, "s")


def spelt(analysis):
    return [str(frame).replace(FRAME_TYPE, "is") for frame in analysis.replay(0).frame.frames]


def test_frames_merge_and_their_types_are_closed():
    assert spelt(analyse("Ann laughs loudly")) == [
        "[is=event|laughing, actor=[is=animate|person, name=ann], volume=high]"
    ]


@pytest.mark.parametrize(
    ("sentence", "count"),
    [("Rock exists", 2), ("Rock laughs", 1), ("Bob laughs", 1), ("Flint laughs", 0)],
)
def test_each_lexical_frame_that_fits_is_a_parse(sentence, count):
    assert analyse(sentence).count == count


def test_without_constraints_types_never_clash():
    assert analyse("Pebble laughs", "").count == 1


@pytest.mark.parametrize("noun", ["Pebble", "Flint"])
def test_a_type_clash_has_both_origins_and_its_constraint(noun):
    (problem,) = [each for each in analyse(f"{noun} laughs").problems if each.severity == "error"]
    assert (problem.code, problem.tokens) == ("feature-clash", (0, 1))
    assert [value.value for value in problem.clash.values] == ["stone", "animate"]
    assert problem.message.endswith(
        "by the constraint 'laughing -> actor : animate', a frame of 'laughs' has actor of type "
        "animate, which the constraint 'stone animate -> -' rules out"
    )
    assert [r.span.line for r in problem.related if r.span.file == "types.mg"] == [3, 2]
    assert not [step for step in problem.clash.path if FRAME_TYPE in step.message]


def test_attributes_of_frames_clash_like_features():
    problem = analyse("Ann laughs loudly softly").problems[0]
    assert (problem.feature, problem.tokens) == ("volume", (2, 3))


@pytest.mark.parametrize(
    "constraints",
    ["person -> mother:person", "person -> mother:person mother.sex:+", "event -> next.next:event"],
)
def test_a_recursive_constraint_ends(constraints):
    assert analyse("Ann laughs loudly loudly", constraints).count == 1


def test_a_recursive_constraint_is_not_unfolded_further_at_each_step():
    (frame,) = spelt(analyse("Ann laughs loudly loudly", "person -> mother:person"))
    assert frame.count("mother") == 1


def test_a_clash_names_only_the_types_that_matter():
    frames = FRAMES.replace(
        "Pebble: [i=?X, frame=?X:[is=stone]]", "Pebble: [i=?X:[is=pebble|stone|grey]]"
    )
    parser = frame_parser(TREES, LEMMAS, FORMS, frames, f"{CONSTRAINTS}, pebble -> stone")
    problem = parse(parser, "Pebble laughs", "s").problems[0]
    assert [value.value for value in problem.clash.values] == ["pebble", "animate"]

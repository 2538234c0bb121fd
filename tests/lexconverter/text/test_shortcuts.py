import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexconverter.text import grammars
from lexconverter.text.shortcuts import shortcut

SAMPLES = {
    "lemma": "W",
    "name": "W",
    "calls": "W [ W = W | W , W = ?W ] W W [ ]",
    "filters": "[ W = W | W , W = [ W = [ ] , W = W ] , W = ?W ]",
    "example": "{ W W }",
    "equations": "W -> W = W | W W -> W.W = ?W",
    "coanchors": "W -> W / W W -> W / W",
    "form": "W W [ W = W | W ; W = W , W = W ; ]",
}
WORDS = ["a", "-", "+", "a-", "top", "e\u0301", "𐌰", '"', '"a"', "{", "}", "3", "semantics", "~a"]
NOISE = [*"*,.!?;:[]()|<>/= \n", "->", "a", ""]


@st.composite
def texts(draw, rule):
    """Well-formed, or nearly."""
    text = ""
    for character in SAMPLES[rule]:
        choices = {"W": WORDS, " ": [" ", " ", "", "\n", "\t\xa0"]}.get(character, [character])
        text += draw(st.sampled_from(choices))
    for _ in range(draw(st.integers(0, 2))):
        at, length = draw(st.integers(0, len(text))), draw(st.integers(0, 6))
        text = text[:at] + draw(st.sampled_from(NOISE)) + text[at + length :]
    return text


@pytest.mark.parametrize("rule", SAMPLES)
@given(data=st.data())
def test_a_shortcut_gives_what_the_grammar_gives(rule, data):
    text = data.draw(texts(rule))
    arguments = rule, f"x:{text}y", 2, 2 + len(text)
    if (result := shortcut(*arguments)) is not None:
        assert result == grammars.parse(*arguments)


@pytest.mark.parametrize("rule", SAMPLES)
def test_usual_text_takes_the_shortcut(rule):
    text = SAMPLES[rule]
    assert shortcut(rule, text, 0, len(text)) == grammars.parse(rule, text, 0, len(text))

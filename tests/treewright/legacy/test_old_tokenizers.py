import pytest

from parser_core.problems import TreewrightError
from treewright.legacy.tokenizers import Transducer, built_in


@pytest.mark.parametrize(
    ("mode", "sentence", "tokens"),
    [
        ("german", "Ja,nein.  Wer?wo;da!", "Ja nein Wer wo da"),
        ("german", "x-y u_v w/z 7,25 1/2 7, 8", "x-y u_v w/z 7,25 1/2 7 8"),
        ("german", 'd\'or "so" 4you', 'd \' or " so " 4 you'),
        ("german", "see дом now", "see дом now"),
        ("german", "run.", "run"),
        ("german", "a---b", "a---b"),
        ("whitespace", "Yes , no. ?! ;", "Yes no. ?!"),
        ("pre", "Yes , no.", "Yes , no."),
        ("other", "Yes , no.", "Yes , no."),
    ],
)
def test_built_in(mode, sentence, tokens):
    assert built_in(mode)(sentence) == tokens.split()


def test_a_transducer_copies_rewrites_deletes_and_backs_up():
    rules = """\
start 0  % a comment
final 0
0 9 a X
0 0 abc
0 0 A a
0 0 . epsilon
0 0 space
0 1 - space
1 0 epsilon -
1 1 epsilon
"""
    tokenize = Transducer(rules, "t")
    assert tokenize("Ab-ca.\tb") == ["ab", "-ca", "b"]
    with pytest.raises(TreewrightError, match="no move for 'z', character 2"):
        tokenize("az")
    with pytest.raises(TreewrightError, match="no final state"):
        Transducer("start 0\nfinal 0\n0 1 a", "t")("a")


@pytest.mark.parametrize(
    ("text", "message"),
    [("start 0\n0 1", "t:2:1: expected"), ("start 0", "no 'final'"), ("final 0", "no 'start'")],
)
def test_a_broken_transducer(text, message):
    with pytest.raises(TreewrightError, match=message):
        Transducer(text, "t")

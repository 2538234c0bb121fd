import pytest

from parser_core.tokens import tokenize


@pytest.mark.parametrize(
    ("sentence", "known", "tokens"),
    [
        ("Marie.", "marie", "marie"),
        ("Marie.", "Marie marie .", "Marie ."),
        ("L'eau", "l' eau", "l' eau"),
        ("L’eau,", "l' eau", "l' eau"),
        ("dit-il", "dit -il il", "dit -il"),
        ("dit-il ?", "dit il", "dit il"),
        ("aujourd'hui", "aujourd'hui aujourd' hui", "aujourd'hui"),
        ("«l'arc-en-ciel»", "l' arc-en-ciel arc en ciel", "l' arc-en-ciel"),
        ("etc.,", "etc. ,", "etc. ,"),
        ("e\u0301te\u0301", "été", "été"),
        ("a\u00a0b\tc\n", "a b c", "a b c"),
        ("Unicorns!", "a", "Unicorns"),
        ("dit-on", "dit", "dit-on"),
        ("...", "a", ""),
    ],
)
def test_a_token_changes_only_until_it_is_known(sentence, known, tokens):
    assert tokenize(sentence, known.split().__contains__) == tokens.split()

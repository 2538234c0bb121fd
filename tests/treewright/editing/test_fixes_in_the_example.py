import pytest

from parser_core.problems import Span
from support.marked import Marked
from treewright.editing.fixes import fixes
from treewright.starting import init


def offered(folder, text):
    init(folder)
    marked = Marked(folder, text)
    path, line, column = marked.cursor
    found = fixes(marked.workspace, Span(str(path), line, column, line, column))
    return {fix.title: [change.text for change in fix.changes] for _, fix in found}


@pytest.mark.parametrize(
    ("sentence", "entry", "feature"),
    [
        ("John sees the c‸at", "'cat' (n, noun)", "num = sg"),
        ("the d‸og sleeps", "'dog' (n, noun)", "num = sg"),
        ("the b‸ig man sleeps", "'big' (a, adjective)", "pos = a"),
        ("John n‸aps", "'nap' (v, n0V)", "num = sg"),
    ],
)
def test_a_new_word_is_offered_as_what_makes_the_sentence_parse(tmp_path, sentence, entry, feature):
    found = offered(tmp_path, f"--- t.suite\n{sentence}\n")
    assert feature in found[f"Add the form and the lemma {entry}"][0]


@pytest.mark.parametrize(
    ("text", "new"),
    [
        ("t.suite\nT‸hy sleep", "They"),
        ("t.suite\n@axiom n‸pp", "np"),
        ("english.mg\ninclude n‸uons.mg\nclass c {<syn>{node}} value c", "nouns.mg"),
    ],
)
def test_the_nearest_name(tmp_path, text, new):
    assert [new] in offered(tmp_path, f"--- {text}\n").values()

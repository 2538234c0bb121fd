import pytest

from support.assisting import lemma, project
from support.marked import Marked
from support.trees import grammar_xml
from treewright.editing.hover import class_size, hover
from treewright.editing.hover.markup import Part, as_markdown, as_plain_text, code, table

CLAUSE = "class Clause\nexport ?S ?V\n\nA verb and\nits *subject*."
NUM = "type NUM = {sg, pl}"
PURRS = "purrs: 1 reading\n\npurr  v  [num=sg, pers=3]  n0V"


@pytest.fixture(autouse=True)
def _nothing_is_compiled(tmp_path, monkeypatch):
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / ".cache"))


def told(marked):
    found = hover(marked.workspace, *marked.cursor)
    assert [found.span] == marked.spans if found else not marked.spans
    return found and as_plain_text(found.parts)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("t.suite\ncat ⟦Pu‸rrs⟧.", PURRS),
        ("t.suite\ncat ho‸wls", None),
        (
            "+w.mph\n⟦n‸ap⟧ nap [pos = n]",
            "nap: 2 readings\n\nnap  v  [num=pl]  n0V\nnap  n            (no lemma entry)",
        ),
        (
            "+w.lex\n" + lemma("⟦pu‸rr⟧", "v", "n0Vp", coanchors=" prep -> at/p"),
            "The lemma purr (v): 2 families, 2 forms\n\nn0V\nn0Vp    prep -> at\n\n"
            "purrs    [num=sg, pers=3]\npurr     [num=pl]",
        ),
        ("+w.mph\nx cat [pos = n; ⟦n‸um⟧ = sg]", f"feature num : NUM\n{NUM}\n\ngrammatical number"),
        ("+w.mph\nx cat [pos = n; num = ⟦s‸g⟧]", NUM),
        ("+w.mph\nx cat [pos = n] % n‸um", None),
        ("+head.mg\nfeature n2 : ⟦N‸UM⟧", f"{NUM}\n\nof nouns and verbs"),
        ("+head.mg\nfeature n2 : ⟦HA‸LF⟧", "type HALF !\n\nAn open type: it takes any value."),
        (
            "+g.mg\nframe-types = {NUM, b, c} frame-constraints = {⟦N‸UM⟧ -> b, b -> c}",
            "ftype NUM\nNUM -> b\n\nIt implies b and c.",
        ),
        ("+g.mg\nclass A import ⟦Cla‸use⟧[] { node", CLAUSE),
        ("+g.mg\nclass A import n0V[] { ?⟦V‸⟧ = x }", "?V\n\nDeclared in Clause (g.mg, line 15)."),
        (
            "+g.mg\nclass A import Word[n] as [?W = ?Head] { ?⟦He‸ad⟧ = x }",
            "?Head\n\nDeclared in Word as ?W (g.mg, line 5).",
        ),
        (
            "+g.mg\nclass A declare ?C { ?C = n0V[]; ?C.?⟦S‸⟧ = x }",
            "?S\n\nDeclared in Clause (g.mg, line 15).",
        ),
        (
            "m.mac\n% One event.\nev[rel = ?R] semantics: [] interface: []\n--- +w.lex\n"
            + lemma("x", "v", "n0V", sem=" ⟦e‸v⟧[rel = x]"),
            "ev[rel = ?R] semantics: [] interface: []\n\nOne event.",
        ),
    ],
)
def test_what_is_told(tmp_path, text, expected):
    assert told(project(tmp_path, f"--- {text}")) == expected
    assert not (tmp_path / ".cache" / "families").exists()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("+w.lex\n" + lemma("x", "v", "n0‸V"), "A family of 2 trees."),
        ("+g.mg\nclass A import Cl‸ause[]", "1 tree by itself; it has no 'value' line."),
        ("+g.mg\nclass A‸ { <frame>{ [a: b] | [a: c] } }", "2 frames."),
        ("+g.mg\nclass A‸ { ?X = a }", "No tree, as it has an error or imports a class with one."),
        (
            'more.mg\nclass L‸ { <morpho>{ morph <- "a"; lemma <- "a"; cat <- n } }\nvalue L',
            "1 entry of the lexicon.",
        ),
    ],
)
def test_trees_are_counted_apart_and_then_known(tmp_path, text, expected):
    marked = project(tmp_path, f"--- {text}")
    first = hover(marked.workspace, *marked.cursor)
    size = class_size(marked.workspace, *first.uncounted) if first.uncounted else first.parts[-1:]
    assert size == [Part(expected)]
    second = hover(marked.workspace, *marked.cursor)
    assert (second.parts[-1], second.uncounted) == (Part(expected), None)


def test_with_compiled_xml(tmp_path):
    start = f"--- g.xml\n{grammar_xml('verb: (s np!@subj[case=nom] v<>)')}\n--- w.lex\n"
    family = Marked(tmp_path, start + lemma("x", "v", "⟦ve‸rb⟧"))
    assert told(family) == "verb\n\nA family of 1 tree.\n\nNamed nodes: subj."
    feature = Marked(tmp_path, start + lemma("x", "v", "verb", " subj -> ⟦ca‸se⟧ = acc"))
    assert told(feature) == "The feature case is not declared. In use: acc and nom."


def test_users_text_is_no_markup():
    prose = Part("# *a* [b](command:x) <img> `c`\n    - d &amp; http://e\n1. f")
    assert as_markdown([prose, code("```\n*x*")]) == (
        "\\# \\*a\\* \\[b\\](command:x) \\<img\\> \\`c\\`  \n\\- d \\&amp; http\\://e  \n1\\. f"
        "\n\n````text\n```\n*x*\n````"
    )


def test_a_table_is_aligned_and_short():
    assert table([("한", "a"), ("x", "b")]) == [code("한  a\nx   b")]
    assert table([(str(n),) for n in range(25)])[0].text.endswith("19\n… and 5 more")

"""‸ is the cursor, and ⟦…⟧ marks what it must lead to."""

import re
from pathlib import Path

import pytest

from metagrammar.compiler.compilation import Compilation
from support.trees import grammar_xml
from treewright.editing.definition import definitions
from treewright.editing.outline import outline
from treewright.project.workspace import Workspace

GRAMMAR = grammar_xml("""
    verb: (s np!@subj (vp v<> p^@prep))
    verb: (s (vp v<>) np!@subj)
    noun: (np n<>@subj)
""")
MACRO = "{}[rel=?R]\n semantics:[?L:?R(?X)]\n interface:[rel=?R]\n"


def entry(lemma="nod", cat="v", family="verb", sem="", equations="", coanchors=""):
    return (
        f"*ENTRY: {lemma}\n*CAT: {cat}\n*SEM: {sem}\n*ACC: 1\n*FAM: {family}\n*FILTERS: []\n"
        f"*EX: {{}}\n*EQUATIONS:\n{equations}\n*COANCHORS:\n{coanchors}\n"
    )


@pytest.fixture
def jump(tmp_path):
    """Writes the files, and gives the targets and the marked places."""

    def jump(files):
        marked = []
        for name, text in ({"grammar.xml": GRAMMAR} | files).items():
            path = tmp_path / name
            path.parent.mkdir(exist_ok=True)
            path.write_text(re.sub("[‸⟦⟧]", "", text), "utf-8")
            for number, line in enumerate(text.split("\n"), 1):
                if "‸" in line:
                    cursor = (path, number, line.index("‸") + 1)
                if "⟦" in line:
                    marked.append((str(path), number, line.index("⟦") + 1, number, line.index("⟧")))
        return definitions(Workspace(), *cursor), marked

    return jump


@pytest.mark.parametrize("form", ["no‸ds nod [pos = v;]", "nods nod‸ [pos = v;]"])
def test_a_form_leads_to_each_entry_of_its_lemma_and_category(jump, form):
    lemmas = entry("⟦nod⟧") + entry(cat="n") + entry("nap")
    found, marked = jump({"a.mph": form, "a.lex": lemmas, "b.lex": entry("⟦nod⟧", family="x")})
    assert found == marked


def test_a_call_leads_to_the_last_included_definition(jump):
    found, marked = jump(
        {
            "a.lex": "include a.mac\n" + entry(sem="other ‸act[rel=nod]"),
            "a.mac": "".join(map(MACRO.format, ["act", "⟦act⟧", "other"])),
            "b.mac": MACRO.format("act"),
        }
    )
    assert found == marked


def test_a_call_finds_a_macro_file_that_is_not_included(jump):
    found, marked = jump({"a.lex": entry(sem="‸act"), "a.mac": MACRO.format("⟦act⟧")})
    assert found == marked


def test_an_include_leads_to_its_file(jump):
    found, marked = jump(
        {"a.lex": "include a.m‸ac\n" + entry(), "a.mac": "⟦⟧" + MACRO.format("act")}
    )
    assert found == marked


@pytest.mark.parametrize(
    ("lemma", "tags"),
    [
        (entry(family="ve‸rb"), ['<entry name="verb_0">']),
        (entry("‸nod"), ['<entry name="verb_0">']),
        (entry(equations="su‸bj -> num = sg"), ['<node type="subst" name="subj">'] * 2),
        (entry(equations="‸anc -> num = sg"), ['<node type="anchor">'] * 2),
        (entry(coanchors="‸prep -> at/p"), ['<node type="coanchor" name="prep">']),
        (entry(coanchors="‸subj -> at/p"), []),
        (entry(equations="subj -> nu‸m = sg"), []),
        (entry(family="‸lost"), []),
        (entry(sem="‸lost"), []),
        ("include ‸lost.mac\n" + entry(), []),
    ],
)
def test_a_lemma_leads_into_the_grammar(jump, lemma, tags):
    found, _ = jump({"a.lex": lemma})
    lines = [Path(span.file).read_text().split("\n")[span.line - 1] for span in found]
    assert [line[: line.index(">") + 1] for line in lines] == tags


@pytest.fixture
def no_compiling(monkeypatch):
    monkeypatch.delattr(Compilation, "record")


@pytest.mark.parametrize(
    "text",
    [
        "class B import ‸A[] { }",
        "class B { <syn>{ node } ; { B2[] | A‸[] } }",
        "class B declare ?C { ?C = ‸A[] }",
        "class B { ‸A[] ; ] }",
        "value ‸A",
        "semantics B ‸A",
        "mutex M mutex M += ‸A",
    ],
)
@pytest.mark.usefixtures("no_compiling")
def test_a_class_is_found_through_the_file_that_includes_both(jump, text):
    main = "include a.mg include parts/b.mg value A"
    files = {"main.mg": main, "a.mg": "class ⟦A⟧ { <syn>{ node } }", "parts/b.mg": text}
    found, marked = jump(files | {"treewright.toml": ""})
    assert found == marked


@pytest.mark.parametrize(
    "text",
    [
        "class B { <syn>{ node [cat=‸A] } }",
        "class B { % ‸A[]\n }",
        "mutex ‸A += A",
        "class B { ‸Lost[] }",
        "class B { <lemma>{ fam <- ‸?A } }",
        "include ‸lost.mg",
    ],
)
def test_other_names_of_a_metagrammar_lead_nowhere(jump, text):
    assert jump({"a.mg": f"class A {{ <syn>{{ node }} }}\n{text}\nvalue A"})[0] == []


@pytest.mark.parametrize(
    "lexicon",
    [
        {"a.lex": entry(family="‸verb")},
        {"lemmas.mg": 'class L { <lemma>{ entry <- "nod"; cat <- v; fam <- ‸verb } } value L'},
        {"lemmas.mg": 'class verb { <lemma>{ fam <- "‸verb" } } value verb'},
    ],
)
@pytest.mark.usefixtures("no_compiling")
def test_a_family_leads_to_its_class_without_compiling(jump, lexicon):
    forms = 'class F { <morpho>{ morph <- "nods"; lemma <- "nod"; cat <- v } } value F'
    grammar = "class ⟦verb⟧ { <syn>{ node } } value verb"
    found, marked = jump({"grammar.mg": grammar, "forms.mg": forms} | lexicon)
    assert found == marked


@pytest.mark.parametrize(
    "lemma", [entry(equations="‸prep -> num = sg"), entry(coanchors="‸prep -> at/p")]
)
def test_a_node_leads_once_to_each_place_that_names_it(jump, lemma):
    grammar = """
        class At { <syn>{ node { node (mark=coanchor, ⟦name=prep⟧) [cat={p | q}] } } }
        class On { <syn>{ node (mark=coanchor, ⟦name=prep⟧) } }
        class Unused { <syn>{ node (mark=coanchor, name=prep) } }
        class verb { At[] | On[] } value verb
    """
    found, marked = jump({"grammar.mg": grammar, "a.lex": lemma})
    assert sorted(found) == marked


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "a.lex",
            "include a.mac\n" + entry() + entry("nap", "n", "noun"),
            [("a.mac", "", "include"), ("nod", "v verb", "lemma"), ("nap", "n noun", "lemma")],
        ),
        (
            "a.mph",
            "nods nod [pos = v;]\n] ]\nnaps nap [pos = n;]\n",
            [("nods", "nod v", "form"), ("naps", "nap n", "form")],
        ),
        ("a.mac", MACRO.format("act"), [("act", "", "macro")]),
        ("grammar.xml", GRAMMAR, []),
        (
            "a.mg",
            "include b.mg\ntype T !\nproperty p: T\nclass A[?X] { ] }\nclass B\nvalue B\n",
            [
                ("b.mg", "", "include"),
                ("T", "type", "type"),
                ("p", "property", "feature"),
                ("A", "[?X]", "class"),
                ("B", "", "class"),
                ("B", "value", "value"),
            ],
        ),
    ],
)
def test_outline(tmp_path, name, text, expected):
    workspace = Workspace()
    workspace.set_text(tmp_path / name, text)
    assert [symbol[:3] for symbol in outline(workspace, tmp_path / name)] == expected


def test_the_outline_of_a_suite_has_its_sentences_and_axioms(tmp_path):
    workspace, path = Workspace(), tmp_path / "a.suite"
    workspace.set_text(path, "we nod % a note\n@axiom np\n* nod we\nwe => infinite\nwe => ?\n")
    assert [symbol[:3] for symbol in outline(workspace, path)] == [
        ("we nod", "", "sentence"),
        ("np", "@axiom", "axiom"),
        ("nod we", "=> 0", "sentence"),
        ("we", "=> infinite", "sentence"),
    ]

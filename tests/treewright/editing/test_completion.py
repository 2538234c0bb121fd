import os
import random
import re
import shutil
from pathlib import Path

import pytest

from parser_core.features.values import Atoms
from support.assisting import FILES, lemma, project
from support.marked import Marked
from support.trees import grammar_xml
from treewright.editing import completion
from treewright.editing.completion import completions
from treewright.editing.folding import folds
from treewright.editing.hover import hover
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.knowledge.sketches import sketch
from treewright.project.workspace import Workspace

EXAMPLE = Path(__file__).parents[3] / "examples" / "english"
MACROS = "--- m.mac\nevent[rel = ?R, mood = ?M]\n semantics: [?R(?E)]\n interface: [rel = ?R]\n"
VERB = "\n*ENTRY: wait\n*CAT: v\n*FAM: "


@pytest.fixture(autouse=True)
def _nothing_is_compiled(tmp_path, monkeypatch):
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / ".cache"))


def offered(marked):
    found = completions(marked.workspace, *marked.cursor)
    if marked.spans:
        assert [found.span] == marked.spans
    return found.items if found else []


def assert_offers(marked, expected):
    """A final … stands for any further items."""
    labels, wanted = [item.label for item in offered(marked)], expected.split()
    if wanted[-1:] == ["…"]:
        labels, wanted = labels[: len(wanted) - 1], wanted[:-1]
    assert labels == wanted


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("\n⟦en‸⟧", "entry *ENTRY include *LAM"),
        ("\n*ENTRY: x\n*CAT: v\n⟦*‸⟧\n*FAM: n0V", "*SEM *ACC *FILTERS *EX …"),
        ("\n*ENTRY: x\n*CAT: v\n⟦*FA‸⟧: n0V", "*SEM *ACC *FAM …"),
        ("\n*ENTRY: x *CAT: v ⟦*S‸⟧", "*SEM …"),
        ("\n*ENTRY: cat\n*CAT: ‸", "n v np p s"),
        (VERB + "⟦n0‸⟧", "n0V n0Vp any void"),
        ("\n*ENTRY: x\n*CAT: n\n*FAM:‸\n*FILTERS: [", "noun any void"),
        ("\n*ENTRY: x\n*FAM: ‸", "noun n0V n0Vp any void"),
        (VERB + "n0V ‸", ""),
        (VERB + "n0V\n*EQUATIONS:\n⟦s‸⟧", "subj anc *COANCHORS …"),
        (VERB + "n0V\n*EQUATIONS: subj -> num = sg ‸", "subj anc"),
        (VERB + "n0V\n*EQUATIONS:\nsubj ‸", ""),
        (VERB + "n0V\n*EQUATIONS:\nsubj ->‸", "num pers top. bot. cat wh"),
        (VERB + "n0V\n*EQUATIONS:\nsubj -> top.⟦n‸⟧", "num pers cat wh"),
        (VERB + "n0V\n*EQUATIONS:\nsubj -> top.num = ‸", "pl sg"),
        (VERB + "n0V\n*EQUATIONS:\nsubj -> pers = 1|‸", "2 3"),
        (VERB + "n0V\n*EQUATIONS:\nsubj -> num = ?N\nanc -> num = ?‸", "N"),
        (VERB + "n0V\n*FILTERS: [num = sg,\n ‸", "pers cat wh"),
        (VERB + "n0V\n*FILTERS: [wh = ‸]", "+ -"),
        (VERB + "n0V\n*COANCHORS: ‸", ""),
        (VERB + "n0Vp\n*COANCHORS: ‸", "prep"),
        (VERB + "n0Vp\n*COANCHORS: prep -> ‸", "cat cats purrs purr nap"),
        (VERB + "n0Vp\n*COANCHORS: prep -> nap/‸", "v"),
        (VERB + "n0V % ‸", ""),
        (VERB + "n0V /* a\n *‸ */", ""),
        (VERB + "n0V\n*EX: {a ‸}", ""),
        ("\n*ENTRY: x\n*SEM: ⟦e‸⟧", "event"),
        ("\n*ENTRY: x\n*SEM: event[rel = x, ‸", "mood"),
        ("\ninclude ‸", "m.mac"),
    ],
)
def test_in_a_lemma_file(tmp_path, typed, expected):
    assert_offers(project(tmp_path, f"{MACROS}--- +w.lex\n{typed}"), expected)
    assert not (tmp_path / ".cache" / "families").exists()


def test_a_lemma_that_only_a_form_has_comes_first(tmp_path):
    marked = project(tmp_path, "--- +w.mph\nran run [pos = v]\n--- +w.lex\n*ENTRY: ‸")
    assert_offers(marked, "run cat purr nap")


def test_the_lemmas_of_a_family_tell_what_its_classes_do_not(tmp_path):
    known = lemma("a", "p", "any")
    assert_offers(project(tmp_path, f"--- +w.lex\n{known}*ENTRY: b *CAT: p *FAM: ‸"), "any void")
    marked = project(tmp_path, f"--- +w.lex\n{known}*ENTRY: b *CAT: n *FAM: ‸")
    assert [(item.label, item.rank) for item in offered(marked)][:2] == [("noun", 0), ("any", 2)]


def test_a_family_that_is_compiled_already_gives_its_interface_and_categories(tmp_path):
    for typed, expected in (
        ("n0V\n*FILTERS: [‸", "wh"),
        ("n0Vp\n*COANCHORS: prep -> nap/‸", "p"),
    ):
        marked = project(tmp_path, f"--- +w.lex\n{VERB}{typed}")
        Workspace().check(tmp_path)
        assert_offers(marked, expected)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("*FAM: ‸", "verb void"),
        ("*FAM: verb\n*EQUATIONS: ‸", "subj anc"),
        ("*FAM: verb\n*EQUATIONS: subj -> ‸", "top. bot. case cat"),
        ("*FAM: verb\n*EQUATIONS: subj -> case = ‸", "acc gen nom"),
    ],
)
def test_with_compiled_xml(tmp_path, typed, expected):
    xml = grammar_xml("verb: (s np!@subj[top=[case=nom|gen]] v<>)\nname: (np n<>[case=acc])")
    assert_offers(
        Marked(tmp_path, f"--- g.xml\n{xml}\n--- w.lex\n*ENTRY: x\n*CAT: v\n{typed}"), expected
    )


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("‸", "entry include"),
        ("naps ⟦n‸⟧", "nap cat purr"),
        ("naps nap ‸", "[pos = v;]"),
        ("naps nap [‸", "pos num pers wh"),
        ("naps nap [pos = ‸]", "v n …"),
        ("naps nap [pos = v; ‸; num = sg]", "pers wh"),
        ("naps nap [pos = v;\n   num = ⟦s‸⟧]", "pl sg"),
        ("naps nap [pos = v\nnapped ‸", "nap cat purr"),
        ("naps nap [pos = v] ‸", ""),
    ],
)
def test_in_a_form_file(tmp_path, typed, expected):
    marked = project(tmp_path, f"--- +w.mph\n{typed}")
    if expected.startswith("["):
        assert [item.label for item in offered(marked)] == [expected]
    else:
        assert_offers(marked, expected)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("‸", "macro"),
        ("state[rel = ?R]\n  ‸", "semantics"),
        ("state[rel = ?R] semantics: [?L:?‸", "R L"),
        ("state[rel = ?R] semantics: []\n  i‸", "interface"),
        ("state[rel = ?R] semantics: [] interface: [num = ‸", "pl sg"),
    ],
)
def test_in_a_macro_file(tmp_path, typed, expected):
    assert_offers(project(tmp_path, f"{MACROS}\n{typed}"), expected)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("cats ⟦pu‸⟧", "cat cats purrs purr nap"),
        ("*⟦c‸⟧", "cat …"),
        ("⟦@a‸⟧", "@axiom @version"),
        ("@axiom ‸", "s np p n v"),
        ("cats purr => ‸", ""),
        ("cats purr.‸", ""),
        ("cats % pu‸", ""),
    ],
)
def test_in_a_suite(tmp_path, typed, expected):
    assert_offers(project(tmp_path, f"--- t.suite\n{typed}"), expected)


def test_a_word_that_only_a_tree_has(tmp_path):
    tree = "class by declare ?X { <syn>{ node ?X (mark=flex) [cat=by] } }\nvalue by"
    assert_offers(
        project(tmp_path, f"--- +g.mg\n{tree}\n--- t.suite\nb‸"), "cat cats purrs purr nap by"
    )


HEIR = "class New import Clause[] declare ?X ?C\n"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("⟦cl‸⟧", "class value include …"),
        ("include ⟦h‸⟧", "head.mg"),
        ("class Fresh {}\nvalue ‸", "Fresh Word Clause …"),
        ("mutex M\nmutex M += ‸", "Word noun …"),
        ("feature f : ‸", "CAT NUM PERS MARK NAME HALF bool int string"),
        ("type T = [a : ⟦N‸⟧", "CAT NUM …"),
        ("type T = {a,\n ‸", ""),
        ("use ‸", "color rank unicity tuples requires excludes precedes furcation preference"),
        ("use unicity with (‸", "mark name color"),
        ("use unicity with (name = ‸", "prep subj"),
        ("use color with () dims (‸", "syn …"),
        ("class ‸", ""),
        ("class New\n‸\n{}", "import export declare"),
        ("class New import ⟦Cl‸⟧", "Word noun Clause n0V n0Vp any"),
        ("class New import Clause[] as [‸", "S V"),
        ("class New export ?A ⟦?‸⟧ declare ?A ?B {}", "?B"),
        ("class New declare ?A ⟦?‸⟧ { ?A = ?B }", "?B"),
        (HEIR + "{ ⟦?‸⟧", "?X ?C ?S ?V"),
        (HEIR + "{ ⟦<s‸⟧ }", "<syn> <sem> <iface> <frame> <lemma> <morpho>"),
        (HEIR + "{ ?C = ‸ }", "?X ?C ?S ?V Word …"),
        (HEIR + "{ Word[‸] }", "?X ?C ?S ?V anchor …"),
        (HEIR + "{ ?C = Word[n]; ?C.‸", "W"),
        (HEIR + "{ ?X = ?C.⟦?‸⟧; ?C = n0V[] }", "?S ?V"),
        ("class A export ?C declare ?C { ?C = Clause[] }\nclass B import A[] { ?C.‸ }", "S V"),
        (
            "class A export ?C declare ?C { ?C = Word[n] }\nclass B declare ?D { ?D = A[]; ?D.C.‸",
            "W",
        ),
        (HEIR + "{ <syn>{ ‸", "node …"),
        (HEIR + "{ <syn>{ node ‸", "?X ?C ?S ?V"),
        (HEIR + "{ <syn>{ ?S ->⟦?‸⟧ } }\nclass Next {}", "?X ?C ?S ?V"),
        (HEIR + "{ <syn>{ node ?X (‸) } }", "mark name color"),
        (HEIR + "{ <syn>{ node X [cat=s] (mark=‸", "anchor coanchor subst ?X …"),
        (HEIR + "{ <syn>{ node X [‸", "top cat num pers wh bot"),
        (HEIR + "{ <syn>{ node ?S { node ?X [top=[wh=+, num=‸", "pl sg ?X ?C ?S ?V"),
        (HEIR + "{ <syn>{ node ?X [num=@{sg, ‸", "pl sg"),
        (HEIR + "{ <syn>{ node ?X [num=sg; node ‸", "?X ?C ?S ?V"),
        (HEIR + "{ <iface>{[wh=‸", "+ - ?X …"),
        ("class A { <iface>{[mood=irr]} }\nclass B { <iface>{[‸", "top cat num pers wh bot mood"),
        ("class A { <iface>{[mood=irr]} }\nclass B { <iface>{[mood=‸", "irr"),
        ("frame-types = {event, cause}\nframe-constraints = { cause -> ‸", "event cause"),
        (
            "ftype event\nclass A { <frame>{[event, agent: a]} }\nclass B { <frame>{[‸",
            "event agent",
        ),
        (HEIR + "{ % ‸", ""),
        (HEIR + "{ }\n‸", "class value …"),
    ],
)
def test_in_a_metagrammar(tmp_path, typed, expected):
    assert_offers(project(tmp_path, f"--- +g.mg\n{typed}"), expected)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("<lemma>{ ‸", "entry cat fam sem equation filter coanchor"),
        ("<lemma>{ cat <- n; fam <-⟦n‸⟧", "noun any void"),
        ("<lemma>{ fam <- n0V; equation ‸", "subj anc"),
        ("<lemma>{ fam <- n0V; equation subj -> num = ‸", "pl sg"),
        ("<lemma>{ fam <- n0Vp; coanchor ‸", "prep"),
        ('<morpho>{ lemma <- "⟦p‸⟧" } }', "cat purr nap"),
        ("<morpho>{ num <- ‸", "pl sg"),
    ],
)
def test_in_a_lexicon_that_is_a_metagrammar(tmp_path, typed, expected):
    assert_offers(project(tmp_path, f"--- more.mg\nclass L {{ {typed}"), expected)


@pytest.mark.parametrize(("name", "text"), [("new.lex", "‸"), ("new.mph", "‸"), ("new.mg", "‸")])
def test_the_snippets_of_an_empty_file_make_sound_text(tmp_path, name, text):
    marked = Marked(tmp_path, f"--- {name}\n{text}")
    snippets = [item for item in offered(marked) if item.kind == "snippet"]
    assert snippets
    for item in snippets:
        marked.workspace.set_text(tmp_path / name, item.plain_text + "\n")
        assert "$" not in item.plain_text
        assert not [p for p in marked.workspace.check_alone(tmp_path / name) if p.code == "syntax"]


def test_a_name_in_a_snippet_stays_text(tmp_path):
    marked = project(tmp_path, f"--- +w.lex\n{lemma('$1', 'n', 'noun')}--- +w.mph\n‸")
    [item] = [item for item in offered(marked) if item.label == "$1"]
    assert item.snippet == r"\$1 \$1 [pos = n;$0]"
    assert item.plain_text == "$1 $1 [pos = n;]"


def test_of_too_many_items_those_that_start_as_typed(tmp_path, monkeypatch):
    monkeypatch.setattr(completion, "MOST_ITEMS", 3)
    marked = project(tmp_path, "--- t.suite\nPu‸")
    assert_offers(marked, "purrs purr")
    assert not completions(marked.workspace, *marked.cursor).is_whole


def test_a_broken_project_file_leaves_what_the_file_itself_tells(tmp_path):
    marked = project(tmp_path, "--- treewright.toml\n[[\n--- +w.mph\nx y [pos = n; num = ‸")
    assert_offers(marked, "pl sg")


def test_unsaved_text_counts(tmp_path):
    marked = project(tmp_path, "--- +w.mph\nx y [num = ‸")
    marked.workspace.set_text(tmp_path / "head.mg", FILES["head.mg"].replace("sg, pl", "sg, du"))
    assert_offers(marked, "du sg")


def test_sketches_leave_out_nothing_that_the_trees_of_xtag_have(grammars, tmp_path):
    program = (
        Workspace().compilation(next(iter(Workspace().layout(grammars / "xtag").grammars))).program
    )
    shutil.copy(next((grammars / "xtag" / "expected").glob("grammar.xml*")), tmp_path)
    compiled = Knowledge(Workspace(), tmp_path / "w.lex")
    assert len(compiled.families) > 50
    for name, family in compiled.families.items():
        found, anchors = sketch(program, name), [t.anchor for t in family.trees if t.anchor]
        values = [f.value for node in anchors for f in node.features.walk() if f.name == "cat"]
        cats = {atom for value in values if isinstance(value, Atoms) for atom in value.members}
        assert cats == compiled.anchor_categories(name)[0]
        assert found.is_open or cats <= found.categories, name
        nodes, coanchors = compiled.nodes(name)
        assert set(nodes) <= set(found.nodes), name
        assert set(coanchors) <= set(found.coanchors), name


def test_any_place_in_text_that_is_cut_short_has_an_answer(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path / "p")
    workspace, dice = Workspace(), random.Random(0)
    count = 400 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 6
    for path in sorted(p for p in (tmp_path / "p").iterdir() if p.suffix not in (".md", ".toml")):
        whole = path.read_text()
        for cut in (dice.randrange(len(whole)) for _ in range(count)):
            text = whole[:cut] + whole[cut + dice.choice([0, 3, 40, len(whole)]) :]
            workspace.set_text(path, text)
            cursor = text.count("\n", 0, cut) + 1, cut - text.rfind("\n", 0, cut)
            if found := completions(workspace, path, *cursor):
                assert (found.span.line, *found.span[3:]) == (cursor[0], *cursor)
            if told := hover(workspace, path, *cursor):
                assert told.span.line <= cursor[0] <= told.span.end_line
            assert all(f.line < f.end_line <= text.count("\n") + 1 for f in folds(workspace, path))
        workspace.set_text(path, None)


def test_the_first_argument_of_a_macro_gets_the_values_of_other_entries(tmp_path):
    entries = lemma("run", "v", "n0V", sem=" event[rel = move]") + "*ENTRY: go\n*SEM: event[rel = ‸"
    assert_offers(project(tmp_path, f"{MACROS}\n--- +w.lex\n{entries}"), "move")


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [("", "", "pl sg"), ("/* */\n", "/* */", "pl sg"), ("/*\n", "", "pl sg"), ("/*\n", "*/", "")],
)
def test_a_comment_counts_however_far_its_ends_are(tmp_path, before, after, expected):
    far = "cats cat [pos = n; num = pl;]\n" * 1000
    text = f"--- +w.mph\n{before}{far}cat cat [pos = n; num = ⟦s‸⟧]\n{far}{after}"
    assert_offers(project(tmp_path, text if expected else re.sub("[⟦⟧]", "", text)), expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("--- +w.lex\n∗ENTRY: go\n⟦∗c‸⟧", "*CAT …"),
        (f"--- +w.lex\n{VERB}n0V\n∗Equations: subj → ‸", "num pers …"),
        (f"--- +w.lex\n{VERB}n0V\n*EQUATIONS: subj→⟦n‸⟧", "num pers …"),
        ("--- +w.mph\nnaps nap [POS\xa0=\u200f\xa0‸", "v n …"),
        ("--- +w.mph\nINCLUDE sub\\⟦m‸⟧\n--- sub/more.mph\nx x [pos=n]", "more.mph"),
        ("--- a.suite\n\u200f@Axiom ‸", "s np p n v"),
        ("--- a.suite\n∗⟦c‸⟧", "cat …"),
        ("--- a.suite\ncats purr ⇒ ⟦i‸⟧", "infinite"),
    ],
)
def test_half_typed_text_with_signs_from_a_paper(tmp_path, text, expected):
    assert_offers(project(tmp_path, text), expected)

"""‸ is the cursor. A renaming must give the project with the new name in each ⟦…⟧."""

import re

import pytest

from support.marked import Marked
from support.trees import grammar_xml
from treewright.editing.names.refusals import RefusalError
from treewright.editing.names.renaming import Rename
from treewright.edits import edited

TREE = "class A { <syn>{ node } } value A"
XML = grammar_xml("verb: (s np!@subj[case=nom] v<>)")


def texts(folder):
    return {str(p.relative_to(folder)): p.read_text("utf-8") for p in folder.rglob("*.*")}


def renamed(project, name):
    edits, move = Rename(project.workspace, *project.cursor).to(name)
    result = {
        file: edited(text, [e for e in edits if e.span.file == str(project.folder / file)])
        for file, text in texts(project.folder).items()
    }
    return result, move


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("New", "--- g.mg\nclass ⟦A⟧ { <syn>{ node } } value ⟦A⟧\n--- a.lex\n*ENTRY: A *FAM: ⟦‸A⟧"),
        # A renaming with `as` is where the one name ends and the other begins.
        ("N", "--- g.mg\nclass A export ⟦X⟧ declare ?⟦‸X⟧ class B import A[] as [⟦X⟧=Y] { Y=a }"),
        ("N", "--- g.mg\nclass A export X declare X class B import A[] as [X=⟦Y⟧] { ⟦‸Y⟧=a }"),
        ("N", "--- g.mg\nclass A export * declare ⟦X⟧ class B import A[] as [⟦‸X⟧] { ⟦X⟧=a }"),
        ("N", "--- g.mg\nclass A declare ?⟦‸X⟧ { ⟦X⟧=a }\nclass B declare ?X ?N { ?X = ] }"),
        ("X", "--- a.mac\nm[r=?⟦R⟧] semantics: [?⟦‸R⟧(e)] interface: []\nn[r=?R, ?X"),
        ("arg", "--- g.mg\nuse tuples with (⟦a⟧) dims (syn) class A { <syn>{ node (⟦‸a⟧ = +) } }"),
        ("short", "--- g.mg\nproperty p : T {⟦s⟧ = v} class A { <syn>{ node (⟦‸s⟧) } }"),
        ("filter", "--- g.mg\nclass A { <lemma>{ filter ⟦‸f⟧ = v; filter g = v } }"),
        ("rot", "--- g.mg\nclass A { <syn>{ node (color=red) [hue=⟦‸red⟧] } }"),
        ("pl", "--- g.mg\nmacro SG [num=⟦sg⟧]\nclass A { <syn>{ node SG; node [num=⟦‸sg⟧] } }"),
        (
            "n",
            "--- g.mg\nclass A { <syn>{ include b.mg ; node [⟦‸f⟧=x] } }\n--- b.mg\nnode [⟦f⟧=y]",
        ),
        ("PL", "--- g.mg\nmacro ⟦SG⟧ [num=sg]\nclass A { <syn>{ node ⟦‸SG⟧ } }"),
        ("M", "--- g.mg\nmutex ⟦‸A⟧ mutex ⟦A⟧ += A class A"),
        ("walk", "--- a.mph\nx ⟦‸go⟧ [pos=v]\nx walk [pos=n]\n--- a.lex\n*ENTRY: ⟦go⟧ *CAT: v"),
        (
            "clause",
            '--- treewright.toml\naxiom = "⟦s⟧"\n--- a.suite\n@axiom ⟦‸s⟧\n'
            "--- g.mg\nclass A { <syn>{ node [cat=⟦s⟧]; node (mark=lex) [cat=by] } } value A",
        ),
        (
            "noun",
            "--- g.mg\nclass A declare X { <syn>{ node X (mark=lex); node X [cat=⟦‸n⟧, phon=e] } }"
            " value A",
        ),
        ("goes", f"--- grammar.xml\n{XML}\n--- a.mph\n⟦‸gos⟧ go [pos=v]\n--- a.suite\nit ⟦gos⟧."),
    ],
)
def test_renaming(tmp_path, name, text):
    expected = Marked(tmp_path / "new", re.sub("⟦.*?⟧", name, text))
    assert renamed(Marked(tmp_path / "old", text), name) == (texts(expected.folder), None)


def test_a_sigil_in_the_new_name_is_not_doubled(tmp_path):
    project = Marked(tmp_path, "--- g.mg\nclass A declare ?‸X { X = a }")
    assert renamed(project, "?Y")[0] == {"g.mg": "class A declare ?Y { Y = a }"}


def test_a_sentence_keeps_its_capital(tmp_path):
    project = Marked(tmp_path, "--- a.mph\n‸teh the [pos=d]\n--- a.suite\nTeh cat, teh dog")
    assert renamed(project, "the")[0]["a.suite"] == "The cat, the dog"


def test_a_lemma_is_quoted_where_it_needs_it(tmp_path):
    project = Marked(tmp_path, '--- a.lex\n*ENTRY: ‸go *CAT: v\n*ENTRY: "go" *CAT: v\n')
    assert renamed(project, 'go "on"')[0]["a.lex"] == '*ENTRY: "go \\"on\\"" *CAT: v\n' * 2


def test_an_include_moves_its_file(tmp_path):
    project = Marked(
        tmp_path,
        """
        --- treewright.toml
        grammar = "g.mg"
        --- g.mg
        include "parts/‸a.mg" include parts/b.mg value A
        --- parts/b.mg
        include a.mg
        --- parts/a.mg
        class A { <syn>{ node } }
        """,
    )
    result, move = renamed(project, "parts/trees.mg")
    assert result["g.mg"] == 'include "parts/trees.mg" include parts/b.mg value A\n'
    assert result["parts/b.mg"] == "include trees.mg\n"
    assert move == (tmp_path / "parts/a.mg", tmp_path / "parts/trees.mg")


def node(text):
    return f"--- g.mg\nclass A declare ?X {{ <syn>{{ node {text} }} }} value A\n"


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [
        ("--- g.mg\n‸class A", "B", "no name here"),
        ("--- g.mg\nclass ‸A\nclass B", "B", "'B' is taken: it is a class at g.mg:2"),
        (f"--- g.mg\n{TREE} value ‸A\n--- a.lex\n*ENTRY: a *FAM: B", "B", "a family at a.lex:1"),
        (node("[‸f=x]") + "--- a.mph\na a [pos=v; g=x]", "g", "a feature at a.mph:1"),
        (node("[f=‸x, f=y]"), "y", "taken"),
        ("--- g.mg\ntype T = {‸x} type U = {y}", "y", "taken"),
        ("--- a.mph\n‸a a [pos=v]\n--- a.suite\n* b", "b", "a form at a.suite:1"),
        ("--- a.mph\na ‸a [pos=v]\nb b [pos=v]", "b", "a lemma at a.mph:2"),
        ("--- g.mg\nclass A export X declare ‸X class B import A[] declare Y", "Y", "class 'B'"),
        (
            "--- g.mg\nclass A export X declare ‸X class B export Y declare Y\n"
            "class C import A[] B[]",
            "Y",
            "class 'C'",
        ),
        (
            "--- g.mg\nclass A export X declare ‸X class B export Y declare Y\n"
            "class C declare R { R = A[]; R = B[] }",
            "Y",
            "class 'B'",
        ),
        ("--- a.lex\n*ENTRY: a *FILTERS: [f=?‸X, g=?Y]", "Y", "this entry"),
        # Not a name there.
        ("--- g.mg\nclass ‸A", "node", "reserved"),
        ("--- g.mg\nclass ‸A", " ", "empty"),
        (node("[num=sg]") + "--- a.mph\na a [pos=v; num=‸sg]", "3sg", "at g.mg:1"),
        ("--- a.lex\n*ENTRY: ‸a *CAT: v\n--- a.mph\na a [pos=v]", "a b", "at a.mph:1"),
        ("--- a.mph\na a [pos=v; ‸f=x]", "pos", "meaning would change"),
        ("--- a.mac\n‸m[] semantics: [] interface: []", "interface", "keyword of macro files"),
        ("--- g.mg\nclass A { <morpho>{ ‸f <- x } }", "lemma", "meaning would change"),
        ("--- a.mph\n‸l' l [pos=d]\nan an [pos=n]\n--- a.suite\nl'an", "le", "a.suite:1"),
        # Capture.
        (node("?‸X [num=sg]"), "sg", "'sg' at g.mg:1 would be read as a variable"),
        (node("?X [num=‸sg]"), "X", "'X' at g.mg:1 would be read as a variable"),
        ("--- g.mg\nmacro M y\nclass A { a = ‸x }", "M", "meaning would change"),
        (node("?‸X") + "--- a.lex\n*ENTRY: a *EQUATIONS: XMGVAR_X -> f = x", "Y", "XMGVAR_X"),
        # Built-in meanings.
        (node("[‸cat=x]"), "kind", "the category of a node"),
        (node("[‸f=x]"), "top", "upper half"),
        ("--- a.lex\n*ENTRY: a *EQUATIONS: n -> ‸bot.f = x", "low", "lower half"),
        (node("(mark=‸subst)"), "hole", "a mark"),
        (node("(mark=‸odd)"), "foot", "a mark"),
        ("--- g.mg\ntype C = {‸red} property color : C", "rot", "a colour"),
        (node("[phon=‸e]"), "nil", "the empty word"),
        (node("[cat=‸s]"), "clause", "the axiom"),
        (node("[cat=‸clause]"), "s", "the axiom"),
        (node("[pers=‸3]"), "third", "a number"),
        (node("(name=‸n)"), "anc", "the anchor"),
        ("--- g.mg\nfeature f : ‸bool", "truth", "needs no declaration"),
        ("--- g.mg\nclass ‸A value A", "void", "anchors nothing"),
        # Fixed words.
        (node("(mark=flex) [cat=‸by]"), "par", "fixed word of a tree (g.mg:1)"),
        (node("?X (mark=lex); node ?X [cat=‸by]"), "par", "fixed word"),
        (node("?X (mark=lex); node ?X [phon=‸by]"), "par", "fixed word"),
        (node("(mark=lex) [cat=by]") + "--- a.mph\n‸by by [pos=p]", "par", "fixed word"),
        (node("(mark=lex) [cat=by]") + "--- a.mph\n‸par by [pos=p]", "by", "fixed word"),
        # One place, two meanings.
        (
            '--- g.mg\nclass W[?W] { <morpho>{ morph <- ?W; lemma <- ?W } } class B { W["‸a"] }',
            "b",
            "as a form and as a lemma",
        ),
        (
            "--- g.mg\nclass A export x declare x class U[?P] { ?P.x = [‸x=a] }\n"
            "class B declare C { C = A[]; U[C] }",
            "y",
            "a feature or an exported variable",
        ),
        # Compiled XML.
        (f"--- grammar.xml\n{XML}\n--- a.lex\n*ENTRY: a *FAM: ‸verb", "v", "compiled XML"),
        (f"--- grammar.xml\n{XML}\n--- a.lex\n*ENTRY: a *FAM: ‸f", "verb", "taken in grammar.xml"),
        (f"--- grammar.xml\n{XML}\n--- a.mph\na a [pos=v; ‸case=x]", "c", "compiled XML"),
        (f"--- grammar.xml\n{XML}\n--- a.mph\na a [pos=v; f=‸nom]", "c", "compiled XML"),
        (f"--- grammar.xml\n{XML}\n--- a.lex\n*ENTRY: a *EQUATIONS: ‸subj -> f=x", "n", "XML"),
        (
            '--- lemma.xml\n<mcgrammar><lemmas><lemma name="a" cat="v">'
            '<anchor tree_id="family[@name=f]"/></lemma></lemmas></mcgrammar>\n'
            "--- a.mph\na ‸a [pos=v]",
            "b",
            "lemma.xml, which is compiled XML",
        ),
        # What may hide a mention.
        (node("[‸f=x]") + "class B { node [f", "g", "g.mg:2, in text that has an error"),
        (node("[‸f=x]") + "class B { node [g", "g", "g.mg:2, in text that has an error"),
        (node("[‸f=x]") + "class A { a = [f=x] }", "g", "g.mg:2"),
        (node("[‸f=x]") + "--- a.mph\na a [pos=v; f x]", "g", "a.mph:1"),
        (node("[‸f=x]") + "--- a.lex\n*ENTRY: a\n*FILTRES: [f=x]", "g", "a.lex:2"),
        ("--- a.mph\n‸a a [pos=v]\n--- a.suite\nb\na => many", "c", "a.suite:2"),
        (node("[‸f=x]") + "include lost.mg", "g", "'lost.mg' at g.mg:2 is missing"),
        (node("[‸f=x]") + "--- treewright.toml\n= =", "g", "treewright.toml must be mended"),
        (node("[f=‸x, g=x]") + "class B { [f=?Y, g=?Y }", "y", "the class 'B' has an error"),
        ("--- g.mg\nclass A ] export X\nclass B import A[] { ?‸X = a }", "Y", "g.mg:1"),
        # Files.
        ("--- g.mg\ninclude ‸a.mg\n--- a.mg\nclass A\n--- b.mg\nclass B", "b.mg", "taken"),
        ("--- g.mg\ninclude ‸a.mg\n--- a.mg\nclass A", "../a.mg", "within its folder"),
        ("--- g.mg\ninclude ‸a.mg\n--- a.mg\nclass A", "a.lex", "end in '.mg'"),
        ("--- g.mg\ninclude ‸a.mg\n--- a.mg\nclass A", "a b.mg", "letters, digits"),
        ("--- g.mg\ninclude ‸a.mg", "b.mg", "no file"),
    ],
)
def test_refusals(tmp_path, text, name, reason):
    with pytest.raises(RefusalError, match=re.escape(reason)):
        renamed(Marked(tmp_path, text), name)

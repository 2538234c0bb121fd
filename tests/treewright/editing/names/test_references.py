"""‸ is the cursor, and ⟦…⟧ marks all that must be found from there."""

import pytest

from metagrammar.compiler.compilation import Compilation
from support.marked import Marked
from treewright.editing.definition import definitions
from treewright.editing.names import name_at
from treewright.editing.names.references import references

REFERENCES = {
    "a class, and its family": """
        --- g.mg
        class ⟦Ve‸rb⟧ { <syn>{ node [cat=Verb] } }  % Verb[]
        class B import ⟦Verb⟧[] { ⟦Verb⟧[] | B2[] }
        mutex Verb  mutex Verb += ⟦Verb⟧
        value ⟦Verb⟧
        --- a.lex
        *ENTRY: Verb *CAT: v *FAM: ⟦Verb⟧ *EX: {Verb}
        --- l.mg
        class Verb[?F] { <lemma>{ entry <- "go"; cat <- v; fam <- ?F } }
        class L { Verb[⟦Verb⟧] | <lemma>{ fam <- "⟦Verb⟧" } }  value L
    """,
    "a variable, through imports, renamings and dots": """
        --- g.mg
        class A export ?⟦X⟧ declare ?⟦‸X⟧ { <syn>{ node ⟦X⟧ } }
        class B import A[] { <syn>{ node ?⟦X⟧ } }
        class C import B[] as [?⟦X⟧=?⟦Y⟧] export ?⟦Y⟧=?⟦Z⟧ declare ?X { ?X = ?⟦Y⟧ }
        class D declare ?C ?X { ?C = C[]; ?C.⟦Z⟧ = ?X }
        class E import A[] as [] { X = y }
    """,
    "exports that are unified by name": """
        --- g.mg
        class A export ?⟦X⟧ declare ?⟦‸X⟧
        class B export ?⟦X⟧ declare ?⟦X⟧
        class C export ?X declare ?X
        class Same[?P, ?Q] { ?P = ?Q }
        class D declare ?A ?B ?C { ?A = A[]; ?B = B[]; ?C = C[]; Same[?A, ?B] }
    """,
    "a dot on a call that is handed on": """
        --- g.mg
        class A export ?⟦X⟧ declare ?⟦X⟧
        class Use[?P] { ?P.⟦‸X⟧ = a }
        class D declare ?A { ?A = A[]; Use[?A] }
    """,
    "a variable of an entry": """
        --- a.lex
        *ENTRY: a *CAT: v *FAM: f *FILTERS: [n=‸?⟦X⟧] *EQUATIONS: s -> n = ?⟦X⟧
        *ENTRY: a *CAT: v *FAM: f *FILTERS: [n=?X]
    """,
    "a feature": """
        --- g.mg
        type T = [⟦num⟧ : N]  feature ⟦num⟧ : N  extern ⟦num⟧
        use unicity with (⟦num⟧ = num) dims (syn)
        class A declare ?F ?num { <syn>{ node (⟦num⟧) [top=[⟦n‸um⟧=num]] }; ?F.⟦num⟧ = sg } value A
        --- a.lex
        *ENTRY: num *CAT: v *SEM: m[⟦num⟧=sg] *FAM: A *FILTERS: [⟦num⟧=sg]
        *EQUATIONS: anc -> top.⟦num⟧ = sg
        --- a.mph
        num num [pos=v; ⟦num⟧=sg]
        --- a.mac
        m[⟦num⟧=?N] semantics: [num(?N)] interface: [⟦num⟧=?N]
    """,
    "a value, apart from one of another type": """
        --- g.mg
        type CASE = {⟦nom⟧, acc}  type MODE = {nom, ind}
        feature case : CASE  feature mode : MODE  property p : CASE {subject = ⟦nom⟧}
        class A[?C] { <syn>{ node [gives=?C, case=?C, mode=nom] } }
        class B { A[⟦nom⟧] *= [gives=@{⟦nom⟧, acc}] } value B
        --- a.mph
        nom nom [pos=v; case=acc | ⟦‸nom⟧; mode=nom]
    """,
    "a category": """
        --- treewright.toml
        axiom = "⟦v⟧"  # "v"
        --- g.mg
        class A { <syn>{ node [cat=⟦v⟧, other=v] } } value A
        --- a.lex
        *ENTRY: v *CAT: ⟦‸v⟧ *FAM: A *COANCHORS: P -> v/⟦v⟧
        --- a.mph
        v v [pos=⟦v⟧]
        --- a.suite
        @axiom ⟦v⟧
        v
    """,
    "a node name": """
        --- g.mg
        type NAME = {⟦subj⟧}  property name : NAME
        class A[?N] { <syn>{ node (name=?N); node (name=⟦subj⟧) [gf=subj, name=subj] } }
        class B { A[⟦subj⟧] } value B
        --- a.lex
        *ENTRY: a *CAT: v *FAM: B *EQUATIONS: ⟦su‸bj⟧ -> gf = subj *COANCHORS: ⟦subj⟧ -> a/p
    """,
    "a type": """
        --- g.mg
        type ⟦‸T⟧ = {T}  type U = ⟦T⟧  type R = [f : ⟦T⟧]  feature T : ⟦T⟧  frame-types = {T}
    """,
    "a type of frames": """
        --- g.mg
        type act !  frame-types = {⟦act⟧, go}  frame-constraints = {go -> ⟦act⟧}
        class A { <frame>{ [⟦‸act⟧, act: [go]] } }
    """,
    "a lemma of one category": """
        --- a.lex
        *ENTRY: ⟦walk⟧ *CAT: v *FAM: f
        *ENTRY: "⟦walk⟧" *CAT: v *FAM: g
        *ENTRY: walk *CAT: n *FAM: h
        --- a.mph
        walk ⟦‸walk⟧ [pos=v]
        walk walk [pos=n]
        --- m.mg
        class V { <morpho>{ morph <- "walks"; lemma <- "⟦walk⟧"; cat <- v } } value V
        class N { <morpho>{ morph <- "walks"; lemma <- "walk"; cat <- n } } value N
    """,
    "a form, as the tokenizer finds it": """
        --- a.mph
        ⟦e\u0301te\u0301⟧ x [pos=n]
        l' x [pos=d]
        --- a.lex
        *ENTRY: été *CAT: n *FAM: f *COANCHORS: N -> ⟦été⟧/n
        --- a.suite
        ⟦Été⟧, l’⟦‸été⟧ «⟦e\u0301te\u0301⟧»! étés => 1 % été
    """,
    "a macro that is a class": """
        --- g.mg
        class ⟦act⟧ { <sem>{ act(x) } }  class A { <syn>{ node }; ⟦act⟧[] }
        semantics ⟦act⟧  value A
        --- a.lex
        *ENTRY: a *CAT: v *SEM: ⟦‸act⟧[r=act] *FAM: A
        --- a.mac
        ⟦act⟧[r=?R] semantics: [act(?R)] interface: [r=?R]
    """,
    "a macro of the metagrammar": """
        --- g.mg
        macro ⟦RED⟧ (color=red)
        class A { <syn>{ node ⟦R‸ED⟧ } }
    """,
    "an include": """
        --- treewright.toml
        morphs = ["a.mph",
            "⟦more/b.mph⟧"]
        --- a.mph
        include ⟦more/‸b.mph⟧
        --- more/b.mph
        b b [pos=v]
    """,
    "half-typed text": """
        --- g.mg
        class A { <syn>{ node [⟦‸num⟧=sg] } } value A
        class B { <syn>{ node [⟦num⟧=sg,
        --- a.mph
        a a [pos=v; ⟦num⟧=
        --- a.lex
        *ENTRY: a *CAT: *FILTERS: [⟦num⟧=sg *EQUATIONS: x ->
        x -> ⟦num⟧ = sg
    """,
    "metagrammars that share a file, and one that does not": """
        --- a.mg
        include h.mg class A { <syn>{ node [⟦‸f⟧=x] } } value A
        --- b.mg
        include h.mg class A { <syn>{ node [⟦f⟧=x] } } value A
        --- c.mg
        class A { <syn>{ node [f=x] } } value A
        --- h.mg
        feature ⟦f⟧ : bool
    """,
}

DEFINITIONS = {
    "a variable, through a renaming": """
        --- g.mg
        class A export ?X declare ?⟦X⟧
        class Other export ?X declare ?X
        class B import A[] as [?X=?Y]
        class C import B[] { ?‸Y = a }
        class D import A[] Other[]
    """,
    "a dot": """
        --- g.mg
        class A[?⟦P⟧] export ?P=?Q
        class B declare ?C { ?C = A[x]; ?C.?‸Q = a }
    """,
    "a variable in a class that is being typed": """
        --- g.mg
        class A export ?X declare ?⟦X⟧
        class B import A[] { <syn>{ node ?‸X [
    """,
    "a feature, from a form": """
        --- g.mg
        feature ⟦num⟧ : N  type R = [⟦num⟧ : N]  class A { <syn>{ node [num=sg] } } value A
        --- a.mph
        a a [pos=v; ‸num=sg]
    """,
    "a value": """
        --- g.mg
        type C = {⟦n⟧}  type G = {n}  feature cat : C  feature gen : G
        class A { <syn>{ node } } value A
        --- a.mph
        a a [pos=‸n]
    """,
    "a family, from an entry that is being typed": """
        --- g.mg
        class ⟦A⟧ { <syn>{ node } } value A
        --- a.lex
        *ENTRY: ‸go *FAM: A *FILTERS: [
    """,
    "a lemma, from a category that is not declared": """
        --- a.mph
        goes go [pos=‸v]
        --- a.lex
        *ENTRY: ⟦go⟧ *CAT: v *FAM: A
    """,
    "a type": "--- g.mg\ntype ⟦T⟧ !  feature f : ‸T",
    "a node name, from its node": """
        --- g.mg
        type N = {⟦subj⟧} property name : N  class A { <syn>{ node (name=‸subj) } }
    """,
    "a node name, from a lemma that is a class": """
        --- g.mg
        class A { <syn>{ node (name=⟦subj⟧) } }  class B { <syn>{ node (name=subj) } } value A
        --- l.mg
        class L { <lemma>{ entry <- "a"; cat <- v; fam <- A; equation ‸subj -> n = sg } } value L
    """,
    "a word of a suite": """
        --- a.mph
        ⟦nods⟧ nod [pos=v]
        ⟦nods⟧ nod [pos=n]
        --- m.mg
        class M { <morpho>{ morph <- "⟦nods⟧"; lemma <- "nod"; cat <- v } } value M
        --- a.suite
        * "No‸ds!"
    """,
    "a word that is only a coanchor or a fixed word": """
        --- g.mg
        class A { <syn>{ node (mark=flex) [cat=⟦by⟧] } } value A
        --- a.lex
        *ENTRY: go *CAT: v *FAM: A *COANCHORS: P -> ⟦by⟧/p
        --- a.suite
        go ‸by
    """,
    "a frame, from a lemma": """
        --- frames.mg
        class ⟦Going⟧ { <frame>{ [go] } } value Going
        --- l.mg
        class L { <lemma>{ entry <- "go"; cat <- v; fam <- A; sem <- ‸Going } } value L
    """,
}


@pytest.fixture(autouse=True)
def _no_compiling(monkeypatch):
    monkeypatch.delattr(Compilation, "record")


@pytest.mark.parametrize("case", REFERENCES)
def test_references_are_the_same_from_each_of_them(tmp_path, case):
    project = Marked(tmp_path, REFERENCES[case].rstrip(" "))
    cursors = [(tmp_path / span.file, span.line, span.column) for span in project.spans]
    for cursor in (project.cursor, *cursors):
        assert [each.span for each in references(project.workspace, *cursor)] == project.spans


@pytest.mark.parametrize("case", DEFINITIONS)
def test_definitions(tmp_path, case):
    project = Marked(tmp_path, DEFINITIONS[case].rstrip(" "))
    assert sorted(definitions(project.workspace, *project.cursor)) == project.spans


def test_projects_that_share_a_grammar_share_its_names_but_not_their_words(tmp_path):
    project = Marked(
        tmp_path,
        """
        --- one/g.mg
        class ⟦‸A⟧ { <syn>{ node } } value ⟦A⟧
        --- one/a.lex
        *ENTRY: go *CAT: v *FAM: ⟦A⟧
        --- two/treewright.toml
        grammar = "../one/g.mg"
        --- two/a.lex
        *ENTRY: go *CAT: v *FAM: ⟦A⟧
        --- three/a.lex
        *ENTRY: go *CAT: v *FAM: A
        """,
    )
    others = [tmp_path / "two/a.lex", tmp_path / "three"]
    found = references(project.workspace, *project.cursor, others)
    assert [each.span for each in found] == project.spans
    assert len(references(project.workspace, tmp_path / "one/a.lex", 1, 9, others)) == 1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("class A declare ?X { ‸?⟦X⟧ = a }", ("variable", "X", "A", None)),
        ("class A { <syn>{ node [num=⟦sg‸⟧] } }", ("value", "sg", None, "num")),
        ("class A { <syn>{ node (name=⟦‸s⟧) } }", ("node", "s", None, None)),
        (
            'class A[?L] { <lemma>{ entry <- ?L } } class B { A["⟦g‸o⟧"] }',
            ("lemma", "go", None, None),
        ),
    ],
)
def test_the_name_at_a_cursor(tmp_path, text, expected):
    project = Marked(tmp_path, f"--- g.mg\n{text}")
    name = name_at(project.workspace, *project.cursor)
    assert (name.kind, name.text, name.owner, name.feature) == expected
    assert [name.span] == project.spans

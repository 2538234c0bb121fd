import pytest

from metagrammar.language import declarations as d
from metagrammar.language import statements as s


def spelt(part):
    """A statement with all its structure made explicit."""
    match part:
        case None:
            return "_"
        case s.Name():
            return part.sigil + part.text
        case s.Constant():
            return repr(part.text) if part.kind == "string" else part.text
        case s.Conjunction(parts):
            return f"and({spelt(parts)})"
        case s.Disjunction(options):
            return f"or({spelt(options)})"
        case s.Avm(attributes):
            return f"[{spelt(attributes)}]"
        case s.Attribute(name, value) | s.Equation(name, value):
            return f"{spelt(name)}={spelt(value)}"
        case s.Dimension(name, body):
            return f"{name}:{spelt(body)}"
        case s.Call(name, arguments, None):
            return f"{name.text}[{spelt(arguments)}]"
        case s.Child(node, dominance, precedence):
            return f"{precedence or ''}{dominance}{spelt(node.variable)}"
        case tuple():
            return " ".join(map(spelt, part))
        case str() | bool():
            return str(part)
    fields = [getattr(part, name) for name in part.__slots__ if name != "place"]
    return f"{type(part).__name__}({', '.join(map(spelt, fields))})"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("A[]; B[]; A[] | B[]", "and(A[] B[] or(A[] B[]))"),
        ("A[] | B[]; A[]", "or(A[] and(B[] A[]))"),
        ("A[] | B[] | A[]; B[] | A[]", "or(A[] B[] and(A[] or(B[] A[])))"),
        ("(A[]; B[]) | {A[]}", "or(and(A[] B[]) A[])"),
        ("{| A[] |}; B[];", "and(or(A[] and()) B[])"),
        ("", "and()"),
        ("A[] | B[] *= [f=X]", "or(A[] and(B[] Interface([f=X])))"),
        ("?X = A[]", "Call(A, , ?X)"),
        ('P[007, +, "a\\"\\n%"]', "P[7 + 'a\"\\n%']"),
        ("? % why\n X = pp-3sg", "?X=pp-3sg"),
        ("X = [wh=-, a=[]]", "X=[wh=- a=[]]"),
        ("X = @{a, 1, -}", "X=AtomicDisjunction(a 1 -)"),
        ("X = {a | b}; Y = (a | ?X)", "and(X=ValueChoice(a b) Y=ValueChoice(a ?X))"),
        ("X.a.?b = Y", "Dot(Dot(X, a), ?b)=Y"),
        ("X = pe\u0301ke\u0301", "X=péké"),
        ("<syn>{?X->?Y}", "syn:Relation(?X, ->, ?Y, False)"),
        ("<syn>{X-L>Y}", "syn:Relation(X, -L>, Y, False)"),
        ("<syn>{X !>> Y}", "syn:Relation(X, >>, Y, True)"),
        ("<syn>{X->*!Y}", "syn:Relation(X, ->*, !Y, False)"),
        ("<syn>{node X [a=b] (c, d=e)}", "syn:NodeStatement(X, [c=_ d=e], [a=b], )"),
        ("<syn>{node props ?X feats Y}", "syn:NodeStatement(_, ?X, Y, )"),
        ("<syn>{node props [a=feats]}", "syn:NodeStatement(props, _, [a=feats], )"),
        ("<syn>{node (mark=coanchor)}", "syn:NodeStatement(_, [mark=coanchor], _, )"),
        ("<syn>{X = A[]}", "syn:Call(A, , X)"),
        (
            "<syn>{node {...+node X node Y ,,, ... node ,,,+ node X}}",
            "syn:NodeStatement(_, _, _, ->+X >>->Y >>*->*_ >>+->X)",
        ),
        ("<sem>{~ X:p(Y, a)}", "sem:Predication(X, p, Y a, True)"),
        ("<sem>{p()|X}", "sem:or(Predication(_, p, , False) Predication(_, X, _, False))"),
        ("<sem>{X << Y}", "sem:ScopeConstraint(X, Y)"),
        ("<iface>{[a=X]}", "iface:Interface([a=X])"),
        (
            "<frame>{?X[a & ?Y, b: [c] d: ?Y[e: +]]}",
            "frame:Frame(?X, a ?Y, b Frame(_, c, ) d Frame(?Y, , e +))",
        ),
        (
            "<frame>{near(X, Y); X >* Y}",
            "frame:and(FrameRelation(near, X Y) FrameRelation(>*, X Y))",
        ),
        ("<lemma>{sem <- S[r=q]}", "lemma:Field(sem, S, [r=q])"),
        ("<lemma>{filter p = -}", "lemma:LemmaFilter(p=-)"),
        ("<lemma>{equation N->c=d}", "lemma:LemmaEquation(N, c=d)"),
        ('<lemma>{coanchor N -> "at"/p}', "lemma:LemmaCoanchor(N, 'at', p)"),
        ("<lemma>{cat <- filter}", "lemma:Field(cat, filter, _)"),
        ("<morpho>{agr<-[p=3]}", "morpho:Field(agr, [p=3], _)"),
    ],
)
def test_statements(source, body, expected):
    text = source(f"class A class B class P[a, b, c] class ** C%x\ndeclare ?X Y {{{body}}}")
    assert text.errors() == []
    assert spelt(text.classes["C"].syntax.body) == expected


def test_an_interface_after_the_body(source):
    body = source("class A class B { A[] | A[] } *= [f=a]").classes["B"].syntax.body
    assert spelt(body) == "and(or(A[] A[]) Interface([f=a]))"


def test_declarations(source):
    program = source("""
        type C = {n, v, n, +} type R = [1 .. 3] type O! type E = {}
        type F = [| num : R, agr : [p : bool] |]
        feature cat : C feature top : F feature semantics : O feature p : C
        property gap : bool {gapped = +, whole = -}
        use unicity with (whole) dims (syn) use requires with (cat = n, gap) dims ()
        use colour with () dims (syn) use excludes with (cat = n) dims (syn)
        mutex M += A mutex M mutex N += A
        class A semantics A extern rel role value A value A
    """).program
    assert program.problems == []
    assert program.features == {
        "cat": {"n", "v", "+"},
        "top": None,
        "num": {"1", "2", "3"},
        "agr": None,
        "p": {"+", "-", "n", "v"},
        "semantics": None,
        "gap": {"+", "-"},
    }
    assert program.abbreviations == {"gapped": ("gap", "+"), "whole": ("gap", "-")}
    assert [(p.name, p.arguments) for p in program.principles] == [
        ("unicity", (("gap", "-"),)),
        ("requires", (("cat", "n"), ("gap", "+"))),
    ]
    assert [(mutex.name, list(mutex.members)) for mutex in program.mutexes] == [("M", ["A"])]
    assert [value.name for value in program.values] == ["A", "A"]
    assert [mention.name for mention in program.macro_classes] == ["A"]
    assert program.externs == ["rel", "role"]


def test_frame_declarations(source):
    text = source("""
        frame-types = {run, thing} ftype dog
        frame-constraints = {run thing -> -, run a.b : + <-> a = c.d}
        fconstraint dog -> tail : thing
        frame-relations = {near(thing, dog)}
    """)
    assert text.lints() == []
    assert [mention.name for mention in text.program.frame_types] == ["run", "thing", "dog"]
    constraints = text.program.frame_constraints
    assert [spelt(constraint) for constraint, _ in constraints[:2]] == [
        "FrameConstraint(TypeCondition(, run) TypeCondition(, thing), TypeCondition(, -), False)",
        "FrameConstraint(TypeCondition(, run) TypeCondition(a b, +), PathEquality(a, c d), True)",
    ]
    assert text.text_at(constraints[2][1]) == "dog -> tail : thing"
    assert isinstance(text.program.declarations[-1].syntax, d.FrameRelations)


@pytest.mark.parametrize(
    "text",
    [
        "class A value A class B",
        "type T = {} class A",
        "use rank with () dims ()",
        "class A {<sem>{p}}",
        "class A export X=Y declare X",
        "class A {} *= [a=b]",
        "class A {<syn>{node [a=b] (c)}} semantics A value A",
    ],
)
def test_syntax_of_xmg1_is_accepted(source, text):
    assert source(text).program.problems == []


def test_places_count_code_points_and_the_lines_of_strings(source):
    text = source('\n\n  class 𝒜 declare X { X = "a\nb"; X = é }')
    owner = text.classes["𝒜"]
    found = [text.text_at(owner.span(part.place)) for part in owner.syntax.body.parts]
    assert found == ['X = "a\nb"', "X = é"]


def test_a_class_that_moves_is_not_read_again(source):
    before = source("class A { B[] }\nclass B").classes["A"]
    after = source("class B {}\n\nclass A { B[] } % new\n% words").classes["A"]
    assert after.syntax is before.syntax
    assert after.name_span.line == 3
    shifted = source(" class A { B[] }\nclass B").classes["A"]
    assert shifted.syntax.digest != before.syntax.digest

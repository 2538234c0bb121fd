import pytest

from metagrammar.compiler import machine
from parser_core import limits
from parser_core.semantics import spell_formula
from support.compiling import compiled, trees


def entry(body, declare="?A ?B ?X ?Y", more=""):
    (only,) = (
        compiled(f"{more} class t declare {declare} {{ {body} }} value t").compile("t").entries
    )
    return only


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("?X=a; <syn>{node [cat=?X]} | <syn>{node [cat=b]}", ["a", "b"]),
        ("<syn>{node [cat={a|b}]}", ["a", "b"]),
        ("<syn>{node ?A [cat=a]; {| node ?A {node [cat=b]} |}}", ["(a b)", "a"]),
        ('?X="a"; ?X=a; <syn>{node}', []),
        ("?X=@{a,b,c}; ?X=@{b,c,d}; <syn>{node [cat=?X]}", ["b|c"]),
        ("?X=@{a,b}; ?X=@{b,c}; <syn>{node [cat=?X]}", ["b"]),
        ("?Y=?X.f.g; ?X=[f=[g=a]]; <syn>{node [cat=?Y]}", ["a"]),
        ("<syn>{node [cat=a, cat=b]}", []),
        ("<syn>{node ?A [cat=a]; node ?B [cat=?X]; ?A=?B}", ["a"]),
        ("<syn>{?A -> ?B; node ?A [cat=a]; node ?B [cat=b]}", ["(a b)"]),
        ("<syn>{?A -> ?B; node ?A [cat=a]}", []),
        ("?X=[cat=a]; ?Y=[mark=foot]; <syn>{node ?A props ?Y feats ?X}", ["a"]),
        ("<syn>{node ?A [cat=a]}; ?A=b", []),
    ],
)
def test_statements(body, expected):
    assert trees(f"class t declare ?A ?B ?X ?Y {{ {body} }}") == expected


def test_a_failed_choice_leaves_nothing_behind():
    body = "<syn>{node ?A [cat=?X]}; {{?X=a; <syn>{node ?A [f=p]}; ?X=b} | ?X=c}"
    assert str(entry(body).root.features) == "[cat=c]"


def test_shared_structures_get_one_label_even_in_a_cycle():
    features = entry("?X=[self=?X, n=a]; <syn>{node [top=?X, bot=?X]}").root.features.features
    bot, top = (feature.value for feature in features)
    assert (str(bot), str(top)) == ("[n=a, self=[]]", "[]")
    assert bot.label == top.label == bot.features[1].value.label is not None


def test_merging_binds_the_semantics_and_interface_of_that_entry_alone():
    body = "<syn>{node [cat=a, i=?X]; node [cat=a, i=k]}; <sem>{l:p(?X)} *= [i=?X]"
    entries = compiled(f"class t declare ?X {{ {body} }}").compile("t").entries
    found = sorted((spell_formula(each.semantics[0]), str(each.interface)) for each in entries)
    assert found == [("l:p(V1)", "[i=?V1]")] * 2 + [("l:p(k)", "[i=k]")]


def test_a_bare_property_is_plus_or_an_abbreviation():
    head = "property mark : M {head = anchor} use requires with (mark=anchor, gap=+) dims (syn)"
    assert entry("<syn>{node (head, gap)}", more=head).root.type.value == "anchor"


def test_a_skolem_constant_is_a_new_variable_as_in_xmg_2():
    semantics = entry("c[]; c[]", more="class c declare !L {<sem>{!L:p(a)}}").semantics
    assert [str(literal.label) for literal in semantics] == ["?V1", "?V2"]


def test_values_and_nodes_know_their_class_and_line():
    text = """
class base[?Case] export ?N ?Num declare ?N ?Num {
  <syn>{ node ?N [cat=np, case=?Case, num=?Num, idx=?I] } }
class t import base[nom] {
  ?Num = sg;
  <syn>{ node ?N (name=Subj) } }
""".replace("declare ?N", "declare ?I ?N")
    root, lines = compiled(text).compile("t").entries[0].root, text.split("\n")

    def written(span):
        return lines[span.line - 1][span.column - 1 : span.end_column - 1]

    assert [(f.name, f.origin, written(f.span)) for f in root.features.features] == [
        ("case", "t", "nom"),
        ("cat", "base", "cat=np"),
        ("idx", "base", "idx=?I"),
        ("num", "t", "?Num = sg"),
    ]
    assert (root.origin, root.variable, written(root.span)) == ("t", "N", "name=Subj")


def test_a_broken_class_costs_only_the_disjuncts_that_use_it():
    text = (
        "class a {<syn>{node [cat=}} class b {<syn>{node}} class t {a[] | b[] | c[] | b[x]} value t"
    )
    assert len(compiled(text).compile("t").entries) == 1


def test_lemmas_and_forms():
    compilation = compiled("""
    class l { <lemma>{ entry <- "rely"; cat <- v; {fam <- a | fam <- b}; sem <- Dep[rel=rely];
                       filter passive = -; equation Obj -> case = acc; coanchor P -> "on"/p } }
    class m { <morpho>{ morph <- "relies"; lemma <- "rely"; cat <- v; agr <- [pers=3] } }
    class half { <lemma>{ entry <- "x"; cat <- v } }
    """)
    first, second = compilation.compile("l").lemmas
    assert (first.lemma, first.cat, first.family, second.family) == ("rely", "v", "a", "b")
    (call,), (equation,), (coanchor,) = first.calls, first.equations, first.coanchors
    assert (call.name, str(call.arguments[0]), str(first.filters[0])) == (
        "Dep",
        "rel=rely",
        "passive=-",
    )
    assert (equation.node, equation.side, str(equation.feature)) == ("Obj", "bot", "case=acc")
    assert (coanchor.node, coanchor.words, coanchor.cat) == ("P", ("on",), "p")
    (form,) = compilation.compile("m").forms
    assert (form.form, form.lemma, [str(f) for f in form.features]) == (
        "relies",
        "rely",
        ["agr=[pers=3]"],
    )
    assert ["'fam'" in problem.message for problem in compilation.compile("half").problems] == [
        True
    ]


def limit(text):
    family = compiled(text).compile("t")
    (problem,) = family.problems
    assert (family.entries, problem.code, problem.severity) == ([], "limit", "error")
    return problem


def test_too_many_disjuncts_are_named(monkeypatch):
    monkeypatch.setattr(machine, "MAX_PATHS", 100)
    problem = limit("class c {a=b | a=a | b=b}\nclass t {" + "c[]; " * 30 + "a=b}")
    assert "3 ways in c (line 1, used 30 times)" in problem.message
    assert problem.related[0].span.line == 1


def test_free_nodes_are_named():
    limits.adopt(limits.Limits(trees_per_family=500))
    nodes = "; ".join(f"node ?{name} [cat={name.lower()}]" for name in "ABCDEFG")
    problem = limit(f"class t declare ?A ?B ?C ?D ?E ?F ?G {{<syn>{{ {nodes}; ?A -> ?B }}}}")
    assert "more than 500 trees" in problem.message
    assert "?C of t, ?D of t" in problem.message
    assert "?B" not in problem.message


def test_doubling_calls_stop():
    doubling = "".join(f"class c{n} {{c{n + 1}[]; c{n + 1}[]}}\n" for n in range(40))
    assert "uses classes more than" in limit(f"{doubling} class c40 class t {{c0[]}}").message


def test_a_choice_of_one_stays_a_choice_until_it_meets_its_member():
    features = entry("<syn>{node [f=@{a}, g=@{a}, g=a]}").root.features.features
    assert [feature.value.label is not None for feature in features] == [True, False]

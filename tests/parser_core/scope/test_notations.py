import pytest
from hypothesis import given
from hypothesis import strategies as st

from parser_core.scope.graph import GraphError
from parser_core.scope.notations import read_graph
from parser_core.scope.readings import Readings

HOLES = """\
% every dog does not bark
some(T, and(hole(T), some(H, and(hole(H), and(label(Q),
  and(all(Q, X, I), and(imp(I, D, H), and(pred1(D, dog, X),
  and(not(N, K), and(pred1(B, bark, X),
  and(leq(B, H), and(leq(B, K), and(leq(Q, T), leq(N, T)))))))))))))).
"""


def listed(text, file="graph"):
    readings = Readings(read_graph(text, file))
    return [readings.reading(rank) for rank in range(readings.count)]


@pytest.mark.parametrize("file", ["a.hs.pl", "a.txt", "a.clls"])
def test_hole_semantics_under_any_name(file):
    assert listed(HOLES, file) == [
        "all(X,imp(dog(X),not(bark(X))))",
        "not(all(X,imp(dog(X),bark(X))))",
    ]


def test_a_lone_formula_is_hole_semantics_by_its_suffix():
    assert listed("pred1(L,rain,E).", "a.pl") == ["rain(E)"]


def test_deep_hole_semantics():
    text = "".join(f"and(not(L{n},L{n + 1})," for n in range(3000)) + "p(L3000)" + ")" * 3000
    assert listed(text) == ["not(" * 3000 + "p" + ")" * 3000]


def test_quotes_comments_and_commas():
    text = r"""% a note
    [label('x' '_a&b'(y, z)) % it's (here
     label(y 'New York, 5%') label(z 'it''s') label(z 'it\'s')]"""
    assert listed(text) == [r"_a&b('New York, 5%','it\'s')"]


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("‸% nothing", "there is no graph"),
        ("‸[]", "no labelled node"),
        ("‸label(x a)", "expected a list of constraints"),
        ("‸[label(x a)", "this '[' is never closed"),
        ("[label(é a)\n dom(x y‸]", "expected ')' before this ']'"),
        ("[label(x a)]‸)", "closes nothing"),
        ("[label(x ‸'a)]", "quote is not closed"),
        ('[label(x ‸"a")]', "quoted with '"),
        ("[label(x f(‸))]", "expected a name"),
        ("[label(x f(y,‸,z))]", "expected a name"),
        ("[label(x f(y)‸(z))]", "expected a name"),
        ("[label(x f(‸g(y)))]", "the name of a node"),
        ("[label(x ‸[a])]", "expected a label"),
        ("[label(x a)\n\n  ‸dom(x)]", "takes two arguments"),
        ("[‸lable(x a)]", "not 'lable'"),
        ("[label(x a)] ‸[label(y a)]", "one graph"),
        ("and(‸hole(A,B),p(L))", "takes one argument"),
        ("and(‸leq(A),p(L))", "takes two arguments"),
        ("‸and(p(L),q(M),leq(L,H))", "two parts, not 3; nest more of them, as in and(A,and(B,C))"),
        ("and(‸and(p(L)),q(M))", "two parts, not 1"),
        ("‸some(X,Y,p(L))", "takes two arguments, not 3"),
        ("and(not(L,‸p(M)),q(N))", "'p' cannot stand inside 'not'"),
        ("and(‸true,p(L))", "its label first"),
        ("and(hole(H),‸p(H))", "the hole 'H' labels a formula"),
        ("and(‸label(M),p(L))", "the label 'M' has no formula"),
    ],
)
def test_a_fault_has_its_place(marked, message):
    with pytest.raises(GraphError) as caught:
        read_graph(marked.replace("‸", ""), "a.clls")
    problem, before = caught.value.problem, marked.partition("‸")[0].split("\n")
    assert message in problem.message
    assert problem.span[:3] == ("a.clls", len(before), len(before[-1]) + 1)


DOG = "[label(q every(r s)) label(n not(h)) label(d dog) label(b1 bark) dom(r d) dom(s b1) {}]"
SLEEP = "and(not(L1,H1),and(pred1(L2,sleep,john),{}))"


@pytest.mark.parametrize(
    ("text", "strays"),
    [
        (DOG.format("dom(h bb)"), {"bb": ("b1",)}),
        (DOG.format("dom(hh b1)"), {"hh": ("h",)}),
        (DOG.format("dom(h b1) dom(ss n)"), {"ss": ("s",)}),
        (DOG.format("dom(h middle) dom(middle b1)"), {"middle": ()}),
        (DOG.format("dom(h b1) dom(t q) dom(t n) dom(u d)"), {"u": ()}),
        (DOG.format("dom(h b1) dom(h0 q) dom(h0 n)"), {}),
        (DOG.format("dom(top q)"), {}),
        (SLEEP.format("leq(L3,H1)"), {"L3": ("L1", "L2")}),
        (SLEEP.format("and(leq(L2,H1),leq(L1,H0))"), {}),
        (HOLES, {}),
        (HOLES.replace("leq(N, T)", "leq(N, U)"), {"U": ()}),
    ],
)
def test_a_node_that_only_constraints_have_is_a_slip_or_the_top_hole(text, strays):
    problems = Readings(read_graph(text, "graph")).problems
    assert {each.message.split("'")[1]: each.suggestions for each in problems} == strays
    for each in problems:
        assert (each.code, each.severity) == ("unknown-node", "warning")
        line = text.split("\n")[each.span.line - 1]
        assert each.message.split("'")[1] in line[each.span.column - 1 : each.span.end_column]


@given(st.data())
def test_damaged_text_is_read_or_has_a_fault_within_it(data):
    text = data.draw(st.sampled_from([HOLES, "[label(x f(y z))\nlabel(a 'a') dom(y a)]"]))
    cut = data.draw(st.integers(0, len(text)))
    text = text[:cut] + data.draw(st.text("()[],.'%\\ \nxH", max_size=3)) + text[cut + 1 :]
    try:
        readings = Readings(read_graph(text, "a"))
        problems = readings.problems
        assert problems or readings.reading(0)
    except GraphError as error:
        problems = [error.problem]
    for span in (problem.span for problem in problems):
        assert span.column <= len(text.split("\n")[span.line - 1]) + 1

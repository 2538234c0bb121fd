import pytest
from hypothesis import given
from hypothesis import strategies as st

from metagrammar.language.graphs import components
from metagrammar.language.lints import lint

BASE = "class Base export ?Root ?Head declare ?Root ?Head ?Own\n"


def test_scopes(source):
    text = source(f"""{BASE}
        class Mid[P] import Base[] as [?Root=?Top] export L=Label declare !L Q
        class Low import Mid[a] Base[] export * declare R
    """)
    assert text.errors() == []
    mid, low = text.classes["Mid"].scope, text.classes["Low"].scope
    assert mid.variables == ("P", "L", "Q", "Top")
    assert (mid.exports, mid.inherited) == ({"Top": "Top", "Label": "L"}, [{"Root": "Top"}])
    assert set(low.variables) == set(low.exports) == {"R", "Top", "Label", "Root", "Head"}
    assert text.classes["Low"].uses == ("Mid", "Base")


@pytest.mark.parametrize(
    ("rest", "told", "broken"),
    [
        ("import «Bse»[] { ?Root = a }", "no class is named 'Bse'; did you mean 'Base'?", True),
        ("{ «Bse»[] }", "unknown-class", False),
        ("value «Bse»", "unknown-class", False),
        ("semantics «Bse»", "unknown-class", False),
        ("import Base[] { «?Rot» = ?Rot }", "not declared in 'A'; did you mean 'Root'?", True),
        ("import Base[] { «?Own» = a }", "'Base' declares it, but does not export it", True),
        ("import Base[] as [?Root] { «?Head» = a }", "leaves it out", True),
        ("import Base[] as [?Root=?T] { «?Root» = a }", "renames it to 'T'", True),
        ("{ Base[]; «?Root» = a }", "is called and not imported", True),
        ("export «?X» { ?X = a }", "'X' is exported, but neither declared nor inherited", True),
        ("import Base[] as [«?Own»] { ?Own = a }", "'Base' does not export 'Own'", True),
        ("import Base[] as [Root=X «Root»=Y]", "already imported as 'X'", True),
        ("declare C { C = Base[]; C.«Hed» = a }", "export 'Hed'; did you mean 'Head'?", True),
        ("{ «Base[a]» }", "'Base' takes no arguments, but is given 1", False),
        ("{ «A»[] }", "a class cannot use itself, but 'A' calls 'A'", True),
        ("import «B»[] class B { A[] }", "'A' imports 'B' and 'B' calls 'A'", True),
        ("class «A» { ?X = a }", "duplicate-class", False),
    ],
)
def test_names_that_cannot_be_resolved(source, rest, told, broken):
    text = source(f"{BASE}class A {rest}")
    [problem] = text.errors()
    assert told in problem
    assert text.classes["A"].broken == broken


def test_dots_follow_inherited_and_chained_calls(source):
    text = source(f"""{BASE}
        class Other export Foot declare Foot
        class Holder export C declare C {{ C = Base[] | C = Other[] }}
        class Heir import Holder[] as [C=D] {{ D.Root = D.Foot; D.«Own» = a }}
        class Far declare H {{ H = Holder[]; H.C.«Own» = H.C.Head.num }}
    """)
    assert text.errors() == ["unknown-export: 'Base' and 'Other' do not export 'Own'"] * 2


def test_only_too_many_arguments_in_a_call_are_an_error(source):
    problems = source("class P[X] class A import P[] P[a, b] { P[] | P[a, b] }").program.problems
    assert [p.severity for p in problems] == ["warning", "warning", "warning", "error"]


def test_a_class_that_is_missing_everywhere_is_one_problem(source):
    [problem] = source("class A { B[]; B[]; B[]; B[]; B[] }").program.problems
    assert len(problem.related) == 4


def test_a_fragment_gets_only_the_checks_that_need_no_other_file(source):
    text = source(
        """
        feature cat : CAT mutex M += Elsewhere
        class A import Elsewhere[] export Y { <syn>{ node ?X [num=sg]; Z -> ?X }; Other[] }
        class B { «?X» = a }
        """,
        fragment=True,
    )
    assert text.errors() == ["unknown-variable: the variable '?X' is not declared in 'B'"]
    assert lint(text.program, fragment=True) == []


@given(st.lists(st.lists(st.sampled_from("abcdef"), max_size=3), min_size=6, max_size=6))
def test_components_against_brute_force(edges):
    graph = dict(zip("abcdef", edges, strict=True))
    reach = {name: {name} for name in graph}
    for _ in graph:
        reach = {name: reach[name].union(*(reach[n] for n in graph[name])) for name in graph}
    done = []
    for component in components(graph):
        done += component
        for name in component:
            assert set(component) == {other for other in reach[name] if name in reach[other]}
            assert reach[name] <= set(done)
    assert sorted(done) == list(graph)

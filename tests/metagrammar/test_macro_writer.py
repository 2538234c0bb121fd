import pytest

from lexconverter.files import Kind, read
from metagrammar.compiler.entries import Entry
from metagrammar.macro_writer import macro_text
from parser_core.features.values import Atoms, Variable
from parser_core.grammar import Dominance, Literal
from parser_core.problems import Span, TreewrightError
from support.trees import grammar

PLACE = Span("main.mg", 3, 1, 3, 5)
REL, X, LABEL = map(Variable, "RXL")


def macro(interface, *semantics, name="Rel"):
    (tree,) = grammar(f"F: s *= [{interface}]").trees()
    entry = Entry(name, name, None, tree.interface, semantics, ())
    return macro_text(name, entry, ["rel", "role", "absent"], PLACE)


def test_parameters_are_the_extern_features_that_are_variables():
    formulas = Literal(LABEL, REL, (X, Atoms(("c",)))), Literal(None, REL, ()), Dominance(X, LABEL)
    text = macro("role=agent, rel=?R, arg=?X, n=sg|pl", *formulas, X)
    assert text == (
        "Rel[rel=?V1]\n"
        "  semantics:[?V2:?V1(?V3,c) ?V4:?V1() ?V3<<?V2 ?V3]\n"
        "  interface:[arg=?V3,n=pl|sg,rel=?V1,role=agent]\n"
    )
    file = read(text + macro("", name="Empty"), "out.mac", Kind.MACROS)
    assert ([each.name for each in file.macros], list(file.problems)) == (["Rel", "Empty"], [])


@pytest.mark.parametrize(
    ("interface", "formula", "what"),
    [
        ("agr=[num=sg]", X, "nested structure of 'agr'"),
        ("a=?D:p|q, b=?D:p|q", X, "choice of 'a', which is shared"),
        ("", Literal(LABEL, REL, (), negated=True), "negated literal"),
        ("", Literal(LABEL, Atoms(("look up",)), ()), "'look up'"),
        ("", Literal(LABEL, REL, (Atoms(("p", "q")),)), "choice in a literal"),
    ],
)
def test_what_the_format_cannot_hold_is_refused(interface, formula, what):
    with pytest.raises(TreewrightError, match=what) as caught:
        macro(interface, formula)
    assert caught.value.problem.span == PLACE

import pytest

from metagrammar.language.statements import Place
from metagrammar.solver.terms import AVM, Origin, Store, Term
from parser_core.problems import LimitError
from support.compiling import trees


def nested(depth):
    term = Term()
    for _ in range(depth):
        term = Term(AVM, {"f": (term, Origin("c", Place(0, 1, 0, 1)))})
    return term


def test_unifying_is_stopped_before_the_stack_overflows_also_when_compiled():
    assert Store().unify(nested(100), nested(100))
    with pytest.raises(LimitError, match="nested more than 100 deep"):
        Store().unify(nested(50_000), nested(50_000))


def test_containments_do_not_nest():
    body = f"<syn>{{ node [cat=s] }}; <frame>{{ ?X[a]{'; ?X >* ?X' * 3_000} }}"
    assert trees(f"class t declare ?X {{ {body} }} value t") == ["s"]

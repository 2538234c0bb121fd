import sys

import pytest

from metagrammar.language.statements import Place
from metagrammar.solver.terms import AVM, Origin, Store, Term


def nested(depth):
    term = Term()
    for _ in range(depth):
        term = Term(AVM, {"f": (term, Origin("c", Place(0, 1, 0, 1)))})
    return term


def test_unifying_is_stopped_before_the_stack_overflows_also_when_compiled():
    assert Store().unify(nested(100), nested(100))
    depth = sys.getrecursionlimit()
    with pytest.raises(RecursionError):
        Store().unify(nested(depth), nested(depth))

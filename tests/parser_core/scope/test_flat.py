import re

import pytest

from parser_core.features.values import Atoms, Variable
from parser_core.grammar import Dominance, Literal
from parser_core.scope.flat import scope_of


def value(name):
    return Variable(name) if name[0].isupper() else Atoms((name,))


def formula(text):
    if "<<" in text:
        return Dominance(*map(value, text.split("<<")))
    if "(" not in text:
        return value(text)
    sign, label, name, arguments = re.fullmatch(r"(~?)(?:(\w+):)?(\w+)\((.*)\)", text).groups()
    values = tuple(map(value, filter(None, arguments.split(","))))
    return Literal(label and value(label), value(name), values, bool(sign))


def solve(text):
    return scope_of([formula(each) for each in text.split()])


def test_without_a_constraint_there_is_no_scope():
    assert solve("L:love(j,m) name(j,john)") is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Q:all(X,R,S) R<<N N:dog(X) N:old(X) S<<V V:bark(X) M:may(H) H<<V",
            ["all(X,dog(X) & old(X),may(bark(X)))", "may(all(X,dog(X) & old(X),bark(X)))"],
        ),
        # A label as an argument, constants as nodes, and negation.
        ("q:all(X,n,s) n:dog(X) s<<v ~v:bark(X)", ["all(X,dog(X),~bark(X))"]),
        # What no constraint reaches is outside all scope, with or without a top hole.
        ("name(j) M:may(H) H<<V V:go(j) P:rain() past", ["name(j) & may(go(j)) & rain & past"]),
        ("T<<N T<<M N:name(j) M:may(H) H<<V V:go(j)", ["name(j) & may(go(j))"]),
        ("T<<V V:go(j)", ["go(j)"]),
        ("M:may(H) H<<A H<<B A:go(j) B:go(m)", ["may(go(j) & go(m))"]),
        ("M:may(H) H<<E E:go(E,j)", ["may(go(E,j))"]),
        # The verb is missing.
        ("M:may(H) H<<V N:not(K) K<<V", ["may(not(?V))", "not(may(?V))"]),
    ],
)
def test_readings(text, expected):
    readings = solve(text)
    found = [readings.reading(rank) for rank in range(readings.count)]
    assert found == expected
    assert not readings.problems


@pytest.mark.parametrize(
    ("text", "count", "message"),
    [
        ("Q:all(X,R,S) R<<V S<<V V:go(X)", 0, "R<<V and S<<V cannot hold together"),
        ("A:may(H) B:not(H) H<<V V:go(j)", None, "'?H' is a child of '?A' and of '?B'"),
    ],
)
def test_a_fault_is_a_warning(text, count, message):
    readings = solve(text)
    assert readings.count == count
    assert [(each.severity, each.message) for each in readings.problems] == [("warning", message)]

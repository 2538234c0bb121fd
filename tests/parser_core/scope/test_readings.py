import gzip
import math

import pytest

from parser_core.scope.notations import read_graph
from parser_core.scope.readings import MAX_FRAGMENTS, Readings


def solve(text, **options):
    return Readings(read_graph(text, "a.clls"), **options)


def listed(readings):
    return [readings.reading(rank) for rank in range(readings.count)]


def chain(length):
    """`a man in a park by a lake …`"""
    links = (
        f"label(q{n} q{n}(l{n} r{n})) dom(l{n} p{n}) dom(r{n} p{n + 1})" for n in range(length)
    )
    return f"[{' '.join(links)} {' '.join(f'label(p{n} p{n})' for n in range(length + 1))}]"


def operators(number, more=""):
    each = (f"label(o{n} o{n}(h{n})) dom(h{n} verb)" for n in range(number))
    return f"[{' '.join(each)} label(verb verb) {more}]"


def test_the_treebank_has_utools_counts(grammars):
    with gzip.open(grammars.parent / "scope" / "rondane.tsv.gz", "rt", encoding="utf-8") as rows:
        cases = [row.split("\t") for row in rows]
    assert len(cases) == 533
    for name, count, text in cases:
        readings = solve(text)
        assert (readings.count, readings.problems) == (int(count), []), name


@pytest.mark.parametrize(
    ("name", "count"),
    [("holesemantics-14.hs.pl", 14), ("kallmeyer-romero.clls", 4), ("thatwould.clls", 64_764)],
)
def test_the_single_files_have_utools_counts(grammars, name, count):
    text = (grammars.parent / "scope" / name).read_text(encoding="utf-8")
    readings = Readings(read_graph(text, name))
    assert (readings.count, readings.problems) == (count, [])
    assert len({readings.reading(rank) for rank in range(count)[-50:]}) == min(count, 50)


def test_a_count_too_large_to_list_and_its_last_reading():
    readings = solve(chain(40))
    assert readings.count == math.comb(80, 40) // 41
    assert readings.reading(0).startswith("q0(p0,q1(p1,")
    assert readings.reading(readings.count - 1).startswith("q39(q38(")
    for rank in (-1, readings.count):
        with pytest.raises(IndexError):
            readings.reading(rank)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("label(x f(h)) label(y a)", ["f(a)"]),
        ("label(x f(h)) label(y a) dom(top x) dom(top y)", ["f(a)"]),
        ("label(x f(h k)) label(y a) label(z b)", ["f(a,b)", "f(b,a)"]),
        ("label(x f(h k)) label(y a) label(z b) dom(y k)", ["f(b,a)"]),
        ("label(x f(h k)) label(y a) dom(h y)", ["f(a,?k)"]),
        ("label(x f(h)) label(y a) label(z b) dom(h y) dom(h z)", ["f(a & b)"]),
        ("label(y a) label(z b)", ["a & b"]),
    ],
)
def test_what_a_reading_is(text, expected):
    assert listed(solve(f"[{text}]")) == expected


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("label(x a) label(x b)", "'x' is labelled twice", 13),
        ("label(x f(h h))", "'h' is a child of 'x' twice", 2),
        ("label(x f(h)) label(y g(h))", "'h' is a child of 'x' and of 'y'", 16),
        ("label(z a) label(x f(z x))", "'x' is its own descendant", 13),
        ("label(x f(h k)) dom(h u) dom(k u)", "'u' is below both 'h' and 'k'", 27),
    ],
)
def test_an_ill_formed_graph_gets_no_count(text, message, column):
    readings = solve(f"[{text}]")
    (problem,) = readings.problems
    assert (readings.count, problem.code, problem.span.column) == (None, "ill-formed", column)
    assert problem.message.startswith(message)


def test_a_conflict_is_found_in_a_graph_too_large_to_count():
    readings = solve(operators(60, "dom(h7 o31) dom(h31 o50) dom(h50 o7)"))
    assert readings.count == 0
    assert readings.problems[0].message == (
        "dom(h7 o31), dom(h31 o50) and dom(h50 o7) cannot hold together"
    )


def test_a_conflict_that_is_not_known_to_be_minimal_says_so():
    (problem,) = solve(operators(20, "dom(verb o1)"), max_steps=50).problems
    assert problem.code == "unsolvable"
    assert problem.message.endswith("met its limit")


def test_limits_give_a_reason_and_no_count():
    assert solve(operators(8)).count == math.factorial(8)
    unfilled = operators(8).replace("dom(h0 verb)", "")
    many = "[" + " ".join(f"label(x{n} a)" for n in range(MAX_FRAGMENTS + 1)) + "]"
    for text, reason in (
        (operators(8), "in any order"),
        (unfilled, "no constraint fills"),
        (many, "the limit is 20,000"),
    ):
        readings = solve(text, max_steps=500)
        (problem,) = readings.problems
        assert (readings.count, problem.code) == (None, "limit")
        assert reason in problem.message


@pytest.mark.parametrize("link", ["label(x{0} f(x{1}))", "label(x{0} f(h{0})) dom(h{0} x{1})"])
def test_a_deep_graph(link):
    links = " ".join(link.format(n, n + 1) for n in range(3000))
    assert listed(solve(f"[{links} label(x3000 a)]")) == ["f(" * 3000 + "a" + ")" * 3000]

"""Mutated clauses, graphs, lattices, formulas and sentences give a result or a placed error.

`FUZZ_ROUNDS=20` makes the run that many times as long.
"""

import json
import os
import random
import re
from contextlib import suppress
from itertools import islice

import pytest
from lxml import etree

import treewright
from parser_core.rcg.reading import read_rcg
from parser_core.scope.graph import GraphError
from parser_core.scope.notations import read_graph
from parser_core.scope.readings import Readings
from parser_core.tokens import tokenize
from support.outputs import FORMATS, printed
from support.savings import EXAMPLES
from treewright.suites import read_suite

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
TYPED = [
    *"[]()|,.:%#_\"'\\<~?!@ \n\tεé“\u0301\u200f\0\x1b",
    "->",
    "<<",
    "eps",
    '""',
    "9" * 5000,
    "",
    "",
]
GRAMMARS = {
    "copy.rcg": '#start S\nS(X Y) --> A(X, Y)\nA(a X, a Y) --> A(X, Y)\nA(b, "b") --> eps % end\n',
    "twice.rcg": "S([_X][_Y]) --> S([_X]) eq([_X],[_Y])\nS([a]) -->\n"
    "eq([a][_X],[a][_Y]) --> eq([_X],[_Y])\neq([Eps],[Eps]) --> [Eps]\n",
    "g.cfg": "# nonterm S A\n# start S\nS -> a S b | A A | ε\nA -> 'a' | b A % more\n",
}
GRAPHS = {
    "g.clls": "[label(x1 every(x2 x3)) label(y1 a(y2 y3)) label(z1 man) label(z2 'a b')\n"
    "label(z3 love) dom(x2 z1) dom(y2 z2) dom(x3 z3) dom(y3 z3)] % end\n",
    "g.pl": "some(H,and(hole(H),and(label(L),and(all(L,X,M),and(imp(M,N,G),and(pred1(N,man,X),\n"
    "and(hole(G),and(not(K,J),and(pred1(V,run,X),and(leq(V,G),and(leq(V,J),and(leq(K,H),leq(L,H)"
    ")))))))))))).\n",
}


def mutated(chance, text):
    for _ in range(chance.choice([1, 1, 2, 4])):
        pieces = re.findall(chance.choice([r"\w+|\W", r"\w+|\W", r"\S+\s*", r".*\n?"]), text) or [
            ""
        ]
        at, other = (chance.randrange(len(pieces)) for _ in range(2))
        match chance.randrange(8):
            case 0:
                del pieces[at:]
            case 1:
                del pieces[at]
            case 2:
                pieces[at], pieces[other] = pieces[other], pieces[at]
            case 3:
                pieces[at:at] = pieces[other : other + chance.randint(1, 5)]
            case 4 | 5:
                pieces[at] = pieces[other]
            case _:
                pieces[at : at + chance.randrange(2)] = [chance.choice(TYPED)]
        text = "".join(pieces)
    return text


def assert_are_inside(problems, text):
    lines = text.split("\n")
    for problem in problems:
        for span in filter(None, (problem.span, *(each.span for each in problem.related))):
            assert (1, 1) <= span[1:3] <= span[3:], (problem, text)
            assert span.end_column <= len(lines[span.end_line - 1]) + 1, (problem, text)


def show_in_some_way(chance, result):
    assert all(t < len(result.tokens) for problem in result.problems for t in problem.tokens)
    kind = chance.choice(FORMATS)
    try:
        text = printed(result, kind, width=chance.choice([None, 30]))
        result.export_forest(chance.choice(["text", "json", "xml"]))
    except treewright.TreewrightError as error:
        assert re.search("only a tree grammar|of a lattice|is not written", str(error))  # noqa: PT017
        return
    if kind in ("xml", "svg"):
        etree.fromstring(text.encode())
    elif kind == "json":
        assert json.loads(text)["tokens"] == result.tokens


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("name", GRAMMARS)
def test_clauses(tmp_path, name, seed):
    chance = random.Random(f"{name} {seed}")
    for number in range(50):
        path, text = tmp_path / str(number) / name, mutated(chance, GRAMMARS[name])
        path.parent.mkdir()
        path.write_text(text, encoding="utf-8")
        try:
            project = treewright.load(path)
            assert_are_inside(project.check(), text)
            words = " ".join(chance.choices("aab", k=chance.randrange(5)))
            result = project.parse(words, partial=True)
        except treewright.TreewrightError as error:
            assert_are_inside([error.problem], text)
            continue
        show_in_some_way(chance, result)
        show_in_some_way(chance, project.parse(f"(a | {words}) (b |)", lattice=True, partial=True))
        assert "S" in str(project.show("S"))
        assert not [
            p for p in read_rcg(result.export_rcg(), name).problems if p.severity == "error"
        ]
        for sentence in islice(project.generate(3), 3):
            assert project.parse(sentence).count or not re.fullmatch("([ab]( [ab])*)?", sentence), (
                text
            )


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("name", GRAPHS)
def test_scope_graphs(name, seed):
    chance = random.Random(f"{name} {seed}")
    assert Readings(read_graph(GRAPHS[name], name)).count == 2
    for _ in range(600):
        text = mutated(chance, GRAPHS[name])
        try:
            readings = Readings(read_graph(text, name))
        except GraphError as error:
            problems = [error.problem]
        else:
            problems = readings.problems
            assert readings.count or problems, text
            assert all(map(readings.reading, range(min(3, readings.count or 0)))), text
        assert all(problem.span for problem in problems), text
        assert_are_inside(problems, text)


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("name", ["english", "french", "german", "frames", "commands"])
def test_sentences_lattices_and_formulas(name, seed):
    chance, project = random.Random(f"{name} {seed}"), treewright.load(EXAMPLES / name)
    suite = (EXAMPLES / name / f"{name}.suite").read_text(encoding="utf-8")
    sentences = [each.sentence for each in read_suite(suite, "").cases if len(each.sentence) < 30]
    for _ in range(6):
        first, second = chance.choices(sentences, k=2)
        words = f"{first} {second}".split()
        lattice = " ".join(f"({word} | {chance.choice([*words, ''])})" for word in first.split())
        for text in (mutated(chance, first), " ".join(chance.choices(words, k=4))):
            show_in_some_way(chance, project.parse(text, partial=True))
        show_in_some_way(
            chance, project.parse(mutated(chance, lattice), lattice=True, partial=True)
        )
        for parse in project.parse(first).parses[:1]:
            with suppress(treewright.TreewrightError):
                formulas = mutated(chance, ", ".join(parse.semantics))
                for sentence in islice(project.generate(5, semantics=formulas), 2):
                    assert project.parse(sentence).count, formulas


@pytest.mark.parametrize(
    ("rules", "language"),
    [("S(X Y) -> A(X) A(Y)\nA(a b) -> eps", ["a b a b"]), ("S(X) -> A(X, X)\nA(,) -> eps", [""])],
)
def test_a_finite_language_ends_whatever_the_length(tmp_path, rules, language):
    (tmp_path / "g.rcg").write_text(rules)
    assert list(treewright.load(tmp_path).generate(10**12)) == language


def test_a_word_of_very_many_parts():
    word = "a-" * 20_000 + "b"
    assert tokenize(word, {"a", "b"}.__contains__) == [*"a" * 20_000, "b"]
    assert tokenize(word, {"b"}.__contains__) == [word]

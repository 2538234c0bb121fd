"""Reading, writing and checking RCG and CFG text."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lark import UnexpectedInput

from metagrammar.rcg_xml import read_rcg_xml, write_rcg_xml
from parser_core.rcg.checks import check_range_grammar
from parser_core.rcg.grammar import Call, Production, RangeGrammar, Symbol
from parser_core.rcg.notation.faults import parser
from parser_core.rcg.notation.tokens import CFG, RCG, Kind
from parser_core.rcg.reading import read_cfg, read_rcg
from parser_core.rcg.writing import spell_production, write_rcg, write_tulipa_rcg
from parser_core.tokens import nfc


def spelt(grammar):
    return [spell_production(each) for each in grammar.productions]


def found(read, text, axioms=()):
    """Each problem's code, and the text that it marks."""
    grammar, lines = read(text, "g"), text.split("\n")
    return [
        (p.code, lines[p.span.line - 1][p.span.column - 1 : p.span.end_column - 1])
        for p in (*grammar.problems, *check_range_grammar(grammar, "g", axioms))
    ]


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("A([a][_X],[Eps]) --> B([_X]) C([EPS])", "A(a X, ε) -> B(X) C(ε)"),
        ("A(a X,)→B(X)C(eps) % why", "A(a X, ε) -> B(X) C(ε)"),
        ("\tA ( 'a' [_X] , epsilon ) -> B(_X), C()", "A(a X, ε) -> B(X) C(ε)"),
        ("A([John][,][%]) --> [Eps]", 'A("John" "," "%") -> ε'),
        ("A(l' X' well-known)->B(X')", "A(l' X' well-known) -> B(X')"),
        ('A("eps" [epsilon] “b” Ж ж) ->', 'A("eps" "epsilon" b Ж ж) -> ε'),
    ],
)
def test_the_notations(line, meant):
    assert spelt(read_rcg(line, "g")) == [meant]


@pytest.mark.parametrize(
    ("line", "marked"),
    [
        ("A(a -> ε", "->"),
        ("A(a)", ")"),
        ("A([a) ->", "["),
        ('A("a) ->', '"'),
        ("A(X) -> B", "B"),
        ("A(X) -> B(X) -> C(X)", "->"),
        ("A([]) ->", "[]"),
        ("A(_) ->", "_"),
        ("# start", "# start"),
    ],
)
def test_a_broken_line_costs_only_itself(line, marked):
    text = f"S(a) ->\n{line}\nS(b) ->"
    assert found(read_rcg, text) == [("syntax", marked)]
    assert spelt(read_rcg(text, "g")) == ["S(a) -> ε", "S(b) -> ε"]


@pytest.mark.parametrize(
    ("line", "severity", "meant"),
    [
        ("A(aX, bY) -> A(X, Y)", "error", ["a X", "b Y"]),
        ("S(XYZ) -> A(X, Y, Z)", "error", ["X Y Z"]),
        ("S(X1aX2) -> A(X1, X2)", "error", ["X1 a X2"]),
        ("S(X, Y) -> A(XY)", "error", ["X Y"]),
        ("S(XY) -> A(YX)", "warning", ["X Y", "Y X"]),
        ("S(aX) -> ε", "warning", ["a X"]),
        ("S(ab, a, b) -> ε", "warning", ["a b"]),
        ("S(NP VP Rest iPhone) -> A(NP) B(VP)", None, []),
        ('S("aX" _XY X Y) -> A(X, Y)', None, []),
    ],
)
def test_symbols_without_blanks(line, severity, meant):
    problems = read_rcg(line, "g").problems
    assert [(p.severity, *p.suggestions) for p in problems] == [(severity, m) for m in meant]


def test_cfg_rules():
    grammar = read_cfg("T -> a T 's | \"T\" '|' | ε % why\nU->\nT → U U", "g")
    assert spelt(grammar) == [
        'T(a X1 "\'s") -> T(X1)',
        'T("T" |) -> ε',
        "T(ε) -> ε",
        "U(ε) -> ε",
        "T(X1 X2) -> U(X1) U(X2)",
    ]
    assert (grammar.start, grammar.problems) == ("T", [])
    assert read_cfg("T -> a\nS -> T", "g").start == "S"


@pytest.mark.parametrize(
    ("read", "text", "expected"),
    [
        (read_rcg, "S(X) -> A(X, X)\nA(a) ->", [("argument-count", "A")]),
        (read_rcg, "S(a, a) ->", [("argument-count", "S")]),
        (read_rcg, "S(X) -> B(X)", [("unknown-predicate", "B")]),
        (read_rcg, "T(a) ->", [("unknown-predicate", "T")]),
        (read_rcg, "S(a) ->\nB(b) ->", [("unreachable-predicate", "B")]),
        (read_rcg, "S(a X) -> S(X)", [("unproductive-predicate", "S")]),
        (read_rcg, "S(X) ->\nS([_Y]) -->", [("duplicate-clause", "S([_Y]) -->")]),
        (read_rcg, "S([X] X) ->", [("doubtful-terminal", "[X]")]),
        (read_rcg, "# strat S\nS(a) ->", [("unknown-directive", "strat")]),
        (read_rcg, "S(X) -> B(X\nB(X) -> C(X)\nC(c) ->", [("syntax", "X")]),
        (read_rcg, "% nothing", [("empty-file", "")]),
        (read_cfg, "# nonterm S\n# nonterm B\nS -> B", [("unknown-nonterminal", "B")]),
        (read_cfg, "# nonterm S\nS -> B\nB -> b", [("undeclared-nonterminal", "B")]),
        (read_cfg, "# nonterm S\nS -> a | b", [("alternatives", "|")]),
        (read_cfg, "S -> a |", [("doubtful-terminal", "|")]),
        (read_cfg, "S -> five %", [("doubtful-terminal", "%")]),
        (read_cfg, "S -> NP VP\nNP -> I", [("doubtful-terminal", "VP")]),
        (read_cfg, "# nonterm S\nS -> DET S\nS -> NOUN", []),
        (read_cfg, "S -> a\nS -> S AND S\nS -> AND S", [("doubtful-terminal", "AND")]),
        (read_cfg, "S -> a | b c | b c", [("duplicate-rule", "b c")]),
        (read_cfg, "S -> a\nS a -> b", [("syntax", "a")]),
    ],
)
def test_problems(read, text, expected):
    assert found(read, text) == expected


def test_an_axiom_reaches_predicates():
    assert found(read_rcg, "S(a) ->\nB(b) ->", ["B"]) == []


PIECES = [*"()[],%#|\"'\\_-> →εaXé:=“”", "eps", "Eps", "->", "A(", ") ", "u{41}", "猫"]
pieces = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)
calls = st.builds("{}({})".format, st.sampled_from(["A", '"a b"']), pieces)
lines = st.one_of(
    pieces, st.builds("{} -> {}".format, calls | st.just("S"), calls | pieces | st.just("B(X),C()"))
)


@given(lines, st.sampled_from([RCG, CFG]))
def test_the_fast_path_agrees_with_lark(line, notation):
    tokens = notation.tokens(line)
    try:
        parser(notation.name).parse(line)
    except UnexpectedInput:
        assert not notation.is_clause(tokens)
        assert (read_rcg if notation is RCG else read_cfg)(line, "g").productions == []
    else:
        assert notation.is_clause(tokens)
        assert [(each.type, each.value) for each in parser(notation.name).lex(line)] == [
            (each.kind.name, each.text) for each in tokens if each.kind is not Kind.COMMENT
        ]


def test_a_sound_file_needs_no_lark():
    program = (
        "import sys; from parser_core.rcg.reading import read_rcg;"
        "assert read_rcg('S(a X) -> S(X)', '').productions and 'lark' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def grammars_of(names):
    names = names.map(nfc)
    symbols = st.builds(Symbol, names.filter(bool), st.booleans())
    arguments = st.lists(st.lists(symbols, max_size=3).map(tuple), min_size=1, max_size=2)
    call = st.builds(Call, names, arguments.map(tuple), st.none())
    production = st.builds(Production, call, st.lists(call, max_size=2).map(tuple), st.none())
    return st.tuples(st.lists(production, max_size=2), names).map(lambda p: RangeGrammar(*p))


short = st.lists(st.sampled_from([*PIECES, "1", "Y", "\n"]), max_size=2).map("".join)


@given(grammars_of(short | st.text(max_size=3)), st.sampled_from([write_rcg, write_tulipa_rcg]))
def test_any_name_survives_as_text(grammar, write):
    again = read_rcg(write(grammar), "g")
    assert (again.productions, again.start) == (grammar.productions, grammar.start)
    assert again.problems == []


@given(grammars_of(short | st.sampled_from(["<&>", "\t"])))
def test_any_name_survives_as_xml(grammar):
    again = read_rcg_xml(write_rcg_xml(grammar), "g")
    assert (again.productions, again.start) == (grammar.productions, grammar.start)


def test_xml_without_wrappers():
    grammar = read_rcg_xml(
        """<rcg><clause><pred name="T" isstart="y"><range type="seq">
             <range type="const" content="a"/><range type="var" content="X"/></range></pred>
           <pred name="B"><range type="var" content="X"/><range type="eps"/></pred></clause>
           <clause><pred name="B"><range type="odd"/></pred></clause></rcg>""",
        "g",
    )
    assert (spelt(grammar), grammar.start) == (["T(a X) -> B(X, ε)"], "T")
    assert [(p.code, p.span.line) for p in grammar.problems] == [("syntax", 4)]

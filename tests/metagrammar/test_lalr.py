"""Our driver of Lark's tables, against Lark's own."""

import random

from hypothesis import given, settings
from hypothesis import strategies as st
from lark import Lark, Token, Tree, UnexpectedToken

from metagrammar.lalr import END, Parser, Stuck

GRAMMAR = """
%declare NAME
?sum: term | sum "+" term -> add
?term: NAME | "(" _list{sum}? ")" -> group | "[" pair* _tail "]" -> pairs
pair: NAME "=" term
_tail: "." NAME "."?
_list{x}: x ("," x)*
"""
LARK = Lark(GRAMMAR, parser="lalr", lexer="basic", start="sum", keep_all_tokens=True)
NAMES = {each.pattern.value: each.name for each in LARK.terminals}


class Trees:
    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        return lambda parts: Tree(name, parts)


class Kept(dict):
    put = dict.__setitem__

    def get(self, key, _shape):
        return super().get(key)


def walk(chance):
    """A random way through Lark's parser: the kinds, and after each what may follow."""
    parser, kinds = LARK.parse_interactive(""), []
    texts = {name: text for text, name in NAMES.items()}
    for _ in range(16):
        expected = sorted(texts.get(name, name) for name in parser.accepts())
        yield kinds, expected, parser
        kinds = [*kinds, chance.choice([kind for kind in expected if kind != END])]
        parser.feed_token(Token(NAMES.get(kinds[-1], kinds[-1]), kinds[-1]))


@settings(max_examples=settings().max_examples // 3)
@given(seed=st.integers(0, 2**32))
def test_trees_faults_and_expectations_are_those_of_lark(seed, tmp_path, monkeypatch):
    file = tmp_path / "sums.lark"
    if not file.exists():
        file.write_text(GRAMMAR)
        monkeypatch.setattr(Parser, "store", Kept())
    ours = Parser(file, ["sum"], Trees())
    for kinds, expected, theirs in walk(random.Random(seed)):
        tokens = [Token(NAMES.get(kind, kind), kind) for kind in kinds]
        assert sorted(ours.expected_after(kinds, "sum")) == expected
        try:
            whole = theirs.copy().feed_eof()
        except UnexpectedToken:
            whole = Stuck(len(kinds))
        assert ours.parse(kinds, tokens, "sum") == whole
        if "=" not in expected:
            assert ours.parse([*kinds, "=", "+"], tokens, "sum") == Stuck(len(kinds))
    assert len(Parser.store) == 1

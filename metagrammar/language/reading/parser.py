"""Runs the Lark grammar over a list of tokens."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from lark import Lark, UnexpectedToken

from metagrammar.language.reading.builder import Builder
from metagrammar.language.reading.tokens import Token
from metagrammar.language.statements import Place

END = "$END"
_OWN_STATEMENTS = {"<sem>": "SEM", "<iface>": "IFACE", "<frame>": "FRAME"}


class Stuck(NamedTuple):
    at: int
    """The index of the token that does not fit; past the last, if the item is cut short."""


def parse(tokens: Sequence[Token]) -> Any:
    """A class or a declaration, or `Stuck`."""
    return _feed(_start(), [*tokens, Token(END, "", Place(0, 0, 0, 0))])


def expected_after(tokens: Sequence[Token]) -> frozenset[str]:
    """The kinds of token that can follow a good beginning."""
    parser = _start()
    _feed(parser, tokens)
    kinds = {terminal: kind for kind, terminal in _terminals().items()}
    return frozenset(kinds.get(terminal, terminal) for terminal in parser.accepts())


def _feed(parser: Any, tokens: Sequence[Token]) -> Any:
    terminals, feed = _terminals(), parser.parser_state.feed_token
    result = None
    for index, token in enumerate(tokens):
        kind = token.kind
        if kind == "DIMENSION":
            token.type = _OWN_STATEMENTS.get(token.text, kind)
        else:
            token.type = terminals.get(kind, kind)
        try:
            result = feed(token, kind == END)
        except UnexpectedToken:
            return Stuck(index)
    return result


def _start() -> Any:
    return _lark().parse_interactive("")


@cache
def _terminals() -> dict[str, str]:
    return {terminal.pattern.value: terminal.name for terminal in _lark().terminals}


@cache
def _lark() -> Lark:
    grammar = (files(__package__) / "xmg.lark").read_text("utf-8")
    return Lark(
        grammar,
        parser="lalr",
        lexer="basic",
        start="item",
        transformer=Builder(),
        keep_all_tokens=True,
    )

"""Runs the Lark grammar over a list of tokens."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from metagrammar.lalr import END, Parser, Stuck
from metagrammar.language.reading.builder import Builder
from metagrammar.language.reading.tokens import Token

__all__ = ["END", "Stuck", "expected_after", "parse"]

_OWN_STATEMENTS = {"<sem>": "SEM", "<iface>": "IFACE", "<frame>": "FRAME"}
_PARSER = Parser(Path(__file__).with_name("xmg.lark"), ["item"], Builder())


def parse(tokens: Sequence[Token]) -> Any:
    """A class or a declaration, or `Stuck`."""
    return _PARSER.parse(_kinds(tokens), tokens, "item")


def expected_after(tokens: Sequence[Token]) -> frozenset[str]:
    """The kinds of token that can follow a good beginning."""
    return _PARSER.expected_after(_kinds(tokens), "item")


def _kinds(tokens: Sequence[Token]) -> list[str]:
    return [
        _OWN_STATEMENTS.get(token.text, token.kind) if token.kind == "DIMENSION" else token.kind
        for token in tokens
    ]

"""The brackets that are open at the end of a half-written class, and what they hold."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from metagrammar.language.reading.tokens import CLOSERS, Token

Content = Literal[
    "statements", "children", "features", "properties", "values", "arguments", "renamings", "frame"
]
_NAMES = ("NAME", "VARIABLE")


class Bracket(NamedTuple):
    content: Content
    closer: str
    dimension: str
    """Such as `<syn>`; empty outside any."""
    owner: str
    """The feature whose value it is, or the class that it is for."""
    is_of_node: bool = False


def open_brackets(tokens: Sequence[Token]) -> list[Bracket]:
    stack: list[Bracket] = []
    in_node = False  # After `node`, where its variable and its brackets may follow.
    for index, token in enumerate(tokens):
        if token.kind in CLOSERS:
            stack.append(_opened(tokens, index, stack[-1] if stack else None, in_node))
            in_node = False
        elif token.kind in CLOSERS.values():
            # A brace also closes the brackets that were left open inside it.
            while token.kind == "}" and stack and stack[-1].closer in "])":
                stack.pop()
            in_node = bool(stack) and stack.pop().is_of_node
        else:
            if token.kind in (";", "node"):
                while stack and stack[-1].content in ("features", "properties", "arguments"):
                    stack.pop()
            goes_on = token.kind in (*_NAMES, ".", "props", "feats")
            in_node = token.kind == "node" or (in_node and goes_on)
    return stack


def _opened(tokens: Sequence[Token], index: int, outer: Bracket | None, in_node: bool) -> Bracket:
    kind, last = tokens[index].kind, tokens[index - 1]
    dimension = last.text if last.kind == "DIMENSION" else outer.dimension if outer else ""
    equals = index - 1 - (last.kind == "@")
    feature = tokens[equals - 1].text if equals > 0 and tokens[equals].kind in ("=", "<-") else ""

    def bracket(content: Content, owner: str = "") -> Bracket:
        return Bracket(content, CLOSERS[kind], dimension, owner, in_node and kind != "{")

    if in_node:
        return bracket("properties" if kind == "(" else "features" if kind == "[" else "children")
    if kind == "[":
        if last.kind == "as":
            calls = (a for a, b in pairwise(tokens[:index]) if b.kind == "[")
            return bracket("renamings", "".join([t.text for t in calls if t.kind == "NAME"][-1:]))
        if dimension == "<frame>":
            return bracket("frame")
        if last.kind == "NAME" and tokens[index - 2].kind != "<-":
            return bracket("arguments", last.text)
        return bracket("features", feature)
    if last.kind == "@" or feature:
        return bracket("values", feature)
    if kind == "(" and last.kind in _NAMES and outer:
        return bracket("arguments")
    return bracket("statements")

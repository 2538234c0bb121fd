"""Asks the Lark grammar where a line goes wrong, and says so in plain words."""

from functools import cache
from importlib.resources import files

from lark import Lark, UnexpectedInput
from lark import Token as LarkToken

from parser_core.problems import Problem
from parser_core.rcg.notation.tokens import CFG, Kind, Notation, Token
from parser_core.wording import listing


@cache
def parser(name: str) -> Lark:
    grammar = (files(__package__) / f"{name}.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", start="clause")


def fault(notation: Notation, tokens: list[Token]) -> Problem:
    """Of a line that is no clause."""
    tokens = [token for token in tokens if token.kind is not Kind.COMMENT]
    state = parser(notation.name).parse_interactive()
    good = 0
    try:
        for token in tokens:
            state.feed_token(LarkToken(token.kind.name, token.text))
            good += 1
    except UnexpectedInput:
        pass
    before, found = tokens[:good], tokens[good] if good < len(tokens) else None
    if found and found.kind is Kind.STRAY:
        return Problem("syntax", "error", _stray(found.text), found.span)
    wanted = _in_rule(before, found) if notation is CFG else _in_clause(before)
    if found is None:
        return Problem("syntax", "error", f"expected {wanted} after this", before[-1].span)
    return Problem("syntax", "error", f"expected {wanted}, found '{found.text}'", found.span)


def _stray(character: str) -> str:
    if character == "[":
        return "this '[' is not closed; each symbol has brackets of its own, as in [a][_X]"
    if character == "]":
        return "this ']' closes nothing"
    return 'this quotation is not closed; a terminal with a quotation mark is written as "\'s"'


def _in_rule(before: list[Token], found: Token | None) -> str:
    if not before:
        is_continued = found is not None and found.kind is Kind.BAR
        return "a nonterminal" + " (a rule cannot go on in the next line)" * is_continued
    if len(before) == 1:
        return "'->'"
    return 'a symbol (a line has one rule; the terminal is written "->")'


def _in_clause(before: list[Token]) -> str:
    kinds = [token.kind for token in before]
    if kinds.count(Kind.OPEN) > kinds.count(Kind.CLOSE):
        return listing(["a symbol", "','", "')'"], "or")
    if not kinds or kinds[-1] is Kind.COMMA:
        return "a predicate"
    if kinds[-1] in (Kind.WORD, Kind.QUOTED):
        return f"'(' and the arguments of '{before[-1].value}'"
    if Kind.ARROW not in kinds:
        return "'->'"
    return "the end of the line" if kinds[-1] is Kind.BRACKETED else "a predicate"

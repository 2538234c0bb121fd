"""What each word of an RCG or CFG file is, on half-typed lines too."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Literal, NamedTuple

from parser_core.problems import Span
from parser_core.rcg.grammar import RangeGrammar
from parser_core.rcg.notation.lines import directive_of
from parser_core.rcg.notation.tokens import CFG, RCG, Kind, Token, is_epsilon
from parser_core.rcg.reading import symbol_of

_NAMES = (Kind.WORD, Kind.QUOTED)


class Mention(NamedTuple):
    kind: Literal["predicate", "variable", "terminal", "keyword", "comment"]
    """A nonterminal is a predicate."""
    text: str
    span: Span
    """Without brackets or a variable's `_`."""
    defines: bool = False
    """Whether it is a predicate or a variable on a left side."""

    def is_like(self, other: "Mention") -> bool:
        is_near = self.kind != "variable" or self.span.line == other.span.line
        return self[:2] == other[:2] and is_near


def mentions_in(text: str, file: str, grammar: RangeGrammar) -> list[Mention]:
    """In file order."""
    notation = CFG if grammar.context_free else RCG
    heads = (production.head for production in grammar.productions)
    nonterminals = {call.predicate for call in (*heads, *grammar.declared, *grammar.broken)}
    found: list[Mention] = []
    for number, line in enumerate(text.split("\n"), 1):
        directive = directive_of(line, file, number)
        tokens = notation.tokens(line, file, number, directive.end if directive else 0)
        if directive is None:
            found += _in_rule(tokens, nonterminals) if notation is CFG else _in_clause(tokens)
        elif directive.word.lower() in notation.directives:
            found.append(Mention("keyword", directive.word, directive.span))
            found += [Mention("predicate", t.value, t.span) for t in tokens if t.kind in _NAMES]
        found += [Mention("comment", t.text, t.span) for t in tokens if t.kind is Kind.COMMENT]
    return found


def _in_rule(tokens: list[Token], nonterminals: set[str]) -> Iterator[Mention]:
    for token in tokens:
        if token.kind is Kind.WORD and token.value in nonterminals:
            yield Mention("predicate", token.value, token.span, token is tokens[0])
        elif token.kind in _NAMES and not is_epsilon(token.text):
            yield Mention("terminal", token.value, token.span)
        elif token.kind is not Kind.COMMENT:
            yield Mention("keyword", token.text, token.span)


def _in_clause(tokens: list[Token]) -> Iterator[Mention]:
    is_left, is_inside = True, False
    for token, after in zip_longest(tokens, tokens[1:]):
        if token.kind in (Kind.OPEN, Kind.CLOSE):
            is_inside = token.kind is Kind.OPEN
        elif token.kind is Kind.ARROW:
            is_left = is_inside = False
            yield Mention("keyword", token.text, token.span)
        elif token.kind in _NAMES and (
            (after and after.kind is Kind.OPEN) or not (is_inside or is_epsilon(token.text))
        ):
            yield Mention("predicate", token.value, token.span, token is tokens[0])
        elif token.kind in (*_NAMES, Kind.BRACKETED):
            yield _symbol(token, is_left)


def _symbol(token: Token, is_left: bool) -> Mention:
    symbol = symbol_of(token)
    inner = token.text[1:-1].strip() if token.kind is Kind.BRACKETED else token.text
    start = token.span.column + token.text.find(inner, token.kind is Kind.BRACKETED)
    span = token.span._replace(column=start, end_column=start + len(inner))
    if symbol is None:
        return Mention("keyword", inner, span)
    if not symbol.is_variable:
        return Mention("terminal", symbol.text, span)
    span = span._replace(column=start + inner.startswith("_"))
    return Mention("variable", symbol.text, span, is_left)

"""Parses a sentence with any positive RCG, by the method that suits the grammar."""

import logging
from collections.abc import Sequence
from contextlib import suppress

from parser_core import limits
from parser_core.answers import Analysis, stopped
from parser_core.forest import ForestNode, Ranking
from parser_core.problems import LimitError, Problem, Span, TreewrightError
from parser_core.rcg.bottom_up import BottomUp
from parser_core.rcg.explaining import explain_no_derivation, unknown_words
from parser_core.rcg.grammar import RangeGrammar, Symbol
from parser_core.rcg.rules import InstanceTree, RangeNode, Rule, reachable
from parser_core.rcg.top_down import TopDown
from parser_core.tokens import nfc, tokenize
from parser_core.wording import did_you_mean, nearest

log = logging.getLogger("treewright.parse")

MAX_DIGITS = 4_000
"""Of a count. With clauses that use a range twice, the digits can double with each word."""


Method = BottomUp | TopDown
"""A way to parse with the rules that one axiom reaches."""


def counted_forest(root: ForestNode) -> Ranking:
    ranking = Ranking(root, ceiling := 10**MAX_DIGITS)
    if ranking.count == ceiling:
        raise LimitError(f"the number of parses has more than {MAX_DIGITS:,} digits")
    return ranking


class RangeParser:
    def __init__(self, grammar: RangeGrammar, *, indexed: bool = True) -> None:
        """Without `indexed`, simple grammars are parsed top-down too."""
        self.grammar = grammar
        self.rules = [Rule(*numbered) for numbered in enumerate(grammar.productions)]
        self.terminals: dict[str, Symbol] = {}
        for symbol in (symbol for rule in self.rules for symbol in rule.terminals):
            self.terminals.setdefault(symbol.text, symbol)
        self._indexed = indexed
        self._methods: dict[tuple[str, bool], Method] = {}

    def method(self, axiom: str, *, everything: bool = False) -> Method:
        """Raises if the axiom is no predicate of one argument.

        With `everything`, the predicates of one argument that it does not reach come after.
        """
        key = axiom, everything
        if key not in self._methods:
            rules = reachable(self.rules, (axiom, 1))
            if not rules[axiom, 1]:
                raise self._bad_axiom(axiom)
            for rule in self.rules if everything else ():
                if rule.head[1] == 1 and rule.head not in rules:
                    rules |= reachable(self.rules, rule.head)
            if self._indexed and all(rule.is_simple for own in rules.values() for rule in own):
                with suppress(LimitError):
                    self._methods[key] = BottomUp(rules, axiom)
            if key not in self._methods:
                self._methods[key] = TopDown(rules, axiom)
        return self._methods[key]

    def _bad_axiom(self, axiom: str) -> TreewrightError:
        grammar = self.grammar
        span: Span | None = grammar.start_span if axiom == grammar.start else None
        if rule := next((rule for rule in self.rules if rule.head[0] == axiom), None):
            message = f"the axiom '{axiom}' has {rule.head[1]} arguments, but must have one"
            return TreewrightError(message, rule.production.head.span, "bad-axiom")
        near = nearest(axiom, (rule.head[0] for rule in self.rules if rule.head[1] == 1))
        advice = f"; the start symbol is '{grammar.start}'" * (axiom != grammar.start)
        kind = "rule" if grammar.context_free else "clause"
        message = f"the axiom '{axiom}' has no {kind}{did_you_mean(near) or advice}"
        return TreewrightError(message, span, "bad-axiom")

    def parse(self, sentence: str | Sequence[str], axiom: str, *, explain: bool = True) -> Analysis:
        """A sentence that is given as tokens is taken as it is."""
        axiom = nfc(axiom)
        method = self.method(axiom)
        known = self.terminals.__contains__
        tokens = tokenize(sentence, known) if isinstance(sentence, str) else [*map(nfc, sentence)]
        log.info("tokens: %s", " ".join(tokens))
        try:
            limits.require_length(len(tokens))
            if unknown := unknown_words(self.terminals, tokens):
                return Analysis(tokens, axiom, 0, unknown)
            root = method.forest(tokens)
            log.info("%s: %s", method.name, "a forest" if root else "no derivation")
            if root:
                ranking = counted_forest(root)
                return Analysis(tokens, axiom, ranking.count, (), ranking)
        except (LimitError, MemoryError) as error:
            return Analysis(tokens, axiom, None, [stopped(error)])
        if not explain:
            return Analysis(tokens, axiom, 0)
        rules, pieces = reachable(self.rules, (axiom, 1)), method.pieces(tokens)
        problem = explain_no_derivation(rules, tokens, pieces, self.grammar.context_free)
        words = sentence.split() if isinstance(sentence, str) else ()
        dropped = dict.fromkeys(word for word in words if not tokenize(word, known))
        message = f"punctuation that is no terminal was dropped: {' '.join(dropped)}"
        notes = [Problem("dropped-punctuation", "note", message)] if dropped else []
        return Analysis(tokens, axiom, 0, [problem, *notes])

    def tree(self, analysis: Analysis, rank: int) -> InstanceTree:
        if analysis.ranking is None:
            raise IndexError(rank)
        return self.method(analysis.axiom).tree(analysis.ranking, rank)

    def forest(self, analysis: Analysis) -> RangeNode | None:
        """The instantiated clauses of all parses. Raises `LimitError` if they are too many."""
        if analysis.ranking is None:
            return None
        return self.method(analysis.axiom).instances(analysis.ranking.root, len(analysis.tokens))

"""Parses a sentence, and explains it if there is no parse."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from parser_core.explain.clashes import explain_clashes
from parser_core.explain.pieces import explain_no_derivation, reading_without_clash
from parser_core.explain.words import lost_readings, unknown_form, words_without_trees
from parser_core.forest import Ranking
from parser_core.problems import LimitError, Problem
from parser_core.tag.bounding import bounded_forest
from parser_core.tag.derivation import derivation_at
from parser_core.tag.parser import TagParser
from parser_core.tag.replay import Replay
from parser_core.tokens import nfc

log = logging.getLogger("treewright.parse")

MAX_TOKENS = 500


@dataclass(frozen=True, slots=True)
class Analysis:
    tokens: Sequence[str]
    axiom: str
    count: int | float | None
    """None if a limit stopped the parse."""
    problems: Sequence[Problem] = ()
    ranking: Ranking | None = None
    max_pending: int | None = None

    def replay(self, rank: int) -> Replay:
        if self.ranking is None:
            raise IndexError(rank)
        return Replay(derivation_at(self.ranking, rank), self.tokens, self.axiom)


def parse(
    parser: TagParser,
    sentence: str | Sequence[str],
    axiom: str,
    *,
    polarity: bool = True,
    explain: bool = True,
    max_pending: int | None = None,
) -> Analysis:
    """A sentence that is given as tokens is taken as it is."""
    axiom = nfc(axiom)
    tokens, unknown = parser.tokenize(sentence)
    log.info("tokens: %s", " ".join(tokens))
    if limits := _uncompiled_families(parser, tokens):
        return Analysis(tokens, axiom, None, limits)
    if unknown:
        selector = parser.selector
        problems = [unknown_form(selector, tokens, word) for word in _distinct(tokens, unknown)]
        problems += words_without_trees(parser, tokens)
        return Analysis(tokens, axiom, 0, sorted(problems, key=lambda problem: problem.tokens))
    try:
        if len(tokens) > MAX_TOKENS:
            raise LimitError(f"the sentence has more than {MAX_TOKENS} tokens")
        recognition = parser.recognize(tokens, axiom, polarity=polarity)
        goal = recognition.spanning(0, len(tokens))
        if goal and max_pending is not None and recognition.conversion.has_tuples:
            forest, loss = bounded_forest(parser, recognition, goal, axiom, max_pending)
        else:
            forest, loss = goal and parser.unify(recognition, goal, axiom), None
    except (LimitError, RecursionError) as error:
        limit = Problem("limit", "error", f"the parse was stopped: {_reason(error)}")
        return Analysis(tokens, axiom, None, [limit])
    if forest:
        ranking = Ranking(forest)
        log.info("unification: %s in the forest", ranking.count)
        return Analysis(tokens, axiom, ranking.count, [loss] if loss else (), ranking)
    log.info("unification: no parse" if goal else "no derivation, even without features")
    if loss or not explain:
        return Analysis(tokens, axiom, 0, [loss] if loss else ())

    try:
        if polarity and parser.has_tuples(tokens):
            # Polarities rule out the derivations that lack an argument, or have one too many.
            recognition = parser.recognize(tokens, axiom, polarity=False)
            goal = recognition.spanning(0, len(tokens))
        problems = explain_clashes(parser, recognition, goal, tokens, axiom) if goal else []
        if any(map(_blames_a_tree, problems)):
            with suppress(LimitError):
                problems += reading_without_clash(parser, tokens, axiom)
        problems = problems or words_without_trees(parser, tokens)
        problems = problems or [explain_no_derivation(parser, tokens, axiom)]
    except (LimitError, RecursionError) as error:
        code, cause = (
            ("feature-clash", "features clash in every derivation")
            if goal
            else ("no-derivation", "the trees do not combine, even without features")
        )
        problems = [Problem(code, "error", f"{cause}; no detail is given, as {_reason(error)}")]
    log.info("explanation: %s", ", ".join(problem.code for problem in problems))
    return Analysis(tokens, axiom, 0, [*problems, *lost_readings(parser.selector, tokens)])


def _uncompiled_families(parser: TagParser, tokens: Sequence[str]) -> list[Problem]:
    """Without all the trees of its words, a count would be wrong."""
    lexicon, grammar = parser.selector.lexicon, parser.selector.grammar
    forms = (form for token in tokens for form in lexicon.readings(token))
    names = dict.fromkeys(lemma.family for form in forms for lemma in lexicon.lemmas_of(form))
    return [
        problem
        for name in (names if lexicon.lemmas else grammar.families)
        if name in grammar.families
        for problem in grammar.families[name].problems
        if problem.code == "limit"
    ]


def _blames_a_tree(problem: Problem) -> bool:
    """Two words that disagree speak for themselves; a tree may just be the wrong one."""
    return problem.clash is not None and any(value.in_tree for value in problem.clash.values)


def _distinct(tokens: Sequence[str], positions: Sequence[int]) -> list[str]:
    return list(dict.fromkeys(tokens[position] for position in positions))


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, LimitError) else "a tree is nested too deeply"

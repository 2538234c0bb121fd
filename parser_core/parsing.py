"""Parses a sentence, and explains it if there is no parse."""

import logging
from collections.abc import Sequence

from parser_core import limits
from parser_core.answers import Analysis, stopped
from parser_core.explain.words import lost_readings, unknown_forms, words_without_trees
from parser_core.forest import ForestNode, Ranking
from parser_core.problems import LimitError, Problem
from parser_core.tag.bounding import bounded_forest
from parser_core.tag.parser import Recognition, TagParser
from parser_core.tokens import nfc

log = logging.getLogger("treewright.parse")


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
    tokens = parser.tokenize(sentence)
    try:
        limits.require_length(len(tokens))
    except LimitError as error:
        return Analysis(tokens, axiom, None, [stopped(error)])
    lattice = parser.lattice(tokens)
    log.info("tokens: %s", " ".join(tokens))
    if stops := uncompiled_families(parser, lattice.words):
        return Analysis(tokens, axiom, None, stops)
    if problems := unknown_forms(parser, lattice):
        problems += words_without_trees(parser, lattice)
        return Analysis(tokens, axiom, 0, sorted(problems, key=lambda problem: problem.tokens))
    try:
        recognition = parser.recognize(lattice, axiom, polarity=polarity)
        goal = recognition.goal()
        forest, loss = forest_of(parser, recognition, axiom, max_pending)
    except (LimitError, RecursionError, MemoryError) as error:
        return Analysis(tokens, axiom, None, [stopped(error)])
    if forest:
        ranking = Ranking(forest)
        log.info("unification: %s in the forest", ranking.count)
        notes = parser.refusals(recognition, axiom, forest) if explain else []
        return Analysis(tokens, axiom, ranking.count, [loss, *notes] if loss else notes, ranking)
    log.info("unification: no parse" if goal else "no derivation, even without features")
    if loss or not explain:
        return Analysis(tokens, axiom, 0, [loss] if loss else ())

    from parser_core.explain.failures import explain_failure

    problems = explain_failure(parser, recognition, tokens, axiom, polarity=polarity)
    log.info("explanation: %s", ", ".join(problem.code for problem in problems))
    return Analysis(tokens, axiom, 0, [*problems, *lost_readings(parser.selector, lattice)])


def forest_of(
    parser: TagParser, recognition: Recognition, axiom: str, max_pending: int | None
) -> tuple[ForestNode | None, Problem | None]:
    """The parses, and what the bound has cost."""
    goal = recognition.goal()
    if goal and max_pending is not None and recognition.conversion.has_tuples:
        return bounded_forest(parser, recognition, goal, axiom, max_pending)
    return goal and parser.unify(recognition, goal, axiom), None


def nested_forest(parser: TagParser, analysis: Analysis) -> ForestNode | None:
    """The same parses without stacks: each tree lies under the one that it adjoins to."""
    if analysis.ranking is None:
        return None
    recognition = parser.recognize(analysis.tokens, analysis.axiom, quiet=True, stacking=False)
    return forest_of(parser, recognition, analysis.axiom, analysis.max_pending)[0]


def uncompiled_families(parser: TagParser, tokens: Sequence[str]) -> list[Problem]:
    """Without all the trees of its words, a count would be wrong."""
    lexicon, grammar = parser.selector.lexicon, parser.selector.grammar
    forms = (form for token in tokens for form in lexicon.readings(token))
    names = dict.fromkeys(lemma.family for form in forms for lemma in lexicon.lemmas_of(form))
    needs_all = grammar.by_hypertags or not lexicon.lemmas
    return [
        problem
        for name in (grammar.families if needs_all else names)
        if name in grammar.families
        for problem in grammar.families[name].problems
        if problem.code == "limit"
    ]

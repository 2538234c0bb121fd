"""Parses a sentence, and explains it if there is no parse."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from parser_core.explain.clashes import explain_clashes
from parser_core.explain.pieces import explain_no_derivation, reading_without_clash
from parser_core.explain.words import lost_readings, unknown_forms, words_without_trees
from parser_core.forest import ForestNode, Ranking
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError, Problem
from parser_core.tag.bounding import bounded_forest
from parser_core.tag.derivation import derivation_at, lay_on_path
from parser_core.tag.parser import Recognition, TagParser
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
    lattice: Lattice | None = None
    """If the input was one. `tokens` is then the path of the first parse, or the one explained."""

    @property
    def has_paths(self) -> bool:
        """Whether its parses may differ in their tokens."""
        return self.lattice is not None and self.lattice.path_count > 1

    def replay(self, rank: int) -> Replay:
        if self.ranking is None:
            raise IndexError(rank)
        root = derivation_at(self.ranking, rank)
        return Replay(root, lay_on_path(root) if self.has_paths else self.tokens, self.axiom)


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
    lattice = parser.lattice(tokens)
    log.info("tokens: %s", " ".join(tokens))
    if limits := uncompiled_families(parser, lattice.words):
        return Analysis(tokens, axiom, None, limits)
    if problems := unknown_forms(parser, lattice):
        problems += words_without_trees(parser, lattice)
        return Analysis(tokens, axiom, 0, sorted(problems, key=lambda problem: problem.tokens))
    try:
        if len(tokens) > MAX_TOKENS:
            raise LimitError(f"the sentence has more than {MAX_TOKENS} tokens")
        recognition = parser.recognize(lattice, axiom, polarity=polarity)
        goal = recognition.goal()
        forest, loss = forest_of(parser, recognition, axiom, max_pending)
    except (LimitError, RecursionError) as error:
        return Analysis(tokens, axiom, None, [stopped(error)])
    if forest:
        ranking = Ranking(forest)
        log.info("unification: %s in the forest", ranking.count)
        notes = parser.refusals(recognition, axiom, forest) if explain else []
        return Analysis(tokens, axiom, ranking.count, [loss, *notes] if loss else notes, ranking)
    log.info("unification: no parse" if goal else "no derivation, even without features")
    if loss or not explain:
        return Analysis(tokens, axiom, 0, [loss] if loss else ())

    try:
        if polarity and parser.has_tuples(lattice.words):
            # Polarities rule out the derivations that lack an argument, or have one too many.
            recognition = parser.recognize(tokens, axiom, polarity=False)
            goal = recognition.goal()
        wider = parser.selector.widened(lattice.words)
        if wider and not words_without_trees(parser, tokens):
            # The tree that was meant may be one that a hypertag rules out.
            recognition = type(parser)(wider).recognize(
                lattice, axiom, polarity=polarity, quiet=True
            )
            goal = recognition.goal()
        problems = parser.refusals(recognition, axiom, None)
        if goal and not problems:
            problems = explain_clashes(parser, recognition, goal, tokens, axiom)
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


def stopped(error: Exception, what: str = "the parse") -> Problem:
    return Problem("limit", "error", f"{what} was stopped: {_reason(error)}")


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


def _blames_a_tree(problem: Problem) -> bool:
    """Two words that disagree speak for themselves; a tree may just be the wrong one."""
    clash = problem.clash if problem.code == "feature-clash" else None
    return clash is not None and any(value.in_tree for value in clash.values)


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, LimitError) else "a tree is nested too deeply"

"""Chooses the explanation of a sentence whose words are known, and that has no parse."""

from collections.abc import Sequence
from contextlib import suppress

from parser_core.answers import reason_for
from parser_core.explain.clashes import explain_clashes
from parser_core.explain.pieces import explain_no_derivation, reading_without_clash
from parser_core.explain.words import words_without_trees
from parser_core.problems import LimitError, Problem
from parser_core.tag.parser import Recognition, TagParser


def explain_failure(
    parser: TagParser,
    recognition: Recognition,
    tokens: Sequence[str],
    axiom: str,
    *,
    polarity: bool,
) -> list[Problem]:
    """`polarity` tells whether the trees of the recognition were filtered."""
    lattice, goal = recognition.lattice, recognition.goal()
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
        problems = [Problem(code, "error", f"{cause}; no detail is given, as {reason_for(error)}")]
    return problems


def _blames_a_tree(problem: Problem) -> bool:
    """Two words that disagree speak for themselves; a tree may just be the wrong one."""
    clash = problem.clash if problem.code == "feature-clash" else None
    return clash is not None and any(value.in_tree for value in clash.values)

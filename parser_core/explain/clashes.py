"""The clashes of the plainest derivations that have the fewest."""

import random
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from parser_core.explain.arguments import argument_faults
from parser_core.explain.conflicts import describe
from parser_core.features.traced import Conflict
from parser_core.forest import Ranking, cheapest
from parser_core.problems import Problem
from parser_core.rcg.chart import Item
from parser_core.tag.derivation import Use, derivation_at
from parser_core.tag.parser import Recognition, TagParser
from parser_core.tag.replay import Replay
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.unification import joined

MAX_ANALYSES = 3
MAX_REPLAYS = 12


def weight(label: Any) -> int:
    return label.shape.template.weight if isinstance(label, ElementaryTree) else 0


def nearest_derivations(
    parser: TagParser, recognition: Recognition, goal: Item, axiom: str
) -> Ranking | None:
    endings = parser.unify_tolerantly(recognition, goal, axiom)
    fewest = min((clashes for _, clashes in endings), default=0)
    forest = joined(node for (_, clashes), node in endings.items() if clashes == fewest)
    return None if forest is None else Ranking(cheapest(forest, weight)[1])


def explain_clashes(
    parser: TagParser, recognition: Recognition, goal: Item, tokens: Sequence[str], axiom: str
) -> list[Problem]:
    if (ranking := nearest_derivations(parser, recognition, goal, axiom)) is None:
        return []
    replays = [Replay(derivation_at(ranking, rank), tokens) for rank in _sample(ranking.count)]
    diagnoses = [(replay, *argument_faults(replay)) for replay in replays]
    replay, faults, conflicts = min(diagnoses, key=lambda d: (len(d[1]) + len(d[2]), bool(d[1])))
    if faults:
        # Only clashes can be told as alternatives, so this analysis stands alone.
        return [*faults, *_problems(replay, conflicts, 0)]
    analyses: dict[Hashable, Replay] = {}
    for replay, faults, conflicts in diagnoses:
        if conflicts and not faults:
            analyses.setdefault(frozenset(map(_identity, conflicts)), replay)
    nearest = enumerate(sorted(analyses.values(), key=_remoteness)[:MAX_ANALYSES])
    return [each for n, replay in nearest for each in _problems(replay, replay.conflicts, n)]


def _problems(replay: Replay, conflicts: Sequence[Conflict[Use]], analysis: int) -> list[Problem]:
    derived = replay.bare_tree.brackets()
    found = [describe(conflict, analysis, derived) for conflict in conflicts]
    return [
        replace(problem, clash=problem.clash and replace(problem.clash, _derivation=replay.root))
        for problem in sorted(found, key=lambda problem: problem.tokens)
    ]


def failed_derivations(problems: Sequence[Problem]) -> dict[int, Use]:
    """By the number of the analysis."""
    clashes = [problem.clash for problem in problems if problem.clash]
    return {clash.analysis: clash._derivation for clash in clashes if clash._derivation}


def _sample(count: int | float) -> Sequence[int]:
    """Neighbouring ranks differ in one corner only, so a large forest is sampled all over."""
    if count <= MAX_REPLAYS or isinstance(count, float):
        return range(int(min(count, MAX_REPLAYS)))
    generator = random.Random(0)
    return sorted({0, *(generator.randrange(count) for _ in range(MAX_REPLAYS - 1))})


def _identity(conflict: Conflict[Use]) -> Hashable:
    """Clashes of the same values of the same words are one, whichever trees carry them."""
    return frozenset(
        (source.owner.token, source.feature.name, value, source.step.kind)
        for source, value in zip(conflict.sources, conflict.values, strict=True)
    )


def _remoteness(replay: Replay) -> tuple[int, int]:
    """A clash between two entries is likelier to be the one meant than a clash with a tree."""
    sources = [source for conflict in replay.conflicts for source in conflict.sources]
    return len(replay.conflicts), sum(source.step.kind == "tree" for source in sources)

"""The parser of tree-adjoining grammars, made to test restrictions and to prefer."""

import math
from collections.abc import Iterator
from itertools import chain, islice

from parser_core.forest import ForestNode, Ranking
from parser_core.furcation.explaining import LOST, outscored, ruled_out, unmet_problem
from parser_core.furcation.preference import Contest, Preferred, preferred
from parser_core.furcation.senses import Senses
from parser_core.furcation.states import FurcationStates, SensedState
from parser_core.furcation.units import Units
from parser_core.problems import Problem
from parser_core.tag.derivation import Use, derivation_at, first_derivation
from parser_core.tag.parser import MAX_KEPT_STATES, Recognition, TagParser
from parser_core.tag.replay import Replay
from parser_core.tag.selection import Selector
from parser_core.tag.unification import joined

MAX_TOLD = 3
"""Of each kind: attachments that lose, those that are ruled out, and nearest analyses."""
MAX_LOOKED_AT = 8


class FurcationParser(TagParser):
    def __init__(self, selector: Selector) -> None:
        self.senses = Senses(selector.grammar.preference or ())
        self._lenient: dict[float, FurcationStates] = {}
        super().__init__(selector)

    def new_states(self, *, tolerant: bool) -> FurcationStates:
        """A clash of features is explained whatever the words mean."""
        senses = None if tolerant else self.senses
        return FurcationStates(self._hierarchy, senses, tolerant=tolerant)

    def preferred(self, forest: ForestNode | None) -> ForestNode | None:
        return forest and preferred(forest, self.senses)

    def refusals(
        self, recognition: Recognition, axiom: str, parses: ForestNode | None
    ) -> list[Problem]:
        if parses is None:
            return self._unmet(recognition, axiom)
        winner = self._units(parses)
        notes = []
        if isinstance(parses, Preferred):
            rivals = (self._units(forest) for _, forest in parses.contest.rivals())
            notes = [loss_note(parses), *_distinct(outscored(winner, each) for each in rivals)]
        return [*notes, *self._ruled_out(recognition, axiom, winner)]

    def faults(self, root: Use) -> list[Problem]:
        units = Units(root, self.senses)
        return [unmet_problem(units, each) for each in units.unmet()]

    def _units(self, forest: ForestNode) -> Units:
        return Units(first_derivation(forest), self.senses)

    def _nearly(self, recognition: Recognition, axiom: str, most: float) -> Contest | None:
        """Between the derivations that miss the fewest restrictions, but at least one."""
        if (goal := recognition.goal()) is None:
            return None
        if most not in self._lenient or len(self._lenient[most]) > MAX_KEPT_STATES:
            states = FurcationStates(self._hierarchy, self.senses, tolerant=False, most_unmet=most)
            self._lenient[most] = states
        endings = self.unifier(recognition, 0, states=self._lenient[most]).endings(goal)
        found = [
            (state.unit.unmet, node)
            for (state, _), node in endings.items()
            if isinstance(state, SensedState) and state.unit.unmet and state.admits(axiom)
        ]
        fewest = min((unmet for unmet, _ in found), default=0)
        forest = joined(node for unmet, node in found if unmet == fewest)
        return Contest(forest, self.senses) if forest else None

    def _contenders(self, contest: Contest, above: int) -> Iterator[Units]:
        """Some derivations with a score above that, the highest first."""
        if contest.score > above:
            ranking = Ranking(contest.winners)
            for rank in range(int(min(ranking.count, MAX_TOLD))):
                yield Units(derivation_at(ranking, rank), self.senses)
            for score, forest in contest.rivals():
                if score <= above:
                    return
                yield self._units(forest)

    def _ruled_out(self, recognition: Recognition, axiom: str, winner: Units) -> list[Problem]:
        """Only what would have won, but for one restriction."""
        if (contest := self._nearly(recognition, axiom, 1)) is None:
            return []
        contenders = self._contenders(contest, winner.score)
        return _distinct(ruled_out(units, each) for units in contenders for each in units.unmet())

    def _unmet(self, recognition: Recognition, axiom: str) -> list[Problem]:
        contest = self._nearly(recognition, axiom, 1) or self._nearly(recognition, axiom, math.inf)
        tokens = [arc.word for arc in recognition.lattice.steps]
        analyses: dict[tuple[str, ...], list[Problem]] = {}
        for units in islice(self._contenders(contest, -1), MAX_LOOKED_AT) if contest else ():
            derived = Replay(units.root, tokens).bare_tree.brackets()
            problems = [unmet_problem(units, u, len(analyses), derived) for u in units.unmet()]
            analyses.setdefault(tuple(problem.message for problem in problems), problems)
        return [*chain.from_iterable(islice(analyses.values(), MAX_TOLD))]


def loss_note(parses: Preferred) -> Problem:
    whole, kept = (Ranking(forest).count for forest in (parses.contest.root, parses))
    message = (
        f"the preference keeps {kept:,} of the {whole:,} derivations that meet all restrictions"
    )
    return Problem(LOST, "note", message)


def _distinct(problems: Iterator[Problem]) -> list[Problem]:
    found = {(each.message, each.tokens): each for each in islice(problems, MAX_LOOKED_AT)}
    return list(found.values())[:MAX_TOLD]

"""The way of a sentence: tokens, trees, polarities, RCG, chart, unification."""

import logging
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from parser_core.forest import ForestNode
from parser_core.lattices.lattice import Lattice
from parser_core.lattices.phrases import Phrases
from parser_core.problems import Problem
from parser_core.rcg.chart import Chart, Item
from parser_core.rcg.corners import Corners, approximation_of
from parser_core.tag.conversion import Conversion
from parser_core.tag.derivation import Use
from parser_core.tag.pending import PendingLists
from parser_core.tag.polarity import filter_by_polarity
from parser_core.tag.selection import ElementaryTree, Selector
from parser_core.tag.stacking import categories_to_stack
from parser_core.tag.states import States
from parser_core.tag.tuples import Demand
from parser_core.tag.unification import MAX_SETTLEMENTS, Endings, Unifier, joined
from parser_core.tokens import nfc
from parser_core.wording import counted

log = logging.getLogger("treewright.parse")

MAX_KEPT_STATES = 50_000
EXACT_CLASHES = 3
BEAM = 12
CORNERS_FROM = 20
"""Tokens. In a shorter sentence, working out the corners costs more than it saves."""


@dataclass(slots=True)
class Recognition:
    """A chart, built from categories and words alone."""

    conversion: Conversion
    chart: Chart
    lattice: Lattice

    def goal(self) -> Item | None:
        return self.chart.goal(self.conversion.start)

    def spanning(self, start: int, end: int) -> Item | None:
        return self.chart.find(self.conversion.start, start, end)


class TagParser:
    may_stack = True
    """False in a subclass that cannot read `Rule.STACK` in a forest."""

    def __init__(self, selector: Selector) -> None:
        self.selector = selector
        self._hierarchy = selector.lexicon.meanings.hierarchy
        self._states = {each: self.new_states(tolerant=each) for each in (False, True)}

    def new_states(self, *, tolerant: bool) -> States:
        """This and the next three are for a formalism that asks more of a parse than TAG does."""
        return States(self._hierarchy, tolerant=tolerant)

    def preferred(self, forest: ForestNode | None) -> ForestNode | None:
        """Of the derivations that unify, the parses."""
        return forest

    def refusals(
        self, recognition: Recognition, axiom: str, parses: ForestNode | None
    ) -> list[Problem]:
        """Why derivations that unify are no parses: notes, or errors if there is no parse."""
        return []

    def faults(self, root: Use) -> list[Problem]:
        """Why a derivation that unifies is no parse."""
        return []

    def knows(self, word: str) -> bool:
        lexicon = self.selector.lexicon
        return (
            bool(lexicon.readings(word))
            or word in lexicon.coanchor_words
            or self.selector.templates.have_fixed_word(word)
        )

    @cached_property
    def phrases(self) -> Phrases:
        lexicon = self.selector.lexicon
        words = (*lexicon.forms.phrases(), *sorted(lexicon.coanchor_words))
        return Phrases(dict.fromkeys(words), self.knows)

    def lattice(self, tokens: Sequence[str] | Lattice) -> Lattice:
        """With the multi-word forms that occur in it."""
        return self.phrases.added_to(tokens if isinstance(tokens, Lattice) else Lattice.of(tokens))

    def fixed_words(self, tokens: Iterable[str]) -> set[str]:
        """Those of the trees of these tokens, as their entries spell them."""
        shapes = {tree.shape for token in set(tokens) for tree in self.selector.anchored_by(token)}
        return {word for shape in shapes for words in shape.words.values() for word in words}

    def has_tuples(self, tokens: Iterable[str]) -> bool:
        selected = (tree for token in tokens for tree in self.selector.anchored_by(token))
        return any(tree.arguments for tree in (*selected, *self.selector.unanchored))

    def tokenizer(self, text: str) -> Callable[[str], list[str]]:
        """For the words of a text, whose trees may spell more words than the grammar shows."""
        tokens = self.phrases.tokenize(text, self.knows)
        spelt = self.fixed_words([*tokens, *self.phrases.candidates(tokens)])
        return partial(self.phrases.tokenize, known=lambda word: word in spelt or self.knows(word))

    def tokenize(self, sentence: str | Sequence[str]) -> list[str]:
        if not isinstance(sentence, str):
            return list(map(nfc, sentence))
        tokens = sentence.split()
        if all(map(self.selector.lexicon.readings, tokens)):
            return tokens
        return self.tokenizer(sentence)(sentence)

    def recognize(
        self,
        tokens: Sequence[str] | Lattice,
        axiom: str | None,
        *,
        polarity: bool = True,
        quiet: bool = False,
        whole: bool = False,
        stacking: bool = True,
    ) -> Recognition:
        """Without an axiom, the chart holds the pieces of the sentence, or the `whole` ones."""
        lattice = self.lattice(tokens)
        words = [arc.word for arc in lattice.arcs]
        say = log.debug if quiet else log.info
        candidates: Sequence[Sequence[ElementaryTree]]
        candidates = [self.selector.anchored_by(word) for word in words]
        say("anchoring: %s", _per_token(words, candidates))
        is_mixed = self.selector.grammar.by_hypertags
        unanchored = self.selector.unanchored if is_mixed or not any(candidates) else ()
        if polarity and axiom is not None and not unanchored:
            candidates = filter_by_polarity(lattice, candidates, axiom)
            say("polarity filter: %s", _per_token(words, candidates))
        trees = dict.fromkeys(tree for trees in (*candidates, unanchored) for tree in trees)
        stacking &= self.may_stack
        stacks = categories_to_stack(candidates, unanchored) if stacking else ()
        conversion = Conversion(trees, axiom, whole=whole, stacks=stacks)
        rcg = conversion.rcg
        say("RCG: %d predicates, %d clauses", len(rcg.predicates), len(rcg.clauses))
        places = None
        if lattice.end >= CORNERS_FROM and axiom is not None:
            places = Corners(approximation_of(rcg), [conversion.start], whole=True).places(lattice)
        chart = Chart(rcg, lattice, places)
        say("chart: %s", counted(chart.edges, "edge"))
        return Recognition(conversion, chart, lattice)

    def unify(self, recognition: Recognition, goal: Item, axiom: str) -> ForestNode | None:
        """The forest of the parses."""
        if recognition.conversion.has_tuples:
            lists = PendingLists(recognition.conversion, recognition.lattice, None)
            return self.unify_tuples(recognition, lists, goal, axiom)
        endings = _admitted(self.unifier(recognition, 0).endings(goal), axiom)
        return self.preferred(joined(endings.values()))

    def unify_tuples(
        self,
        recognition: Recognition,
        lists: PendingLists,
        goal: Item,
        axiom: str,
        effort: int = MAX_SETTLEMENTS,
    ) -> ForestNode | None:
        complete = lists.complete(goal)
        if complete is None:
            return None
        unifier = self.unifier(recognition, 0, lists.branching)
        unifier.settlements_left = effort
        return joined(_admitted(unifier.endings(complete), axiom).values())

    def unify_tolerantly(self, recognition: Recognition, goal: Item, axiom: str | None) -> Endings:
        """The derivations with few clashes: with the fewest, up to `EXACT_CLASHES`."""
        for max_clashes in (*range(1, EXACT_CLASHES + 1), math.inf):
            if endings := _admitted(self.unifier(recognition, max_clashes).endings(goal), axiom):
                return endings
        return {}

    def unifier(
        self,
        recognition: Recognition,
        max_clashes: float,
        branching: set[int] | None = None,
        states: States | None = None,
    ) -> Unifier:
        tolerant, conversion = max_clashes > 0, recognition.conversion
        if len(self._states[tolerant]) > MAX_KEPT_STATES:
            self._states[tolerant] = self.new_states(tolerant=tolerant)
        beam = BEAM if max_clashes > EXACT_CLASHES else None
        lattice = recognition.lattice
        demand = Demand(lattice, ((t.sure_words, t.wanted) for t, _ in conversion.heads))
        states = self._states[tolerant] if states is None else states
        branching, stacks = branching or conversion.branching, set(conversion.stacks.values())
        return Unifier(states, lattice, branching, demand, max_clashes, beam, stacks)


def _admitted(endings: Endings, axiom: str | None) -> Endings:
    return {end: node for end, node in endings.items() if axiom is None or end[0].admits(axiom)}


def _per_token(tokens: Sequence[str], trees: Sequence[Sequence[ElementaryTree]]) -> str:
    each = ", ".join(f"{token} {len(own)}" for token, own in zip(tokens, trees, strict=True))
    return f"{counted(sum(map(len, trees)), 'tree')} ({each})"

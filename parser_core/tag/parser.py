"""The way of a sentence: tokens, trees, polarities, RCG, chart, unification."""

import logging
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from parser_core.forest import ForestNode
from parser_core.rcg.chart import Chart, Item
from parser_core.tag.conversion import Conversion
from parser_core.tag.polarity import filter_by_polarity
from parser_core.tag.selection import ElementaryTree, Selector
from parser_core.tag.states import States
from parser_core.tag.unification import Endings, Unifier, joined
from parser_core.tokens import tokenize
from parser_core.wording import counted

log = logging.getLogger("treewright.parse")

MAX_KEPT_STATES = 50_000
EXACT_CLASHES = 3
BEAM = 12


@dataclass(slots=True)
class Recognition:
    """A chart, built from categories and words alone."""

    conversion: Conversion
    chart: Chart

    def spanning(self, start: int, end: int) -> Item | None:
        return self.chart.find(self.conversion.start, start, end)


class TagParser:
    def __init__(self, selector: Selector) -> None:
        self.selector = selector
        self._states = {tolerant: States(tolerant=tolerant) for tolerant in (False, True)}

    def knows(self, word: str) -> bool:
        lexicon = self.selector.lexicon
        return (
            bool(lexicon.readings(word))
            or word in lexicon.coanchor_words
            or self.selector.templates.have_fixed_word(word)
        )

    def fixed_words(self, tokens: Iterable[str]) -> set[str]:
        """Those of the trees of these tokens, as their entries spell them."""
        shapes = {tree.shape for token in set(tokens) for tree in self.selector.anchored_by(token)}
        return {word for shape in shapes for words in shape.words.values() for word in words}

    def tokenize(self, sentence: str) -> tuple[list[str], list[int]]:
        """The tokens, and the positions of the unknown ones."""
        tokens = sentence.split()
        if all(map(self.selector.lexicon.readings, tokens)):
            return tokens, []
        spelt = self.fixed_words(tokenize(sentence, self.knows))

        def known(word: str) -> bool:
            return word in spelt or self.knows(word)

        tokens = tokenize(sentence, known)
        return tokens, [position for position, token in enumerate(tokens) if not known(token)]

    def recognize(
        self,
        tokens: Sequence[str],
        axiom: str | None,
        *,
        polarity: bool = True,
        quiet: bool = False,
    ) -> Recognition:
        """Without an axiom, the chart holds the pieces of the sentence."""
        say = log.debug if quiet else log.info
        candidates: Sequence[Sequence[ElementaryTree]]
        candidates = [self.selector.anchored_by(token) for token in tokens]
        say("anchoring: %s", _per_token(tokens, candidates))
        unanchored = self.selector.unanchored if not any(candidates) else ()
        if polarity and axiom is not None and not unanchored:
            candidates = filter_by_polarity(tokens, candidates, axiom)
            say("polarity filter: %s", _per_token(tokens, candidates))
        trees = dict.fromkeys(tree for trees in (*candidates, unanchored) for tree in trees)
        conversion = Conversion(trees, axiom)
        rcg = conversion.rcg
        say("RCG: %d predicates, %d clauses", len(rcg.predicates), len(rcg.clauses))
        chart = Chart(rcg, tokens)
        say("chart: %s", counted(chart.edges, "edge"))
        return Recognition(conversion, chart)

    def unify(self, recognition: Recognition, goal: Item, axiom: str) -> ForestNode | None:
        """The forest of the parses."""
        return joined(self._endings(recognition, goal, axiom, 0).values())

    def unify_tolerantly(self, recognition: Recognition, goal: Item, axiom: str | None) -> Endings:
        """The derivations with few clashes: with the fewest, up to `EXACT_CLASHES`."""
        for max_clashes in (*range(1, EXACT_CLASHES + 1), math.inf):
            if endings := self._endings(recognition, goal, axiom, max_clashes):
                return endings
        return {}

    def unifier(self, recognition: Recognition, max_clashes: float) -> Unifier:
        tolerant = max_clashes > 0
        if len(self._states[tolerant]) > MAX_KEPT_STATES:
            self._states[tolerant] = States(tolerant=tolerant)
        beam = BEAM if max_clashes > EXACT_CLASHES else None
        return Unifier(self._states[tolerant], recognition.conversion.branching, max_clashes, beam)

    def _endings(
        self, recognition: Recognition, goal: Item, axiom: str | None, max_clashes: float
    ) -> Endings:
        return {
            outcome: node
            for outcome, node in self.unifier(recognition, max_clashes).endings(goal).items()
            if axiom is None or outcome[0].admits(axiom)
        }


def _per_token(tokens: Sequence[str], trees: Sequence[Sequence[ElementaryTree]]) -> str:
    each = ", ".join(f"{token} {len(own)}" for token, own in zip(tokens, trees, strict=True))
    return f"{counted(sum(map(len, trees)), 'tree')} ({each})"

"""Lattices, for a grammar of trees."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from parser_core.answers import Analysis
from parser_core.explain.clashes import nearest_derivations
from parser_core.explain.words import unknown_forms, words_without_trees
from parser_core.forest import Ranking
from parser_core.lattices.lattice import Lattice
from parser_core.parsing import forest_of, parse, uncompiled_families
from parser_core.problems import Problem
from parser_core.tag.constituents import cover
from parser_core.tag.derivation import derivation_at, lay_on_path
from parser_core.tag.parser import TagParser


@dataclass(frozen=True, slots=True)
class TreeLattices:
    parser: TagParser
    axiom: str
    max_pending: int | None = None

    def tokenizer(self, words: Sequence[str]) -> Callable[[str], Sequence[str]]:
        return self.parser.tokenizer(" ".join(words))

    def sentence(self, tokens: Sequence[str], *, explain: bool) -> Analysis:
        return parse(self.parser, tokens, self.axiom, explain=explain, max_pending=self.max_pending)

    def all_paths(self, lattice: Lattice) -> Analysis:
        lattice = self.parser.lattice(lattice)
        if limits := uncompiled_families(self.parser, lattice.words):
            return Analysis((), self.axiom, None, limits)
        recognition = self.parser.recognize(lattice, self.axiom)
        forest, loss = forest_of(self.parser, recognition, self.axiom, self.max_pending)
        analysis = Analysis((), self.axiom, 0, [loss] if loss else ())
        if forest is None:
            return analysis
        ranking = Ranking(forest)
        tokens = lay_on_path(derivation_at(ranking, 0))
        return replace(analysis, tokens=tokens, count=ranking.count, ranking=ranking)

    def unknown_words(self, lattice: Lattice) -> list[Problem]:
        return [*unknown_forms(self.parser, lattice), *words_without_trees(self.parser, lattice)]

    def nearest_path(self, lattice: Lattice) -> Sequence[str]:
        """That with the fewest clashes; if the trees of none combine, that with the best cover."""
        parser, lattice = self.parser, self.parser.lattice(lattice)
        polarity = not parser.has_tuples(lattice.words)
        recognition = parser.recognize(lattice, self.axiom, polarity=polarity, quiet=True)
        goal = recognition.goal()
        if goal and (ranking := nearest_derivations(parser, recognition, goal, self.axiom)):
            return lay_on_path(derivation_at(ranking, 0))
        return cover(parser, lattice, self.axiom, self.max_pending).tokens

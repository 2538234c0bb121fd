"""Lattices and covers, for an RCG or a CFG.

A simple clause uses each range once, so the ranges of a derivation make up one path, and one chart
does for all. Any other clause may use a stretch twice, and both uses must take the same way through
it; such a grammar is parsed path by path.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from parser_core.answers import Analysis
from parser_core.forest import ForestNode, Ranking
from parser_core.lattices.covers import Cover, best_cover
from parser_core.lattices.lattice import Lattice
from parser_core.problems import LimitError, Problem
from parser_core.rcg.bottom_up import BottomUp, words_of
from parser_core.rcg.explaining import unknown_words
from parser_core.rcg.parser import RangeParser, counted_forest
from parser_core.rcg.rules import MAX_SHOWN_CLAUSES, InstanceTree, Range
from parser_core.rcg.top_down import TopDown
from parser_core.tokens import tokenize

MAX_PATHS = 1_024


@dataclass(frozen=True, slots=True)
class RangeLattices:
    parser: RangeParser
    axiom: str

    def tokenizer(self, words: Sequence[str]) -> Callable[[str], Sequence[str]]:
        return partial(tokenize, known=self.parser.terminals.__contains__)

    def sentence(self, tokens: Sequence[str], *, explain: bool) -> Analysis:
        return self.parser.parse(tokens, self.axiom, explain=explain)

    def all_paths(self, lattice: Lattice) -> Analysis:
        method, root = self.parser.method(self.axiom), None
        if isinstance(method, BottomUp):
            root = method.lattice_forest(lattice)
        else:
            known = (p for p in _paths(lattice) if all(word in self.parser.terminals for word in p))
            forests = [(path, (own,)) for path in known if (own := method.forest(path))]
            root = ForestNode(list(forests)) if forests else None
        if root is None:
            return Analysis((), self.axiom, 0)
        ranking = counted_forest(root)
        return Analysis(self.tree(ranking, 0)[1], self.axiom, ranking.count, (), ranking)

    def tree(self, ranking: Ranking, rank: int) -> tuple[InstanceTree, Sequence[str]]:
        """A parse of `all_paths`, with the tokens of its path."""
        method = self.parser.method(self.axiom)
        if isinstance(method, BottomUp):
            tree = method.tree(ranking, rank)
            return tree, words_of(tree)
        # Above the clauses is one more node, whose label is the path.
        path, (tree,) = ranking.tree(rank, InstanceTree, MAX_SHOWN_CLAUSES + 1)
        return tree, list(map(str, path))

    def unknown_words(self, lattice: Lattice) -> list[Problem]:
        return unknown_words(self.parser.terminals, lattice.words)

    def nearest_path(self, lattice: Lattice) -> Sequence[str]:
        return self.cover(lattice).tokens

    def cover(self, lattice: Lattice) -> Cover[InstanceTree]:
        """By any predicate of one argument; that nearest to the axiom wins. Raises `LimitError`."""
        method = self.parser.method(self.axiom, everything=True)
        if isinstance(method, TopDown):
            paths = (path for path in _paths(lattice) if path or not lattice.steps)
            covers = (self._cover_of_path(method, path) for path in paths)
            return min(covers, key=lambda cover: (len(cover.gaps), len(cover.constituents)))
        found = method.constituents(lattice)

        def build(start: int, end: int, before: int) -> tuple[InstanceTree, Sequence[str]]:
            tree = method.tree(Ranking(found[start, end]), 0, before)
            return tree, words_of(tree)

        return best_cover(lattice, found, build)

    def _cover_of_path(self, method: TopDown, tokens: Sequence[str]) -> Cover[InstanceTree]:
        # A variable that the body lacks would take in any word, known or not.
        unknown = [n for n, token in enumerate(tokens) if token not in self.parser.terminals]
        spans: list[Range] = [
            (start, end)
            for start in range(len(tokens))
            for end in range(start + 1, next((n for n in unknown if n >= start), len(tokens)) + 1)
        ]
        found = method.constituents(tokens, spans)

        def build(start: int, end: int, _: int) -> tuple[InstanceTree, Sequence[str]]:
            return method.tree(Ranking(found[start, end], ceiling=2), 0), tokens[start:end]

        return best_cover(Lattice.of(tokens), found, build)


def _paths(lattice: Lattice) -> Iterator[tuple[str, ...]]:
    if lattice.path_count > MAX_PATHS:
        raise LimitError(
            f"an RCG that is not simple is parsed path by path, and the lattice has "
            f"{lattice.path_count:,} paths, more than {MAX_PATHS:,}"
        )
    return lattice.paths()

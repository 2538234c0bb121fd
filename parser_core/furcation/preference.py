"""Keeps the derivations of a forest that have the highest score, and finds their nearest rivals.

Every restriction of a derivation is met, so its score is the sum of those of its trees. Each tree
has a word, so the forest has no cycle.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from parser_core.forest import Edge, ForestNode, nodes_below
from parser_core.furcation.senses import Senses
from parser_core.lattices.lattice import Arc
from parser_core.problems import LimitError
from parser_core.tag.selection import ElementaryTree

MAX_SPLIT_EDGES = 300_000

_Words = tuple[tuple[int, tuple[str, ...]], ...]
"""The tokens of some arcs, each after its start."""


class Contest:
    """Between all the derivations of a forest."""

    def __init__(self, root: ForestNode, senses: Senses) -> None:
        self.root, self._senses = root, senses
        self.nodes = nodes_below(root)
        self.has_losers = False
        self._best: dict[ForestNode, int] = {}
        self._kept: dict[ForestNode, ForestNode] = {}
        for node in self.nodes:
            scores = list(map(self._score, node.edges))
            best = self._best[node] = max(scores)
            self.has_losers |= min(scores) < best
            edges = (edge for edge, own in zip(node.edges, scores, strict=True) if own == best)
            self._kept[node] = ForestNode(list(map(self._at_best, edges)))
        self.score, self.winners = self._best[root], self._kept[root]

    def _score(self, edge: Edge) -> int:
        label, parts = edge
        score = self._senses[label].score if isinstance(label, ElementaryTree) else 0
        for part in parts:
            score += self._best[part]
        return score

    def _at_best(self, edge: Edge) -> Edge:
        return edge[0], tuple([self._kept[part] for part in edge[1]])

    def rivals(self) -> Iterator[tuple[int, ForestNode]]:
        """For each edge that loses, the best derivations that take it; the best of these first."""
        lacks = {self.root: 0}
        ways: dict[ForestNode, tuple[ForestNode, Edge]] = {}
        losers = []
        for node in reversed(self.nodes):
            for edge in node.edges:
                lack = lacks[node] + self._best[node] - self._score(edge)
                if lack > lacks[node]:
                    losers.append((lack, node, edge))
                for part in edge[1]:
                    if lack < lacks.get(part, lack + 1):
                        lacks[part], ways[part] = lack, (node, edge)
        for lack, start, edge in sorted(losers, key=lambda loser: loser[0]):
            node, forest = start, ForestNode([self._at_best(edge)])
            while node in ways:
                above, (label, parts) = ways[node]
                parts = tuple(forest if part is node else self._kept[part] for part in parts)
                node, forest = above, ForestNode([(label, parts)])
            yield self.score - lack, forest


class Preferred(ForestNode):
    """The winners of a forest in which some derivation lost."""

    __slots__ = ("contest",)

    def __init__(self, edges: list[Edge], contest: Contest) -> None:
        super().__init__(edges)
        self.contest = contest


def preferred(forest: ForestNode, senses: Senses) -> ForestNode:
    """In a lattice, only derivations of the same words compete. Raises `LimitError`."""
    contest = Contest(forest, senses)
    if not contest.has_losers:
        return forest
    if _is_one_path(contest.nodes):
        return Preferred(contest.winners.edges, contest)
    paths = _by_path(contest.nodes)
    # One contest below a root that joins them all works out each shared part once.
    ((_, winners),) = Contest(ForestNode([(None, tuple(paths))]), senses).winners.edges
    return Preferred([edge for path in winners for edge in path.edges], contest)


def _is_one_path(nodes: Sequence[ForestNode]) -> bool:
    arcs = {label for node in nodes for label, _ in node.edges if isinstance(label, Arc)}
    words = {pair for arc in arcs for pair in enumerate(arc.tokens, arc.start)}
    skips = any(arc.end - arc.start != len(arc.tokens) for arc in arcs)
    return not skips and len(words) == len(dict(words))


def _by_path(nodes: Sequence[ForestNode]) -> list[ForestNode]:
    """Splits each node by the words that it covers."""
    split: dict[ForestNode, dict[_Words, ForestNode]] = {}
    size = 0
    for node in nodes:
        own = split.setdefault(node, {})
        for label, parts in node.edges:
            word = [(label.start, tuple(label.tokens))] if isinstance(label, Arc) else []
            for choice in product(*(split[part].items() for part in parts)):
                if (size := size + 1) > MAX_SPLIT_EDGES:
                    raise LimitError("too many paths of the lattice parse to prefer within each")
                words = tuple(sorted([*word, *(each for words, _ in choice for each in words)]))
                edge = label, tuple(part for _, part in choice)
                own.setdefault(words, ForestNode([])).edges.append(edge)
    paths: dict[tuple[str, ...], ForestNode] = {}
    for words, node in split[nodes[-1]].items():
        path = tuple(token for _, tokens in words for token in tokens)
        paths.setdefault(path, ForestNode([])).edges += node.edges
    return list(paths.values())

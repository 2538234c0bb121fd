"""The plain trees of an anchored factorised tree, by the fewest words that they cover."""

from collections.abc import Iterator, Sequence

from parser_core.factorised.unfolding import Placing, Unfolding
from parser_core.factorised.variants import Pieces
from parser_core.forest import ForestNode, Ranking, nodes_below
from parser_core.grammar import ANCHORS, Node, NodeType
from parser_core.tag.selection import ElementaryTree


class Sizes:
    """A substitution node counts as a word. Trees with a word that matches nothing are left out."""

    def __init__(self, tree: ElementaryTree, rounds: int) -> None:
        self._words = tree.shape.words
        root = Unfolding(tree, rounds).forest
        self._nodes = nodes_below(root)
        self._found: dict[ForestNode, dict[int, ForestNode]] = {node: {} for node in self._nodes}
        self._rankings: list[Ranking | None] = []
        most: dict[ForestNode | None, int] = {None: -1}
        for node in self._nodes:
            most[node] = max(
                (self._size(label) or 0) + sum(most[part] for part in parts)
                for label, parts in node.edges
            )
        self.largest = most[root]
        """None is larger."""

    def count(self, size: int) -> int:
        while len(self._rankings) <= min(size, self.largest):
            self._add_size(len(self._rankings))
        ranking = self._rankings[size] if size <= self.largest else None
        return int(ranking.count) if ranking else 0

    def way(self, size: int, rank: int) -> Pieces:
        ranking = self._rankings[size]
        assert ranking is not None
        way: Pieces = ranking.tree(rank, lambda build, parts: build(*parts))
        return way

    def _size(self, label: object) -> int | None:
        return self._least(label.node) if isinstance(label, Placing) else 0

    def _least(self, node: Node) -> int | None:
        if node in self._words:
            return min((len(word.split()) for word in self._words[node]), default=None)
        return int(node.type in (NodeType.SUBST, *ANCHORS))

    def _add_size(self, size: int) -> None:
        for node in self._nodes:
            edges = [
                (label, own)
                for label, parts in node.edges
                if (taken := self._size(label)) is not None
                for own in self._shares(parts, size - taken)
            ]
            if edges:
                self._found[node][size] = ForestNode(edges)
        root = self._found[self._nodes[-1]].get(size)
        self._rankings.append(Ranking(root) if root else None)

    def _shares(self, parts: Sequence[ForestNode], size: int) -> Iterator[tuple[ForestNode, ...]]:
        if not parts:
            yield from [()] * (size == 0)
        elif len(parts) == 1:
            yield from [(node,)] if (node := self._found[parts[0]].get(size)) else []
        else:
            for own, last in self._found[parts[-1]].items():
                yield from ((*rest, last) for rest in self._shares(parts[:-1], size - own))

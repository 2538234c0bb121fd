"""The stretches of a sentence that an initial tree of any category derives, with no clash."""

from collections.abc import Sequence

from parser_core.explain.clashes import weight
from parser_core.forest import ForestNode, Ranking, cheapest
from parser_core.lattices.covers import Cover, best_cover
from parser_core.lattices.lattice import Lattice
from parser_core.rcg.chart import Item
from parser_core.tag.derivation import Use, derivation_at, lay_on_path
from parser_core.tag.parser import TagParser
from parser_core.tag.pending import PendingLists
from parser_core.tag.unification import joined


def cover(
    parser: TagParser, lattice: Lattice, axiom: str, max_pending: int | None = None
) -> Cover[Use]:
    """Of the derivations of a stretch, the plainest is taken. Raises `LimitError`."""
    recognition = parser.recognize(lattice, None, quiet=True, whole=True)
    conversion = recognition.conversion
    items: list[Item] = list(recognition.chart.items(conversion.start))
    branching = None
    if conversion.has_tuples:
        lists = PendingLists(conversion, recognition.lattice, max_pending)
        lists.add(items)
        items, branching = list(filter(None, map(lists.without_pending, items))), lists.branching
    unifier = parser.unifier(recognition, 0, branching)
    found = {
        (item.bounds[0], item.bounds[1]): endings
        for item, endings in zip(items, unifier.endings_of_all(items), strict=True)
        if endings
    }

    def build(start: int, end: int, before: int) -> tuple[Use, Sequence[str]]:
        endings = found[start, end]
        wanted = joined(node for (state, _), node in endings.items() if state.admits(axiom))
        forest = parser.preferred(wanted or joined(endings.values()))
        assert isinstance(forest, ForestNode)
        use = derivation_at(Ranking(cheapest(forest, weight)[1]), 0)
        return use, lay_on_path(use, before)

    return best_cover(lattice, found, build)

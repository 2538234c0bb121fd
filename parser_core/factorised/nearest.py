"""Finds the guards that an anchored tree cannot get past, whatever the sentence."""

from parser_core.factorised.parts import Choice, Part, Plain, Rounds, Row, Test
from parser_core.factorised.variants import Pieces, Placed, Round
from parser_core.features.graph import Graph


def nearest_way(part: Part, graph: Graph) -> tuple[int, Pieces]:
    """The way on which the fewest guards fail, with their number.

    Each guard is tried alone, so those that fail only together are not counted.
    """
    match part:
        case Test(cells, assumptions):
            trial = graph.copy()
            trial.unify(*cells)
            return trial.clashes - graph.clashes, assumptions
        case Plain(node, below):
            clashes, pieces = nearest_way(below or Row(), graph)
            return clashes, (Placed(node, pieces),)
        case Rounds(body, node):
            clashes, pieces = nearest_way(body, graph)
            return clashes, (Round(node, pieces),)
        case Choice(branches):
            found = []
            for branch in branches:
                found.append(nearest_way(branch, graph))
                if not found[-1][0]:
                    break
            return min(found, key=lambda way: way[0], default=(0, ()))
    parts = (*part.leftwards[::-1], *part.rightwards) if isinstance(part, Row) else part.parts
    found = [nearest_way(each, graph) for each in parts]
    return sum(clashes for clashes, _ in found), sum((pieces for _, pieces in found), ())

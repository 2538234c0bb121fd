"""Finds the guards that an anchored tree cannot get past, whatever the sentence."""

from parser_core.factorised.parts import Choice, Part, Plain, Rounds, Row, Test
from parser_core.factorised.variants import Pieces, Placed, Round
from parser_core.features.graph import Graph
from parser_core.walks import Descent, descend, each_of


def nearest_way(part: Part, graph: Graph) -> tuple[int, Pieces]:
    """The way on which the fewest guards fail, with their number.

    Each guard is tried alone, so those that fail only together are not counted.
    """
    return descend(_nearest(part, graph))


def _nearest(part: Part, graph: Graph) -> Descent[tuple[int, Pieces]]:
    match part:
        case Test(cells, assumptions):
            trial = graph.copy()
            trial.unify(*cells)
            return trial.clashes - graph.clashes, assumptions
        case Plain(node, below):
            clashes, pieces = yield _nearest(below or Row(), graph)
            return clashes, (Placed(node, pieces),)
        case Rounds(body, node):
            clashes, pieces = yield _nearest(body, graph)
            return clashes, (Round(node, pieces),)
        case Choice(branches):
            found: list[tuple[int, Pieces]] = []
            for branch in branches:
                found.append((yield _nearest(branch, graph)))
                if not found[-1][0]:
                    break
            return min(found, key=lambda way: way[0], default=(0, ()))
    parts = (*part.leftwards[::-1], *part.rightwards) if isinstance(part, Row) else part.parts
    found = yield each_of(_nearest(each, graph) for each in parts)
    return sum(clashes for clashes, _ in found), sum((pieces for _, pieces in found), ())

"""Nodes that only constraints mention. But for a top hole, they are probably misspelt."""

from collections.abc import Iterator
from string import digits

from parser_core.problems import Problem
from parser_core.scope.graph import Constraint, DominanceGraph, Fragments
from parser_core.wording import did_you_mean, nearest

_MOST_REPORTED = 20


def stray_nodes(graph: DominanceGraph, fragments: Fragments) -> Iterator[Problem]:
    mentions: dict[str, list[Constraint]] = {}
    for constraint in graph.constraints:
        for node in constraint[:2]:
            if node not in fragments.positions:
                mentions.setdefault(node, []).append(constraint)
    if not mentions:
        return
    uppers = {constraint.upper for constraint in graph.constraints}
    lowers = {constraint.lower for constraint in graph.constraints}
    holes = [hole for own in fragments.holes for hole in own]
    open_holes = [hole for hole in holes if hole not in uppers]
    tops = [node for node in mentions if node not in lowers]
    top = max(tops, key=lambda node: (_says_top(node), len(mentions[node])), default=None)

    def is_meant(node: str) -> bool:
        if node in graph.declared_holes:
            return node in uppers
        if node != top or not graph.declared_holes.isdisjoint(tops):
            return False
        # A top hole `h0` is no slip for `h1`.
        unlike = [hole for hole in holes if hole.rstrip(digits) != node.rstrip(digits)]
        return _says_top(node) or not (open_holes or nearest(node, unlike))

    for node in [node for node in mentions if not is_meant(node)][:_MOST_REPORTED]:
        first = mentions[node][0]
        message = f"'{node}' has no label and is no node's child"
        if node not in uppers or node not in lowers:
            message += f", so {first.text} has no effect"
        known = list(fragments.labellings) if node in lowers else open_holes or holes
        near = nearest(node, known)
        yield Problem("unknown-node", "warning", message + did_you_mean(near), first.span, (), near)


def _says_top(node: str) -> bool:
    return "top" in node.lower()

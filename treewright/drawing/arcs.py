"""Dependencies as arcs over the sentence: where each word, arc and label goes."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from treewright.drawing.characters import measure
from treewright.drawing.figures import Figure

if TYPE_CHECKING:
    from parser_core.dependencies import Dependency

LEVEL_HEIGHT = 20


class Arcs(NamedTuple):
    words: Sequence[str]
    dependencies: "Sequence[Dependency]"


Block = str | Figure | Arcs
"""One part of a sheet."""


class PlacedArc(NamedTuple):
    dependency: "Dependency"
    start: int
    end: int
    """The x at the head, and at the dependent. For the root they are the same."""
    level: int
    """From 1. Arcs that overlap have different levels, the shorter one below."""
    label: int
    """The x of the label's middle, which no other arc crosses."""


class ArcLayout(NamedTuple):
    words: list[int]
    """The x of each middle."""
    arcs: list[PlacedArc]
    width: int
    levels: int


def lay_out_in_pixels(arcs: Arcs) -> ArcLayout:
    return lay_out_arcs(arcs, lambda word: measure(word, 14), lambda label: measure(label, 11), 7)


def lay_out_arcs(
    arcs: Arcs, word_width: Callable[[str], int], label_width: Callable[[str], int], step: int
) -> ArcLayout:
    """The ends of the arcs at one word are `step` apart, and words at least twice that."""
    spans = {
        each: (min(each.token, each.head), max(each.token, each.head))
        for each in arcs.dependencies
        if each.head is not None
    }
    levels: dict[Dependency, int] = {}
    heights = [0] * len(arcs.words)  # Over the gap after each word.
    for each in sorted(spans, key=lambda each: spans[each][1] - spans[each][0]):
        left, right = spans[each]
        levels[each] = max(heights[left:right]) + 1
        heights[left:right] = [levels[each]] * (right - left)
    top = max(heights, default=0) + 1

    # In this order, arcs that share a word do not cross.
    ends: list[list[tuple[int, Dependency]]] = [[] for _ in arcs.words]
    room = [0] * len(arcs.words)  # For labels, in the gap before each word.
    for each in arcs.dependencies:
        if each.head is None:
            levels[each] = top
            ends[each.token].append((top, each))
            continue
        left, right = spans[each]
        ends[right].append((levels[each], each))
        ends[left].append((2 * top - levels[each], each))
        gap = each.token + (each.token == left)
        room[gap] = max(room[gap], label_width(each.label) + 2 * step)

    middles: list[int] = []
    xs: dict[tuple[int, Dependency], int] = {}
    edge, last, width = -2 * step, 0, 0
    for token, word in enumerate(arcs.words):
        spread = (len(ends[token]) - 1) * step
        size = max(word_width(word), spread + 1)
        middle = max(edge + 2 * step + size // 2, last + room[token] + spread // 2)
        own = arcs.dependencies[token]
        overhang = label_width(own.label) if own.head is None else 0
        middle = max(middle, overhang // 2 + spread // 2 if overhang else 0)
        for number, (_, each) in enumerate(sorted(ends[token], key=lambda end: end[0])):
            last = xs[token, each] = middle - spread // 2 + number * step
        middles.append(middle)
        edge = middle - size // 2 + size
        width = max(width, edge, last + 1, xs[token, own] + (overhang + 1) // 2)

    def placed(each: "Dependency") -> PlacedArc:
        end = xs[each.token, each]
        start = end if each.head is None else xs[each.head, each]
        low, high = sorted((start, end))
        crossing = [
            x for (_, other), x in xs.items() if low < x < high and levels[other] > levels[each]
        ]
        free = max(pairwise([low, *sorted(crossing), high]), key=lambda pair: pair[1] - pair[0])
        return PlacedArc(each, start, end, levels[each], (sum(free) + 1) // 2)

    return ArcLayout(middles, list(map(placed, arcs.dependencies)), width, top)

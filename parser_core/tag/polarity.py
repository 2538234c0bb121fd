"""Polarity filtering (Bonfante, Guillaume and Perrier 2004).

An initial tree offers its category and needs those of its substitution nodes; root and foot of
an auxiliary tree cancel out. An automaton over the tokens sums these up, and a tree is kept if it
lies on a path that leaves just the axiom. Three things keep this from ever costing a parse:

- A token may anchor nothing, and offer itself to a tree that needs it as a coanchor or fixed word.
- Categories or words that a choice lets stand for each other are counted as one.
- If the automaton grows too large, each resource gets its own, which filters less.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from parser_core.lattices.lattice import Lattice
from parser_core.tag.selection import ElementaryTree, Polarity
from parser_core.tag.template import EMPTY_WORD, Category

MAX_STATES = 400
_DIGIT = 1 << 20

_Vector = tuple[tuple[int, int], ...]
"""Resources with their balance."""


def filter_by_polarity(
    lattice: Lattice, candidates: Sequence[Sequence[ElementaryTree]], axiom: str
) -> list[list[ElementaryTree]]:
    """Of the trees of each arc, those that may take part in a parse."""
    present = frozenset((*lattice.words, EMPTY_WORD))
    shapes = dict.fromkeys(tree.shape for trees in candidates for tree in trees)
    if any(shape.template.expression for shape in shapes):  # Its needs are not certain.
        return list(map(list, candidates))
    polarities = dict.fromkeys(shape.polarity for shape in shapes)
    usable = [each for each in polarities if not any(map(present.isdisjoint, each.words))]
    resources = _Resources(usable, axiom)
    balances = {each: resources.of_tree(each) for each in usable}
    vectors = {s: vector for s in shapes if (vector := balances.get(s.polarity)) is not None}

    edges: list[set[_Vector]] = []
    for (_, _, token, _), trees in zip(lattice.arcs, candidates, strict=True):
        edges.append({vectors[tree.shape] for tree in trees if tree.shape in vectors})
        if token in resources.needed_words:
            edges[-1].add(resources.of_token(token))

    goal = ((resources.of_category(frozenset((axiom,))), 1),)
    numbers = sorted({n for vector in (goal, *set().union(*edges)) for n, _ in vector})
    for counted in (*([number] for number in numbers), numbers):
        edges = _on_accepting_paths(lattice, edges, goal, counted)
    return [
        [tree for tree in trees if vectors.get(tree.shape) in kept]
        for trees, kept in zip(candidates, edges, strict=True)
    ]


def _on_accepting_paths(
    lattice: Lattice, edges: list[set[_Vector]], goal: _Vector, counted: Sequence[int]
) -> list[set[_Vector]]:
    # A vector is one integer, with a digit for each resource that is counted.
    digits = {number: _DIGIT**position for position, number in enumerate(counted)}
    sums = {
        vector: sum(digits.get(number, 0) * balance for number, balance in vector)
        for vector in {goal}.union(*edges)
    }
    reached: list[set[int]] = [{0}, *(set() for _ in range(lattice.end))]
    steps = [{sums[vector] for vector in vectors} for vectors in edges]
    for (start, end, _, _), own in zip(lattice.arcs, steps, strict=True):
        reached[end] |= {state + step for state in reached[start] for step in own}
        if len(reached[end]) > MAX_STATES:
            return edges
    alive: list[set[int]] = [*(set() for _ in range(lattice.end)), reached[-1] & {sums[goal]}]
    kept = []
    for (start, end, _, _), vectors, own in zip(
        reversed(lattice.arcs), reversed(edges), reversed(steps), strict=True
    ):
        sources = {step: {state - step for state in alive[end]} & reached[start] for step in own}
        kept.append({vector for vector in vectors if sources[sums[vector]]})
        alive[start].update(*sources.values())
    return kept[::-1]


class _Resources:
    """Numbers the categories and words that are counted."""

    def __init__(self, trees: Sequence[Polarity], axiom: str) -> None:
        self._merged: dict[Hashable, Hashable] = {}
        self._numbers: dict[Hashable, int] = {}
        categories = {category for tree in trees for category in (*tree.offers, *tree.needs)}
        self._one_category = None in categories
        for category in categories:
            self._merge(("category", atom) for atom in category or ())
        choices = {words for tree in trees for words in tree.words}
        self.needed_words = frozenset[str]().union(*choices)
        for words in choices:
            self._merge(("word", word) for word in words)
        # Where the empty word is a choice, its rivals are not sure to be needed.
        self._uncounted = self._number(("word", EMPTY_WORD))
        self.of_category(frozenset((axiom,)))

    def _find(self, name: Hashable) -> Hashable:
        while name in self._merged:
            name = self._merged[name]
        return name

    def _merge(self, names: Iterable[Hashable]) -> None:
        roots = list(dict.fromkeys(map(self._find, names)))
        self._merged.update(dict.fromkeys(roots[1:], roots[0] if roots else None))

    def _number(self, name: Hashable) -> int:
        return self._numbers.setdefault(self._find(name), len(self._numbers))

    def of_category(self, category: Category) -> int:
        atom = None if self._one_category or not category else min(category)
        return self._number(("category", atom))

    def of_token(self, token: str) -> _Vector:
        number = self._number(("word", token))
        return () if number == self._uncounted else ((number, 1),)

    def of_tree(self, tree: Polarity) -> _Vector:
        balance: dict[int, int] = defaultdict(int)
        for offer in tree.offers:
            balance[self.of_category(offer)] += 1
        for need in tree.needs:
            balance[self.of_category(need)] -= 1
        for words in tree.words:
            balance[self._number(("word", min(words)))] -= 1
        balance.pop(self._uncounted, None)
        return tuple(sorted(entry for entry in balance.items() if entry[1]))

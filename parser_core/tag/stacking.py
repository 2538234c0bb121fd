"""Where auxiliary trees stack, as in Tree Insertion Grammars (Schabes and Waters 1995).

An empty side has no position in the chart, so a one-sided tree costs what a context-free rule
does. But a left modifier that adjoins at the root of a right one makes a tree with two sides. In a
stack, each tree wraps the finished constituent of the one before it instead. The derivations are
the same, and parsing stays cubic.
"""

from collections import Counter
from collections.abc import Sequence

from parser_core.grammar import ADJOINABLE, NodeType
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.template import EMPTY_WORD, Category

LEAST_PAIRS = 16
"""Of a left and a right modifier. Below this, nesting wins: all sites share its work."""


def categories_to_stack(
    candidates: Sequence[Sequence[ElementaryTree]], unanchored: Sequence[ElementaryTree]
) -> list[Category]:
    """`candidates` has the trees of each token; any of the tokens may serve an unanchored tree."""
    tokens: tuple[Counter[Category], Counter[Category]] = Counter(), Counter()
    for trees, weight in (*((own, 1) for own in candidates), (unanchored, len(candidates))):
        if any(tree.arguments for tree in trees):
            return []  # Pending arguments pass through the roots of nested trees.
        shapes = dict.fromkeys(tree.shape for tree in trees if tree.shape.auxiliary)
        for side, counter in enumerate(tokens):
            counter.update({s.category: weight for s in shapes if s.template.sides[side]})
    left, right = tokens
    return [category for category in left if left[category] * right[category] >= LEAST_PAIRS]


def can_stack(tree: ElementaryTree) -> bool:
    """Adjunction at its root must come last, and it must cover a token, or a stack would cycle."""
    schema = tree.schema
    if not tree.shape.auxiliary or schema.root.type not in ADJOINABLE:
        return False
    return not schema.root.factoring.present and (
        bool(tree.word)
        or any(
            node.type is NodeType.SUBST or EMPTY_WORD not in tree.shape.words[node]
            for node in schema.nodes_of(NodeType.SUBST, NodeType.LEX)
            if node not in schema.conditional
        )
    )

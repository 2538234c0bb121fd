"""The dependency tree of a derivation: a tree's word depends on that of the tree it attaches to."""

from typing import NamedTuple

from parser_core.grammar import Node, NodeType
from parser_core.tag.derivation import Use
from parser_core.tag.replay import UNKNOWN_CATEGORY, Replay

ROOT_LABEL = "ROOT"
FIXED_LABEL = "fixed"
"""Of the later tokens of a multi-word form, which depend on its first."""


class Dependency(NamedTuple):
    token: int
    head: int | None
    """None for the root."""
    label: str


def dependencies_of(replay: Replay) -> tuple[Dependency, ...]:
    """One for each token, in their order. They always form a tree."""

    def category(use: Use, node: Node) -> str:
        if evident := replay.evident_category(use, node):
            return evident
        graph = replay.graph
        cats = (graph.atoms(graph.arcs(half).get("cat")) for half in replay.cells[use].nodes[node])
        return "|".join(sorted(next(filter(None, cats), (UNKNOWN_CATEGORY,))))

    found: list[Dependency] = []
    # Those with no word above them, each after whether it is adjoined.
    orphans: list[tuple[bool, int, str]] = []
    governors: dict[Use, int | None] = {}
    queue: list[tuple[Use, int | None, str, bool]] = [(replay.root, None, ROOT_LABEL, False)]
    for use, above, label, is_adjoined in queue:  # It grows, and a head precedes its arguments.
        if use.head:
            own = governors[use.head]
        elif (own := _main_token(use)) is None:
            own = above
        elif above is None:
            orphans.append((is_adjoined, own, label))
        else:
            found.append(Dependency(own, above, label))
        governors[use] = own
        found += (
            Dependency(token, own, category(use, _preterminal(use, node)))
            for node, token in use.tokens.items()
            if token != own
        )
        found += (
            Dependency(token, first, FIXED_LABEL)
            for node, first in use.tokens.items()
            for token in use.tokens_at(node)[1:]
        )
        for site, child in use.dependents():
            adjoins = site.type is not NodeType.SUBST or (own is None and is_adjoined)
            queue.append((child, own, category(use, site), adjoins))
    if orphans:
        (_, root, _), *others = sorted(orphans)
        found.append(Dependency(root, None, ROOT_LABEL))
        found += (Dependency(token, root, label) for _, token, label in others)
    return tuple(sorted(found, key=lambda each: each.token))


def _main_token(use: Use) -> int | None:
    """A head without a word has the first of its arguments'."""
    if use.main_token is not None:
        return use.main_token
    return min((t for each in use.arguments if each for t in each.tokens.values()), default=None)


def _preterminal(use: Use, node: Node) -> Node:
    if node.type is not NodeType.LEX:
        return node
    return next((each for each in use.tree.schema.nodes if node in each.children), node)

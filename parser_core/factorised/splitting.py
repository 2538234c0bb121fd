"""Spells out the choices over a root, an anchor or a foot, which every tree has for certain."""

from collections.abc import Iterator
from dataclasses import replace

from parser_core.factoring import NO_FACTORING, Factoring
from parser_core.factorised.variants import subtree, values_left_by
from parser_core.grammar import ANCHORS, OPERATORS, Node, NodeType, TreeSchema
from parser_core.walks import fold


def split(schema: TreeSchema) -> Iterator[TreeSchema]:
    """Trees that stand for the same plain trees together. All other operators stay.

    A star over an anchor or a foot stays too, and is the tree's `defect`.
    """
    stack = [schema]
    while stack:
        schema = stack.pop()
        if (found := _first_choice(schema)) is None:
            yield schema
            continue
        for substitute, lost in reversed(list(_cases(found, is_root=found is schema.root))):
            assumptions = (*schema.assumptions, *values_left_by(lost))
            root = _replaced(schema.root, found, substitute)
            stack.append(replace(schema, root=root, assumptions=assumptions))


def _is_pivotal(node: Node) -> bool:
    return any(each.type in (*ANCHORS, NodeType.FOOT) for each in subtree(node))


def _first_choice(schema: TreeSchema) -> Node | None:
    root = schema.root
    if root.type is NodeType.ALTERNATIVE or (root.type in OPERATORS and len(root.children) == 1):
        return None if root.factoring.star else root
    stack = [root]
    while stack:
        node = stack.pop()
        if node.factoring.star or not (node is root or _is_pivotal(node)):
            continue
        if node.factoring.optional or (node.type is NodeType.ALTERNATIVE and node.children[1:]):
            return node
        stack += reversed(node.children)
    return None


def _cases(node: Node, *, is_root: bool) -> Iterator[tuple[Node, list[Node]]]:
    """What stands for the node, and the nodes that are lost."""
    factoring = node.factoring
    if factoring.optional:
        yield replace(node, factoring=replace(factoring, optional=False, absent=())), []
        if not is_root:
            guards = Factoring(present=factoring.absent) if factoring.absent else NO_FACTORING
            nothing = replace(node, type=NodeType.SEQUENCE, children=(), factoring=guards)
            yield nothing, subtree(node)[1:]
        return
    pivotal = [child for child in node.children if is_root or _is_pivotal(child)]
    others = [child for child in node.children if child not in pivotal]
    for kept in (*([child] for child in pivotal), *([others] if others else [])):
        lost = [each for child in node.children if child not in kept for each in subtree(child)]
        if is_root:
            present = (*factoring.present, *kept[0].factoring.present)
            own = replace(kept[0].factoring, present=present) if present else kept[0].factoring
            yield replace(kept[0], factoring=own), [node, *lost]
        else:
            yield replace(node, children=tuple(kept)), lost


def _replaced(root: Node, old: Node, new: Node) -> Node:
    return fold(
        root,
        lambda node: () if node is old else node.children,
        lambda node, children: new if node is old else replace(node, children=tuple(children)),
    )

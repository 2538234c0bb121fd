"""Puts the trees of a derivation together, all of them or those attached so far."""

from collections.abc import Container
from dataclasses import dataclass, field

from parser_core.grammar import Node, NodeType
from parser_core.tag.derivation import Use
from parser_core.walks import fold


@dataclass(eq=False, slots=True)
class Sketch:
    """A node of a derived tree that may be unfinished, with the tree that it comes from."""

    use: Use
    node: Node
    children: list["Sketch"] = field(default_factory=list, repr=False)
    is_word: bool = False
    is_open: bool = False
    """A substitution node or a foot that nothing has filled yet."""


_OPEN = NodeType.SUBST, NodeType.FOOT

_Spliced = tuple[Sketch, Sketch | None]
"""A root, and its foot."""


def sketch(root: Use, made: Container[tuple[Use, Node]] | None = None) -> Sketch:
    """What a use derives. With `made`, trees are attached only at these sites."""

    def sites(use: Use) -> list[Node]:
        return [site for site in use.attached if made is None or (use, site) in made]

    def splice(use: Use, parts: list[_Spliced]) -> _Spliced:
        attached = dict(zip(sites(use), parts, strict=True))
        feet = []

        def build(node: Node, children: list[Sketch]) -> Sketch:
            if node.type is NodeType.LEX:
                return Sketch(use, node, [], True)
            if node in use.tokens:
                children = [Sketch(use, node, [], True)]
            if node in attached:
                top, foot = attached[node]
                if not use.attached[node].tree.schema.branch:
                    if foot:
                        foot.children, foot.is_open = children, False
                    return top
                children = [c for new in top.children for c in (children if new is foot else [new])]
            own = Sketch(use, node, children, False, node.type in _OPEN)
            if node.type is NodeType.FOOT:
                feet.append(own)
            return own

        top = fold(use.tree.schema.root, lambda node: node.children, build)
        return top, next(iter(feet), None)

    return fold(root, lambda use: [use.attached[site] for site in sites(use)], splice)[0]

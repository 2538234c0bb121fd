"""The two trees that show a derivation of an RCG."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.features.values import Atoms, Feature, Structure
from parser_core.problems import Span
from parser_core.rcg.explaining import excerpt
from parser_core.rcg.rules import Instance, InstanceTree, Range
from parser_core.walks import fold

LEFT_OUT = "…"

Part = InstanceTree | int
"""Of a derived tree: a clause, or the position of a word."""


def spell_call(name: str, ranges: Sequence[Range], tokens: Sequence[str]) -> str:
    """`A(a b, ε)`."""
    return f"{name}({', '.join(excerpt(tokens[start:end]) or 'ε' for start, end in ranges)})"


def derivation_tree(
    root: InstanceTree, tokens: Sequence[str], *, context_free: bool
) -> DerivationNode:
    """The variables of a CFG are not the user's, and so have no bindings."""

    def build(tree: InstanceTree, children: list[DerivationNode]) -> DerivationNode:
        instance, rule = tree.instance, tree.instance.rule
        call = spell_call(rule.head[0], instance.ranges, tokens)
        return DerivationNode(
            rule.name,
            rule.head[0],
            rule.number,
            token=None,
            word=None,
            operation=None,
            address=None,
            children=tuple(replace(child, address=str(n)) for n, child in enumerate(children, 1)),
            ranges=instance.ranges,
            bindings=() if context_free else tuple(instance.bindings.items()),
            call=f"{call} {LEFT_OUT}" if rule.body and not children else call,
        )

    return fold(root, lambda tree: tree.children, build)


def derived_parts(tree: Part) -> list[Part]:
    """The children of a clause and the positions of its own words, in the order of the sentence."""
    if isinstance(tree, int):
        return []

    def place(part: Part) -> Range:
        if isinstance(part, int):
            return part, part + 1
        ranges = part.instance.ranges
        return min([own for own in ranges if own[0] < own[1]] or ranges, default=(0, 0))

    parts: list[Part] = [*tree.children, *dict.fromkeys(_own_words(tree.instance))]
    return sorted(parts, key=place)


def _own_words(instance: Instance) -> Iterator[int]:
    """Those of the head's terminals, and of its variables that the body does not have."""
    production, bindings = instance.rule.production, instance.bindings
    passed = {symbol for call in production.body for each in call.arguments for symbol in each}
    for argument, (position, _) in zip(production.head.arguments, instance.ranges, strict=True):
        for symbol in argument:
            end = bindings[symbol.text][1] if symbol.is_variable else position + 1
            if not symbol.is_variable or symbol not in passed:
                yield from range(position, end)
            position = end


def derived_tree(root: InstanceTree, tokens: Sequence[str]) -> DerivedNode:
    """If its leaves are not its words from left to right, they show their positions."""
    top = cast(Part, root)
    leaves, stack = [], [top]
    while stack:
        if isinstance(part := stack.pop(), int):
            leaves.append(part)
        stack += reversed(derived_parts(part))
    numbered = leaves != list(range(*root.instance.ranges[0]))

    def build(part: Part, children: list[DerivedNode]) -> DerivedNode:
        if isinstance(part, int):
            return DerivedNode(tokens[part], True, part, Structure(), (), numbered)
        head = part.instance.rule.production.head
        if part.instance.rule.body and not part.children:
            children.append(DerivedNode(LEFT_OUT, True, None, Structure(), ()))
        category = Feature("cat", Atoms((head.predicate,)), head.span or Span.start_of(""))
        return DerivedNode(head.predicate, False, None, Structure((category,)), tuple(children))

    return fold(top, derived_parts, build)

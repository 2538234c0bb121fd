"""Reads the forest of the parses as a forest of elementary trees."""

from itertools import islice, product
from typing import Any

from parser_core.factorised.edits import Edit
from parser_core.forest import ForestNode
from parser_core.grammar import Node, NodeType
from parser_core.lattices.lattice import Arc
from parser_core.problems import LimitError
from parser_core.shared_forest import ForestRule, SharedForest, Slot
from parser_core.tag.derivation import placed
from parser_core.tag.predicates import Rule
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.tuples import Claims
from parser_core.walks import fold

MAX_ALTERNATIVES = 1_000_000

_Events = tuple[Any, ...]
"""At each leaf and site of a tree: a token, the node of the trees that attach, or a `Rule`."""
_Filled = list[tuple[Node, str, ForestNode]]
"""The sites where trees attach, with their addresses."""


def shared_forest(root: ForestNode) -> SharedForest:
    """Only derivations that unify are in it, and each of them once."""
    return _Reading().forest(root)


class _Reading:
    def __init__(self) -> None:
        self._rules: list[ForestRule] = []
        self._unfinished: list[tuple[ForestRule, list[_Filled]]] = []
        self._numbers: dict[tuple[ElementaryTree, ForestNode], list[int]] = {}
        self._choices: dict[ForestNode, tuple[int, ...]] = {}
        self._events: dict[ForestNode, list[_Events]] = {}
        self._size = 0

    def forest(self, root: ForestNode) -> SharedForest:
        start = self._choice(root)
        for rule, alternatives in self._unfinished:  # It grows.
            rule.alternatives += map(self._slots, alternatives)
        return SharedForest(start, self._rules)

    def _choice(self, node: ForestNode) -> tuple[int, ...]:
        if node not in self._choices:
            numbers = [n for tree, (below,) in node.edges for n in self._rules_of(tree, below)]
            self._choices[node] = tuple(numbers)
        return self._choices[node]

    def _rules_of(self, tree: ElementaryTree, below: ForestNode) -> list[int]:
        """One for each token that the anchor may be."""
        if (tree, below) not in self._numbers:
            template = tree.shape.template
            by_token: dict[int | None, list[_Filled]] = {}
            for events in self._ways(below):
                plain, happened = placed(tree, events)
                token = next((at for node, at in happened if node is plain.schema.anchor), None)
                addresses = plain.schema.addresses
                filled = [(n, addresses[n], e) for n, e in happened if isinstance(e, ForestNode)]
                by_token.setdefault(token, []).append(filled)
            self._numbers[tree, below] = [len(self._rules) + n for n in range(len(by_token))]
            for token, alternatives in by_token.items():
                rule = ForestRule(tree.schema.name, [], tree.word, token, template.index)
                self._rules.append(rule)
                self._unfinished.append((rule, alternatives))
        return self._numbers[tree, below]

    def _ways(self, top: ForestNode) -> list[_Events]:
        def unknown_parts(node: ForestNode) -> list[ForestNode]:
            edges = () if node in self._events else node.edges
            return [part for edge in edges for part in _within_tree(*edge)]

        return fold(top, unknown_parts, lambda node, _: self._joined(node))

    def _joined(self, node: ForestNode) -> list[_Events]:
        """The ways of its parts are known."""
        if node not in self._events:
            ways: list[_Events] = []
            for label, parts in node.edges:
                groups = [self._events[part] for part in _within_tree(label, parts)]
                if isinstance(label, Edit):
                    groups.insert(max(0, len(groups) - 1), [(label,)])
                elif isinstance(label, Arc):
                    groups.append([(label.start,)])
                elif label is not Rule.CONCATENATE and not isinstance(label, Claims):
                    groups.append([(parts[-1] if len(parts) > len(groups) else label,)])
                ways += islice((sum(each, ()) for each in product(*groups)), MAX_ALTERNATIVES + 1)
                if self._size + len(ways) > MAX_ALTERNATIVES:
                    raise LimitError(f"the forest has more than {MAX_ALTERNATIVES:,} alternatives")
            self._size += len(ways)
            self._events[node] = ways
        return self._events[node]

    def _slots(self, filled: _Filled) -> tuple[Slot, ...]:
        return tuple(
            Slot(self._choice(trees), "subst" if node.type is NodeType.SUBST else "adj", address)
            for node, address, trees in filled
        )


def _within_tree(label: Any, parts: tuple[ForestNode, ...]) -> tuple[ForestNode, ...]:
    """The last part of a substitution or an adjunction is another tree."""
    return parts[:-1] if label in (Rule.SUBSTITUTE, Rule.ADJOIN, Rule.SHARE) else parts

"""What a parse is made of: its derivation tree, its derived tree and its semantics."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

from parser_core.features.values import Structure

Operation = Literal["subst", "adj", "furc"]

_Node = TypeVar("_Node")
_Result = TypeVar("_Result")


def fold(
    root: _Node,
    children: Callable[[_Node], Sequence[_Node]],
    combine: Callable[[_Node, list[_Result]], _Result],
) -> _Result:
    """Compute over a tree from the leaves up, at any depth: there is no recursion."""
    stack: list[tuple[_Node, Iterator[_Node], list[_Result]]] = [(root, iter(children(root)), [])]
    while True:
        node, pending, results = stack[-1]
        for child in pending:
            stack.append((child, iter(children(child)), []))
            break
        else:
            stack.pop()
            result = combine(node, results)
            if not stack:
                return result
            stack[-1][2].append(result)


@dataclass(frozen=True, slots=True)
class DerivationNode:
    """One use of an elementary tree, and the trees attached to it, by address."""

    tree: str
    family: str
    index: int
    """Of the tree in its family, from 0."""
    token: int | None
    word: str | None
    """The anchor; None in a grammar without anchors."""
    operation: Operation | None
    address: str | None
    """How and where the tree attaches to its parent; None at the root."""
    children: tuple["DerivationNode", ...]
    head: int | None = None
    """For an argument tree of a tuple, the token of its head."""
    ranges: tuple[tuple[int, int], ...] | None = None
    """For a clause of an RCG, those of its head. `tree` is its name, `family` its predicate."""
    bindings: tuple[tuple[str, tuple[int, int]], ...] = ()
    call: str | None = None
    """The head with its words: `A(a b, ε)`."""
    site: str | None = None
    """In a factorised parent, the name of the node at `address`."""


@dataclass(frozen=True, slots=True)
class DerivedNode:
    """A category with its features, or a word. A category without children is empty."""

    label: str
    """The empty string for the empty word."""
    is_word: bool
    token: int | None
    features: Structure
    """Top and bottom unified. Variables and labels hold across the whole parse."""
    children: tuple["DerivedNode", ...]
    numbered: bool = False
    """Whether a word is shown with its position, as the tree does not keep the words in order."""

    @property
    def shown(self) -> str:
        return f"{self.token}={self.label}" if self.numbered else self.label

    def brackets(self) -> str:
        """`(s (np John) …)`. Brackets in a word are spelt as in the Penn Treebank."""

        def spell(node: DerivedNode, parts: list[str]) -> str:
            label = node.shown.replace("(", "-LRB-").replace(")", "-RRB-")
            return label if node.is_word else f"({' '.join([label, *filter(None, parts)])})"

        return fold(self, lambda node: node.children, spell)

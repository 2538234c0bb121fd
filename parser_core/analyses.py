"""What a parse is made of: its derivation tree, its derived tree and its semantics."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, Self, cast

from parser_core.features.values import Structure
from parser_core.walks import fold, preorder

Operation = Literal["subst", "adj", "furc"]


class _Tree:
    """The comparison that a dataclass generates would recurse."""

    __slots__ = ()
    children: Sequence[Self]

    def _rows(self) -> Iterator[tuple[object, ...]]:
        names = [each.name for each in fields(cast(Any, self)) if each.name != "children"]
        for node in preorder(self, lambda node: node.children):
            yield len(node.children), *(getattr(node, name) for name in names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Tree) and list(self._rows()) == list(other._rows())

    def __hash__(self) -> int:
        return hash(tuple(self._rows()))


@dataclass(frozen=True, slots=True, eq=False)
class DerivationNode(_Tree):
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


@dataclass(frozen=True, slots=True, eq=False)
class DerivedNode(_Tree):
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

"""What a parse is made of: its derivation tree, its derived tree and its semantics."""

from dataclasses import dataclass
from typing import Literal

from parser_core.features.values import Structure
from parser_core.walks import fold

Operation = Literal["subst", "adj", "furc"]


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

"""The trees of a parse as the library shows them, without what only the parser and writers use."""

from functools import cached_property
from typing import Generic, TypeVar

from parser_core.analyses import DerivationNode, DerivedNode, Operation

_Node = TypeVar("_Node", DerivedNode, DerivationNode)


class _View(Generic[_Node]):
    def __init__(self, node: _Node) -> None:
        self._node: _Node = node

    @property
    def token(self) -> int | None:
        return self._node.token

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _View) and self._node == other._node

    def __hash__(self) -> int:
        return hash((self._node.token, len(self._node.children)))


class DerivedTree(_View[DerivedNode]):
    """A category or a word, with all below it."""

    @property
    def label(self) -> str:
        return self._node.label

    @property
    def is_word(self) -> bool:
        return self._node.is_word

    @cached_property
    def children(self) -> tuple["DerivedTree", ...]:
        return tuple(map(DerivedTree, self._node.children))

    def __repr__(self) -> str:
        return f"<DerivedTree {self._node.brackets()!r}>"

    def _repr_svg_(self) -> str:
        from treewright.drawing.figures import derived_figure
        from treewright.drawing.svg import to_svg

        return to_svg(derived_figure(self._node))


class DerivationTree(_View[DerivationNode]):
    """One use of an elementary tree, with the trees that are attached to it."""

    @property
    def tree(self) -> str:
        return self._node.tree

    @property
    def family(self) -> str:
        return self._node.family

    @property
    def word(self) -> str | None:
        return self._node.word

    @property
    def operation(self) -> Operation | None:
        return self._node.operation

    @property
    def address(self) -> str | None:
        return self._node.address

    @property
    def head(self) -> int | None:
        """For an argument tree of a tuple, the token of its head."""
        return self._node.head

    @cached_property
    def children(self) -> tuple["DerivationTree", ...]:
        return tuple(map(DerivationTree, self._node.children))

    def __repr__(self) -> str:
        return f"<DerivationTree {self.tree!r} of {self.word!r}, {len(self.children)} below>"

    def _repr_svg_(self) -> str:
        from treewright.drawing.figures import derivation_figure
        from treewright.drawing.svg import to_svg

        return to_svg(derivation_figure(self._node))

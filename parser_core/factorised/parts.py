"""A factorised tree as an expression over its nodes.

Each part owns a run of the slots of the tree's feature state (see `tag.states`), and uses up all of
them on any way through it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from parser_core.factoring import Assumption
from parser_core.grammar import ADJOINABLE, Node, NodeType
from parser_core.walks import preorder


@dataclass(eq=False)
class Part:
    def __post_init__(self) -> None:
        _ = self.width, self.may_vanish  # Those of its parts are known now, so nothing recurses.

    @property
    def parts(self) -> Sequence["Part"]:
        """In the order of their slots."""
        return ()

    @cached_property
    def width(self) -> int:
        return sum(part.width for part in self.parts)

    @cached_property
    def may_vanish(self) -> bool:
        """Whether it can leave no node in the tree."""
        return all(part.may_vanish for part in self.parts)

    def walk(self) -> Iterator["Part"]:
        return preorder(self, lambda part: part.parts)


@dataclass(eq=False)
class Test(Part):
    """Two cells unify: the sides of a way to meet a guard, or the halves of a node."""

    cells: tuple[int, int]
    assumptions: tuple[Assumption, ...] = ()
    width = 2


@dataclass(eq=False)
class Plain(Part):
    """A node of the derived tree."""

    node: Node
    below: Part | None
    spelling: int | None = None
    """The cell of a fixed word that depends on a guard, so that the word found must bind it."""
    may_vanish = False

    @property
    def parts(self) -> Sequence[Part]:
        return (self.below,) if self.below else ()

    @cached_property
    def own_width(self) -> int:
        is_met = self.node.type is NodeType.SUBST or self.spelling is not None
        return 2 if self.node.type in ADJOINABLE else int(is_met)

    @cached_property
    def width(self) -> int:
        return self.own_width + (self.below.width if self.below else 0)


@dataclass(eq=False)
class Row(Part):
    """Parts side by side. They are met from the head rightwards, and then leftwards."""

    rightwards: Sequence[Part] = ()
    leftwards: Sequence[Part] = ()

    @property
    def parts(self) -> Sequence[Part]:
        return (*self.rightwards, *self.leftwards)


@dataclass(eq=False)
class Choice(Part):
    branches: Sequence[Part]

    @property
    def parts(self) -> Sequence[Part]:
        return self.branches

    @cached_property
    def may_vanish(self) -> bool:
        return any(part.may_vanish for part in self.branches)


@dataclass(eq=False)
class Shuffle(Part):
    """A member that vanishes has no place, so it adds no order."""

    members: Sequence[Part]
    after: Sequence[int] = field(default_factory=list)
    """For each member, those that may not precede it, as bits."""

    @property
    def parts(self) -> Sequence[Part]:
        return self.members


@dataclass(eq=False)
class Rounds(Part):
    """One or more. After the slots of its body, it has one for what all rounds share."""

    body: Part
    node: Node
    may_vanish = False

    @property
    def parts(self) -> Sequence[Part]:
        return (self.body,)

    @cached_property
    def width(self) -> int:
        return self.body.width + 1

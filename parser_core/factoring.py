"""The operators and guards on the nodes of factorised trees (Villemonte de la Clergerie 2010)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from parser_core.features.values import Feature


@dataclass(frozen=True, slots=True, eq=False)
class Condition:
    """The values of the two features unify. Their variables are the tree's.

    The features' names serve only to speak of them. In a guard, no value has a label, and no
    structure repeats a feature.
    """

    left: Feature
    right: Feature
    text: str = ""
    """As it was written."""


@dataclass(frozen=True, slots=True, eq=False)
class AllOf:
    parts: tuple["Guard", ...]


@dataclass(frozen=True, slots=True, eq=False)
class AnyOf:
    parts: tuple["Guard", ...]


Guard = Condition | AllOf | AnyOf


@dataclass(frozen=True, slots=True)
class Factoring:
    optional: bool = False
    star: bool = False
    """Any number of rounds; the node is absent if there is none."""
    present: tuple[Guard, ...] = ()
    """They all hold if the node is there, and in each round."""
    absent: tuple[Guard, ...] = ()
    """They all hold if the node is left out, but for being in a subtree that is."""
    order: frozenset[tuple[int, int]] | None = None
    """If the children are shuffled: the indexes of each two that keep their order, transitively."""

    @property
    def may_be_absent(self) -> bool:
        return self.optional or self.star


NO_FACTORING = Factoring()


class Assumption(NamedTuple):
    """A condition that a tree has taken on, as one variant of a factorised tree."""

    condition: Condition
    about: str
    """Such as `the guard on the absence of 'Subject'`."""


def conditions_of(*guards: Guard) -> Iterator[Condition]:
    for guard in guards:
        if isinstance(guard, Condition):
            yield guard
        else:
            yield from conditions_of(*guard.parts)

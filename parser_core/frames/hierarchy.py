"""Constraints on frame types. Sets of types are closed when they are met, and never listed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from parser_core.problems import Span

Path = tuple[str, ...]

FALSE = "-"
"""The type of nothing."""


class Condition(NamedTuple):
    """Of a frame: the path exists, and leads to the `type`, or to the same value as `other`."""

    path: Path = ()
    type: str | None = None
    other: Path | None = None

    def __str__(self) -> str:
        path = ".".join(self.path)
        if self.other is not None:
            return f"{path} = {'.'.join(self.other)}"
        return f"{path} : {self.type or '+'}" if path else self.type or "+"


@dataclass(frozen=True, slots=True)
class Constraint:
    """A frame that meets all of the antecedent meets all of the consequent."""

    antecedent: tuple[Condition, ...]
    consequent: tuple[Condition, ...]
    span: Span

    def __str__(self) -> str:
        sides = (" ".join(map(str, side)) or "+" for side in (self.antecedent, self.consequent))
        return " -> ".join(sides)


class Closure(NamedTuple):
    types: frozenset[str]
    violated: Constraint | None
    """The constraint that makes the types inconsistent, if one does."""
    constraints: tuple[Constraint, ...]
    """Those on attributes that may hold of a frame with these types."""


class Hierarchy:
    """Types are compatible unless a constraint says otherwise."""

    def __init__(self, types: Iterable[str] = (), constraints: Iterable[Constraint] = ()) -> None:
        self.types: Sequence[str] = tuple(dict.fromkeys(types))
        self.constraints: Sequence[Constraint] = tuple(constraints)
        self._closures: dict[frozenset[str], Closure] = {}

    def close(self, types: frozenset[str]) -> Closure:
        if types not in self._closures:
            self._closures[types] = self._close(set(types))
        return self._closures[types]

    def refutes(self, types: frozenset[str]) -> bool:
        return FALSE in types or self.close(types).violated is not None

    def culprits(self, types: frozenset[str], others: frozenset[str]) -> frozenset[str]:
        """The few of these types that do not go with the others. Subtypes are preferred."""
        for each in sorted(types, key=lambda t: (len(self.close(frozenset((t,))).types), t)):
            if len(types) > 1 and self.refutes(others | (types - {each})):
                types -= {each}
        return types

    @cached_property
    def _waiting_for(self) -> dict[str | None, list[int]]:
        """The numbers of the constraints that ask for each type; under None, for no type."""
        waiting: dict[str | None, list[int]] = {}
        for number, constraint in enumerate(self.constraints):
            for name in _own_types(constraint.antecedent) or [None]:
                waiting.setdefault(name, []).append(number)
        return waiting

    def _close(self, types: set[str]) -> Closure:
        met: set[int] = set()
        new: set[str | None] = {None, *types}
        while new:
            woken = {number for name in new for number in self._waiting_for.get(name, ())}
            ready = sorted(n for n in woken if _own_types(self.constraints[n].antecedent) <= types)
            met.update(ready)
            new = set()
            for constraint in map(self.constraints.__getitem__, ready):
                if not _has_paths(constraint.antecedent):
                    added = _own_types(constraint.consequent) - types
                    types |= added
                    new |= added
                    if FALSE in types:
                        return Closure(frozenset(types - {FALSE}), constraint, ())
        in_order = map(self.constraints.__getitem__, sorted(met))
        on_attributes = (c for c in in_order if _has_paths((*c.antecedent, *c.consequent)))
        return Closure(frozenset(types), None, tuple(on_attributes))


def _own_types(conditions: Iterable[Condition]) -> set[str]:
    return {each.type for each in conditions if each.type and not each.path}


def _has_paths(conditions: Iterable[Condition]) -> bool:
    return any(each.path or each.other is not None for each in conditions)

"""All parses of a sentence as a context-free grammar (Billot and Lang 1989), in any formalism."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from parser_core.analyses import Operation

Range = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Slot:
    """A site of a tree, or a predicate in the body of a clause. Any one of the rules fills it."""

    rules: tuple[int, ...]
    operation: Operation | None = None
    address: str | None = None


@dataclass(slots=True)
class ForestRule:
    """An elementary tree over some words, or an instantiated clause."""

    name: str
    alternatives: list[tuple[Slot, ...]]
    word: str | None = None
    token: int | None = None
    index: int = 0
    """Of a tree in its family, or of a clause in its grammar."""
    predicate: str | None = None
    ranges: Sequence[Range] = ()
    bindings: Mapping[str, Range] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class SharedForest:
    """Rules are referred to by their index."""

    start: tuple[int, ...]
    rules: Sequence[ForestRule]
    of_clauses: bool = False

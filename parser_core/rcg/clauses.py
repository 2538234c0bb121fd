"""Simple RCGs in the normal form that the chart takes."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

Pattern = tuple[tuple[tuple[int, int], ...], ...]
"""For each argument of the head, what it concatenates: (body predicate, its argument).

`A(X Y, Z) -> B(X, Z) C(Y)` is `(((0, 0), (1, 0)), ((0, 1),))`. Each argument of the body is used
once, and those of one predicate in their order.
"""


@dataclass(slots=True, eq=False)
class Clause:
    """A clause with at most two predicates in its body.

    Without a body it is `A(word) -> ε`, or without a word `A(ε, …) -> ε`.
    """

    head: int
    body: tuple[int, ...]
    pattern: Pattern
    label: Any
    """What the clause means to the formalism that made it."""
    word: str | None = None
    needs_token: bool = False
    """The head may not be empty altogether."""


class Rcg:
    """Clauses over numbered predicates. Two predicates of one name are one."""

    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.predicates: dict[Hashable, int] = {}
        self.users: dict[int, Callable[[], Iterable[Clause]]] = {}
        """Further clauses with a predicate in their body, which the chart adds once it holds."""
        self.mixtures: dict[int, list[int]] = {}
        """For a predicate that such clauses lead to, those that they put together."""

    def predicate(self, name: Hashable) -> int:
        return self.predicates.setdefault(name, len(self.predicates))

"""What the operators do to the slots of a feature state.

An edit knows only places among the slots, so equal parts of different trees still share clauses.
"""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from parser_core.features.graph import Graph


class Action(Enum):
    SELECT = auto()
    """Of the first `total` slots, keep only the run."""
    FETCH = auto()
    """Bring the run to the front."""
    REPEAT = auto()
    """Put a copy of the run before it. What the slot after it reaches is not copied."""
    UNIFY = auto()
    """Use up the first two slots."""
    SPELL = auto()
    """Bind the first slot to the word, and use it up."""


class Edit(NamedTuple):
    """As the label of a clause, it applies before the last predicate of the body."""

    action: Action
    pick: int = 0
    """Which branch or member follows."""
    start: int = 0
    width: int = 0
    """The run of slots."""
    total: int = 0
    word: str = ""

    @property
    def is_idle(self) -> bool:
        if self.action is Action.FETCH:
            return not (self.start and self.width)
        return self.action is Action.SELECT and self.width == self.total

    def fetched(self, slots: Sequence[int]) -> tuple[int, ...]:
        end = self.start + self.width
        return (*slots[self.start : end], *slots[: self.start], *slots[end:])

    def apply(self, graph: Graph, slots: Sequence[int]) -> list[int]:
        """The slots afterwards."""
        run = slots[self.start : self.start + self.width]
        match self.action:
            case Action.SELECT:
                return [*run, *slots[self.total :]]
            case Action.FETCH:
                return list(self.fetched(slots))
            case Action.REPEAT:
                return [*_copied(graph, run, slots[self.width]), *slots]
            case Action.UNIFY:
                graph.unify(slots[0], slots[1])
                return list(slots[2:])
            case Action.SPELL:
                graph.unify(slots[0], graph.new(self.word))
                return list(slots[1:])


UNIFY = Edit(Action.UNIFY)


def dropping(width: int) -> Edit:
    return Edit(Action.SELECT, total=width)


def _copied(graph: Graph, roots: Sequence[int], shared: int) -> list[int]:
    kept = graph.uses([shared])
    twins = {cell: cell if cell in kept else graph.new() for cell in graph.uses(roots)}
    for cell, twin in twins.items():
        content = graph.contents[cell]
        if isinstance(content, tuple):
            content = tuple((name, twins[graph.find(target)]) for name, target in content)
        graph.contents[twin] = content
    return [twins[graph.find(root)] for root in roots]

"""What a valued class compiles to."""

from dataclasses import dataclass

from parser_core.features.values import Structure
from parser_core.grammar import Formula, Node


@dataclass(slots=True, eq=False)
class Entry:
    """One model. A shared structure or choice is written in full once, and then by its label."""

    name: str
    family: str
    root: Node | None
    """None if the description has no node."""
    interface: Structure
    semantics: tuple[Formula, ...]
    trace: tuple[str, ...]
    """The classes entered, the last first, with repeats."""

"""What a valued class compiles to."""

from dataclasses import dataclass, field

from parser_core.features.values import Structure
from parser_core.grammar import Formula, FrameSemantics, Node, TreeSchema
from parser_core.problems import Span

LITERAL, DOMINANCE, LONE = "literal", "dominance", "lone"
"""The kinds of formula in a record."""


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
    arguments: tuple[Node, ...] = ()
    """The roots of the argument trees, if `root` is that of the head of a tuple."""
    frame: FrameSemantics = field(default_factory=FrameSemantics)
    preference: tuple[str, ...] | None = None
    """That of its grammar, under furcation."""

    @property
    def named_arguments(self) -> list[tuple[str, Node]]:
        return [(f"{self.name}.{n}", root) for n, root in enumerate(self.arguments, 1)]

    def schema(self, span: Span) -> TreeSchema:
        """Only for an entry with a root. `span` is the name of its class."""
        assert self.root
        arguments = tuple(
            TreeSchema(name, self.family, root, Structure(), (), self.trace, root.span)
            for name, root in self.named_arguments
        )
        parts = self.interface, self.semantics, self.trace
        tree = TreeSchema(self.name, self.family, self.root, *parts, span, arguments, self.frame)
        if self.preference is None:
            return tree
        from parser_core.furcation.trees import convert

        return convert(tree, self.preference)

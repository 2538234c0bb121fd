"""The feature states that unification on the forest goes through, and their transitions.

A state holds the slots of a tree that other trees have yet to meet (see `Template.slots`). Each
step consumes the first slots. What is left at the end faces the parent: the root's top, and for an
auxiliary tree the foot's bottom. States know nothing of positions, so a transition is worked out
once for all spans and sentences.
"""

from parser_core.features.graph import Graph, Packed
from parser_core.tag.conversion import Rule
from parser_core.tag.selection import ElementaryTree

Outcome = tuple["State", int]
"""A state, and the clashes on the way to it."""


class State:
    __slots__ = ("packed", "transitions")

    def __init__(self, packed: Packed) -> None:
        self.packed = packed
        self.transitions: dict[State | Rule, Outcome | None] = {}

    def admits(self, axiom: str) -> bool:
        """Whether the root that ends in this state can have the category."""
        graph = Graph(self.packed.contents)
        graph.unify(self.packed.roots[0], graph.new((("cat", graph.new(axiom)),)))
        return not graph.clashes


class States:
    """A tolerant set of states goes on after a clash; a strict one gives None."""

    def __init__(self, *, tolerant: bool) -> None:
        self._tolerant = tolerant
        self._states: dict[Packed, State] = {}
        self._starts: dict[ElementaryTree, Outcome | None] = {}

    def __len__(self) -> int:
        return len(self._states)

    def start(self, tree: ElementaryTree) -> Outcome | None:
        if tree not in self._starts:
            self._starts[tree] = self._outcome(tree.graph(), tree.shape.template.slots)
        return self._starts[tree]

    def advance(self, state: State, step: State | Rule) -> Outcome | None:
        """Attach a tree that ended in the state `step`, or pass a site without one."""
        if step not in state.transitions:
            roots = state.packed.roots
            graph = Graph(state.packed.contents)
            if isinstance(step, State):
                theirs = graph.add_packed(step.packed)
                for ours, other in zip(roots, theirs, strict=False):
                    graph.unify(ours, other)
                consumed = len(theirs)
            elif step is Rule.NO_ADJUNCTION:
                graph.unify(roots[0], roots[1])
                consumed = 2
            else:
                consumed = 1
            state.transitions[step] = self._outcome(graph, list(roots[consumed:]))
        return state.transitions[step]

    def _outcome(self, graph: Graph, slots: list[int]) -> Outcome | None:
        if graph.clashes and not self._tolerant:
            return None
        packed = graph.pack(slots, share_atoms=not self._tolerant)
        state = self._states.get(packed)
        if state is None:
            state = self._states[packed] = State(packed)
        return state, graph.clashes

"""The feature states that unification on the forest goes through, and their transitions.

A state holds the slots of a tree that other trees have yet to meet (see `Template.slots`). Each
step consumes the first slots. What is left at the end faces the parent: the root's top, and for an
auxiliary tree the foot's bottom. States know nothing of positions, so a transition is worked out
once for all spans and sentences.

After its slots, a state has a link (see `tuples.add_links`) for each argument in its ledger.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from parser_core.factorised.edits import Action, Edit
from parser_core.features.graph import Arcs, Content, Graph, Packed
from parser_core.frames.constraints import enforce, watched
from parser_core.frames.hierarchy import Hierarchy
from parser_core.tag.anchoring import Contribution
from parser_core.tag.predicates import Rule
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.tuples import ArgumentKind, Claims, add_links

Outcome = tuple["State", int]
"""A state, and the clashes on the way to it. A lacking or a stray argument counts as one."""


class Ledger(NamedTuple):
    wanted: tuple[ArgumentKind, ...] = ()
    own: tuple[ArgumentKind, ...] = ()
    """The tree itself, if it is an argument."""
    inner: tuple[ArgumentKind, ...] = ()
    """Pending at an inner node, so that only this tree can claim them."""
    passing: tuple[ArgumentKind, ...] = ()
    """Pending at the root of an auxiliary tree."""


NO_ARGUMENTS = Ledger()


class State:
    __slots__ = ("ledger", "packed", "settlements", "transitions")

    def __init__(self, packed: Packed, ledger: Ledger) -> None:
        self.packed = packed
        self.ledger = ledger
        self.transitions: dict[State | Rule | Edit | tuple[Rule, State], Outcome | None] = {}
        self.settlements: list[tuple[Claims, Outcome]] | None = None

    def admits(self, axiom: str) -> bool:
        """Whether the root that ends in this state can have the category."""
        graph = Graph(self.packed.contents)
        graph.unify(self.packed.roots[0], graph.new((("cat", graph.new(axiom)),)))
        return not graph.clashes


class States:
    """A tolerant set of states goes on after a clash; a strict one gives None."""

    def __init__(self, hierarchy: Hierarchy, *, tolerant: bool) -> None:
        self._hierarchy = hierarchy
        self._tolerant = tolerant
        self._states: dict[Packed | tuple[Packed, Ledger], Outcome] = {}
        """Each as the outcome that all transitions without a clash share."""
        self._starts: dict[ElementaryTree, Outcome | None] = {}
        self._contents: dict[Arcs, Arcs] = {}
        self._arcs: dict[tuple[str, int], tuple[str, int]] = {}

    def __len__(self) -> int:
        return len(self._states)

    def start(self, tree: ElementaryTree) -> Outcome | None:
        if tree not in self._starts:
            template = tree.shape.template
            graph = template.graph.copy()
            parts = tree.impose(graph, template.cells)
            if tree.head:
                graph.clashes = 0  # They are the head's.
            self._starts[tree] = self.outcome(graph, *self.layout(tree, graph, parts))
        return self._starts[tree]

    def layout(
        self, tree: ElementaryTree, graph: Graph, parts: Sequence[Contribution]
    ) -> tuple[list[int], Ledger]:
        """The slots of an anchored tree, with the links of its tuple."""
        slots, head = tree.shape.template.slots, tree.head or tree
        if expression := tree.shape.template.expression:
            slots = [*expression.slots(graph, parts), *slots]
        if not head.arguments:
            return slots, NO_ARGUMENTS
        links = add_links(graph, head.shape.template, self._hierarchy)
        if tree.kind:
            return [*slots, links[head.arguments.index(tree)]], Ledger(own=(tree.kind,))
        return [*slots, *links], Ledger(tree.wanted)

    def advance(self, state: State, step: State | Rule) -> Outcome | None:
        """Attach a tree that ended in the state `step`, or pass a site without one."""
        if step not in state.transitions:
            state.transitions[step] = self._step(state, step, shared=False)
        return state.transitions[step]

    def edit(self, state: State, edit: Edit) -> Outcome | None:
        if edit not in state.transitions:
            (roots, contents), ledger = state.packed, state.ledger
            if edit.is_idle:
                state.transitions[edit] = state, 0
            elif edit.action is Action.FETCH:  # The step that must follow will pack it.
                state.transitions[edit] = State(Packed(edit.fetched(roots), contents), ledger), 0
            else:
                graph = Graph(contents)
                state.transitions[edit] = self.outcome(graph, edit.apply(graph, roots), ledger)
        return state.transitions[edit]

    def share(self, state: State, step: State) -> Outcome | None:
        """Adjoin at the root of an auxiliary tree, which lets pending arguments pass."""
        if (key := (Rule.SHARE, step)) not in state.transitions:
            state.transitions[key] = self._step(state, step, shared=True)
        return state.transitions[key]

    def stack(self, state: State, step: State) -> Outcome | None:
        """Adjoin a tree that has stopped before its root, which takes the place of the site."""
        if (key := (Rule.STACK, step)) not in state.transitions:
            top, bottom, *rest = state.packed.roots
            graph = Graph(state.packed.contents)
            root_top, root_bottom, _, foot = graph.add_packed(step.packed)
            graph.unify(top, root_top)
            graph.unify(bottom, foot)
            state.transitions[key] = self.outcome(graph, [top, root_bottom, *rest], state.ledger)
        return state.transitions[key]

    def _step(self, state: State, step: State | Rule, *, shared: bool) -> Outcome | None:
        roots, ledger, links = state.packed.roots, state.ledger, []
        graph = Graph(state.packed.contents)
        if isinstance(step, State):
            theirs, pending = graph.add_packed(step.packed), step.ledger.passing
            consumed = len(theirs) - len(pending)
            for ours, other in zip(roots, theirs[:consumed], strict=False):
                graph.unify(ours, other)
            links = theirs[consumed:]
            if shared:
                ledger = ledger._replace(passing=pending)
            elif pending:
                inner = ledger.inner + pending
                if not self._tolerant and any(
                    inner.count(kind) > (kind in ledger.wanted) for kind in pending
                ):
                    return None
                ledger = ledger._replace(inner=inner)
        elif step is Rule.NO_ADJUNCTION:
            graph.unify(roots[0], roots[1])
            consumed = 2
        else:
            consumed = 1
        return self.outcome(graph, [*roots[consumed:], *links], ledger)

    def settle(self, state: State) -> list[tuple[Claims, Outcome]]:
        """Each way for a finished tree to claim its arguments among those that are pending."""
        if state.settlements is None:
            pending = state.ledger.inner + state.ledger.passing
            lacking = [None] if self._tolerant else []
            options: list[list[int | None]] = [
                [*(n for n, kind in enumerate(pending) if kind is wanted), *lacking]
                for wanted in state.ledger.wanted
            ]
            state.settlements = [
                (claims, outcome)
                for claims in map(Claims, product(*options))
                if (outcome := self._claim(state, claims))
            ]
        return state.settlements

    def _claim(self, state: State, claims: Claims) -> Outcome | None:
        wanted, own, inner, passing = state.ledger
        roots, graph = state.packed.roots, Graph(state.packed.contents)
        facing = len(roots) - sum(map(len, state.ledger))
        links = roots[facing + len(wanted) + len(own) :]
        for ours, index in zip(roots[facing:], claims.indexes, strict=False):
            if index is not None:
                graph.unify(ours, links[index])
        strays = sum(index not in claims.indexes for index in range(len(inner)))
        graph.clashes += strays + claims.indexes.count(None)
        left = [
            (kind, links[index])
            for index, kind in enumerate(passing, len(inner))
            if index not in claims.indexes
        ]
        left += zip(own, roots[facing:], strict=False)
        left.sort(key=lambda pair: pair[0].order)
        ledger = Ledger(passing=tuple(kind for kind, _ in left))
        return self.outcome(graph, [*roots[:facing], *(link for _, link in left)], ledger)

    def outcome(self, graph: Graph, slots: list[int], ledger: Ledger) -> Outcome | None:
        if self._tolerant or not graph.clashes:
            enforce(graph, self._hierarchy)
        if graph.clashes and not self._tolerant:
            return None
        also = watched(graph, self._hierarchy, slots)
        packed = graph.pack(slots, share_atoms=not self._tolerant, also=also)
        if ledger == NO_ARGUMENTS:
            ledger = NO_ARGUMENTS
        found = self._states.get(packed if ledger is NO_ARGUMENTS else (packed, ledger))
        if found is None:
            packed = Packed(packed.roots, self._shared(packed.contents))
            found = State(packed, ledger), 0
            self._states[packed if ledger is NO_ARGUMENTS else (packed, ledger)] = found
        return (found[0], graph.clashes) if graph.clashes else found

    def _shared(self, contents: Sequence[Content]) -> tuple[Content, ...]:
        """States pile up over a corpus, but most of their cells are alike, and so are the arcs."""
        known = self._contents
        shared: list[Content] = []
        for content in contents:
            if not isinstance(content, tuple):
                shared.append(content)
                continue
            if (arcs := known.get(content)) is None:
                arcs = tuple(map(self._arcs.setdefault, content, content))
                known[arcs] = arcs
            shared.append(arcs)
        return tuple(shared)

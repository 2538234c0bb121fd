"""The values of a description, and their unification, which can be undone."""

from typing import TYPE_CHECKING, Any, Final, NamedTuple

from parser_core import limits
from parser_core.features.values import FRAME_TYPE
from parser_core.problems import LimitError

if TYPE_CHECKING:
    from metagrammar.language.statements import Place
    from parser_core.frames.hierarchy import Constraint

VARIABLE: Final = 0
ATOM: Final = 1
CHOICE: Final = 2
AVM: Final = 3
NODE: Final = 4

STRING_MARK: Final = '"'
"""Starts the text of a string, since `"a"` does not unify with the constant `a`."""


class Origin(NamedTuple):
    """Where something is written: a class, and a place in it."""

    owner: str
    place: "Place"


class Term:
    """`value` is an atom's text, a choice's set, an AVM's `Arcs`, or a node's `NodeParts`."""

    __slots__ = ("kind", "origin", "ref", "value")

    def __init__(self, kind: int = VARIABLE, value: Any = None, origin: Any = None) -> None:
        self.kind = kind
        self.value = value
        self.origin: Any = origin  # An `Origin`, but a variable has none.
        self.ref: Term | None = None


class ImposedType(Term):
    """A frame's type that a constraint gave it. Under mypyc, only compiled code can subclass."""

    __slots__ = ("constraint",)
    constraint: "Constraint"


Arcs = dict[str, tuple[Term, Origin]]
"""Each attribute with its value, and the place that first mentioned it."""


class NodeParts(NamedTuple):
    properties: Term
    features: Term
    variable: str | None


def resolve(term: Term) -> Term:
    while term.ref is not None:
        term = term.ref
    return term


def arcs_of(term: Term) -> Arcs:
    while term.ref is not None:
        term = term.ref
    return term.value if term.kind == AVM else {}


def atom_at(arcs: Arcs, name: str) -> Term | None:
    """The value of an attribute, if it is one constant."""
    if name not in arcs:
        return None
    term = resolve(arcs[name][0])
    return term if term.kind == ATOM else None


def spell(term: Term) -> str:
    term = resolve(term)
    if term.kind == ATOM:
        text: str = term.value
        return text + STRING_MARK if text.startswith(STRING_MARK) else text
    if term.kind == CHOICE:
        return "|".join(sorted(member.removeprefix(STRING_MARK) for member in term.value))
    if term.kind == NODE:
        return f"the node {node_name(term)}"
    if term.kind == AVM:
        return "a frame" if FRAME_TYPE in term.value else "a feature structure"
    return "a variable"


def node_name(node: Term) -> str:
    """What messages call it: its variable, or else its category."""
    if node.value.variable:
        return f"?{node.value.variable}"
    cat = atom_at(arcs_of(node.value.features), "cat")
    return f"node[cat={spell(cat)}]" if cat else "node"


class Mismatch(NamedTuple):
    """Two values that do not unify."""

    first: Term
    second: Term
    path: list[str]
    """The attributes that lead to them, innermost first."""


Mark = tuple[int, int]


class Store:
    """After a failure, `mismatch` tells why, and the caller undoes what was bound."""

    def __init__(self) -> None:
        self.bound: list[Term] = []
        self.added: list[tuple[dict[str, Any], str]] = []
        self.mismatch: Mismatch | None = None
        # Compiled code would overflow the stack. Two cycles unify as deep as both are long.
        self._deepest = 2 * limits.current().nesting + 2

    def mark(self) -> Mark:
        return len(self.bound), len(self.added)

    def undo(self, mark: Mark) -> None:
        bound, added = self.bound, self.added
        for term in bound[mark[0] :]:
            term.ref = None
        for table, key in added[mark[1] :]:
            del table[key]
        del bound[mark[0] :], added[mark[1] :]

    def unify(self, first: Term, second: Term, depth: int = 0) -> bool:
        while first.ref is not None:
            first = first.ref
        while second.ref is not None:
            second = second.ref
        if first is second:
            return True
        kind, other = first.kind, second.kind
        if other == VARIABLE:
            second.ref = first
            self.bound.append(second)
            return True
        if kind == VARIABLE:
            first.ref = second
            self.bound.append(first)
            return True
        if kind == other == ATOM:
            if first.value == second.value:
                return True
        elif kind == other == AVM:
            return self._unify_structures(first, second, depth + 1)
        elif kind == other == NODE:
            self._forward(second, first)
            ours, theirs = first.value, second.value
            return self.unify(ours[0], theirs[0], depth) and self.unify(ours[1], theirs[1], depth)
        elif kind <= CHOICE and other <= CHOICE and self._intersect(first, second):
            return True
        self.mismatch = Mismatch(first, second, [])
        return False

    def failed_at(self, name: str) -> bool:
        """Note that the last failure lies under this attribute."""
        if self.mismatch:
            self.mismatch.path.append(name)
        return False

    def _forward(self, term: Term, target: Term) -> None:
        term.ref = target
        self.bound.append(term)

    def _unify_structures(self, first: Term, second: Term, depth: int) -> bool:
        if depth > self._deepest:
            raise LimitError(limits.too_deep("a value"))
        self._forward(second, first)
        arcs = first.value
        for name, arc in second.value.items():
            if name not in arcs:
                arcs[name] = arc
                self.added.append((arcs, name))
            elif not self.unify(arcs[name][0], arc[0], depth):
                return self.failed_at(name)
            elif first.ref is not None:  # The structure contains itself.
                first = resolve(first)
                arcs = first.value
        return True

    def _intersect(self, first: Term, second: Term) -> bool:
        """Atoms are shared by every use of their class, so they are never forwarded."""
        if ATOM in (first.kind, second.kind):
            atom, choice = (first, second) if first.kind == ATOM else (second, first)
            if atom.value not in choice.value:
                return False
            self._forward(choice, atom)
            return True
        common = first.value & second.value
        if not common:
            return False
        origin = first.origin if common == first.value else second.origin
        if len(common) == 1:
            narrowed = Term(ATOM, next(iter(common)), origin)
        else:
            narrowed = Term(CHOICE, common, origin)
        self._forward(first, narrowed)
        self._forward(second, narrowed)
        return True

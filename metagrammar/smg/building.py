"""Writes a draft down as the nodes and values of a tree schema, with the places of the text."""

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import count

from metagrammar.smg.description import Description
from metagrammar.smg.drafts import Draft
from metagrammar.smg.guards import HALVES, Equality, Guards, Test, equalities_of
from metagrammar.smg.halves import spell_out
from metagrammar.smg.steering import STEERING
from metagrammar.smg.store import Arc, Cell, Site
from metagrammar.smg.syntax import spelt
from parser_core import limits
from parser_core.factoring import NO_FACTORING, AllOf, AnyOf, Condition, Factoring, Guard
from parser_core.features.graph import AllBut
from parser_core.features.values import Atoms, Feature, Structure, Value, Variable
from parser_core.grammar import COANCHORS, Node, NodeType
from parser_core.problems import LimitError


def build(
    root: Draft, guards: Guards, description: Description, features: Collection[str]
) -> tuple[Node, Structure]:
    """The root and the hypertag. `features` are those of halves. Raises as `Drafter` does."""
    hypertag = description.desc.arcs.get("ht")
    builder = _Builder(root, guards, description, features)
    interface = builder.value(hypertag.cell) if hypertag else None
    if isinstance(interface, Variable):
        interface = Structure((), interface.name)
    return builder.node(root), interface if isinstance(interface, Structure) else Structure()


class _Builder:
    def __init__(
        self, root: Draft, guards: Guards, description: Description, features: Collection[str]
    ) -> None:
        self._added = guards.added
        drafts = [root]
        for draft in drafts:  # It grows.
            drafts += draft.children
        conditions = list(
            equalities_of(t for each in drafts for t in (*each.present, *each.absent))
        )
        apart = spell_out(description, conditions, features)
        self._arcs: dict[Draft, dict[str, Arc]] = {draft: {} for draft in drafts}
        for draft in drafts:
            for name, arc in () if draft.is_gap else draft.vertex.features.arcs.items():
                if name in HALVES and arc.cell.find() in apart:
                    self._arcs[draft][name] = Arc(Cell(arc.site, arc.cell.arcs), arc.site)
                elif name not in STEERING:
                    self._arcs[draft][name] = arc
        self._uses: Counter[Cell] = Counter()
        self._count(arc.cell for arcs in self._arcs.values() for arc in arcs.values())
        self._count(arc.cell for name, arc in description.desc.arcs.items() if name == "ht")
        self._in_tree = set(self._uses)
        self._count(cell for each in conditions for cell in (each.left, each.right))
        # A literal that was unified for good may have become a part of the tree.
        self._literals = {
            cell for cell in guards.literals if self._uses[cell] == 1 and cell not in self._in_tree
        }
        self._labels = {cell.find(): spelt(key) for key, cell in description.variables.items()}
        self._taken = set(self._labels.values())
        self._written: set[Cell] = set()

    def _count(self, cells: Iterable[Cell]) -> None:
        stack = list(cells)
        while stack:
            cell = stack.pop().find()
            self._uses[cell] += 1
            if self._uses[cell] == 1:
                stack += [arc.cell for arc in cell.arcs.values()]

    def _label(self, cell: Cell, feature: str) -> str:
        """The variable that the text has for it, or else the name of its feature."""
        if cell not in self._labels:
            names = (f"{feature.lstrip('$')}{number or ''}" for number in count())
            self._labels[cell] = label = next(name for name in names if name not in self._taken)
            self._taken.add(label)
        return self._labels[cell]

    def value(self, cell: Cell, name: str = "ht", depth: int = 0) -> Value:
        """A shared value is written in full once."""
        cell = cell.find()
        content = cell.content
        if isinstance(content, str):
            return Atoms((content,))
        if content is None or cell in self._written:
            return Variable(self._label(cell, name))
        self._written.add(cell)
        label = self._label(cell, name) if self._uses[cell] > 1 else None
        if not isinstance(content, dict):
            return _atoms(content, label)
        return Structure(self._features(content, depth + 1), label)

    def _features(self, arcs: dict[str, Arc], depth: int) -> tuple[Feature, ...]:
        if depth > limits.current().nesting:
            raise LimitError(limits.too_deep("a value"))
        features = []
        for name, arc in arcs.items():
            cell = arc.cell.find()
            if cell in self._added and cell.content is None and self._uses[cell] == 1:
                continue  # Its guard is gone.
            value = self.value(cell, name, depth)
            site = cell.site if isinstance(value, Atoms) else arc.site
            features.append(_feature(name, value, site))
        return tuple(features)

    def node(self, draft: Draft) -> Node:
        kind, site = draft.type, draft.vertex.site
        arcs, written = self._arcs[draft], draft.steering.values.get("type")
        children: tuple[Node, ...] = ()
        if "lex" in arcs and not written and not draft.is_inner:
            kind = NodeType.LEX
        elif "lex" in arcs and kind in COANCHORS:  # The grammar has filled it.
            word = Structure(self._features({"lex": arcs.pop("lex")}, 0))
            children = (Node(NodeType.LEX, None, word, (), site.span, site.owner),)
            kind = NodeType.STD if kind is NodeType.COANCHOR else NodeType.NADJ
        features = Structure(self._features(arcs, 0))
        factoring = Factoring(
            draft.optional and not draft.star,
            draft.star,
            tuple(map(self._guard, draft.present)),
            tuple(map(self._guard, draft.absent)),
            _order(draft),
        )
        return Node(
            kind,
            draft.name,
            features,
            children or tuple(map(self.node, draft.children)),
            draft.steering.sites.get("type", site).span,
            draft.steering.sites.get("type", site).owner,
            mark="none" if kind is NodeType.STD and (written or draft.is_inner) else None,
            factoring=NO_FACTORING if factoring == NO_FACTORING else factoring,
        )

    def _guard(self, test: Test) -> Guard:
        if not isinstance(test, Equality):
            return (AnyOf if test.is_choice else AllOf)(tuple(map(self._guard, test.parts)))
        outside: dict[Cell, str] = {}

        def side(name: str, cell: Cell, site: Site, *, spell: bool = False) -> Feature:
            cell = cell.find()
            content = cell.content
            value: Value
            if isinstance(content, str):
                value, site = Atoms((content,)), cell.site
            elif content is None or not (spell or cell in self._literals):
                value = Variable(self._label(cell, name))
                if content is not None and cell not in self._in_tree:
                    outside.setdefault(cell, name)
            elif isinstance(content, dict):
                value = Structure(tuple([side(f, *arc) for f, arc in content.items()]))
            else:
                value, site = _atoms(content), cell.site
            return _feature(name, value, site)

        sides = (side(test.feature, cell, test.site) for cell in (test.left, test.right))
        conditions = [Condition(next(sides), next(sides), test.text)]
        # No node has such a value, so each condition on it must bring it along.
        while len(conditions) <= len(outside):
            cell, name = list(outside.items())[len(conditions) - 1]
            own = side(name, cell, cell.site, spell=True)
            conditions.insert(
                -1, Condition(side(name, cell, cell.site), own, f"{name} = {own.value}")
            )
        return AllOf(tuple(conditions)) if outside else conditions[0]


def _feature(name: str, value: Value, site: Site) -> Feature:
    return Feature(name, value, site.span, origin=site.owner)


def _atoms(content: frozenset[str] | AllBut, label: str | None = None) -> Atoms:
    if isinstance(content, AllBut):
        return Atoms(tuple(sorted(content.members)), label, negated=True)
    return Atoms(tuple(sorted(content)), label)


def _order(draft: Draft) -> frozenset[tuple[int, int]] | None:
    children = draft.children
    pairs = frozenset(
        (first, second)
        for first, one in enumerate(children)
        for second, other in enumerate(children)
        if other in one.later
    )
    is_total = 2 * len(pairs) == len(children) * (len(children) - 1)
    return None if is_total or draft.type is NodeType.ALTERNATIVE else pairs

"""One derivation, taken out of the forest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from parser_core.analyses import DerivationNode, Operation
from parser_core.factorised.edits import Edit
from parser_core.forest import ForestNode, Ranking, first_tree
from parser_core.grammar import Node, NodeType
from parser_core.lattices.lattice import Arc
from parser_core.tag.predicates import Rule
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.tuples import Claims
from parser_core.walks import fold

_Result = TypeVar("_Result")


@dataclass(eq=False)
class Use:
    """One use of an elementary tree."""

    tree: ElementaryTree
    tokens: dict[Node, int] = field(default_factory=dict)
    """The token at each anchor, coanchor and fixed word; of a multi-word form, the first."""
    arcs: dict[Node, Arc] = field(default_factory=dict)
    """What was read at each of these nodes, if the use comes from a chart."""
    attached: dict[Node, "Use"] = field(default_factory=dict)
    """The tree that is substituted or adjoined at a node, in the order of addresses."""
    missing: list[Node] = field(default_factory=list)
    """The leaves that are unfilled, if this is only a piece."""
    head: "Use | None" = None
    """The use of a head tree that has claimed this argument."""
    arguments: list["Use | None"] = field(default_factory=list)
    pending: list["Use"] = field(default_factory=list)
    """The arguments that are left for the trees above, in the order of `Ledger.passing`."""

    @property
    def token(self) -> int | None:
        anchor = self.tree.schema.anchor
        return self.tokens.get(anchor) if anchor else None

    @property
    def main_token(self) -> int | None:
        """The anchor; without one, the first fixed word."""
        return min(self.tokens.values(), default=None) if self.token is None else self.token

    def tokens_at(self, node: Node) -> range:
        width = len(self.arcs[node].tokens) if node in self.arcs else 1
        return range(self.tokens[node], self.tokens[node] + width)

    @property
    def all_tokens(self) -> list[int]:
        """With all those of its multi-word forms."""
        return [token for node in self.tokens for token in self.tokens_at(node)]

    def word_at(self, node: Node) -> str:
        """Empty if there is none."""
        if node in self.arcs:
            return str(self.arcs[node].word)
        return self.tree.word or "" if node is self.tree.schema.anchor else ""

    def lacking_arguments(self) -> list[ElementaryTree]:
        pairs = zip(self.tree.arguments, self.arguments, strict=True)
        return [tree for tree, use in pairs if use is None]

    def parts(self) -> list["Use"]:
        return list(self.attached.values())

    def site_name(self, site: Node) -> str | None:
        """Only in a factorised tree, where an address does not tell which node it is."""
        return site.given_name if self.tree.shape.template.is_variant else None

    def dependents(self) -> list[tuple[Node, "Use"]]:
        """As the formalism sees them. Trees that furcate at one node, which `attached` has each
        at the root of the one before, are all that node's, from left to right."""
        schema, found = self.tree.schema, []
        for site, first in self.attached.items():
            row: list[tuple[Node, Use]] = []
            use = None if schema.branch and site is schema.root else first
            while use:
                row.insert(0 if use.tree.schema.branch == "left" else len(row), (site, use))
                use = use.attached.get(use.tree.schema.root) if use.tree.schema.branch else None
            found += row
        return found

    def attach(self, site: Node, use: "Use") -> None:
        """The reverse of `dependents`, if it is called in their order."""
        host = self
        while (inner := host.attached.get(site)) and inner.tree.schema.branch == "right":
            host, site = inner, inner.tree.schema.root
        if inner and use.tree.schema.branch:
            use.attached[use.tree.schema.root] = inner
        host.attached[site] = use

    def operation_at(self, site: Node) -> Operation:
        """By which this tree is attached there."""
        if site.type is NodeType.SUBST:
            return "subst"
        return "furc" if self.tree.schema.branch else "adj"

    def bottom_up(self) -> list["Use"]:
        uses: list[Use] = []
        fold(self, Use.parts, lambda use, _: uses.append(use))
        return uses


def derivation_at(ranking: Ranking, rank: int) -> Use:
    use: Use = ranking.tree(rank, _collect)[0]
    return use


def first_derivation(forest: ForestNode) -> Use:
    """Of a forest without a cycle."""
    use: Use = first_tree(forest, _collect)[0]
    return use


def lay_on_path(root: Use, before: int = 0) -> list[str]:
    """Turn the states of a lattice into positions on the derivation's path, and give its tokens."""
    read = [(arc, use, node) for use in root.bottom_up() for node, arc in use.arcs.items()]
    tokens: list[str] = []
    for arc, use, node in sorted(read, key=lambda each: each[0].start):
        use.tokens[node] = before + len(tokens)
        tokens += arc.tokens
    return tokens


def _collect(label: Any, parts: list[list[Any]]) -> list[Any]:
    """What happened at each leaf and site of a tree, in the order of its program."""
    if label is Rule.STACK:
        return [*parts[0], _Stacked(*parts[1])]
    if label is Rule.ADJOIN or label is Rule.NO_ADJUNCTION:
        return _unstacked(parts[0], parts[1][0] if label is Rule.ADJOIN else label)
    if isinstance(label, Edit):
        parts = [*parts[:-1], [label], *parts[-1:]]
    events = [event for part in parts for event in part]
    if isinstance(label, ElementaryTree):
        return [_use(label, events)]
    if isinstance(label, Edit) or label in (Rule.CONCATENATE, Rule.SUBSTITUTE, Rule.SHARE):
        return events
    return [*events, label]


class _Stacked(NamedTuple):
    use: Use


def _unstacked(events: list[Any], last: Use | Rule) -> list[Any]:
    """Each tree of a stack adjoins at the root of the one before it."""
    while events and isinstance(events[-1], _Stacked):
        use = events.pop().use
        if isinstance(last, Use):
            use.attached = {use.tree.schema.root: last, **use.attached}
        last = use
    return [*events, last]


def placed(
    tree: ElementaryTree, events: Sequence[Any]
) -> tuple[ElementaryTree, list[tuple[Node, Any]]]:
    """The plain tree that the events tell of, and each at its node, in the order of addresses."""
    template = tree.shape.template
    if template.expression:
        from parser_core.factorised.variants import read_way

        way, happened = read_way(template.expression.root, iter(events))
        tree = tree.variant(way)
        pairs = zip(tree.schema.nodes, happened, strict=True)
        return tree, [(node, event) for node, own in pairs for event in own]
    nodes = [node for _, node in template.stops]
    order = {node: number for number, node in enumerate(tree.schema.nodes)}
    return tree, sorted(zip(nodes, events, strict=True), key=lambda pair: order[pair[0]])


def _use(tree: ElementaryTree, events: list[Any]) -> Use:
    claims = events.pop() if isinstance(events[-1], Claims) else None
    tree, happened = placed(tree, events)
    use = Use(tree)
    for node, event in happened:
        if isinstance(event, Use):
            use.attached[node] = event
        elif isinstance(event, Arc):
            use.tokens[node], use.arcs[node] = event.start, event
        elif event in (Rule.MISSING_TREE, Rule.MISSING_WORD):
            use.missing.append(node)
    if claims:
        _claim(use, claims, [a for e in events if isinstance(e, Use) for a in e.pending])
    return use


def _claim(use: Use, claims: Claims, pending: list[Use]) -> None:
    """As `States.settle` does it."""
    tree = use.tree
    use.arguments = [None if index is None else pending[index] for index in claims.indexes]
    for argument, own in zip(use.arguments, tree.arguments, strict=True):
        if argument:
            argument.head, argument.tree = use, own
    above = use.attached.get(tree.schema.root) if tree.shape.auxiliary else None
    left = [each for each in (above.pending if above else ()) if each.head is None]
    left += [use] if tree.kind else []
    use.pending = sorted(left, key=lambda each: each.tree.kind.order if each.tree.kind else ())


class Attachment(NamedTuple):
    operation: Operation
    address: str
    site: str | None
    """The name of the node, if the address does not tell which it is."""


_Attached = tuple[Use, Attachment | None]


def fold_derivation(
    root: Use, build: Callable[[Use, Attachment | None, list[_Result]], _Result]
) -> _Result:
    """Over the derivation tree as the formalism sees it, from the leaves up."""

    def parts(at: _Attached) -> list[_Attached]:
        host, addresses = at[0], at[0].tree.schema.addresses
        return [
            (use, Attachment(use.operation_at(site), addresses[site], host.site_name(site)))
            for site, use in host.dependents()
        ]

    top: _Attached = root, None
    return fold(top, parts, lambda at, children: build(*at, children))


def derivation_tree(root: Use) -> DerivationNode:
    def build(use: Use, at: Attachment | None, children: list[DerivationNode]) -> DerivationNode:
        schema = use.tree.schema
        operation, address, site = at or (None, None, None)
        return DerivationNode(
            tree=schema.name,
            family=schema.family,
            index=use.tree.shape.template.index,
            token=use.token,
            word=use.tree.word,
            operation=operation,
            address=address,
            site=site,
            children=tuple(children),
            head=use.head.main_token if use.head else None,
        )

    return fold_derivation(root, build)

"""Converts a furcating tree into one that adjoins, and tells which trees are ill-formed.

An auxiliary tree gets a foot that is one with its root. Trees that furcate at one node then stack,
each at the root of the one before; `Use.dependents` and the replay make that flat again.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

from parser_core.features.values import Atoms, Feature, Structure, Variable
from parser_core.grammar import Converted, Node, NodeType, TreeSchema
from parser_core.walks import fold
from parser_core.wording import listing

TREE = "tree"
"""The property that gives a tree its type. Once compiled, it is a feature of the root."""
RELATION = "relation"
LEFT_AUXILIARY, RIGHT_AUXILIARY = "l-aux", "r-aux"
TREE_TYPES = "initial", LEFT_AUXILIARY, RIGHT_AUXILIARY
LEFT_SUBSTITUTABLE, RIGHT_SUBSTITUTABLE = "l-subst", "r-subst"
"""These follow from the shape, and are never written."""

_BRANCHES = {LEFT_AUXILIARY: "right", RIGHT_AUXILIARY: "left"}
_HALVES = ("top", "bot")
_TARGET = Variable("!target")

_Fault = tuple[str, Sequence[Node]]


@dataclass(eq=False)
class _Converted(TreeSchema):
    fault: str | None = None

    @cached_property
    def addresses(self) -> Mapping[Node, str]:
        """As in the written tree. A foot has that of the root."""
        assert self.converted
        written, found, stack = iter(self.converted.written.addresses.values()), {}, [self.root]
        while stack:
            node = stack.pop()
            found[node] = "0" if self.branch and node.type is NodeType.FOOT else next(written)
            stack += reversed(node.children)
        return found

    @cached_property
    def defect(self) -> str | None:
        return self.fault


def convert(tree: TreeSchema, preference: Sequence[str]) -> TreeSchema:
    withheld = frozenset((TREE, RELATION, *preference))
    kind = _type_of(tree.root)
    if fault := _fault(tree, withheld):
        converted = Converted(tree, withheld=withheld, suspects=tuple(fault[1]))
        return _schema(tree.root, converted, fault[0])

    def bare(node: Node, children: list[Node]) -> Node:
        return replace(node, features=_without(node.features, withheld), children=tuple(children))

    untyped = replace(tree.root, features=_without(tree.root.features, frozenset((TREE,))))
    written = replace(tree, root=untyped)
    root, branch = fold(tree.root, lambda node: node.children, bare), _BRANCHES.get(kind)
    if branch:
        halves = tuple(Feature(half, _TARGET, root.span) for half in _HALVES)
        foot = Node(NodeType.FOOT, None, Structure(halves), (), root.span, root.origin)
        root.features = replace(root.features, features=root.features.features + halves)
        root.children = (foot, *root.children) if branch == "right" else (*root.children, foot)
    return _schema(root, Converted(written, (kind, *_substitutable(tree)), branch, withheld))


def _schema(root: Node, converted: Converted, fault: str | None = None) -> TreeSchema:
    own = {each.name: getattr(converted.written, each.name) for each in fields(TreeSchema)}
    own.update(root=root, converted=converted, fault=fault)
    return _Converted(**own)


def joints(converted: Converted) -> list[Node]:
    """The written nodes that may have restrictions and a relation. An auxiliary root is last."""
    written = converted.written
    return [*written.nodes_of(NodeType.SUBST), *[written.root] * bool(converted.branch)]


def _features(node: Node) -> list[Feature]:
    """Beside the halves, and in them."""
    own = node.features.features
    halves = (f.value for f in own if f.name in _HALVES and isinstance(f.value, Structure))
    return [*own, *(feature for half in halves for feature in half.features)]


def _without(features: Structure, names: frozenset[str], *, in_half: bool = False) -> Structure:
    kept = (
        replace(each, value=_without(each.value, names, in_half=True))
        if each.name in _HALVES and isinstance(each.value, Structure) and not in_half
        else each
        for each in features.features
        if each.name not in names
    )
    return Structure(tuple(kept), features.label)


def _type_of(node: Node) -> str:
    values = (each.value for each in _features(node) if each.name == TREE)
    return next((str(value) for value in values if isinstance(value, Atoms)), "")


def _substitutable(tree: TreeSchema) -> list[str]:
    anchor = tree.nodes.index(tree.anchor)
    sides = {tree.nodes.index(node) > anchor for node in tree.nodes_of(NodeType.SUBST)}
    return [RIGHT_SUBSTITUTABLE if is_right else LEFT_SUBSTITUTABLE for is_right in sorted(sides)]


def _fault(tree: TreeSchema, withheld: frozenset[str]) -> _Fault | None:
    """As said of the tree, with the nodes to look at."""
    root, kind = tree.root, _type_of(tree.root)
    choices = listing([f"({TREE} = {each})" for each in TREE_TYPES], "or")
    if tree.arguments or tree.is_factorised:
        return f"is {'a tuple' if tree.arguments else 'factorised'}, which cannot furcate", [root]
    if feet := tree.nodes_of(NodeType.FOOT):
        advice = f"drop it, and give the root ({TREE} = l-aux) or ({TREE} = r-aux)"
        return f"has a foot, which furcation does not use: {advice}", feet
    if inner := [node for node in tree.nodes[1:] if _type_of(node)]:
        return f"has the property '{TREE}' on a node that is not its root", inner
    if not kind:
        return f"has no type: give its root {choices}", [root]
    if kind in (LEFT_SUBSTITUTABLE, RIGHT_SUBSTITUTABLE):
        return f"has the type {kind}, which follows from its shape: write {choices}", [root]
    if kind not in TREE_TYPES:
        return f"has the unknown type '{kind}': write {choices}", [root]
    if tree.defect or not tree.anchor:
        return tree.defect or "has no anchor, so no word can select it", []
    if kind in _BRANCHES and root.type is not NodeType.STD:
        return "is auxiliary, so its root stands for the target, and cannot have a mark", [root]
    allowed = joints(Converted(tree, branch=_BRANCHES.get(kind)))
    for node in tree.nodes:
        names = [f.name for f in _features(node) if f.name in withheld and f.name != TREE]
        if names and node not in allowed:
            where = "neither a substitution node nor an auxiliary root"
            return f"has '{names[0]}' on a node that is {where}", [node]
    return None

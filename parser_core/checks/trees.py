"""Trees that no parser can use, and leaves that may have lost their mark."""

from collections.abc import Iterator

from parser_core.checks.checker import Checker, checker_of
from parser_core.explain.naming import category_name
from parser_core.grammar import ANCHORS, Grammar, Node, NodeType, TreeSchema
from parser_core.problems import Problem, Related
from parser_core.tag.selection import ElementaryTree, Templates, shape_of
from parser_core.wording import counted, listing


def check_trees(templates: Templates) -> list[Problem]:
    checker = checker_of(templates)
    if checker.tree_problems is None:
        checker.tree_problems = [
            problem
            for name, family in templates.grammar.families.items()
            for problem in (*family.problems, *_unusable_trees(templates, checker, name))
        ]
        checker.tree_problems += _unmarked_leaves(templates.grammar)
    return checker.tree_problems


def _unusable_trees(templates: Templates, checker: Checker, name: str) -> Iterator[Problem]:
    """One problem for each family and reason."""
    grammar = templates.grammar
    trees = grammar.families[name].trees
    reasons: dict[str, list[tuple[int, str]]] = {}
    for number, tree in enumerate(trees):
        reason = tree.defect
        if not reason and not (tree.anchor or grammar.by_hypertags) and grammar.lexicalized:
            reason = "has no anchor, so no word can select it"
        if reason:
            reasons.setdefault(reason.partition(" under ")[0], []).append((number, reason))
    for template in templates.of_family(name):
        schema, categories = template.schema, template.categories
        ends = [(categories[m.root], categories[m.foot]) for m in schema.members if m.foot]
        if unlike := [(root, foot) for root, foot in ends if root and foot and not root & foot]:
            root, foot = map(category_name, unlike[0])
            reason = f"has a foot ({foot}) unlike its root ({root})"
            reasons.setdefault("foot", []).append((template.index, reason))
        elif template.graph.clashes:
            clash = checker.commonest_clash([ElementaryTree(shape_of(template, None))])
            kind = reason = "clashes in itself" + (f" on '{clash.feature}'" if clash else "")
            if clash and clash.clash:
                values = (f"{each.value} (line {each.span.line})" for each in clash.clash.values)
                reason += f": {' against '.join(values)}"
            reasons.setdefault(kind, []).append((template.index, reason))
    for (number, reason), *others in reasons.values():
        tree = trees[number]
        also = f" (likewise {counted(len(others), 'more tree')})" if others else ""
        nodes = _suspects(tree, reason)
        if written := [_as_written(node) for node in nodes if node.origin]:
            reason += f"; see {listing(written)}"
        message = f"the tree {tree.name} of the family '{name}' is never used: it {reason}{also}"
        related = (
            Related(n.span, f"the {n.type.value} node {tree.member_with(n).addresses[n]}")
            for n in nodes
        )
        yield Problem("unusable-tree", "warning", message, tree.span, tuple(related))


def _as_written(node: Node) -> str:
    cat = "".join(f"[{each}]" for each in node.features.features if each.name == "cat")
    name = f"?{node.variable}" if node.variable else f"node{cat}"
    return f"{name} ({node.origin}, line {node.span.line})"


def _unmarked_leaves(grammar: Grammar) -> Iterator[Problem]:
    """In a metagrammar, a leaf that does not say that it is empty has often lost its mark."""
    leaves = {
        node.span: node
        for tree in grammar.trees()
        for node in tree.tuple_nodes
        if node.origin and node.type is NodeType.STD and not node.children and not node.mark
    }
    silent = []
    for span, node in sorted(leaves.items()):
        names = {feature.name: feature.span for feature in node.features.walk()}
        if "mark" in names:
            message = "this node has 'mark' as a feature; a mark goes in round brackets"
            yield Problem("unmarked-leaf", "warning", message, names["mark"])
        elif grammar.lexicalized and not names.keys() & {"phon", "trace"}:
            silent.append(span)
    if silent:
        mark = "'type'" if grammar.by_hypertags else "mark"
        message = f"this node is a leaf without a {mark} in some tree, so it is empty there"
        others = tuple(Related(span, "another such leaf") for span in silent[1:])
        also = f" (likewise {counted(len(others), 'more node')})" if others else ""
        yield Problem("unmarked-leaf", "note", message + also, silent[0], others)


def _suspects(tree: TreeSchema, reason: str) -> list[Node]:
    """The nodes that the reason speaks of."""
    if tree.converted and tree.converted.suspects:
        return list(tree.converted.suspects)
    if reason.startswith("has an argument tree"):
        tree = next(each for each in tree.arguments if each.defect or each.anchor or not each.foot)
        reason = reason.partition(", that ")[2]
        if reason == "has no foot":
            return [tree.root]
    if " under " in reason:
        leaves = (node for node in tree.nodes if node.type not in (NodeType.STD, NodeType.NADJ))
        parent = next(node for node in leaves if node.children)
        return [parent, *parent.children]
    if "foot" in reason:
        return tree.tuple_nodes_of(NodeType.FOOT)
    return tree.nodes_of(*ANCHORS) if "anchor" in reason else []

"""Reads the forest of an RCG as a grammar of instantiated clauses."""

from parser_core.forest import ForestNode
from parser_core.rcg.rules import RangeNode
from parser_core.shared_forest import ForestRule, SharedForest, Slot


def shared_forest(root: RangeNode | None, *, context_free: bool) -> SharedForest:
    """The variables of a CFG are not the user's, and so are left out."""
    rules: list[ForestRule] = []
    slots: dict[ForestNode, Slot] = {}
    unfinished = []

    def slot(node: ForestNode) -> Slot:
        if node not in slots:
            slots[node] = Slot(tuple(range(len(rules), len(rules) + len(node.edges))))
            for instance, parts in node.edges:
                rule = ForestRule(instance.rule.name, [], index=instance.rule.number)
                rule.predicate, rule.ranges = instance.rule.head[0], instance.ranges
                rule.bindings = {} if context_free else instance.bindings
                rules.append(rule)
                unfinished.append((rule, parts))
        return slots[node]

    start = slot(root).rules if root else ()
    for rule, parts in unfinished:  # It grows.
        rule.alternatives.append(tuple(map(slot, parts)))
    return SharedForest(start, rules, of_clauses=True)

"""Grammars as multisets of entries, up to the names of entries, variables and generated nodes."""

from collections import Counter

from parser_core.features.graph import Graph
from parser_core.grammar import Dominance, Literal


def essence(tree, *, trace=Counter):
    """Equal for two trees if they have the same shape, features, sharing, semantics and classes."""
    graph, scope = Graph(), {}
    cells = [graph.add(node.features, scope) for node in tree.nodes]
    cells.append(graph.add(tree.interface, scope))
    formulas = []
    for formula in tree.semantics:
        if isinstance(formula, Literal):
            terms = [formula.label, formula.predicate, *formula.arguments]
        else:
            terms = [formula.left, formula.right] if isinstance(formula, Dominance) else [formula]
        cells += [graph.add(term, scope) if term else graph.new() for term in terms]
        formulas.append((type(formula).__name__, len(terms), getattr(formula, "negated", False)))
    assert not graph.clashes
    seen = {}

    def spell(cell):
        cell = graph.find(cell)
        content = graph.contents[cell]
        if isinstance(content, str):
            return content
        if cell in seen:
            return seen[cell]
        seen[cell] = len(seen)
        if isinstance(content, tuple):
            return tuple((name, spell(target)) for name, target in content)
        return content

    shape = tuple((address, n.type, n.given_name) for n, address in tree.addresses.items())
    classes = frozenset(Counter(trace(tree.trace)).items())
    return shape, tuple(formulas), tuple(map(spell, cells)), classes


def multiset(family, **options):
    return Counter(essence(tree, **options) for tree in family.trees)

"""What a tree, and the entries that anchor it, ask of a feature graph.

The parser and the replay that explains it both go through here, so they cannot disagree.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from parser_core.factoring import Condition
from parser_core.features.graph import Graph, Scope, Step
from parser_core.features.values import Atoms, Feature
from parser_core.grammar import Formula, Literal, Node, Relation, TreeSchema
from parser_core.lexicon import FormEntry, LemmaEntry, LexicalFrame, Macro


class Halves(NamedTuple):
    top: int
    bot: int


class Contribution(NamedTuple):
    """To the meaning of a parse: of a tree, of a macro call, or of a lexical frame."""

    scope: Scope
    formulas: Sequence[Formula] = ()
    frames: Sequence[int] = ()
    relations: Sequence[Relation] = ()


@dataclass(slots=True)
class TreeCells:
    """The cells of one use of a tree, or of a whole tuple."""

    schema: TreeSchema
    nodes: dict[Node, Halves]
    interface: int
    meaning: Contribution

    def shifted(self, shift: int) -> "TreeCells":
        """Those of a copy whose numbers start that much later."""
        nodes = {node: Halves(top + shift, bot + shift) for node, (top, bot) in self.nodes.items()}
        scope, formulas, frames, relations = self.meaning
        scope = {name: cell + shift for name, cell in scope.items()}
        meaning = Contribution(scope, formulas, [cell + shift for cell in frames], relations)
        return TreeCells(self.schema, nodes, self.interface + shift, meaning)


def add_tree(graph: Graph, schema: TreeSchema) -> TreeCells:
    scope: Scope = {}
    written = {}
    for node in schema.tuple_nodes:
        graph.step = Step("tree", node)
        written[node] = graph.add(node.features, scope)
    graph.step = Step("tree")
    interface = graph.add(schema.interface, scope)
    graph.step = Step("frame")
    frames = [graph.add(frame, scope) for frame in schema.frame.frames]

    # What stands beside top and bot goes to each half that does not have it already.
    nodes = {}
    copies = []
    for node, cell in written.items():
        beside = graph.arcs(cell)
        top, bot = (beside.pop(side) if side in beside else graph.new() for side in ("top", "bot"))
        nodes[node] = Halves(top, bot)
        for side, half in (("top", top), ("bot", bot)):
            own = graph.arcs(half)
            arcs = tuple(arc for arc in beside.items() if arc[0] not in own)
            copies.append((Step("tree", node, side), half, arcs))
    for graph.step, half, arcs in copies:
        graph.unify(half, graph.new(arcs))
    for condition, about in schema.assumptions:
        graph.step = Step("guard", about=about)
        graph.unify(*sides_of(graph, condition, scope))
    meaning = Contribution(scope, schema.semantics, frames, schema.frame.relations)
    return TreeCells(schema, nodes, interface, meaning)


def sides_of(graph: Graph, condition: Condition, scope: Scope) -> tuple[int, int]:
    left, right = (
        graph.arcs(graph.add_features([side], scope))[side.name]
        for side in (condition.left, condition.right)
    )
    return left, right


def close(graph: Graph, cells: TreeCells, node: Node) -> None:
    """Unify top and bottom, as at a node where nothing adjoins."""
    graph.step = Step("close", node)
    graph.unify(*cells.nodes[node])


def anchor(
    graph: Graph,
    cells: TreeCells,
    lemma: LemmaEntry,
    form: FormEntry | None,
    frame: LexicalFrame | None = None,
    macros: Mapping[str, Macro] | None = None,
) -> list[Contribution]:
    """Unify a lemma entry, and one of its forms, into a tree that `misfit` lets through."""
    node = cells.schema.anchor
    assert node is not None
    scope: Scope = {}

    def impose(step: Step, cell: int, features: Sequence[Feature], names: Scope = scope) -> None:
        if features:
            graph.step = step
            graph.unify(cell, graph.add_features(features, names))

    top, bot = cells.nodes[node]
    category = [Feature("cat", Atoms((lemma.cat,)), lemma.cat_span)]
    # If the halves have a category each, that of the top is for an adjunction to supply.
    if "cat" not in graph.arcs(top) or "cat" not in graph.arcs(bot):
        impose(Step("category", node, "top"), top, category)
    impose(Step("category", node, "bot"), bot, category)
    impose(Step("filter"), cells.interface, lemma.filters)
    contributions = []
    is_meaningless = not any(isinstance(each, Literal) for each in cells.schema.semantics)
    for call in lemma.calls:
        impose(Step("semantics"), cells.interface, call.arguments)
        if is_meaningless and macros is not None and (macro := macros.get(call.name)):
            own: Scope = {}
            graph.step = Step("macro")
            impose(Step("semantics"), graph.add_features(macro.parameters, own), call.arguments)
            impose(Step("macro"), cells.interface, macro.interface, own)
            contributions.append(Contribution(own, macro.semantics))
    if frame:
        own = {}
        graph.step = Step("lexical frame")
        frames = [graph.add(each, own) for each in frame.frame.frames]
        graph.unify(cells.interface, graph.add(frame.interface, own))
        contributions.append(Contribution(own, (), frames, frame.frame.relations))
    if lemma.equations and cells.schema.is_factorised:
        contributions.append(Contribution(scope))  # Its variables hold for all rounds of a star.
    for equation in lemma.equations:
        if equation.feature.name in cells.schema.withheld:
            continue
        for target in cells.schema.equation_targets(equation.node):
            half = getattr(cells.nodes[target], equation.side)
            impose(Step("equation", target, equation.side), half, [equation.feature])
    if form:
        impose(Step("form", node, "bot"), bot, form.features, {})
    return contributions


def coanchor_words(schema: TreeSchema, lemma: LemmaEntry | None) -> dict[Node, frozenset[str]]:
    """The words that the lemma offers for each coanchor node; none if it leaves it unfilled."""
    if not schema.coanchors:
        return {}
    offers = lemma.coanchors if lemma else ()
    return {
        node: frozenset(word for offer in offers if offer.node == node.name for word in offer.words)
        for node in schema.coanchors
    }


def misfit(schema: TreeSchema, lemma: LemmaEntry) -> str | None:
    """Why the lemma cannot use the tree whatever the features, as said of the tree."""
    if schema.defect:
        return schema.defect
    if schema.anchor is None:
        return "has no anchor"
    for equation in lemma.equations:
        if not schema.equation_targets(equation.node):
            return f"has no node '{equation.node}'"
    words = coanchor_words(schema, lemma)
    for coanchor in lemma.coanchors:
        if all(node.name != coanchor.node for node in words):
            return f"has no coanchor node '{coanchor.node}'"
    for node, offered in words.items():
        if not offered and node not in schema.conditional:
            name = node.name or schema.member_with(node).addresses[node]
            return f"needs a word for its coanchor '{name}'"
    return None

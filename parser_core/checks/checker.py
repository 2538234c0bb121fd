"""Tries entries on trees, and remembers the verdicts across edits."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary, proxy

from parser_core.explain.conflicts import describe
from parser_core.features.graph import Graph
from parser_core.features.traced import Conflict, TracedGraph
from parser_core.grammar import ADJOINABLE, Family, Node, NodeType
from parser_core.lexicon import NO_FAMILY, FormEntry, LemmaEntry
from parser_core.problems import Problem
from parser_core.tag.anchoring import TreeCells, add_tree, anchor, close, misfit
from parser_core.tag.derivation import Use
from parser_core.tag.selection import ElementaryTree, Templates, shape_of
from parser_core.tag.template import Template

if TYPE_CHECKING:
    from parser_core.factorised.variants import Pieces

MAX_TRACED_TREES = 8


class Checker:
    """What is known of one grammar. It outlives any edit of the lexicon."""

    def __init__(self, templates: Templates) -> None:
        self.tree_problems: list[Problem] | None = None
        self._telling: dict[Hashable, tuple[int, int] | None] = {}
        every = [t for name in templates.grammar.families for t in templates.of_family(name)]
        self._templates = proxy(templates)
        self._adjoining = {t.categories[m.root] for t in every for m in t.schema.members if m.foot}
        self._verdicts: dict[str, dict[Hashable, bool]] = {NO_FAMILY: {}}
        for name, family in templates.grammar.families.items():
            if family not in _verdicts or _verdicts[family][0] != self._adjoining:
                _verdicts[family] = self._adjoining, {}
            self._verdicts[name] = _verdicts[family][1]

    def _closed_sites(self, template: Template) -> Iterator[Node]:
        """Nodes that allow adjunction, but at whose category the grammar has nothing to adjoin."""
        for node, category in template.categories.items():
            if node in template.schema.conditional:
                continue
            if node.type in ADJOINABLE and not any(
                not category or not root or root & category for root in self._adjoining
            ):
                yield node

    def _impose(
        self, graph: Graph, cells: TreeCells, template: Template, entries: ElementaryTree
    ) -> None:
        if entries.lemma:
            anchor(graph, cells, entries.lemma, entries.form)
        for node in self._closed_sites(template):
            close(graph, cells, node)

    def _tried(self, tree: ElementaryTree) -> tuple[int, "Pieces | None"]:
        """The clashes; if they are those of guards, with the way that has the fewest."""
        template = tree.shape.template
        graph = template.graph.copy()
        self._impose(graph, template.cells, template, tree)
        if graph.clashes or not template.expression:
            return graph.clashes, None
        from parser_core.factorised.nearest import nearest_way

        return nearest_way(template.expression.root, graph)

    def clashes(self, tree: ElementaryTree) -> int:
        return self._tried(tree)[0]

    def conflicts(self, tree: ElementaryTree) -> Sequence[Conflict[Use]]:
        if tree.shape.template.expression and (way := self._tried(tree)[1]):
            tree = tree.variant(way)
        graph = TracedGraph(Use(tree))
        cells = add_tree(graph, tree.schema)
        for node in tree.schema.tuple_nodes:
            is_open = node.type in (*ADJOINABLE, NodeType.SUBST)
            if not is_open and node not in tree.schema.conditional:
                close(graph, cells, node)
        self._impose(graph, cells, tree.shape.template, tree)
        return graph.conflicts

    def trees(self, lemma: LemmaEntry, form: FormEntry | None) -> Iterator[ElementaryTree]:
        for template in self._templates.of_lemma(lemma):
            if misfit(template.schema, lemma) is None:
                yield ElementaryTree(shape_of(template, lemma), lemma, form)

    def anchors(self, lemma: LemmaEntry, form: FormEntry | None) -> bool:
        verdicts, key = self._verdicts.get(lemma.family, {}), _content(lemma, form)
        if key not in verdicts:
            verdicts[key] = any(not self.clashes(tree) for tree in self.trees(lemma, form))
        return verdicts[key]

    def commonest_clash(self, trees: Sequence[ElementaryTree]) -> Problem | None:
        """Which clash of which tree tells most is remembered, as an edit only moves its lines."""
        key = tuple((tree.schema, _content(tree.lemma, tree.form)) for tree in trees)
        if key not in self._telling:
            self._telling[key] = self._most_telling(trees)
        if (found := self._telling[key]) is None:
            return None
        return describe(self.conflicts(trees[found[0]])[found[1]])

    def _most_telling(self, trees: Sequence[ElementaryTree]) -> tuple[int, int] | None:
        nearest = sorted(
            range(len(trees)),
            key=lambda n: (self.clashes(trees[n]), trees[n].shape.template.weight),
        )
        if any(tree.lemma and tree.lemma.family == NO_FAMILY for tree in trees):
            # The trees of a category have little in common, so only the nearest tell anything.
            nearest = [
                n for n in nearest if self.clashes(trees[n]) == self.clashes(trees[nearest[0]])
            ]
        features = {
            (number, position): conflict.sources[0].feature.name
            for number in nearest[:MAX_TRACED_TREES]
            for position, conflict in enumerate(self.conflicts(trees[number]))
        }
        counts = Counter(features.values())
        return max(features, key=lambda found: counts[features[found]], default=None)


_verdicts: WeakKeyDictionary[Family, tuple[object, dict[Hashable, bool]]] = WeakKeyDictionary()
"""They hold after an edit to other families, as long as the same categories can adjoin."""
_checkers: WeakKeyDictionary[Templates, Checker] = WeakKeyDictionary()


def checker_of(templates: Templates) -> Checker:
    if templates not in _checkers:
        _checkers[templates] = Checker(templates)
    return _checkers[templates]


def _content(lemma: LemmaEntry | None, form: FormEntry | None) -> Hashable:
    return lemma and (
        form and tuple(map(str, form.features)),
        lemma.family,
        lemma.cat,
        tuple(map(str, lemma.filters)),
        tuple(
            (equation.node, equation.side, str(equation.feature)) for equation in lemma.equations
        ),
        tuple(coanchor.node for coanchor in lemma.coanchors),
        tuple(str(argument) for call in lemma.calls for argument in call.arguments),
    )

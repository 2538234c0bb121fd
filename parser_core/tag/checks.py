"""Trees that no parser can use, and entries whose features let them anchor no tree."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from weakref import WeakKeyDictionary

from parser_core.explain.conflicts import describe
from parser_core.explain.naming import category_name
from parser_core.features.graph import Graph
from parser_core.features.traced import Conflict, TracedGraph
from parser_core.grammar import ADJOINABLE, ANCHORS, Family, Grammar, Node, NodeType, TreeSchema
from parser_core.lexicon import FormEntry, LemmaEntry, Lexicon
from parser_core.problems import Problem, Related
from parser_core.tag.anchoring import TreeCells, add_tree, anchor, close, misfit
from parser_core.tag.derivation import Use
from parser_core.tag.selection import ElementaryTree, Templates, shape_of
from parser_core.tag.template import Template
from parser_core.wording import counted, listing, quoted

MAX_TRACED_TREES = 8


class _Checker:
    """What is known of one grammar. It outlives any edit of the lexicon."""

    def __init__(self, templates: Templates) -> None:
        self.tree_problems: list[Problem] | None = None
        self._telling: dict[Hashable, tuple[int, int] | None] = {}
        every = [t for name in templates.grammar.families for t in templates.of_family(name)]
        self._families = {name: templates.of_family(name) for name in templates.grammar.families}
        self._adjoining = {t.categories[t.schema.root] for t in every if t.schema.foot}
        self._verdicts: dict[str, dict[Hashable, bool]] = {}
        for name, family in templates.grammar.families.items():
            if family not in _verdicts or _verdicts[family][0] != self._adjoining:
                _verdicts[family] = self._adjoining, {}
            self._verdicts[name] = _verdicts[family][1]

    def _closed_sites(self, template: Template) -> Iterator[Node]:
        """Nodes that allow adjunction, but at whose category the grammar has nothing to adjoin."""
        for node, category in template.categories.items():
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

    def clashes(self, tree: ElementaryTree) -> int:
        template = tree.shape.template
        graph = template.graph.copy()
        self._impose(graph, template.cells, template, tree)
        return graph.clashes

    def conflicts(self, tree: ElementaryTree) -> Sequence[Conflict[Use]]:
        graph = TracedGraph(Use(tree))
        cells = add_tree(graph, tree.schema)
        for node in tree.schema.nodes:
            if node.type not in ADJOINABLE and node.type is not NodeType.SUBST:
                close(graph, cells, node)
        self._impose(graph, cells, tree.shape.template, tree)
        return graph.conflicts

    def trees(self, lemma: LemmaEntry, form: FormEntry | None) -> Iterator[ElementaryTree]:
        for template in self._families.get(lemma.family, ()):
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
        features = {
            (number, position): conflict.sources[0].feature.name
            for number in nearest[:MAX_TRACED_TREES]
            for position, conflict in enumerate(self.conflicts(trees[number]))
        }
        counts = Counter(features.values())
        return max(features, key=lambda found: counts[features[found]], default=None)


_verdicts: WeakKeyDictionary[Family, tuple[object, dict[Hashable, bool]]] = WeakKeyDictionary()
"""They hold after an edit to other families, as long as the same categories can adjoin."""
_checkers: WeakKeyDictionary[Templates, _Checker] = WeakKeyDictionary()


def _checker(templates: Templates) -> _Checker:
    if templates not in _checkers:
        _checkers[templates] = _Checker(templates)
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


def check_trees(templates: Templates) -> list[Problem]:
    checker = _checker(templates)
    if checker.tree_problems is None:
        checker.tree_problems = [
            problem
            for name, family in templates.grammar.families.items()
            for problem in (*family.problems, *_unusable_trees(templates, checker, name))
        ]
        checker.tree_problems += _unmarked_leaves(templates.grammar)
    return checker.tree_problems


def _unusable_trees(templates: Templates, checker: _Checker, name: str) -> Iterator[Problem]:
    """One problem for each family and reason."""
    grammar = templates.grammar
    trees = grammar.families[name].trees
    reasons: dict[str, list[tuple[int, str]]] = {}
    for number, tree in enumerate(trees):
        reason = tree.defect
        if not reason and not tree.anchor and grammar.lexicalized:
            reason = "has no anchor, so no word can select it"
        if reason:
            reasons.setdefault(reason.partition(" under ")[0], []).append((number, reason))
    for template in templates.of_family(name):
        schema, categories = template.schema, template.categories
        root, foot = categories[schema.root], categories[schema.foot] if schema.foot else None
        if root and foot and not root & foot:
            reason = f"has a foot ({category_name(foot)}) unlike its root ({category_name(root)})"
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
        related = (Related(n.span, f"the {n.type.value} node {tree.addresses[n]}") for n in nodes)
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
        for node in tree.nodes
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
        message = "this node is a leaf without a mark in some tree, so it is empty there"
        others = tuple(Related(span, "another such leaf") for span in silent[1:])
        also = f" (likewise {counted(len(others), 'more node')})" if others else ""
        yield Problem("unmarked-leaf", "note", message + also, silent[0], others)


def _suspects(tree: TreeSchema, reason: str) -> list[Node]:
    """The nodes that the reason speaks of."""
    if " under " in reason:
        leaves = (node for node in tree.nodes if node.type not in (NodeType.STD, NodeType.NADJ))
        parent = next(node for node in leaves if node.children)
        return [parent, *parent.children]
    if "foot" in reason:
        return tree.nodes_of(NodeType.FOOT)
    return tree.nodes_of(*ANCHORS) if "anchor" in reason else []


def check_entries(templates: Templates, lexicon: Lexicon) -> list[Problem]:
    """Entries that fit no tree whatever their features are left to the lexicon's checks."""
    checker = _checker(templates)
    problems = []
    dead_forms = set()

    def is_judged(lemma: LemmaEntry) -> bool:
        family = templates.grammar.families.get(lemma.family)
        return family is None or family.is_whole()

    anchors = cache(checker.anchors)
    for form in lexicon.forms:
        if not all(map(is_judged, lexicon.lemmas_of(form))):
            continue
        lemmas = [lemma for lemma in lexicon.lemmas_of(form) if anchors(lemma, None)]
        if lemmas and not any(anchors(lemma, form) for lemma in lemmas):
            dead_forms.add(form)
            trees = [tree for lemma in lemmas for tree in checker.trees(lemma, form)]
            families = listing(quoted(dict.fromkeys(lemma.family for lemma in lemmas)), "or")
            what = f"the form '{form.form}' can anchor no tree of {families}"
            problems += _dead(checker, trees, form, what)
    for lemma in filter(is_judged, lexicon.lemmas):
        problems += _idle_equations(templates, lemma)
        what = f"the lemma '{lemma.lemma}' can anchor no tree of '{lemma.family}'"
        forms = [form for form in lexicon.forms_of(lemma) if form not in dead_forms]
        if not anchors(lemma, None):
            problems += _dead(checker, list(checker.trees(lemma, None)), lemma, what)
        elif forms and not any(anchors(lemma, form) for form in forms):
            trees = [tree for form in forms for tree in checker.trees(lemma, form)]
            problems += _dead(checker, trees, lemma, f"{what} with any of its forms")
    return problems


def _idle_equations(templates: Templates, lemma: LemmaEntry) -> Iterator[Problem]:
    """The default side is the bottom, which substitution never looks at."""
    for equation in lemma.equations:
        if equation.side == "top":
            continue
        targets = [
            (template, node)
            for template in templates.of_family(lemma.family)
            for node in template.schema.equation_targets(equation.node)
        ]
        name = equation.feature.name
        if targets and all(_is_ignored(template, node, name) for template, node in targets):
            message = (
                f"this equation has no effect: it goes to the bottom of '{equation.node}', "
                f"and substitution unifies only the top; write 'top.{name}'"
            )
            yield Problem("idle-equation", "warning", message, equation.span)


def _is_ignored(template: Template, node: Node, feature: str) -> bool:
    graph, bottom = template.graph, template.cells.nodes[node].bot
    halves = [half for halves in template.cells.nodes.values() for half in halves]
    return (
        node.type is NodeType.SUBST
        and feature not in graph.arcs(bottom)
        and graph.uses([template.cells.interface, *halves])[graph.find(bottom)] == 1
    )


def _dead(
    checker: _Checker, trees: Sequence[ElementaryTree], entry: FormEntry | LemmaEntry, what: str
) -> list[Problem]:
    problem = checker.commonest_clash(trees)
    if problem is None or problem.clash is None:
        return []
    fallback = entry.form_span if isinstance(entry, FormEntry) else entry.family_span
    own = (
        value.span
        for value in problem.clash.values
        if value.span.file == entry.span.file
        and entry.span.contains(value.span.line, value.span.column)
    )
    span = next(own, fallback)
    return [
        replace(
            problem,
            code="dead-entry",
            severity="warning",
            message=f"{what}: {problem.message}",
            span=span,
            related=tuple(place for place in problem.related if place.span != span),
            clash=None,
        )
    ]

"""Anchoring by hypertags (Kinyon 2000): an entry without a family may use any tree that suits it.

The hypertag of an entry is its filters, and that of a tree its interface.
"""

from functools import cached_property
from weakref import WeakKeyDictionary

from parser_core.features.graph import Content, Graph
from parser_core.grammar import Family, Grammar, LoadedFamily, TreeSchema
from parser_core.lexicon import NO_FAMILY, LemmaEntry
from parser_core.tag.anchoring import add_tree


def lacks_family(grammar: Grammar, lemma: LemmaEntry) -> bool:
    """In a grammar of families, an entry with no sign of a hypertag has just lost its *FAM."""
    return lemma.family == NO_FAMILY and not (grammar.by_hypertags or lemma.has_nested_filters)


def family_of(grammar: Grammar, lemma: LemmaEntry) -> Family | None:
    """Without a family, the trees whose anchor may have the entry's category stand for one."""
    if lemma.family != NO_FAMILY:
        return grammar.families.get(lemma.family)
    return None if lacks_family(grammar, lemma) else category_family(grammar, lemma.cat)


def category_family(grammar: Grammar, cat: str) -> Family | None:
    """None if no anchor has the category. Loads every family."""
    return _index(grammar).family(cat)


def anchor_categories(grammar: Grammar) -> list[str]:
    """Those that anchors name. Loads every family."""
    graph = Graph()
    return sorted({a for c in _index(grammar).trees for a in graph.atoms(graph.new(c)) or ()})


def trees_name(lemma: LemmaEntry) -> str:
    """What follows "no tree" in a message on the entry."""
    return f"of '{lemma.family}'" if lemma.family else f"for the category '{lemma.cat}'"


def hypertag_unifies(graph: Graph, interface: int, lemma: LemmaEntry) -> bool:
    trial = graph.copy()
    trial.unify(interface, trial.add_features(lemma.filters, {}))
    return trial.clashes == graph.clashes


class _Index:
    def __init__(self, families: list[Family]) -> None:
        self._families = families
        self._found: dict[str, Family | None] = {}

    @cached_property
    def trees(self) -> dict[Content, list[tuple[int, TreeSchema]]]:
        """By the category of their anchor, each with its place in the grammar."""
        found: dict[Content, list[tuple[int, TreeSchema]]] = {}
        for number, tree in enumerate(t for family in self._families for t in family.trees):
            if tree.anchor:
                graph = Graph()
                top, bot = add_tree(graph, tree).nodes[tree.anchor]
                cell = {**graph.arcs(top), **graph.arcs(bot)}.get("cat")
                content = None if cell is None else graph.content(cell)
                if not isinstance(content, tuple):
                    found.setdefault(content, []).append((number, tree))
        return found

    def family(self, cat: str) -> Family | None:
        if cat not in self._found:
            own = [each for key, trees in self.trees.items() if _admits(key, cat) for each in trees]
            loaded, families = LoadedFamily([tree for _, tree in sorted(own)]), self._families
            self._found[cat] = None
            if own:
                self._found[cat] = Family(
                    NO_FAMILY,
                    loaded.trees[0].span,
                    lambda: loaded,
                    is_whole=lambda: all(family.is_whole() for family in families),
                )
        return self._found[cat]


def _admits(category: Content, cat: str) -> bool:
    graph = Graph()
    graph.unify(graph.new(category), graph.new(cat))
    return not graph.clashes


_indexes: WeakKeyDictionary[Grammar, _Index] = WeakKeyDictionary()


def _index(grammar: Grammar) -> _Index:
    if grammar not in _indexes:
        _indexes[grammar] = _Index(list(grammar.families.values()))
    return _indexes[grammar]

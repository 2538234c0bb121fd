"""What the checks need to know of a grammar, worked out once for each family."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

from lexconverter.checks.hypertags import Hypertags
from parser_core.factoring import conditions_of
from parser_core.features.values import Atoms, Feature, Structure, Variable
from parser_core.grammar import ANCHOR_ALIAS, COANCHORS, Family, Grammar, Node, TreeSchema
from parser_core.lexicon import LemmaEntry
from parser_core.tag.anchoring import misfit

HALVES = ("top", "bot")


class Vocabulary:
    """The features that trees mention, each with the atoms that they give it."""

    def __init__(self) -> None:
        self.values: dict[str, set[str]] = defaultdict(set)
        self.shares_structures = False
        """Whether whole halves of nodes are shared, which passes on unmentioned features too."""

    def add(self, features: Iterable[Feature]) -> None:
        for feature in features:
            atoms = self.values[feature.name]
            if isinstance(feature.value, Atoms):
                atoms.update(feature.value.members)


class FamilySummary:
    def __init__(self, trees: Sequence[TreeSchema]) -> None:
        self.trees = trees
        self.usable = [tree for tree in trees if tree.anchor and not tree.defect]
        self.interface = {feature.name for tree in trees for feature in tree.interface.features}
        nodes = [node for tree in self.usable for node in tree.tuple_nodes]
        self.nodes = {node.name for node in nodes if node.name} | {ANCHOR_ALIAS}
        self.given_names = sorted({node.given_name for node in nodes if node.given_name})
        self.coanchors: dict[str, list[Node]] = {}
        for node in nodes:
            if node.type in COANCHORS and node.name:
                self.coanchors.setdefault(node.name, []).append(node)
        self.categories = {name: _categories(each) for name, each in self.coanchors.items()}
        """Those of each coanchor; none if it is left open."""
        self.vocabulary = Vocabulary()
        for tree in trees:
            self.vocabulary.add(tree.interface.walk())
            for node in tree.tuple_nodes:
                self.vocabulary.add(node.features.walk())
                for each in conditions_of(*node.factoring.present, *node.factoring.absent):
                    self.vocabulary.add(Structure((each.left, each.right)).walk())
            self.vocabulary.shares_structures |= _shares_structures(tree)
        self._misfits: dict[tuple[frozenset[str], frozenset[str]], Counter[str | None]] = {}

    @cached_property
    def hypertags(self) -> Hypertags:
        return Hypertags(self.trees)

    def misfits(self, lemma: LemmaEntry) -> Counter[str | None]:
        """How many trees the lemma cannot use for each reason; under None, how many it can."""
        key = (
            frozenset(equation.node for equation in lemma.equations),
            frozenset(coanchor.node for coanchor in lemma.coanchors),
        )
        if key not in self._misfits:
            self._misfits[key] = Counter(misfit(tree, lemma) for tree in self.usable or self.trees)
        return self._misfits[key]


def _categories(nodes: Iterable[Node]) -> set[str]:
    found: set[str] = set()
    for node in nodes:
        values = [feature.value for feature in node.features.walk() if feature.name == "cat"]
        atoms = [atom for value in values if isinstance(value, Atoms) for atom in value.members]
        if not atoms:
            return set()
        found.update(atoms)
    return found


def _shares_structures(tree: TreeSchema) -> bool:
    """Whether a half of one node is also a half of another, or some feature's value."""
    owners: dict[str, set[Node]] = defaultdict(set)
    halves = set()
    for node in tree.tuple_nodes:
        if node.features.label:
            owners[node.features.label].add(node)
            halves.add(node.features.label)
        for feature in node.features.walk():
            value = feature.value
            name = value.name if isinstance(value, Variable) else value.label
            if name:
                owners[name].add(node)
                if feature.name in HALVES and isinstance(value, Structure | Variable):
                    halves.add(name)
    return any(len(owners[name]) > 1 for name in halves)


_families: WeakKeyDictionary[Family, FamilySummary] = WeakKeyDictionary()
_grammars: WeakKeyDictionary[Grammar, Vocabulary] = WeakKeyDictionary()


def summary_of(family: Family) -> FamilySummary:
    if family not in _families:
        _families[family] = FamilySummary(family.trees)
    return _families[family]


def vocabulary_of(grammar: Grammar) -> Vocabulary:
    """Loads every family."""
    if grammar not in _grammars:
        whole = Vocabulary()
        for family in grammar.families.values():
            part = summary_of(family).vocabulary
            whole.shares_structures |= part.shares_structures
            for name, atoms in part.values.items():
                if name not in HALVES:
                    whole.values[name] |= atoms
        _grammars[grammar] = whole
    return _grammars[grammar]

"""The categories and fixed words of a tree, where they can be read off without unifying it.

Most trees that a word selects never reach unification, so this saves most of their loading.
"""

from collections import Counter
from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

from parser_core.features.values import Atoms, Structure, Variable
from parser_core.grammar import SPELLING_FEATURES, Node, NodeType, TreeSchema

EMPTY_WORD = ""

_HALVES = ("top", "bot")
_WATCHED = frozenset(SPELLING_FEATURES)

_Spelling = tuple[dict[str, str], list[str]]
"""The atoms of a node, and the labels through which the rest of its tree could change them."""
Known = dict[Hashable, _Spelling | None]
"""The trees of a family share features. These are known by identity, so must outlive this."""


class Evident(NamedTuple):
    categories: dict[Node, frozenset[str]]
    fixed_words: dict[Node, frozenset[str]]


def spelt(feature: str, atom: str) -> str:
    return EMPTY_WORD if (feature, atom) == ("phon", "e") else atom


def evident(schema: TreeSchema, known: Known | None = None) -> Evident | None:
    """None unless each is one atom, which nothing else in the tree can reach."""
    if schema.arguments or schema.assumptions or schema.is_factorised:
        return None
    reader, found = _Reader(schema, {} if known is None else known), Evident({}, {})
    for node in schema.nodes:
        if (atoms := reader.atoms(node)) is None:
            return None
        if node.type is NodeType.LEX:
            name = next((name for name in SPELLING_FEATURES if name in atoms), None)
            found.fixed_words[node] = _only(spelt(name, atoms[name]) if name else EMPTY_WORD)
        if node.type is not NodeType.LEX or node is schema.root:
            if "cat" not in atoms:
                return None
            found.categories[node] = _only(atoms["cat"])
    return found


_SINGLETONS: dict[str, frozenset[str]] = {}


def _only(atom: str) -> frozenset[str]:
    return _SINGLETONS.get(atom) or _SINGLETONS.setdefault(atom, frozenset((atom,)))


class _Reader:
    def __init__(self, schema: TreeSchema, known: Known) -> None:
        self._schema = schema
        self._known = known

    @cached_property
    def _mentions(self) -> Counter[str | None]:
        schema = self._schema
        stack = [*(node.features for node in schema.nodes), schema.interface, *schema.frame.frames]
        names = []
        for structure in stack:  # It grows.
            names.append(structure.label)
            for feature in structure.features:
                value = feature.value
                if isinstance(value, Structure):
                    stack.append(value)
                else:
                    names.append(value.name if isinstance(value, Variable) else value.label)
        return Counter(names)

    def atoms(self, node: Node) -> dict[str, str] | None:
        """Of the features that may spell it."""
        features = node.features
        key = features.label, *map(id, features.features)
        if key not in self._known:
            self._known[key] = _spelling(features)
        if (found := self._known[key]) is None:
            return None
        atoms, labels = found
        return None if labels and any(self._mentions[each] > 1 for each in labels) else atoms


def _spelling(features: Structure) -> _Spelling | None:
    """The halves may only repeat what stands beside them."""
    beside, within, labels = [], [], [features.label]
    for feature in features.features:
        if feature.name in _WATCHED:
            beside.append(feature)
        elif feature.name in _HALVES:
            half = feature.value
            if not isinstance(half, Structure):
                return None
            labels.append(half.label)
            within += [each for each in half.features if each.name in _WATCHED]
    atoms: dict[str, str] = {}
    for number, feature in enumerate(beside + within):
        value = feature.value
        if not isinstance(value, Atoms) or value.negated or len(value.members) != 1:
            return None
        if number < len(beside):
            atoms.setdefault(feature.name, value.members[0])
        if atoms.get(feature.name) != value.members[0]:
            return None
        labels.append(value.label)
    return atoms, list(filter(None, labels))

"""The categories and fixed words of a tree, where they can be read off without unifying it.

Most trees that a word selects never reach unification, so this saves most of their loading.
"""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from parser_core.features.values import Atoms, Structure, Variable
from parser_core.grammar import SPELLING_FEATURES, Node, NodeType, TreeSchema

EMPTY_WORD = ""

_HALVES = ("top", "bot")
_WATCHED = frozenset(SPELLING_FEATURES)


class Evident(NamedTuple):
    categories: dict[Node, frozenset[str]]
    fixed_words: dict[Node, frozenset[str]]


def spelt(feature: str, atom: str) -> str:
    return EMPTY_WORD if (feature, atom) == ("phon", "e") else atom


def evident(schema: TreeSchema) -> Evident | None:
    """None unless each is one atom, which nothing else in the tree can reach."""
    if schema.arguments or schema.assumptions or schema.is_factorised:
        return None
    reader, found = _Reader(schema), Evident({}, {})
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
    def __init__(self, schema: TreeSchema) -> None:
        self._schema = schema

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

    def _is_shared(self, label: str | None) -> bool:
        return bool(label) and self._mentions[label] > 1

    def atoms(self, node: Node) -> dict[str, str] | None:
        """Of the features that may spell it. The halves may only repeat what stands beside them."""
        if self._is_shared(node.features.label):
            return None
        beside, within = [], []
        for feature in node.features.features:
            if feature.name in _WATCHED:
                beside.append(feature)
            elif feature.name in _HALVES:
                half = feature.value
                if not isinstance(half, Structure) or self._is_shared(half.label):
                    return None
                within += [each for each in half.features if each.name in _WATCHED]
        atoms: dict[str, str] = {}
        for number, feature in enumerate(beside + within):
            value = feature.value
            if not isinstance(value, Atoms) or value.negated or len(value.members) != 1:
                return None
            if number < len(beside):
                atoms.setdefault(feature.name, value.members[0])
            if atoms.get(feature.name) != value.members[0] or self._is_shared(value.label):
                return None
        return atoms

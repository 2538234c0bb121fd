"""The features and values that the classes of a metagrammar write, declared or not."""

from functools import lru_cache
from weakref import WeakKeyDictionary

from metagrammar.language import statements as s
from metagrammar.language.program import Program
from treewright.editing.knowledge.sketches import statements_of

Usage = dict[str, set[str]]

_known: WeakKeyDictionary[Program, tuple[Usage, Usage]] = WeakKeyDictionary()


@lru_cache(maxsize=4096)
def _of_class(syntax: s.ClassSyntax) -> tuple[Usage, Usage]:
    features: Usage = {}
    attributes: Usage = {}
    parts = list(statements_of(syntax))
    properties = {part.properties for part in parts if isinstance(part, s.NodeStatement)}
    for part in parts:
        if isinstance(part, s.Avm) and part not in properties:
            for each in part.attributes:
                features.setdefault(each.name.text, set()).update(_words(each.value))
        elif isinstance(part, s.Frame):
            for name, value in part.attributes:
                attributes.setdefault(name.text, set()).update(_words(value))
    return features, attributes


def _words(value: object) -> list[str]:
    members = value.members if isinstance(value, s.AtomicDisjunction) else [value]
    return [
        each.text
        for each in members
        if isinstance(each, s.Constant) or (isinstance(each, s.Name) and not each.sigil)
    ]


def usage(program: Program, *, in_frames: bool = False) -> Usage:
    """Each feature, or each attribute of frames, with the constants that it is given."""
    if program not in _known:
        found: tuple[Usage, Usage] = ({}, {})
        for owner in program.classes.values():
            for whole, own in zip(found, _of_class(owner.syntax), strict=True):
                for name, words in own.items():
                    known = whole.setdefault(name, set())
                    if not words <= known:
                        known |= words.difference(owner.scope.variables)
        _known[program] = found
    return _known[program][in_frames]

"""Frames and macros for the one-line notation of trees.

A structure with the feature `is` is a frame of all these types. An interface lists the frames of
its tree under `frame`, `frame2`…. A constraint is written as in a metagrammar, without blanks
inside a condition: `motion mover:+ -> mover=actor mover:being`.
"""

from parser_core.features.values import FRAME_TYPE, Atoms, Structure
from parser_core.frames.hierarchy import Condition, Constraint, Hierarchy
from parser_core.grammar import FrameSemantics
from parser_core.lexicon import LexicalFrame, Meanings
from parser_core.problems import Span
from parser_core.tag.parser import TagParser
from parser_core.tag.selection import Selector, Templates
from support.lexicons import lexicon
from support.trees import grammar


def _condition(text):
    if "=" in text:
        path, other = text.split("=")
        return Condition(tuple(path.split(".")), None, tuple(other.split(".")))
    path, _, kind = text.rpartition(":")
    return Condition(tuple(filter(None, path.split("."))), None if kind == "+" else kind)


def hierarchy(text):
    constraints = [
        Constraint(
            *(tuple(map(_condition, side.split())) for side in line.split("->")),
            Span("types.mg", number, 1, number, 2),
        )
        for number, line in enumerate(filter(str.strip, text.split(",")), 1)
    ]
    return Hierarchy((), constraints)


def _with_frames(notation):
    found = grammar(notation)
    for tree in found.trees():
        for structure in (tree.interface, *(node.features for node in tree.tuple_nodes)):
            for feature in structure.walk():
                if feature.name == "is":
                    feature.name = FRAME_TYPE
                    feature.value = Atoms(()) if str(feature.value) == "any" else feature.value
        own = [f for f in tree.interface.features if f.name.startswith("frame")]
        tree.frame = FrameSemantics(tuple(feature.value for feature in own))
        tree.interface = Structure(tuple(f for f in tree.interface.features if f not in own))
    return found


def frame_parser(trees, lemmas, forms, frames="", constraints=""):
    """`frames` has a line `Family: [interface]` for each lexical frame."""
    lexical = {}
    for tree in _with_frames(frames.replace(": [", ": x *= [")).trees() if frames else ():
        entry = LexicalFrame(tree.name, tree.family, tree.frame, tree.interface, tree.span)
        lexical.setdefault(tree.family, []).append(entry)
    entries = lexicon(lemmas, forms)
    entries.meanings = Meanings({}, lexical, hierarchy(constraints))
    return TagParser(Selector(Templates(_with_frames(trees)), entries))

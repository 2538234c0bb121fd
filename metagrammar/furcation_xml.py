"""What grammar XML says of furcation. It is all in the root tag, as the trees need only features.

`<grammar furcation="1" preference="telic ornament">`: the number is the version of the format.
"""

import html
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from metagrammar.xml_roots import declaration
from parser_core.grammar import Family, Grammar, LoadedFamily

VERSION = "1"


def root_tag(preference: Sequence[str]) -> str:
    return f'<grammar furcation="{VERSION}" preference="{html.escape(" ".join(preference))}">'


def as_declared(grammar: Grammar, text: str, file: str) -> Grammar:
    """The grammar that was read from this text, converted if its root asks for furcation."""
    if (attributes := declaration(text, file, "furcation", VERSION)) is None:
        return grammar
    preference = tuple(dict.fromkeys(attributes.get("preference", "").split()))
    families = {
        name: replace(family, load=partial(_converted, family, preference))
        for name, family in grammar.families.items()
    }
    return replace(grammar, families=families, preference=preference)


def _converted(family: Family, preference: Sequence[str]) -> LoadedFamily:
    from parser_core.furcation.trees import convert

    return LoadedFamily([convert(tree, preference) for tree in family.trees], family.problems)

"""What grammar XML says of furcation. It is all in the root tag, as the trees need only features.

`<grammar furcation="1" preference="telic ornament">`: the number is the version of the format.
"""

import html
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from parser_core.grammar import Family, Grammar, LoadedFamily
from parser_core.problems import Span, TreewrightError
from parser_core.tokens import nfc

VERSION = "1"

_ROOT = re.compile(r"<!--.*?-->|<(?![?!])[^\s>]+([^>]*)>", re.DOTALL)
_ATTRIBUTE = re.compile(r"""([^\s=]+)\s*=\s*(["'])(.*?)\2""", re.DOTALL)


def root_tag(preference: Sequence[str]) -> str:
    return f'<grammar furcation="{VERSION}" preference="{html.escape(" ".join(preference))}">'


def as_declared(grammar: Grammar, text: str, file: str) -> Grammar:
    """The grammar that was read from this text, converted if its root asks for furcation."""
    root = next((match for match in _ROOT.finditer(text) if match[1] is not None), None)
    found = _ATTRIBUTE.findall(root[1]) if root else ()
    attributes = {name: nfc(html.unescape(value)) for name, _, value in found}
    if root is None or "furcation" not in attributes:
        return grammar
    if attributes["furcation"] != VERSION:
        line = text.count("\n", 0, root.start()) + 1
        message = (
            f"this grammar has version '{attributes['furcation']}' of the format for furcation, "
            f"and only version {VERSION} can be read"
        )
        raise TreewrightError(message, Span(file, line, 1, line, 1), "unsupported")
    preference = tuple(dict.fromkeys(attributes.get("preference", "").split()))
    families = {
        name: replace(family, load=partial(_converted, family, preference))
        for name, family in grammar.families.items()
    }
    return replace(grammar, families=families, preference=preference)


def _converted(family: Family, preference: Sequence[str]) -> LoadedFamily:
    from parser_core.furcation.trees import convert

    return LoadedFamily([convert(tree, preference) for tree in family.trees], family.problems)

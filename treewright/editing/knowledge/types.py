"""Declared types, as they are written."""

import re
from collections.abc import Iterator

from metagrammar.language import declarations as d
from metagrammar.language import signature
from metagrammar.language.program import Declared, Program
from metagrammar.language.reading.tokens import KEYWORDS, NAME
from metagrammar.language.statements import Constant, Name

_CONSTANT = re.compile(rf"{NAME}|0|[1-9][0-9]*|[-+]")


def is_constant(text: str) -> bool:
    """Whether a metagrammar can write this value without quotes."""
    return bool(_CONSTANT.fullmatch(text)) and text not in KEYWORDS


def type_text(expression: d.TypeExpression | Constant | None) -> str:
    match expression:
        case Constant(text, "string"):
            return f'"{text}"'
        case Name(text) | Constant(text):
            return text
        case d.Enumeration(members):
            return f"{{{', '.join(map(type_text, members))}}}"
        case d.IntegerRange(low, high):
            return f"[{low.text}..{high.text}]"
        case d.Record(fields, is_closed):
            inside = ", ".join(f"{name.text} : {type_text(kind)}" for name, kind in fields)
            return f"[|{inside}|]" if is_closed else f"[{inside}]"
    return ""


def declarations_of(program: Program, feature: str) -> Iterator[tuple[Declared, d.TypeExpression]]:
    """As a feature, a property or a field of a record, each with the type that it is given."""
    for item in program.declarations:
        for name, kind in signature.typed_names(item):
            if name.text == feature:
                yield item, kind


def type_declaration(program: Program, name: str) -> tuple[Declared, d.TypeDeclaration] | None:
    """The first, which is the one that counts."""
    for item in program.declarations:
        if isinstance(item.syntax, d.TypeDeclaration) and item.syntax.name.text == name:
            return item, item.syntax
    return None


def quoted_string(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def spelt(value: str) -> str:
    """As a metagrammar writes it."""
    return value if is_constant(value) else quoted_string(value)

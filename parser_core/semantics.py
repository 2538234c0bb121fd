"""The formulas of flat semantics."""

import re

from parser_core.features.values import Atoms, Structure, Value, Variable
from parser_core.grammar import Dominance, Formula, Literal

_NEEDS_QUOTES = re.compile(r'[\s,:()\[\]|"]|<<|^[~?]|^$')


def terms_of(formula: Formula) -> list[Value]:
    if isinstance(formula, Literal):
        return [*([formula.label] if formula.label else []), formula.predicate, *formula.arguments]
    return [formula.left, formula.right] if isinstance(formula, Dominance) else [formula]


def spell_formula(formula: Formula) -> str:
    if isinstance(formula, Dominance):
        return f"{_term(formula.left)}<<{_term(formula.right)}"
    if not isinstance(formula, Literal):
        return _term(formula)
    label = f"{_term(formula.label)}:" if formula.label else ""
    arguments = ",".join(map(_term, formula.arguments))
    return f"{'~' if formula.negated else ''}{label}{_term(formula.predicate)}({arguments})"


def _term(value: Value) -> str:
    if isinstance(value, Variable):
        return value.name
    if isinstance(value, Atoms):
        return "~" * value.negated + "|".join(map(spell_constant, value.members))
    return value.spelt(_term, _structure)


def _structure(value: Structure, features: list[str]) -> str:
    if value.label and not features:
        return value.label
    return f"{value.label or ''}[{','.join(features)}]"


def spell_constant(text: str) -> str:
    """In quotes, if it could be taken for a part of the formula around it."""
    if not _NEEDS_QUOTES.search(text):
        return text
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

"""The formulas of flat semantics."""

from parser_core.features.values import Value, Variable
from parser_core.grammar import Dominance, Formula, Literal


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
    return value.name if isinstance(value, Variable) else str(value)

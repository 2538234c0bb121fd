"""The dominance graph of a parse's flat semantics."""

from collections.abc import Container, Sequence
from dataclasses import replace

from parser_core.grammar import Dominance, Formula, Literal
from parser_core.scope.graph import Constraint, DominanceGraph, Labelling, texts_of
from parser_core.scope.readings import CONJUNCTION, Readings
from parser_core.semantics import spell_formula

MAX_STEPS = 50_000
"""Far fewer than for a file, since every parse that is shown has its readings counted."""


def scope_of(formulas: Sequence[Formula]) -> Readings | None:
    """The readings of unified formulas; None if they have no scope constraint."""
    if not any(isinstance(formula, Dominance) for formula in formulas):
        return None
    readings = Readings(_graph(formulas), MAX_STEPS)
    # Conjunction and spare holes are normal in flat semantics, whose names nobody spells.
    # The sentence parses whatever its scope.
    readings.problems = [
        replace(problem, severity="warning")
        for problem in readings.problems
        if problem.code not in ("no-plugging", "unknown-node")
    ]
    return readings


def _graph(formulas: Sequence[Formula]) -> DominanceGraph:
    constraints = []
    conjuncts: dict[str, list[Formula]] = {}
    for index, formula in enumerate(formulas):
        if isinstance(formula, Dominance):
            upper, lower = str(formula.left), str(formula.right)
            constraints.append(Constraint(upper, lower, spell_formula(formula)))
        elif isinstance(formula, Literal) and formula.label:
            conjuncts.setdefault(str(formula.label), []).append(formula)
        else:
            conjuncts[f"(formula {index + 1})"] = [formula]
    uppers = {constraint.upper for constraint in constraints}
    lowers = dict.fromkeys(constraint.lower for constraint in constraints)
    nodes = {*conjuncts, *uppers, *lowers}
    labellings = [_labelling(label, each, nodes) for label, each in conjuncts.items()]
    # A label that no literal has, as in a phrase without its verb, stands for itself.
    known = {*conjuncts, *uppers, *(child for each in labellings for child in each.children)}
    labellings += [Labelling(node, (), (node,)) for node in lowers if node not in known]
    return DominanceGraph(labellings, constraints)


def _labelling(label: str, conjuncts: Sequence[Formula], nodes: Container[str]) -> Labelling:
    children: list[str] = []
    texts = [""]
    for index, formula in enumerate(conjuncts):
        own: Sequence[str] = [spell_formula(formula)]
        if isinstance(formula, Literal):
            arguments: list[str | None] = []
            for argument in formula.arguments:
                # Some grammars label a literal with its own event.
                if (node := str(argument)) in nodes and node != label:
                    children.append(node)
                    arguments.append(None)
                else:
                    arguments.append(spell_formula(argument))
            own = texts_of("~" * formula.negated + spell_formula(formula.predicate), arguments)
        texts[-1] += (CONJUNCTION if index else "") + own[0]
        texts += own[1:]
    return Labelling(label, tuple(children), tuple(texts))

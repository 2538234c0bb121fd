"""The semantics and the frame of a parse as lines, whatever its variables and their order."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from parser_core.features.values import FRAME_TYPE, Atoms, Structure, Value, Variable
from parser_core.grammar import Dominance, FrameSemantics, Literal
from parser_core.semantics import spell_constant
from treewright.formalisms import Derivation


class _Fact(NamedTuple):
    is_frame: bool
    tokens: tuple[int, ...]
    pattern: tuple[str, ...]
    """The text around the variables."""
    variables: tuple[str, ...]


_Pieces = list[str | Variable]


def meaning_lines(derivation: Derivation) -> tuple[list[str], list[str]]:
    """The formulas in the order of their words, and the frame as one fact a line."""
    facts = []
    for formula, tokens in zip(derivation.semantics, derivation.formula_tokens, strict=True):
        if isinstance(formula, Literal):
            label: _Pieces = [_term(formula.label), ":"] if formula.label else []
            call = _call(formula.predicate, formula.arguments)
            pieces = ["~" * formula.negated, *label, *call]
        elif isinstance(formula, Dominance):
            pieces = [_term(formula.left), "<<", _term(formula.right)]
        else:
            pieces = [_term(formula)]
        facts.append(_fact(False, tokens, pieces))
    facts += (_fact(True, (), pieces) for pieces in _frame_facts(derivation.frame))
    colours = _colours(facts)
    facts.sort(key=lambda fact: (*fact[:3], [colours[name] for name in fact.variables]))
    names: dict[str, str] = {}
    taken: Counter[str] = Counter()
    constants = {word for fact in facts for word in re.findall(r"\w+", " ".join(fact.pattern))}
    lines: tuple[list[str], list[str]] = [], []
    for fact in facts:
        for old in fact.variables:
            if old not in names:
                kind = old[0] if old[0] in "lh" else "x"
                while f"{kind}{taken[kind]}" in constants:
                    taken[kind] += 1
                names[old] = f"{kind}{taken[kind]}"
                taken[kind] += 1
        parts = zip(fact.pattern, (*(names[old] for old in fact.variables), ""), strict=True)
        lines[fact.is_frame].append("".join(text + name for text, name in parts))
    return lines[0], sorted(lines[1], key=lambda line: (len(line.split(".")[0].split()[0]), line))


def _term(value: Value) -> str | Variable:
    if isinstance(value, Atoms):
        return "|".join(map(spell_constant, sorted(value.members)))
    if isinstance(value, Structure):
        return Variable(value.label) if value.label else str(value)
    return value


def _call(name: Value, arguments: Sequence[Value]) -> _Pieces:
    listed: _Pieces = [piece for each in arguments for piece in (",", _term(each))]
    return [_term(name), "(", *listed[1:], ")"]


def _frame_facts(frame: FrameSemantics) -> Iterator[_Pieces]:
    fresh = (f"_{number}" for number in count())
    stack = [(Variable(top.label or next(fresh)), top) for top in frame.frames]
    while stack:
        owner, structure = stack.pop()
        for feature in structure.features:
            value = feature.value
            if feature.name == FRAME_TYPE and isinstance(value, Atoms):
                yield [owner, f" is {' & '.join(sorted(value.members)) or 'untyped'}"]
            elif isinstance(value, Structure):
                stack.append((inner := Variable(value.label or next(fresh)), value))
                yield [owner, f".{feature.name} = ", inner]
            else:
                yield [owner, f".{feature.name} = ", _term(value)]
    for relation in frame.relations:
        yield _call(Atoms((relation.name,)), relation.arguments)


def _fact(is_frame: bool, tokens: tuple[int, ...], pieces: _Pieces) -> _Fact:
    pattern, variables = [""], []
    for piece in pieces:
        if isinstance(piece, str):
            pattern[-1] += piece
        else:
            variables.append(piece.name)
            pattern.append("")
    return _Fact(is_frame, tokens, tuple(pattern), tuple(variables))


def _colours(facts: Sequence[_Fact]) -> dict[str, int]:
    """Ranks the variables by where they occur (colour refinement).

    Of several that nothing tells apart, one is put first, and the refinement goes on.
    """
    colours = {name: 0 for fact in facts for name in fact.variables}
    while (classes := len(set(colours.values()))) < len(colours):
        places: dict[str, list[Any]] = defaultdict(list)
        for fact in facts:
            around = [colours[name] for name in fact.variables]
            for position, name in enumerate(fact.variables):
                places[name].append((fact[:3], position, tuple(around)))
        marks = {name: (colours[name], tuple(sorted(places[name]))) for name in colours}
        ranks = {mark: 2 * rank for rank, mark in enumerate(sorted(set(marks.values())))}
        colours = {name: ranks[mark] for name, mark in marks.items()}
        if len(ranks) == classes:
            sizes = Counter(colours.values())
            colours[
                min((n for n in colours if sizes[colours[n]] > 1), key=colours.__getitem__)
            ] -= 1
    return colours

"""The semantics and the frame of a parse as lines, whatever its variables and their order."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from parser_core.features.values import FRAME_TYPE, Atoms, Structure, Value, Variable
from parser_core.grammar import Dominance, Formula, Literal
from parser_core.semantics import spell_constant
from treewright.formalisms import Derivation

_VARIABLE = re.compile(r"[hlx]\d+")


class _Fact(NamedTuple):
    is_frame: bool
    tokens: tuple[int, ...]
    pattern: tuple[str, ...]
    """The text around the variables."""
    variables: tuple[str, ...]


_Pieces = list[str | Variable]


def meaning_lines(derivation: Derivation) -> tuple[list[str], list[str]]:
    """The formulas in the order of their words, and the frame as one fact a line."""
    facts: list[_Fact] = []
    reader = _Reader()
    for formula, tokens in zip(derivation.semantics, derivation.formula_tokens, strict=True):
        said = [reader.formula(formula), *reader.structures()]
        facts += (_fact(False, tokens, pieces) for pieces in said)
    for top in derivation.frame.frames:
        reader.term(top)
    said = [reader.call(each.name, each.arguments) for each in derivation.frame.relations]
    facts += (_fact(True, (), pieces) for pieces in (*said, *reader.structures()))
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


class _Reader:
    """A structure stands as a variable, and its features follow as facts of their own."""

    def __init__(self) -> None:
        self._fresh = (f"_{number}" for number in count())
        self._pending: list[tuple[Variable, Structure]] = []

    def term(self, value: Value) -> str | Variable:
        if isinstance(value, Atoms):
            return "~" * value.negated + "|".join(map(_constant, sorted(value.members)))
        if isinstance(value, Structure):
            self._pending.append((name := Variable(value.label or next(self._fresh)), value))
            return name
        return value

    def call(self, name: str | Variable, arguments: Sequence[Value]) -> _Pieces:
        listed: _Pieces = [piece for each in arguments for piece in (",", self.term(each))]
        return [name, "(", *listed[1:], ")"]

    def formula(self, formula: Formula) -> _Pieces:
        if isinstance(formula, Literal):
            label: _Pieces = [self.term(formula.label), ":"] if formula.label else []
            call = self.call(self.term(formula.predicate), formula.arguments)
            return ["~" * formula.negated, *label, *call]
        if isinstance(formula, Dominance):
            return [self.term(formula.left), "<<", self.term(formula.right)]
        return [self.term(formula)]

    def structures(self) -> Iterator[_Pieces]:
        while self._pending:
            owner, structure = self._pending.pop()
            for feature in structure.features:
                value = feature.value
                if feature.name == FRAME_TYPE and isinstance(value, Atoms):
                    yield [owner, f" is {' & '.join(sorted(value.members)) or 'untyped'}"]
                else:
                    yield [owner, f".{feature.name} = ", self.term(value)]


def _constant(text: str) -> str:
    return f'"{text}"' if _VARIABLE.fullmatch(text) else spell_constant(text)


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

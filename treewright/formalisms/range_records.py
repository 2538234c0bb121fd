"""The parses of an RCG or a CFG as text. A clause is known by its form, not by its number."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import cast

from parser_core.answers import Analysis
from parser_core.forest import labels_below
from parser_core.problems import Problem
from parser_core.rcg.grammar import Call, Production, Symbol
from parser_core.rcg.parser import RangeParser
from parser_core.rcg.rules import Instance
from parser_core.rcg.writing import spell_predicate
from treewright.formalisms import Derivation
from treewright.formalisms.ranges import RangeDerivation
from treewright.formalisms.recording import Packed, Part


class RangeRecorder:
    def __init__(self, parser: RangeParser) -> None:
        self._parser = parser
        is_cfg = parser.grammar.context_free
        self.nouns = ("nonterminal", "rule") if is_cfg else ("predicate", "clause")

    @property
    def _names(self) -> list[str]:
        return _clause_names(self._parser)

    def family_sizes(self) -> dict[str, int]:
        return Counter(rule.head[0] for rule in self._parser.rules)

    def parts(self) -> Iterator[Part]:
        first = {rule.head[0]: rule for rule in reversed(self._parser.rules)}
        for rule, name in zip(self._parser.rules, self._names, strict=True):
            head, span = rule.head[0], rule.production.span
            if first[head] is rule:
                yield Part("predicate", f"predicate {head}", head, span)
            yield Part("clause", f"clause {rule.number}", name, span, f"predicate {head}")

    def _instances(self, analysis: Analysis) -> Iterator[Instance]:
        return labels_below(self._parser.forest(analysis))

    def used(self, analysis: Analysis) -> set[str]:
        rules = {instance.rule for instance in self._instances(analysis)}
        return {key for r in rules for key in (f"predicate {r.head[0]}", f"clause {r.number}")}

    def _line(self, instance: Instance) -> str:
        ranges = ",".join(f"{start}-{end}" for start, end in instance.ranges)
        return f"[{ranges}] {self._names[instance.rule.number]}"

    def outline(self, analysis: Analysis, derivation: Derivation) -> list[str]:
        lines, stack = [], [(cast(RangeDerivation, derivation).root, 0)]
        while stack:
            tree, depth = stack.pop()
            lines.append("  " * depth + self._line(tree.instance))
            stack += [(child, depth + 1) for child in reversed(tree.children)]
        return lines

    def packed(self, analysis: Analysis) -> Packed:
        """There is no meaning that only a sample would show."""
        instances = list(self._instances(analysis))
        uses = {self._names[instance.rule.number] for instance in instances}
        return Packed(uses, set(map(self._line, instances)), ())

    def use_of(self, line: str) -> str:
        return _clause_of(line)

    def is_of_family(self, line: str, family: str) -> bool:
        name = spell_predicate(family)
        return _clause_of(line).startswith((f"{name}(", f"{name} -> "))

    def why_lost(self, analysis: Analysis, outline: Sequence[str]) -> list[Problem]:
        names = set(self._names)
        return [
            Problem("lost-clause", "error", f"the grammar no longer has the {self.nouns[1]} {name}")
            for name in dict.fromkeys(map(_clause_of, outline))
            if name not in names
        ]

    def why_unused(self, analysis: Analysis, use: str) -> list[Problem]:
        return self.why_lost(analysis, [use])


@lru_cache(maxsize=2)
def _clause_names(parser: RangeParser) -> list[str]:
    return [_spelt(rule.production, parser.grammar.context_free) for rule in parser.rules]


def _clause_of(line: str) -> str:
    line = line.lstrip()
    return line.partition("] ")[2] if line.startswith("[") else line


def _spelt(production: Production, context_free: bool) -> str:
    """Variables are numbered as they come, and terminals are quoted."""
    numbers: dict[str, int] = {}

    def symbol(each: Symbol) -> str:
        if each.is_variable:
            return f"X{numbers.setdefault(each.text, len(numbers) + 1)}"
        return f'"{each.text}"'

    def call(each: Call) -> str:
        arguments = (" ".join(map(symbol, argument)) or "ε" for argument in each.arguments)
        return f"{spell_predicate(each.predicate)}({', '.join(arguments)})"

    if not context_free:
        return f"{call(production.head)} -> {' '.join(map(call, production.body)) or 'ε'}"
    below = {each.arguments[0][0]: spell_predicate(each.predicate) for each in production.body}
    right = (below.get(each) or symbol(each) for each in production.head.arguments[0])
    return f"{spell_predicate(production.head.predicate)} -> {' '.join(right) or 'ε'}"

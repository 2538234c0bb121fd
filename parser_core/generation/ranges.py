"""Generation from an RCG. A simple one rewrites tuples of strings; any other can only be asked."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from random import Random

from parser_core.problems import LimitError
from parser_core.rcg.parser import RangeParser
from parser_core.rcg.rules import Predicate, Rule, reachable
from parser_core.walks import fold

MAX_TUPLES = 3_000_000
MAX_CANDIDATES = 200_000
"""Of one length, for a grammar that is not simple."""

_Strings = tuple[tuple[str, ...], ...]
"""One for each argument."""


class RangeGenerator:
    def __init__(self, parser: RangeParser, axiom: str) -> None:
        parser.method(axiom)  # It refuses a bad axiom.
        self._parser = parser
        self._start = axiom, 1
        self._rules = reachable(parser.rules, self._start)
        self._every = [rule for rules in self._rules.values() for rule in rules]
        self._is_simple = all(rule.is_simple for rule in self._every)

    def sentences(self, longest: int) -> Iterator[tuple[str, ...]]:
        return self._rewritten(longest) if self._is_simple else self._accepted(longest)

    def _accepted(self, longest: int) -> Iterator[tuple[str, ...]]:
        terminals = sorted(self._parser.terminals)
        for size in range(longest + 1 if terminals else 1):
            if len(terminals) ** size > MAX_CANDIDATES:
                raise LimitError(
                    f"the grammar is no simple RCG, so each string must be parsed, and those of "
                    f"{size} words are more than {MAX_CANDIDATES:,}"
                )
            for words in product(terminals, repeat=size):
                analysis = self._parser.parse(words, self._start[0], explain=False)
                if analysis.count is None:
                    raise LimitError(analysis.problems[0].message)
                if analysis.count:
                    yield words

    @cached_property
    def _least(self) -> dict[Predicate, float]:
        """The fewest words of each predicate."""
        least = dict.fromkeys(self._rules, math.inf)
        known = None
        while known != (known := dict(least)):
            for rule in reversed(self._every):  # Parts before wholes, for fewer rounds.
                size = len(rule.terminals) + sum(least[part] for part in rule.body)
                least[rule.head] = min(least[rule.head], size)
        return least

    def _size(self, rule: Rule) -> float:
        return len(rule.terminals) + sum(self._least[part] for part in rule.body)

    def _room(self, longest: int) -> dict[Predicate, float]:
        """The most words that a predicate can have in a sentence."""
        room = dict.fromkeys(self._rules, -1.0) | {self._start: longest}
        known = None
        while known != (known := dict(room)):
            for rule in self._every:
                for part in rule.body if self._size(rule) < math.inf else ():
                    own = room[rule.head] - self._size(rule) + self._least[part]
                    room[part] = max(room[part], own)
        return room

    def _rewritten(self, longest: int) -> Iterator[tuple[str, ...]]:
        found: dict[tuple[Predicate, int], set[_Strings]] = defaultdict(set)
        room, total, largest = self._room(longest), 0, 0

        def bodies(body: Sequence[Predicate], size: int) -> Iterator[tuple[_Strings, ...]]:
            stack: list[tuple[tuple[list[_Strings], ...], int]] = [((), size)]
            while stack:
                groups, left = stack.pop()
                if len(groups) == len(body):
                    yield from () if left else product(*groups)
                    continue
                part, is_last = body[len(groups)], len(groups) == len(body) - 1
                for own in range(left if is_last else 0, left + 1):
                    if strings := list(found.get((part, own), ())):
                        stack.append(((*groups, strings), left - own))

        for size in range(longest + 1):
            rules = [rule for rule in self._every if self._size(rule) <= size <= room[rule.head]]
            while rules:
                grown = set()
                for rule in reversed(rules):
                    known = found[rule.head, size]
                    for body in bodies(rule.body, size - len(rule.terminals)):
                        if (strings := _applied(rule, body)) not in known:
                            known.add(strings)
                            grown.add(rule.head)
                            largest = size
                            if (total := total + 1) > MAX_TUPLES:
                                raise LimitError(f"those of {size} words are too many")
                # Only a rule that adds no word can use what has its own size.
                rules = [
                    rule
                    for rule in self._every
                    if size <= room[rule.head]
                    and any(p in grown and self._size(rule) == self._least[p] for p in rule.body)
                ]
            yield from sorted(words for (words,) in found[self._start, size])
            if all(size >= len(r.terminals) + len(r.body) * largest for r in self._every):
                return  # No rule can make anything longer.

    def draw(self, random: Random, longest: int) -> tuple[str, ...] | None:
        spare = longest - self._least[self._start]
        if not self._is_simple or spare < 0:
            return None
        spare, steps = random.randint(0, int(spare)), 50 * (longest + 1)

        def choose(predicate: Predicate) -> Rule:
            nonlocal spare, steps
            if (steps := steps - 1) < 0:
                raise LimitError
            least = self._least[predicate]
            rule = random.choice(
                [r for r in self._rules[predicate] if self._size(r) - least <= spare]
            )
            spare -= self._size(rule) - least
            return rule

        try:
            root = choose(self._start)
            return fold(root, lambda rule: list(map(choose, rule.body)), _applied)[0]
        except LimitError:  # Rules without a word went round and round.
            return None


def _applied(rule: Rule, body: Sequence[_Strings]) -> _Strings:
    values = rule.by_variable(body)
    return tuple(
        tuple(word for symbol in argument for word in values.get(symbol, (symbol.text,)))
        for argument in rule.production.head.arguments
    )

"""A context-free grammar that derives at least what each argument of an RCG does.

It tells which words an argument can start and end with, and which can stand next to it.
Sets of words are bits.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

from parser_core.rcg.rules import Rule

EDGE = 1
"""In the place of a word: the start or end of the sentence."""
ANY = -1

Rewriting = tuple[Hashable, Sequence[Hashable]]
"""An argument and what it concatenates: other arguments, words, and None for anything at all."""
Words = Mapping[Hashable, int]


class Approximation:
    def __init__(self, rewritings: Iterable[Rewriting]) -> None:
        self._rewritings = list(rewritings)
        words = dict.fromkeys(p for _, parts in self._rewritings for p in parts if type(p) is str)
        self.bits = {word: 2 << number for number, word in enumerate(words)}
        self._nullable = self._find_nullable()
        self.first, self.last = self._outermost(1), self._outermost(-1)

    def words(self, bits: int) -> list[str]:
        return [word for word, bit in self.bits.items() if bit & bits]

    def bit(self, word: str) -> int:
        return self.bits.get(word, 2 << len(self.bits))

    def _find_nullable(self) -> set[Hashable]:
        waiting = [set(parts) for _, parts in self._rewritings]
        users = defaultdict(list)
        for number, parts in enumerate(waiting):
            for part in parts:
                users[part].append(number)
        found = [None, *(head for head, parts in self._rewritings if not parts)]
        for part in found:  # It grows.
            for number in users.pop(part, ()):
                waiting[number].remove(part)
                if not waiting[number]:
                    found.append(self._rewritings[number][0])
        return set(found)

    def _leading(self, parts: Sequence[Hashable]) -> Iterator[Hashable]:
        for part in parts:
            yield part
            if part not in self._nullable:
                return

    def _outermost(self, direction: int) -> Words:
        sets: dict[Hashable, int] = {None: ANY}
        sets.update(self.bits.items())
        flows = [
            (part, head)
            for head, parts in self._rewritings
            for part in self._leading(parts[::direction])
        ]
        return _spread(sets, flows)

    def neighbours(self, roots: Iterable[Hashable], outside: int) -> tuple[Words, Words]:
        """What can precede, and what can follow, each part, if `outside` is around the roots."""
        seeds = dict.fromkeys(roots, outside)
        return self._beside(seeds, self.last, 1), self._beside(seeds, self.first, -1)

    def _beside(self, seeds: Words, facing: Words, direction: int) -> Words:
        sets = defaultdict(int, seeds)
        flows = []
        for head, parts in self._rewritings:
            flows += [(head, part) for part in self._leading(parts[::direction])]
            beside = 0
            for part in parts[::direction]:
                sets[part] |= beside
                beside = facing[part] | (beside if part in self._nullable else 0)
        return _spread(sets, flows)


def _spread(seeds: Words, flows: Iterable[tuple[Hashable, Hashable]]) -> Words:
    """The least sets in which each target has all that its source has."""
    sets = defaultdict(int, seeds)
    targets = defaultdict(list)
    for source, target in dict.fromkeys(flows):
        targets[source].append(target)
    queue, queued = list(sets), set(sets)
    for source in queue:  # It grows.
        queued.remove(source)
        for target in targets.get(source, ()):
            if sets[source] & ~sets[target]:
                sets[target] |= sets[source]
                if target not in queued:
                    queued.add(target)
                    queue.append(target)
    return sets


def approximate(rules: Iterable[Rule]) -> Approximation:
    """An argument is known by its predicate and its position."""

    def rewritings(rule: Rule) -> Iterator[Rewriting]:
        whole = {
            argument[0]: (predicate, number)
            for predicate, call in zip(rule.body, rule.production.body, strict=True)
            for number, argument in enumerate(call.arguments)
            if len(argument) == 1
        }
        for number, argument in enumerate(rule.production.head.arguments):
            yield (rule.head, number), [whole.get(s) if s.is_variable else s.text for s in argument]

    return Approximation(each for rule in rules for each in rewritings(rule))

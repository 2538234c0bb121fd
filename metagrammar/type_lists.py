"""From a list of all consistent sets of types back to a few constraints that say the same.

Sets of types, and sets of the list's entries, are bits of integers.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from parser_core.frames.hierarchy import FALSE, Condition, Constraint, Path
from parser_core.problems import Span

_CONTRADICTION = -1
"""The set of all types, and more."""


class Combination(NamedTuple):
    types: frozenset[str]
    conditions: tuple[Condition, ...]
    """On the attributes of a frame with these types."""
    span: Span


def missing_constraints(
    listed: Sequence[Combination], stated: Sequence[Constraint]
) -> list[Constraint]:
    """With these and the `stated` ones, a set of types closes to the least listed one above it."""
    if not listed:
        return []
    table = _Table(listed, stated)
    rules = Rules()
    on_attributes = []
    for each in stated:
        if not any(condition.path for condition in each.antecedent):
            premise = own_types(table.bits, each.antecedent)
            rules.add(premise, own_types(table.bits, each.consequent))
            if conditions := tuple(c for c in each.consequent if c.path):
                on_attributes.append((premise, conditions))
    return [*_on_types(table, rules), *_on_attributes(table, rules, on_attributes)]


def own_types(bits: Mapping[str, int], conditions: Iterable[Condition]) -> int:
    """Those of the frame itself."""
    names = {each.type for each in conditions if each.type and not each.path}
    return _CONTRADICTION if FALSE in names else sum(bits[name] for name in names)


class _Table:
    """The entries, smallest first; and the types, most general first."""

    def __init__(self, listed: Sequence[Combination], stated: Sequence[Constraint]) -> None:
        self.entries = sorted(listed, key=lambda entry: len(entry.types))
        sides = (side for each in stated for side in (each.antecedent, each.consequent))
        extents = {c.type: 0 for side in sides for c in side if c.type and c.type != FALSE}
        for index, entry in enumerate(self.entries):
            bit = 1 << index
            for name in entry.types:
                extents[name] = extents.get(name, 0) | bit
        names = sorted(extents, key=lambda name: (-extents[name].bit_count(), name))
        self.bits = {name: 1 << index for index, name in enumerate(names)}
        self._extents = {self.bits[name]: extents[name] for name in names}
        self.sets = [sum(map(self.bits.__getitem__, entry.types)) for entry in self.entries]

    def conditions(self, types: int) -> tuple[Condition, ...]:
        if types == _CONTRADICTION:
            return (Condition(type=FALSE),)
        return tuple(Condition(type=name) for name, bit in self.bits.items() if bit & types)

    def extent(self, types: int) -> int:
        """The entries that have all the types."""
        entries = (1 << len(self.entries)) - 1
        for bit in _bits(types):
            entries &= self._extents[bit]
        return entries

    def close(self, types: int) -> int:
        """What these entries have in common. No type at all is always allowed."""
        if not types:
            return 0
        if not (entries := self.extent(types)):
            return _CONTRADICTION
        return sum(bit for bit, extent in self._extents.items() if entries & extent == entries)

    def span(self, types: int) -> Span:
        """Of the least entry with the types, or else with the most special of them."""
        entries = self.extent(types) or self.extent(max(_bits(types))) or 1
        return self.entries[(entries & -entries).bit_length() - 1].span


class Rules:
    """Implications between sets of types. A contradiction closes to a negative number."""

    def __init__(self) -> None:
        self._always = 0
        self._watching: dict[int, list[tuple[int, int]]] = {}

    def add(self, premise: int, conclusion: int) -> None:
        if not premise:
            self._always |= conclusion
        elif conclusion and premise != _CONTRADICTION:
            for bit in _bits(premise):
                self._watching.setdefault(bit, []).append((premise, conclusion))

    def close(self, types: int) -> int:
        return self.extend(0, types | self._always)

    def extend(self, closed: int, new: int) -> int:
        types = closed | new
        while new > 0:
            bit = new & -new
            new ^= bit
            for premise, conclusion in self._watching.get(bit, ()):
                if premise & types == premise:
                    new |= conclusion & ~types
                    types |= conclusion
        return types


def _bits(number: int) -> Iterator[int]:
    while number:
        yield (bit := number & -number)
        number ^= bit


def _least(types: int, suffice: Callable[[int], bool]) -> int:
    """Special types are dropped first, so that a constraint is as general as it can be."""
    for bit in reversed(list(_bits(types))):
        if suffice(types ^ bit):
            types ^= bit
    return types


def _on_types(table: _Table, rules: Rules) -> Iterator[Constraint]:
    """Any set is reached by adding one type at a time to a listed one, so only those are tried."""

    def is_underclosed(types: int) -> bool:
        return bool(table.close(types) & ~rules.close(types))

    allowed = {_CONTRADICTION, *table.sets}
    for closed in (0, *table.sets):
        for bit in table.bits.values():
            if (types := closed | bit) in allowed or rules.extend(closed, bit) in allowed:
                continue
            while is_underclosed(types):
                premise = _least(types, is_underclosed)
                conclusion = table.close(premise)
                if conclusion != _CONTRADICTION:
                    conclusion &= ~rules.close(premise)
                rules.add(premise, conclusion)
                yield Constraint(
                    table.conditions(premise), table.conditions(conclusion), table.span(premise)
                )


def _on_attributes(
    table: _Table, rules: Rules, known: list[tuple[int, tuple[Condition, ...]]]
) -> Iterator[Constraint]:
    holders: dict[tuple[Condition, ...], int] = {}
    for index, entry in enumerate(table.entries):
        holders[entry.conditions] = holders.get(entry.conditions, 0) | 1 << index

    def is_subtype(special: str, general: str) -> bool:
        if special in table.bits and general in table.bits:
            return bool(rules.close(table.bits[special]) & table.bits[general])
        return special == general

    def premise_of(condition: Condition, types: int) -> int:
        others = sum(
            entries for own, entries in holders.items() if not _entail(own, condition, is_subtype)
        )
        return _least(types, lambda fewer: not table.extent(fewer) & others)

    seen = set()
    for entry, types in zip(table.entries, table.sets, strict=True):
        given = tuple(c for premise, own in known if premise & types == premise for c in own)
        if (given, entry.conditions) in seen:
            continue
        # That a path exists mostly follows from the rest.
        for condition in sorted(entry.conditions, key=lambda c: not (c.type or c.other)):
            if not _entail(given, condition, is_subtype):
                premise = premise_of(condition, types)
                known.append((premise, (condition,)))
                given += (condition,)
                yield Constraint(table.conditions(premise), (condition,), entry.span)
        seen.add((given, entry.conditions))


def _entail(
    given: Sequence[Condition], wanted: Condition, is_subtype: Callable[[str, str], bool]
) -> bool:
    equal: list[Path] = [wanted.path]
    for path in equal:  # It grows.
        for each in given:
            if each.other is not None and path in (pair := (each.path, each.other)):
                equal += [other for other in pair if other not in equal]
    if wanted.other is not None:
        return wanted.other in equal
    if wanted.type is None:
        return len(equal) > 1 or any(c.path[: len(wanted.path)] == wanted.path for c in given)
    return any(c.path in equal and c.type and is_subtype(c.type, wanted.type) for c in given)

"""How far apart the boundaries of a clause can be, and so how long each argument can be."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from parser_core.rcg.rules import Predicate, Rule, Stretch

FAR = 1 << 28
"""No bound."""
_LONGEST = 1 << 16
_GROWTHS = 6
"""A greatest length that has grown so often is taken to have no bound."""

Lengths = tuple[tuple[int, int], ...]
"""The least and greatest length of each argument."""
Distances = list[list[int]]
"""`[p][q]` is the most by which point q can lie right of point p."""


def distances(rule: Rule, lengths: Mapping[Predicate, Lengths]) -> Distances | None:
    """All that follows from order and lengths; None if the clause can never hold.

    Any points that keep these distances can be extended to all (Dechter, Meiri and Pearl 1991).
    """
    shape = rule.shape
    if shape is None or not all(part in lengths for part in rule.body):
        return None
    points = range(shape.bound[-1])
    most = [[FAR * (p != q) for q in points] for p in points]

    def bound(stretch: Stretch, shortest: int, longest: int) -> None:
        (start, before), (end, after) = stretch
        most[end][start] = min(most[end][start], after - before - shortest)
        if longest < FAR:
            most[start][end] = min(most[start][end], longest + before - after)

    for stretch in shape.variables.values():
        bound(stretch, 0, FAR)
    for part, stretches in zip(rule.body, shape.body, strict=True):
        for stretch, length in zip(stretches, lengths[part], strict=True):
            bound(stretch, *length)
    for via in points:
        onward = [(q, far) for q, far in enumerate(most[via]) if far < FAR]
        for row in most:
            if (near := row[via]) < FAR:
                for q, far in onward:
                    row[q] = min(row[q], near + far)
    return None if any(most[p][p] < 0 for p in points) else most


def argument_lengths(rules: Sequence[Rule]) -> dict[Predicate, Lengths]:
    """Bounds that every derivation keeps. A predicate that is left out never holds."""
    users = defaultdict(list)
    for rule in rules:
        for part in dict.fromkeys(rule.body):
            users[part].append(rule)
    lengths: dict[Predicate, Lengths] = {}
    growths: Counter[tuple[Predicate, int]] = Counter()
    queue, queued = list(rules), set(rules)
    for rule in queue:  # It grows.
        queued.remove(rule)
        if (own := _head_lengths(rule, lengths)) is None:
            continue
        merged = []
        for number, (old, new) in enumerate(zip(lengths.get(rule.head, own), own, strict=True)):
            growths[rule.head, number] += new[1] > old[1]
            longest = max(old[1], new[1]) if growths[rule.head, number] < _GROWTHS else FAR
            merged.append((min(old[0], new[0]), longest))
        if lengths.get(rule.head) != tuple(merged):
            lengths[rule.head] = tuple(merged)
            queue += [user for user in users[rule.head] if user not in queued]
            queued.update(users[rule.head])
    return lengths


def _head_lengths(rule: Rule, lengths: Mapping[Predicate, Lengths]) -> Lengths | None:
    if rule.is_simple:
        return _sums(rule, lengths) if all(part in lengths for part in rule.body) else None
    most = distances(rule, lengths)
    if most is None or rule.shape is None:
        return None
    found = []
    for (start, before), (end, after) in rule.shape.head:
        shortest, longest = after - before - most[end][start], after - before + most[start][end]
        found.append(_capped(shortest, longest))
    return tuple(found)


def _sums(rule: Rule, lengths: Mapping[Predicate, Lengths]) -> Lengths:
    """For a simple clause. Its distances would take time cubic in its length."""
    known = rule.by_variable(lengths[part] for part in rule.body)
    bounds = ([known.get(s, (1, 1)) for s in each] for each in rule.production.head.arguments)
    return tuple(_capped(sum(a for a, _ in own), sum(b for _, b in own)) for own in bounds)


def _capped(shortest: int, longest: int) -> tuple[int, int]:
    return min(shortest, _LONGEST), longest if longest < _LONGEST else FAR

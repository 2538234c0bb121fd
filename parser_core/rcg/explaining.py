"""Why an RCG does not derive a sentence."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from parser_core.problems import Piece, Problem, Related
from parser_core.rcg.approximation import ANY, EDGE, approximate
from parser_core.rcg.distances import argument_lengths
from parser_core.rcg.grammar import Symbol
from parser_core.rcg.rules import Predicate, Range, Rule
from parser_core.wording import counted, did_you_mean, listing, nearest, quoted

MAX_TOLD = 4
_MAX_WORDS = 6


def excerpt(words: Sequence[str]) -> str:
    return " ".join(words if len(words) <= _MAX_WORDS else [*words[:2], "…", *words[-2:]])


def unknown_words(terminals: Mapping[str, Symbol], tokens: Sequence[str]) -> list[Problem]:
    problems = []
    for word in dict.fromkeys(token for token in tokens if token not in terminals):
        near = nearest(word, terminals)
        places = [(terminals[other].span, f"the terminal '{other}'") for other in near]
        problems.append(
            Problem(
                "unknown-word",
                "error",
                f"'{word}' is no terminal of the grammar{did_you_mean(near)}",
                related=tuple(Related(span, message) for span, message in places if span),
                suggestions=near,
                tokens=tuple(n for n, token in enumerate(tokens) if token == word),
                layer="form",
            )
        )
    return problems


def explain_no_derivation(
    rules: Mapping[Predicate, Sequence[Rule]],
    tokens: Sequence[str],
    found: Iterable[tuple[Range, Rule]],
    context_free: bool,
) -> Problem:
    """`rules` start with those of the axiom; `found` is what was recognised."""
    start = next(iter(rules))
    axiom, kind = start[0], "rule" if context_free else "clause"
    chosen = _largest(found, list(rules))
    told = sorted(chosen[:MAX_TOLD], key=lambda piece: piece[0])
    tales = [f"'{excerpt(tokens[i:j])}' is {rule.head[0]}" for (i, j), rule in told]
    places = [(rule, f"{tale} by this {kind}") for tale, (_, rule) in zip(tales, told, strict=True)]
    reason, blamed = _obstacle(rules, tokens)
    if chosen and chosen[0][0] == (0, len(tokens)):
        message, blamed = f"{tales[0]}, while the axiom is {axiom}", ()
    else:
        lead = f"the words make no {axiom}" if tokens else f"the empty sentence is no {axiom}"
        message = f"{lead}: {reason or f'no {kind} of {axiom} fits them'}" if tokens else lead
        if chosen:
            more = [f"{len(chosen) - len(told)} more"] * (len(chosen) > len(told))
            lead = "the largest pieces" if len(chosen) > 1 else "the largest piece"
            message += f"; {lead}: {listing([*tales, *more])}"
            (first, end), _ = chosen[0]
            blamed = blamed or tuple(n for n in range(len(tokens)) if not first <= n < end)
        places += [(rule, f"this {kind} of {axiom} fails") for rule in rules[start][:MAX_TOLD]]
    spans = [(rule.production.span, text) for rule, text in dict.fromkeys(places)]
    pieces = (Piece(tuple(range(*own)), rule.head[0], ()) for own, rule in chosen)
    return Problem(
        "no-derivation",
        "error",
        message,
        related=tuple(Related(span, text) for span, text in spans if span),
        tokens=blamed,
        pieces=tuple(sorted(pieces, key=lambda piece: piece.tokens)),
    )


def _largest(
    found: Iterable[tuple[Range, Rule]], predicates: Sequence[Predicate]
) -> list[tuple[Range, Rule]]:
    """Pieces that do not overlap, largest first, each by the predicate nearest to the axiom."""
    depth = {predicate: number for number, predicate in enumerate(predicates)}
    chosen: list[tuple[Range, Rule]] = []
    covered: set[int] = set()
    for own, rule in sorted(found, key=lambda p: (p[0][0] - p[0][1], p[0], depth[p[1].head])):
        if own[0] not in covered and own[1] - 1 not in covered:
            chosen.append((own, rule))
            covered.update(range(*own))
    return chosen


def _obstacle(
    rules: Mapping[Predicate, Sequence[Rule]], tokens: Sequence[str]
) -> tuple[str | None, tuple[int, ...]]:
    """What no sentence of the grammar has, and the words that have it here."""
    start, every = next(iter(rules)), [rule for own in rules.values() for rule in own]
    axiom, lengths = start[0], argument_lengths(every)
    if start not in lengths:
        undefined = quoted(name for (name, _), own in rules.items() if not own)
        cause = f", as nothing defines {listing(undefined, 'or')}" if undefined else ""
        return f"{axiom} derives no sentence at all{cause}", ()
    if not tokens:
        return None, ()
    words = approximate(every)

    def instead(bits: int) -> str:
        expected = [*quoted(words.words(bits)), *["the end"] * (bits & EDGE)]
        return f" (only {listing(expected, 'or')})" if expected and bits > 0 else ""

    if not (first := words.first[start, 0]) & words.bit(tokens[0]):
        return f"no {axiom} starts with '{tokens[0]}'{instead(first)}", (0,)
    # Elsewhere, one word can be a terminal of several clauses, or of none.
    if all(rule.is_simple for rule in every):
        _, following = words.neighbours([(start, 0)], EDGE)
        for position, (left, right) in enumerate(pairwise(tokens), 1):
            if not following.get(left, ANY) & words.bit(right):
                return f"'{right}' never follows '{left}'{instead(following[left])}", (position,)
    if not (last := words.last[start, 0]) & words.bit(tokens[-1]):
        return f"no {axiom} ends with '{tokens[-1]}'{instead(last)}", (len(tokens) - 1,)
    ((shortest, longest),) = lengths[start]
    if len(tokens) < shortest:
        return f"every {axiom} has at least {counted(shortest, 'word')}", ()
    if len(tokens) > longest:
        return f"every {axiom} has at most {counted(longest, 'word')}", ()
    return None, ()

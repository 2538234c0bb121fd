"""The RCG that the trees of a sentence are converted to, for people and other programs to read.

It has categories, words and pending arguments, but no features.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import cast

from parser_core.lattices.lattice import Lattice
from parser_core.rcg.clauses import Clause
from parser_core.rcg.grammar import DEFAULT_START, Call, Production, RangeGrammar, Symbol
from parser_core.tag.conversion import Conversion
from parser_core.tag.parser import TagParser
from parser_core.tag.pending import Listed, PendingLists
from parser_core.tag.program import Op
from parser_core.tag.template import Category

_VARIABLES = (("X", "Y"), ("L", "R"))
_MOST_PRIMES = 9


def pivot_rcg(
    parser: TagParser, tokens: Sequence[str] | Lattice, axiom: str, max_pending: int | None = None
) -> RangeGrammar:
    """If the sentence has no derivation, no tree is filtered out, so that one can see why."""
    recognition = parser.recognize(tokens, axiom, quiet=True)
    if not recognition.goal():
        recognition = parser.recognize(tokens, axiom, polarity=False, quiet=True)
    conversion = recognition.conversion
    names = _names(conversion)
    if not conversion.has_tuples:
        return _grammar(conversion.rcg.clauses, names.__getitem__, conversion.arity.__getitem__)

    lists = PendingLists(conversion, recognition.lattice, max_pending)
    lists.add(item for predicate in names for item in recognition.chart.items(predicate))
    listed = cast(list[Listed], list(lists.rcg.predicates))
    arguments = {role.own: clause.label[0].schema.name for clause, role in conversion.roles.items()}

    def name(predicate: int) -> str:
        plain, (inner, passing) = listed[predicate]
        pending = [*(f"-{arguments[n]}" for n in inner), *(f"+{arguments[n]}" for n in passing)]
        return names[plain] + "".join(pending)

    return _grammar(lists.rcg.clauses, name, lambda n: conversion.arity[listed[n].predicate])


def _names(conversion: Conversion) -> dict[int, str]:
    """A part that several trees have is named after the first."""
    names = {conversion.start: DEFAULT_START}
    for (adjoining, category), site in conversion.sites.items():
        names[site] = f"{'adj' if adjoining else 'sub'}_{_category(category)}"
    for category, stack in conversion.stacks.items():
        names[stack] = f"stack_{_category(category)}"
    for predicate, (shape, word, (op, node)) in conversion.origins.items():
        schema = shape.template.schema
        if op in (Op.ANCHOR, Op.WORD):
            spelt = word if op is Op.ANCHOR else min(shape.words[node], default="")
            name = f"word_{spelt}" if spelt else "empty"
        elif op is Op.SUBSTITUTE:
            name = f"leaf_{_category(shape.categories[node])}"
        elif op in (Op.FOOT, Op.EMPTY):
            name = op.name.lower()
        else:
            side = "top" if op is Op.ADJOIN else "bot"
            name = ".".join(filter(None, (schema.name, word, schema.addresses[node], side)))
        names.setdefault(predicate, name)
    for site, stacked in conversion.stacked.items():
        names[stacked] = f"{names.get(site, 'shuffle').removesuffix('.top')}.mid"
    for predicate in conversion.arity:
        names.setdefault(predicate, "shuffle")
    taken: set[str] = set()
    namesakes: Counter[str] = Counter()
    for predicate, plain in names.items():
        name = plain
        while name in taken:
            namesakes[plain] += 1
            name = plain + ("'" * n if (n := namesakes[plain]) <= _MOST_PRIMES else f"'{n}")
        taken.add(name)
        names[predicate] = name
    return names


def _category(category: Category) -> str:
    return "_".join(sorted(category)) if category else "any"


def _grammar(
    clauses: Sequence[Clause], name: Callable[[int], str], arity: Callable[[int], int]
) -> RangeGrammar:
    by_head: dict[int, list[Clause]] = defaultdict(list)
    for clause in _productive(clauses):
        by_head[clause.head].append(clause)
    order = [head for head in by_head if name(head) == DEFAULT_START] or list(by_head)
    reached = set(order)
    for head in order:  # It grows.
        fresh = dict.fromkeys(
            p for clause in by_head[head] for p in clause.body if p not in reached
        )
        reached.update(fresh)
        order += fresh

    def production(clause: Clause) -> Production:
        body = tuple(
            Call(name(part), tuple((Symbol(text, True),) for text in own[: arity(part)]))
            for part, own in zip(clause.body, _VARIABLES, strict=False)
        )
        arguments = tuple(
            tuple(body[part].arguments[number][0] for part, number in pieces)
            for pieces in clause.pattern
        )
        if not body:
            arguments = (
                ((Symbol(clause.word, False),),) if clause.word else ((),) * arity(clause.head)
            )
        return Production(Call(name(clause.head), arguments), body)

    productions = dict.fromkeys(production(clause) for head in order for clause in by_head[head])
    return RangeGrammar(list(productions), is_converted=True)


def _productive(clauses: Sequence[Clause]) -> list[Clause]:
    waiting = Counter({clause: len(set(clause.body)) for clause in clauses})
    users = defaultdict(list)
    for clause in clauses:
        for part in set(clause.body):
            users[part].append(clause)
    ready = [clause for clause in clauses if not clause.body]
    for clause in ready:  # It grows.
        for user in users.pop(clause.head, ()):
            waiting[user] -= 1
            if not waiting[user]:
                ready.append(user)
    return [clause for clause in clauses if not waiting[clause]]

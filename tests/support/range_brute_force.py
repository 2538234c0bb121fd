"""Random RCGs and CFGs, and their derivations straight from the definitions."""

import math
from collections import defaultdict
from itertools import combinations_with_replacement, product

from parser_core.rcg.grammar import Call, Production, RangeGrammar, Symbol

WORDS = "ab"


def instances(production, tokens):
    """Try every range for each variable, each occurrence of a terminal and each ε."""
    ranges = list(combinations_with_replacement(range(len(tokens) + 1), 2))
    calls = production.head, *production.body
    variables = {s.text for c in calls for each in c.arguments for s in each if s.is_variable}

    def concatenations(argument, binding):
        if not argument:
            return [(i, j) for i, j in ranges if i == j]
        options = [
            [binding[s.text]]
            if s.is_variable
            else [(i, j) for i, j in ranges if tokens[i:j] == [s.text]]
            for s in argument
        ]
        return [
            (parts[0][0], parts[-1][1])
            for parts in product(*options)
            if all(parts[n][1] == parts[n + 1][0] for n in range(len(parts) - 1))
        ]

    for chosen in product(ranges, repeat=len(variables)):
        binding = dict(zip(sorted(variables), chosen, strict=True))
        yield from product(
            *(
                [
                    (call.predicate, own)
                    for own in product(*(concatenations(a, binding) for a in call.arguments))
                ]
                for call in calls
            )
        )


def count_trees(rules, goal):
    """`rules` are ground: (head, *body)."""
    holds = set()
    while more := {head for head, *body in rules if holds.issuperset(body)} - holds:
        holds |= more
    bodies = defaultdict(list)
    for head, *body in rules:
        if holds.issuperset(body):
            bodies[head].append(body)
    counts = {}

    def count(item):
        if item not in counts:
            counts[item] = math.inf  # If it is met again below itself.
            counts[item] = sum(math.prod(map(count, body)) for body in bodies[item])
        return counts[item]

    return count(goal)


def count_rcg(grammar, tokens):
    rules = [each for production in grammar.productions for each in instances(production, tokens)]
    return count_trees(rules, ("S", ((0, len(tokens)),)))


def count_cfg(rules, tokens):
    ground = [((token, n, n + 1),) for n, token in enumerate(tokens)]
    for head, body in rules:
        for cuts in combinations_with_replacement(range(len(tokens) + 1), len(body) + 1):
            parts = ((symbol, *cuts[n : n + 2]) for n, symbol in enumerate(body))
            ground.append(((head, cuts[0], cuts[-1]), *parts))
    return count_trees(ground, ("S", 0, len(tokens)))


def random_cfg(random):
    heads = ["S", "A", *random.choices("SAB", k=random.randint(2, 5))]
    sizes = [0, 1, 1, 1, 2, 2, 3, 4]
    return [(head, random.choices("SABaabb", k=random.choice(sizes))) for head in heads]


def _grammar(random, most, production):
    arities = {"S": 1, "A": random.randint(1, most), "B": random.randint(1, 2)}
    productions = []
    for name in ["S", "A", "B", *random.choices("SAAB", k=random.randint(1, 4))]:
        size = random.choice([0, 0, 1, 1, 2, 3] if productions else [1, 1, 2])
        productions.append(production(name, random.choices("SAAB", k=size), arities))
    return RangeGrammar(productions)


def random_rcg(random):
    def argument():
        texts = random.choices("XXYYZab", k=random.choice([0, 1, 1, 1, 1, 2, 2, 3]))
        return tuple(Symbol(text, text not in WORDS) for text in texts)

    def production(name, body, arities):
        head, *calls = (
            Call(n, tuple(argument() for _ in range(arities[n]))) for n in (name, *body)
        )
        return Production(head, tuple(calls))

    return _grammar(random, 2, production)


def random_simple_rcg(random, most_variables):
    def production(name, body, arities):
        while sum(arities[part] for part in body) > most_variables:
            body.pop()
        calls = [
            Call(part, tuple((Symbol(f"X{n}{k}", True),) for k in range(arities[part])))
            for n, part in enumerate(body)
        ]
        symbols = [argument[0] for call in calls for argument in call.arguments]
        symbols += [Symbol(word, False) for word in random.choices(WORDS, k=random.randint(0, 2))]
        random.shuffle(symbols)
        arguments = [[] for _ in range(arities[name])]
        for symbol in symbols:
            random.choice(arguments).append(symbol)
        return Production(Call(name, tuple(map(tuple, arguments))), tuple(calls))

    return _grammar(random, 3, production)

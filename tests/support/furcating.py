"""Random Tree Furcating Grammars, as files, and their parses by the definition."""

from dataclasses import dataclass, field
from functools import cache
from itertools import count, product

CATEGORIES = "sn"
FEATURES = ("p", "q", "r")
VALUES = ("u", "v")
WORDS = "abc"


@dataclass(eq=False)
class Node:
    cats: str
    mark: str = ""
    children: list = field(default_factory=list)
    agreement: str = ""
    relation: str = ""
    restrictions: dict = field(default_factory=dict)
    """From a feature to a variable, or to the values of which one is needed."""


@dataclass(eq=False)
class Entry:
    word: str
    name: str
    type: str
    root: Node
    traits: dict


def nodes_of(node):
    return [node, *(each for child in node.children for each in nodes_of(child))]


def random_entries(random):
    def values():
        return tuple(random.sample(VALUES, random.choice((1, 1, 2))))

    def node(mark="", children=(), cats=None):
        agreement = random.choice(("x", "y", *[""] * 10))
        return Node(cats or random.choice(CATEGORIES), mark, list(children), agreement)

    def joint(node):
        node.relation = random.choice(("", "", "one", "two"))
        for feature in FEATURES:
            if random.random() < 0.25:
                node.restrictions[feature] = random.choice(("?X", "?X", "?Y", values(), values()))
        return node

    def entry(number):
        kind = random.choice(("initial", "l-aux", "r-aux")) if number > 1 else "initial"
        root = node(random.choice(("anchor", "nadjanc", "nadjanc")))
        for _ in range(
            random.choice((0, 1, 1, 2)) if kind == "initial" else random.choice((1, 1, 2))
        ):
            children = [root]
            if number and random.random() < 0.35:
                children.insert(random.randrange(2), joint(node("subst")))
            root = node(random.choice(("", "", "nadj")), children)
        if kind != "initial":
            root.mark, root.cats = "", random.choice(("s", "s", "n", "ns"))
            joint(root)
        traits = {feature: values() for feature in FEATURES if random.random() < 0.6}
        return Entry(WORDS[number % len(WORDS)], f"t{number}", kind, root, traits)

    entries = [entry(number) for number in range(11)]
    entries[0].root.cats = "s"
    return entries


def write(folder, entries):
    def choice(values):
        return f"@{{{', '.join(values)}}}" if len(values) > 1 else values[0]

    def spell(node, kind=""):
        properties = ["color=red", *[f"mark={node.mark}"] * bool(node.mark), *[kind] * bool(kind)]
        features = {"cat": choice(node.cats), "agr": node.agreement, "relation": node.relation}
        features |= {n: v if v[0] == "?" else choice(v) for n, v in node.restrictions.items()}
        written = ", ".join(f"{name}={value}" for name, value in features.items() if value)
        children = f"{{ {' '.join(map(spell, node.children))} }}" if node.children else ""
        return f"node ({', '.join(properties)}) [{written}] {children}"

    grammar = [
        "use color with () dims (syn)\nuse furcation with () dims (syn)",
        f"use preference with ({', '.join(FEATURES)}) dims (syn)",
    ]
    lemmas, forms = [], []
    for each in entries:
        tree = spell(each.root, f"tree={each.type}")
        grammar.append(f"class {each.name} declare ?X ?Y {{ <syn>{{ {tree} }} }} value {each.name}")
        cat = next(node.cats for node in nodes_of(each.root) if "anc" in node.mark)
        traits = ", ".join(f"{name}={'|'.join(values)}" for name, values in each.traits.items())
        call = each.name + f"[{traits}]" * bool(traits)
        lemmas.append(f"*ENTRY: {each.name}\n*CAT: {cat}\n*SEM: {call}\n*FAM: {each.name}\n")
        forms.append(f"{each.word} {each.name} [pos={cat}]")
    for name, lines in (("g.mg", grammar), ("g.lex", lemmas), ("g.mph", forms)):
        (folder / name).write_text("\n".join(lines) + "\n")


@dataclass(eq=False)
class Use:
    entry: Entry
    token: int
    parts: tuple
    """(the node with the relation and the restrictions, the use that is attached by it)"""
    branches: tuple
    """Of its root, in brackets."""
    agreement: frozenset


def derivations(entries, tokens):
    """All that unify. A node has a row of left branches, its own children, and right branches."""

    @cache
    def uses(kind, cat, start, end):
        return [
            Use(entry, token, parts, branches, agreement)
            for entry in entries
            if entry.type == kind and cat in entry.root.cats
            for token in range(start, end)
            if tokens[token] == entry.word
            for parts, branches, agreement in (filled if kind == "initial" else own)(
                entry.root, token, start, end
            )
        ]

    def own(node, token, start, end):
        agreement = frozenset(node.agreement)
        if "anc" in node.mark:
            return [((), (tokens[token],), agreement)] if (start, end) == (token, token + 1) else []
        return [(*each, agreement) for each in row(node.children, token, start, end)]

    def row(nodes, token, start, end):
        if not nodes:
            return [((), ())] if start == end else []
        return [
            (parts + more, (f"({nodes[0].cats} {' '.join(branches)})", *rest))
            for middle in range(start + 1, end + 1)
            for parts, branches, _ in filled(nodes[0], token, start, middle)
            for more, rest in row(nodes[1:], token, middle, end)
        ]

    def modifiers(kind, node, start, end):
        if start == end:
            return [()]
        return [
            (use, *rest)
            for middle in (range(start + 1, end + 1) if node.mark in ("", "anchor") else ())
            for use in uses(kind, node.cats, start, middle)
            for rest in modifiers(kind, node, middle, end)
        ]

    @cache
    def filled(node, token, start, end):
        if node.mark == "subst":
            fillers = [] if start <= token < end else uses("initial", node.cats, start, end)
            found = [(((node, u),), u.branches, u.agreement | {*node.agreement}) for u in fillers]
        else:
            found = [
                (
                    (*parts, *((use.entry.root, use) for use in (*left, *right))),
                    (*_branches(left), *branches, *_branches(right)),
                    agreement.union(*(use.agreement for use in (*left, *right))),
                )
                for first in range(start, token + 1)
                for last in range(token + 1, end + 1)
                for parts, branches, agreement in own(node, token, first, last)
                for left in modifiers("r-aux", node, start, first)
                for right in modifiers("l-aux", node, last, end)
            ]
        return [each for each in found if len(each[2]) < 2]

    return uses("initial", "s", 0, len(tokens))


def _branches(uses):
    return [branch for use in uses for branch in use.branches]


def unit(use, without=None):
    merged = (part for node, part in use.parts if not node.relation and part is not without)
    return [use, *(member for part in merged for member in unit(part))]


def meets_restrictions(use, host=None):
    tests = [(node, unit(part)) for node, part in use.parts if node.mark == "subst"]
    if use.entry.type != "initial":
        tests.append((use.entry.root, unit(host, without=use)))

    def holds(binding):
        return all(
            any(
                value in member.entry.traits.get(feature, ())
                for value in binding.get(wanted, wanted)
                for member in members
            )
            for node, members in tests
            for feature, wanted in node.restrictions.items()
        )

    bindings = ({"?X": (x,), "?Y": (y,)} for x, y in product(VALUES, VALUES))
    return any(map(holds, bindings)) and all(meets_restrictions(p, use) for _, p in use.parts)


def score(use):
    own = [sum(name in node.restrictions for node in nodes_of(use.entry.root)) for name in FEATURES]
    return tuple(map(sum, zip(own, *(score(part) for _, part in use.parts), strict=True)))


def preferred(uses):
    best = max(map(score, uses), default=None)
    return [use for use in uses if score(use) == best]


def frame(use):
    """As in the JSON, without the labels."""
    members, attributes = unit(use), {}
    for name in FEATURES:
        if values := {value for each in members for value in each.entry.traits.get(name, ())}:
            attributes[name] = sorted(values)
    related = [(p.token, n.relation, p) for each in members for n, p in each.parts if n.relation]
    for _, relation, part in sorted(related):
        names = (f"{relation}#{n}" if n > 1 else relation for n in count(1))
        attributes[next(name for name in names if name not in attributes)] = frame(part)
    return sorted({each.entry.name for each in members}), sorted(attributes.items())


def heads(use):
    return sorted(pair for _, part in use.parts for pair in ((part.token, use.token), *heads(part)))

"""Random tree descriptions, with their models by the definition."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, product

OPERATORS = ["->"] * 5 + ["->+", "->*", "->*", "-L>", "-R>", ">>", ">>", ">>+", ">>*", "!>>"]


@cache
def forests(size):
    if size == 0:
        return [()]
    return [
        (first, *rest)
        for own in range(1, size + 1)
        for first in forests(own - 1)
        for rest in forests(size - own)
    ]


def addresses(children, at=()):
    return [at, *(a for n, child in enumerate(children) for a in addresses(child, (*at, n)))]


def holds(operator, a, b, tree):
    def above(x, y):
        return x != y and y[: len(x)] == x

    def left(x, y):
        return x < y and not above(x, y)

    child = b[:-1] == a and b != ()
    return {
        "->": lambda: child,
        "->+": lambda: above(a, b),
        "->*": lambda: a == b or above(a, b),
        "-L>": lambda: child and b[-1] == 0,
        "-R>": lambda: child and (*a, b[-1] + 1) not in tree,
        ">>+": lambda: left(a, b),
        ">>*": lambda: a == b or left(a, b),
        ">>": lambda: left(a, b) and not any(left(a, x) and left(x, b) for x in tree),
        "!>>": lambda: not holds(">>", a, b, tree),
    }[operator]()


class Sample:
    """Node i has the feature `n{i}`, so that a tree shows which nodes went where."""

    def __init__(self, seed):
        pick = random.Random(seed)
        size = pick.choice((2, 3, 3, 4, 4, 4, 5))
        self.nodes = range(size)
        coloured = pick.random() < 0.5
        self.colours = (
            pick.choices(("red", "black", "white"), (2, 3, 2), k=size) if coloured else []
        )
        self.cats = pick.choices(
            ({"a"}, {"b"}, {"a", "b"}, {"b", "c"}, None), (3, 1, 1, 1, 3), k=size
        )
        self.values = pick.choices(("p", "q", "?X", "?Y", None), (1, 1, 2, 1, 4), k=size)
        self.others = pick.choices(("p", "q", "?X", None), (1, 1, 2, 6), k=size)
        self.flags = pick.choices(("u", "v", None), (1, 1, 3), k=size)
        self.ranks = (
            dict(zip(pick.sample(self.nodes, 2), (1, 2), strict=True)) if seed % 4 == 0 else {}
        )
        self.principle = pick.choice(("unicity", "requires", "excludes", "precedes", None, None))
        self.relations = [
            (
                pick.choice(OPERATORS),
                *sorted(pick.sample(self.nodes, 2), reverse=pick.random() < 0.15),
            )
            for _ in range(pick.randint(0, size))
        ]

    def text(self):
        head = "use rank with () dims (syn)\n" + "use color with () dims (syn)\n" * bool(
            self.colours
        )
        if self.principle:
            tests = "u=+" if self.principle == "unicity" else "u=+, v=+"
            head += f"use {self.principle} with ({tests}) dims (syn)\n"
        statements = [self.node(n) for n in self.nodes]
        statements += [f"?N{a} {operator} ?N{b}" for operator, a, b in self.relations]
        declared = " ".join(f"?N{n}" for n in self.nodes)
        return (
            f"{head}class t declare ?X ?Y {declared} {{<syn>{{ {'; '.join(statements)} }}}} value t"
        )

    def node(self, n):
        def spell(**pairs):
            return ", ".join(f"{name}={value}" for name, value in pairs.items() if value)

        flag = {self.flags[n]: "+"} if self.flags[n] else {}
        properties = spell(color=self.colours and self.colours[n], rank=self.ranks.get(n), **flag)
        cat = self.cats[n] and f"@{{{','.join(sorted(self.cats[n]))}}}"
        features = spell(cat=cat, f=self.values[n], g=self.others[n], **{f"n{n}": "+"})
        return f"node ?N{n} {f'({properties})' if properties else ''} [{features}]"

    def may_merge(self, groups):
        equal = []
        for group in groups:
            colours = sorted(self.colours[n] for n in group) if self.colours else ["red"]
            if colours != ["red"] and colours != ["black", *["white"] * (len(group) - 1)]:
                return False
            if not {"a", "b", "c"}.intersection(*filter(None, (self.cats[n] for n in group))):
                return False
            if sum(n in self.ranks for n in group) > 1:
                return False
            equal += [{values[n] for n in group} - {None} for values in (self.values, self.others)]
        reached = {"p"}
        for _ in range(3):
            reached = reached.union(*(each for each in equal if each & reached))
        return "q" not in reached

    def obeys(self, image, tree):
        us, vs = ([image[n] for n in self.nodes if self.flags[n] == flag] for flag in "uv")
        for (_, first), (_, second) in combinations(
            sorted((r, image[n]) for n, r in self.ranks.items()), 2
        ):
            if first and second and first[:-1] == second[:-1] and first > second:
                return False
        return (
            all(holds(op, image[a], image[b], tree) for op, a, b in self.relations)
            and {
                "unicity": len(set(us)) < 2,
                "requires": not us or bool(vs),
                "excludes": not (us and vs),
                "precedes": all(holds(">>+", u, v, tree) for u in us for v in vs),
                None: True,
            }[self.principle]
        )

    def models(self):
        found = []
        for size in range(1, len(self.nodes) + 1):
            for numbers in product(range(size), repeat=len(self.nodes)):
                groups = [[n for n in self.nodes if numbers[n] == own] for own in range(size)]
                if all(groups) and self.may_merge(groups):
                    for tree in map(addresses, forests(size - 1)):
                        image = tuple(tree[number] for number in numbers)
                        if self.obeys(image, tree):
                            found.append(image)
        return Counter(found)


def image_of(root):
    places, stack = {}, [(root, ())]
    for node, at in stack:
        places |= {f.name: at for f in node.features.features if f.name.startswith("n")}
        stack += [(child, (*at, n)) for n, child in enumerate(node.children)]
    return tuple(at for _, at in sorted(places.items()))

"""Random factorised trees, and their unfolding by the definitions. It shares no code with ours.

A value is a variable's name, or a set of atoms. A guard is a list of ways, each of equations.
"""

from dataclasses import dataclass, field, replace
from itertools import count, permutations, product

from parser_core import factoring, grammar
from parser_core.features.values import Atoms, Feature, Structure, Variable
from parser_core.problems import Span
from support.lexicons import lemma

WORDS = ("a", "b", "c")
VALUES = frozenset("opq")
VARIABLES = ("?X", "?Y", "?Z")
HERE = Span.start_of("grammar")
MARKS = {"": "std", "!": "subst", "*": "foot", "<>": "anchor", "'": "lex"}
MARKS |= {"|": "alternative", ",": "sequence"}


class TooManyError(Exception):
    pass


@dataclass(eq=False)
class Node:
    mark: str
    cat: str
    top: object = None
    bot: object = None
    children: list = field(default_factory=list)
    adjoinable: bool = False
    optional: bool = False
    star: bool = False
    present: list | None = None
    absent: list | None = None
    order: set | None = None

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()


class RandomGrammar:
    """With `exclusive`, no two ways of a guard overlap, so that the counts are comparable too."""

    def __init__(self, random, exclusive=True):
        self.random, self.exclusive = random, exclusive
        self.roots = [self._tree("s", False)]
        self.roots += [self._tree(random.choice("sst"), random.random() < 0.4) for _ in range(2)]
        self.roots.append(Node("", "t", self._value(), children=[Node("<>", "w")]))
        self.lemmas = self.forms = ""
        for number in range(len(self.roots)):
            word = random.choice(WORDS)
            feature = f";f={random.choice('pq')}" if random.random() < 0.5 else ""
            self.lemmas += lemma(f"l{number}", "w", f"f{number}")
            self.forms += f"{word} l{number} [pos=w{feature}]\n"

    def _value(self):
        roll = self.random.random()
        if roll < 0.45:
            return None
        return self.random.choice(VARIABLES) if roll < 0.85 else frozenset(self.random.choice("pq"))

    def _equation(self):
        random = self.random
        values = [*VARIABLES, *map(frozenset, ("p", "q", "pq", "op", "oq"))]
        return random.choice(VARIABLES), random.choice(values)

    def _guard(self):
        random = self.random
        if random.random() < 0.6:
            return [[self._equation() for _ in range(random.choice((1, 1, 2)))]]
        if not self.exclusive:
            return [[self._equation()], [self._equation()]]
        name = random.choice(VARIABLES)
        return [[(name, frozenset("p"))], [(name, frozenset("oq")), self._equation()]]

    def _tree(self, cat, auxiliary):
        random = self.random
        pivots = [Node("<>", "w", self._value(), self._value())]
        pivots += [Node("*", cat, self._value(), self._value())] * auxiliary
        nodes = pivots + [self._leaf() for _ in range(random.choice((1, 2, 2, 3)))]
        random.shuffle(nodes)
        while random.random() < 0.6:
            start = random.randrange(len(nodes))
            end = random.randint(start + 1, len(nodes))
            mark = random.choice(("", "|", ","))
            nodes[start:end] = [self._decorated(self._inner(mark, "t", nodes[start:end]))]
        return self._inner("", cat, nodes)

    def _leaf(self):
        random = self.random
        mark = random.choice("''!! ").strip()
        if mark == "'":
            return self._decorated(Node(mark, random.choice(WORDS)))
        return self._decorated(Node(mark, random.choice("stt"), self._value(), self._value()))

    def _inner(self, mark, cat, children):
        random = self.random
        node = Node(mark, cat, children=children)
        if not mark:
            node.top, node.bot = self._value(), self._value()
            node.adjoinable = random.random() < 0.7
        if mark != "|" and random.random() < 0.5:
            ranks = [
                (n + random.random() * 3, n + random.random() * 3) for n in range(len(children))
            ]
            pairs = permutations(range(len(children)), 2)
            node.order = {(a, b) for a, b in pairs if all(map(float.__lt__, ranks[a], ranks[b]))}
        return node

    def _decorated(self, node):
        random = self.random
        roll = random.random()
        node.optional = roll < 0.4
        node.star = roll > 0.85 and not any(each.mark in ("<>", "*") for each in node.walk())
        if random.random() < 0.4:
            node.present = self._guard()
        if (node.optional or node.star) and random.random() < 0.4:
            node.absent = self._guard()
        if node.star:  # So a round covers a token just if it has a word or a substitution node.
            for each in node.walk():
                each.adjoinable = False
        return node

    def schemata(self):
        for number, root in enumerate(self.roots):
            name = f"f{number}"
            yield grammar.TreeSchema(name, name, _node(root), Structure(), (), (), HERE)

    def unfolded(self, rounds, most):
        """For each family, its plain trees in the notation of `support.trees`."""
        return [
            [
                f"f{number}: {nodes[0]} *= [{_interface(equations)}]"
                for nodes, equations, _ in _Unfolder(root, rounds, most).all(root, {})
            ]
            for number, root in enumerate(self.roots)
        ]


def _value(value):
    if isinstance(value, str):
        return Variable(value[1:])
    if "o" in value:  # It stands for all atoms that nothing names.
        return Atoms(tuple(sorted(VALUES - value)), negated=True)
    return Atoms(tuple(sorted(value)))


def _guards(ways):
    def condition(pair):
        return factoring.Condition(*(Feature("f", _value(side), HERE) for side in pair))

    parts = tuple(factoring.AllOf(tuple(map(condition, way))) for way in ways or ())
    return (factoring.AnyOf(parts),) if ways else ()


def _node(node):
    features = [Feature("cat", Atoms((node.cat,)), HERE)]
    for side, value in (("top", node.top), ("bot", node.bot)):
        if value:
            features.append(Feature(side, Structure((Feature("f", _value(value), HERE),)), HERE))
    kind = MARKS[node.mark]
    kind = kind if node.adjoinable else {"std": "nadj", "anchor": "nadjanc"}.get(kind, kind)
    order = None if node.order is None else frozenset(node.order)
    return grammar.Node(
        grammar.NodeType(kind),
        None,
        Structure(tuple(features)),
        tuple(map(_node, node.children)),
        HERE,
        factoring=factoring.Factoring(
            node.optional, node.star, _guards(node.present), _guards(node.absent), order
        ),
    )


def _spell(value):
    return value if isinstance(value, str) else "|".join(sorted(value))


def _interface(equations):
    return ",".join(f"e{n}={_spell(side)}" for n, pair in enumerate(equations) for side in pair)


def _variables(nodes):
    ways = [way for n in nodes for way in (*(n.present or ()), *(n.absent or ()))]
    values = [side for way in ways for pair in way for side in pair]
    values += [value for node in nodes for value in (node.top, node.bot)]
    return {value for value in values if isinstance(value, str)}


class _Unfolder:
    """A variant is its nodes, its equations, and the least number of tokens that it covers."""

    def __init__(self, root, rounds, most):
        self.root, self.rounds, self.most = root, rounds, most
        self.fresh = count()

    def all(self, node, names):
        found = self._meeting(node.absent, names) if node.optional or node.star else []
        if not node.star:
            return found + self._present(node, names)
        inside = list(node.walk())
        others = [each for each in self.root.walk() if each not in inside]
        local = _variables(inside) - _variables([*others, Node("", "", absent=node.absent)])
        rows = [((), (), 0)]
        for _ in range(self.rounds):
            own = {name: f"{name}{next(self.fresh)}" for name in local}
            rows = self._row([rows, [v for v in self._present(node, names | own) if v[2]]])
            found += rows
        return found

    def _meeting(self, ways, names):
        return [
            ((), tuple(tuple(names.get(side, side) for side in pair) for pair in way), 0)
            for way in ways or [[]]
        ]

    def _row(self, parts):
        rows = [((), (), 0)]
        for part in parts:
            rows = [(a + d, b + e, c + f) for a, b, c in rows for d, e, f in part]
            rows = [row for row in rows if row[2] <= self.rounds]
            if len(rows) > self.most:
                raise TooManyError
        return rows

    def _present(self, node, names):
        parts = [self.all(child, names) for child in node.children]
        if node.mark == "|":
            found = [variant for part in parts for variant in part]
        elif node.order is None:
            found = self._row(parts)
        else:
            found = list(self._shuffled(parts, node.order))
        if node.mark not in ("|", ","):
            found = [self._above(replace(node, children=n), names, e, c) for n, e, c in found]
        return self._row([self._meeting(node.present, names), found])

    def _shuffled(self, parts, order):
        for number, members in enumerate(product(*parts)):
            if number > self.most:
                raise TooManyError
            for row in permutations(n for n, member in enumerate(members) if member[0]):
                if not any((b, a) in order for n, a in enumerate(row) for b in row[n:]):
                    rest = [member for member in members if not member[0]]
                    yield from self._row([[each] for each in (*(members[n] for n in row), *rest)])

    def _above(self, node, names, equations, tokens):
        halves = (("top", node.top), ("bot", node.bot))
        features = ",".join(f"{side}=[f={_spell(names.get(v, v))}]" for side, v in halves if v)
        text = f"{node.cat}{node.mark}{'' if node.adjoinable else '/na'}[{features}]"
        text = f"({text} {' '.join(node.children)})" if node.children else text
        return (text,), equations, tokens + (node.mark in ("<>", "!", "'"))

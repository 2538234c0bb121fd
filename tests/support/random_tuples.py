"""Random TT-MCTAGs, and their parses by Definition 1 of Parmentier et al. (2008), taken literally.

Every TAG derivation tree is listed, then every way to group its nodes into tuples.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import permutations, product

from support.brute_force import (
    WORDS,
    ClashError,
    Node,
    RandomTag,
    TooManyError,
    cell,
    notation,
    spell,
    unify,
)
from support.lexicons import lemma


@dataclass(eq=False)
class Entry:
    """A tuple with one lemma entry and one form entry."""

    members: list
    word: str
    form: dict
    equations: list
    coanchor: str


@dataclass(eq=False)
class Member:
    root: Node
    entry: Entry | None
    """None for an argument, which any entry of its tuple may own."""

    @property
    def auxiliary(self):
        return any(node.mark == "*" for node in self.root.walk())

    @property
    def size(self):
        return sum(node.mark in ("<>", "^") or bool(node.word) for node in self.root.walk())


class RandomTuples(RandomTag):
    def __init__(self, random, anchored=True):
        self.random = random
        self.notation = self.lemmas = self.forms = ""
        self.entries, tuples = [], []
        for number in range(random.randint(2, 3)):
            arguments = 0 if number == 0 else random.choice((1, 2) if number == 1 else (0, 1, 1))
            head = self._head(anchored, auxiliary=number > 0 and random.random() < 0.3 * number)
            tuples.append([head, *(self._argument(anchored) for _ in range(arguments))])
            self.notation += f"f{number}: {' + '.join(map(notation, tuples[-1]))}\n"
        if not anchored:
            self.entries = [Entry(members, "", {}, [], "") for members in tuples]
        for word in WORDS if anchored else ():
            form = {"f": self._atoms()} if random.random() < 0.4 else {}
            self.forms += f"{word} {word} [pos=s;{spell(form)[1:-1]}]\n"
            own = WORDS.index(word) % len(tuples)
            for number in (own, *random.choices(range(len(tuples)), k=random.choice((0, 0, 1)))):
                self._entry(word, form, f"f{number}", tuples[number])
        self.members = [Member(entry.members[0], entry) for entry in self.entries]
        self.members += [Member(root, None) for members in tuples for root in members[1:]]

    def _plain(self, mark, children=()):
        adjoinable = mark in ("", "<>") and self.random.random() < (0.2 if mark else 0.9)
        halves = self._features(0.2), self._features(0.2)
        return Node(mark, frozenset("s"), *halves, [*children], adjoinable)

    def _word(self):
        return Node("'", None, {}, {}, word=self.random.choice(WORDS))

    def _head(self, anchored, auxiliary):
        leaves = [self._plain("<>") if anchored else self._word()]
        leaves += [self._plain("*")] * auxiliary + [self._plain("!")] * (self.random.random() < 0.2)
        return self._over(leaves)

    def _argument(self, anchored):
        kind = self.random.choices("!'^ ", (5, 3, anchored, 1))[0]
        leaves = [] if kind == " " else [self._word() if kind == "'" else self._plain(kind)]
        if kind in "!^":
            leaves[0].name = "K" if kind == "^" else "A"
        return self._over([*leaves, self._plain("*")])

    def _over(self, leaves):
        self.random.shuffle(leaves)
        if self.random.random() < 0.25:
            leaves[-1:] = [self._plain("", leaves[-1:])]
        return self._plain("", leaves)

    def _entry(self, word, form, family, members):
        names = {node.name for root in members for node in root.walk()}
        equations = [
            (name, self._value(1))
            for name in ("A", "anc")
            if name in (*names, "anc") and self.random.random() < 0.3
        ]
        coanchor = self.random.choice(WORDS) if "K" in names else ""
        self.lemmas += lemma(
            word,
            "s",
            family,
            equations=" ".join(f"{name} -> top.g = {spell(value)}" for name, value in equations),
            coanchors=coanchor and f"K -> {coanchor}/s",
        )
        self.entries.append(Entry(members, word, form, equations, coanchor))


@dataclass(eq=False)
class Vertex:
    """A node of a derivation tree."""

    member: Member
    parent: "Vertex | None"
    site: Node | None
    children: dict

    @classmethod
    def of(cls, derivation, parent=None, site=None):
        vertex = cls(derivation[0], parent, site, {})
        vertex.children = {id(at): cls.of(each, vertex, at) for at, each in derivation[1] if each}
        return vertex

    def walk(self):
        yield self
        for child in self.children.values():
            yield from child.walk()

    def ancestors(self):
        return [self.parent, *self.parent.ancestors()] if self.parent else []


def _is_local(head, argument):
    """SN-TTL."""
    vertex = argument
    while vertex.parent is not head:
        parent = vertex.parent
        if parent is None or not parent.member.auxiliary or vertex.site is not parent.member.root:
            return False
        vertex = parent
    return True


def _groupings(vertices):
    """MC: each way to give every argument to one head, and every head all its arguments."""
    places, fillers = {}, {}
    for vertex in vertices:
        if vertex.member.entry:
            for root in vertex.member.entry.members[1:]:
                places.setdefault(id(root), []).append(vertex)
        else:
            fillers.setdefault(id(vertex.member.root), []).append(vertex)
    if {key: len(v) for key, v in places.items()} != {key: len(v) for key, v in fillers.items()}:
        return
    for choice in product(*(permutations(places[key]) for key in fillers)):
        heads = {
            argument: head
            for arguments, order in zip(fillers.values(), choice, strict=True)
            for argument, head in zip(arguments, order, strict=True)
        }
        if all(_is_local(head, argument) for argument, head in heads.items()):
            yield heads


def _rank(vertices, heads):
    """The least k of Definition 2."""
    return max(
        sum(vertex in a.ancestors() and h in vertex.ancestors() for a, h in heads.items())
        for vertex in vertices
    )


def _yield(vertex, heads, scopes):
    """Unifies it all. Gives the root's top, the foot's bottom, and the words; None is the foot."""
    owner = heads.get(vertex, vertex)
    entry, (scope, own), foot = owner.member.entry, scopes.setdefault(owner, ({}, {})), None

    def visit(node):
        nonlocal foot
        if node.mark == "'":
            return None, [node.word]
        top, bot = (cell({"cat": node.cat, **half}, scope) for half in (node.top, node.bot))
        if node.mark == "<>":
            unify(bot, cell(entry.form, {}))
        for name, value in entry.equations:
            if name == ("anc" if node.mark == "<>" else node.name):
                unify(top, cell({"g": value}, own))
        words = {"<>": [entry.word], "^": [entry.coanchor], "*": [None]}.get(node.mark, [])
        words = words + [word for child in node.children for word in visit(child)[1]]
        foot = bot if node.mark == "*" else foot
        if id(node) not in vertex.children:
            unify(top, bot)
            return top, words
        their_top, their_foot, theirs = _yield(vertex.children[id(node)], heads, scopes)
        unify(top, their_top)
        if node.mark == "!":
            return top, theirs
        unify(bot, their_foot)
        gap = theirs.index(None)
        return top, theirs[:gap] + words + theirs[gap + 1 :]

    top, words = visit(vertex.member.root)
    return top, foot, words


def count_parses(grammar, longest, most=4000):
    """The number of parses by sentence and rank, of all sentences up to a length."""
    listed = {}

    def derivations(auxiliary, size, empties):
        """With exactly so many words, and so many trees without one."""
        key = auxiliary, size, empties
        if key not in listed:
            listed[key] = []
            for member in grammar.members:
                left = size - member.size, empties - (member.size == 0)
                if member.auxiliary == auxiliary and min(left) >= 0:
                    sites = [n for n in member.root.walk() if n.mark == "!" or n.adjoinable]
                    for attached in fillings(sites, *left):
                        listed[key].append((member, attached))
                        if len(listed[key]) > most:
                            raise TooManyError
        return listed[key]

    def fillings(sites, size, empties):
        if not sites:
            yield from [()] if size == empties == 0 else []
            return
        site = sites[0]
        for own, idle in product(range(size + 1), range(empties + 1)):
            bare = site.adjoinable and own == idle == 0
            options = [None] if bare else derivations(site.adjoinable, own, idle)
            for rest in fillings(sites[1:], size - own, empties - idle) if options else ():
                yield from (((site, option), *rest) for option in options)

    def cost(entry):
        """Arguments without a word of their own, per word of the tuple."""
        sizes = [Member(root, None).size for root in entry.members]
        needs = sum(node.mark == "!" for root in entry.members for node in root.walk())
        return sizes.count(0), sum(sizes), needs

    def most_empties(size):
        """In a derivation with so many words. Each substitution node takes one more."""
        options = [cost(entry) for entry in grammar.entries]
        best = {(0, 0): 0}
        for _ in range(size):
            for (words, needs), empties in list(best.items()):
                for more, own, wanted in options:
                    key = words + own, needs + wanted
                    if key[0] <= size and key[1] < size:
                        best[key] = max(best.get(key, 0), empties + more)
        return max(best.values())

    counts = Counter()
    for size in range(1, longest + 1):
        for empties in range(most_empties(size) + 1):
            for derivation in derivations(False, size, empties):
                root = Vertex.of(derivation)
                vertices = list(root.walk())
                for heads in _groupings(vertices):
                    try:
                        words = _yield(root, heads, {})[2]
                    except ClashError:
                        continue
                    counts[tuple(words), _rank(vertices, heads)] += 1
    return counts

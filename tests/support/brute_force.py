"""Random feature TAGs, and their parses by listing every derivation. It shares no code with ours.

A value is a set of atoms, a variable's name, or a dict of features.
"""

from collections import Counter
from dataclasses import dataclass, field
from itertools import product

from support.lexicons import lemma

WORDS = ("a", "b", "c")


@dataclass
class Node:
    mark: str
    cat: object
    top: dict
    bot: dict
    children: list = field(default_factory=list)
    adjoinable: bool = False
    name: str = ""
    word: str = ""

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()


@dataclass
class Tree:
    """With one lemma entry and one form entry, if it has an anchor."""

    root: Node
    interface: dict
    word: str = ""
    cat: str = ""
    form: dict = field(default_factory=dict)
    filters: dict = field(default_factory=dict)
    equations: list = field(default_factory=list)
    coanchor: str = ""

    @property
    def auxiliary(self):
        return any(node.mark == "*" for node in self.root.walk())

    @property
    def size(self):
        return sum(node.mark in ("<>", "^") or bool(node.word) for node in self.root.walk())


def spell(value):
    if isinstance(value, dict):
        return f"[{','.join(f'{name}={spell(each)}' for name, each in value.items())}]"
    return value if isinstance(value, str) else "|".join(sorted(value))


def notation(node):
    if node.mark == "'":
        return f"{node.word}'" if node.word else "_'[phon=e]"
    text = spell(node.cat) + node.mark + ("" if node.adjoinable else "/na")
    text += (f"@{node.name}" if node.name else "") + spell({"top": node.top, "bot": node.bot})
    return f"({text} {' '.join(map(notation, node.children))})" if node.children else text


class RandomTag:
    def __init__(self, random, anchored=True):
        self.random = random
        self.notation = self.lemmas = self.forms = ""
        self.trees = []
        families = {}
        for number in range(random.randint(3, 5)):
            family = f"f{random.randrange(number + 1)}"
            root = self._root(anchored, auxiliary=number > 0 and random.random() < 0.45)
            interface = self._features(0.3)
            self.notation += f"{family}: {notation(root)} *= {spell(interface)}\n"
            families.setdefault(family, []).append(Tree(root, interface))
        if anchored:
            for word in WORDS:
                self._entries(word, families)
        else:
            self.trees = [tree for trees in families.values() for tree in trees]

    def _atoms(self):
        return frozenset(self.random.sample("pqr", self.random.choice((1, 1, 2))))

    def _value(self, depth):
        roll = self.random.random()
        if roll < 0.1 and depth == 0:
            return self._features(0.7, 1)
        return self.random.choice(("?X", "?Y")) if roll < 0.65 else self._atoms()

    def _features(self, chance, depth=0):
        return {name: self._value(depth) for name in "fg" if self.random.random() < chance}

    def _node(self, mark, cat=None, children=()):
        random = self.random
        cat = (
            cat
            or random.choices(
                (frozenset("s"), frozenset("t"), frozenset("st"), "?C"), (14, 4, 1, 1)
            )[0]
        )
        adjoinable = mark in ("", "<>", "^") and random.random() < 0.7
        return Node(mark, cat, self._features(0.25), self._features(0.25), [*children], adjoinable)

    def _root(self, anchored, auxiliary):
        random = self.random
        cat = self._node("").cat
        leaves = [self._node("<>")] if anchored else []
        if auxiliary:
            leaves.append(self._node("*", cat))
        for mark in random.choices(
            ("!", "", "'", "^"), (5, 2, 2, 1), k=random.choice((0, 0, 1, 2))
        ):
            leaves.append(self._node(mark if anchored or mark != "^" else "!"))
            leaves[-1].word = random.choice((*WORDS, "")) if mark == "'" else ""
            leaves[-1].name = "K" if leaves[-1].mark == "^" else ""
        if not anchored:
            leaves.append(Node("'", None, {}, {}, word=random.choice(WORDS)))
        random.shuffle(leaves)
        while random.random() < 0.3:
            start = random.randrange(len(leaves))
            end = random.randint(start + 1, len(leaves))
            leaves[start:end] = [self._node("", children=leaves[start:end])]
        root = self._node("", cat, leaves)
        root.name = "R" if random.random() < 0.8 else ""
        return root

    def _entries(self, word, families):
        random = self.random
        cat = random.choice("sssst")
        forms = [
            {name: self._atoms() for name in "fg" if random.random() < 0.3}
            for _ in range(random.choice((1, 1, 2)))
        ]
        for form in forms:
            features = "".join(f"{name}={spell(value)};" for name, value in form.items())
            self.forms += f"{word} {word} [pos={cat};{features}]\n"
        for family in random.choices(sorted(families), k=random.choice((1, 2))):
            filters = {"f": self._value(1)} if random.random() < 0.2 else {}
            equations = [
                (random.choice(("R", "anc")), random.choice(("top", "bot")), "g", self._value(1))
                for _ in range(random.choice((0, 0, 0, 1, 2)))
            ]
            takes = any(n.mark == "^" for tree in families[family] for n in tree.root.walk())
            coanchor = random.choice(WORDS) if takes and random.random() < 0.6 else ""
            self.lemmas += lemma(
                word,
                cat,
                family,
                filters=spell(filters)[1:-1],
                equations=" ".join(f"{n} -> {s}.{f} = {spell(v)}" for n, s, f, v in equations),
                coanchors=coanchor and f"K -> {coanchor}/s",
            )
            for tree, form in product(families[family], forms):
                has_coanchor = any(node.mark == "^" for node in tree.root.walk())
                named = all(node == "anc" or tree.root.name for node, *_ in equations)
                if named and has_coanchor == bool(coanchor):
                    self.trees.append(
                        Tree(
                            tree.root, tree.interface, word, cat, form, filters, equations, coanchor
                        )
                    )


class TooManyError(Exception):
    pass


class ClashError(Exception):
    pass


class _Cell:
    def __init__(self, value=None):
        self.value, self.forward = value, None

    def end(self):
        return self.forward.end() if self.forward else self


def cell(value, scope):
    if isinstance(value, str):
        return scope.setdefault(value, _Cell())
    if isinstance(value, dict):
        return _Cell({name: cell(each, scope) for name, each in value.items()})
    return _Cell(value)


def unify(first, second):
    first, second = first.end(), second.end()
    if first is second:
        return
    ours, theirs = first.value, second.value
    second.forward = first
    if ours is None or theirs is None:
        first.value = theirs if ours is None else ours
    elif isinstance(ours, dict) and isinstance(theirs, dict):
        for name, cell in list(theirs.items()):
            unify(first.end().value.setdefault(name, cell), cell)
    elif isinstance(ours, dict) or isinstance(theirs, dict) or not ours & theirs:
        raise ClashError
    else:
        first.value = ours & theirs


def _carry_out(derivation):
    """Unifies it all. Gives the root's top, the foot's bottom, and the yield; None is the foot."""
    tree, attached = derivation
    scope, own, cells, foot = {}, {}, {}, None
    for node in tree.root.walk():
        if node.mark != "'":
            cat = cell(node.cat, scope)
            cells[id(node)] = {side: cell(getattr(node, side), scope) for side in ("top", "bot")}
            for half in cells[id(node)].values():
                unify(half, _Cell({"cat": cat}))
    unify(cell(tree.interface, scope), cell(tree.filters, own))
    if tree.word:
        anchor = next(node for node in tree.root.walk() if node.mark == "<>")
        unify(cells[id(anchor)]["bot"], cell({"cat": frozenset(tree.cat), **tree.form}, {}))
        for name, side, feature, value in tree.equations:
            target = anchor if name == "anc" else tree.root
            unify(cells[id(target)][side], cell({feature: value}, own))

    def words_of(node):
        nonlocal foot
        if node.mark == "'":
            return [node.word] if node.word else []
        top, bot = cells[id(node)].values()
        words = {"<>": [tree.word], "^": [tree.coanchor], "*": [None]}.get(node.mark, [])
        words = words + [word for child in node.children for word in words_of(child)]
        foot = bot if node.mark == "*" else foot
        if attached.get(id(node)) is None:
            unify(top, bot)
            return words
        their_top, their_foot, theirs = _carry_out(attached[id(node)])
        unify(top, their_top)
        if node.mark == "!":
            return theirs
        unify(bot, their_foot)
        gap = theirs.index(None)
        return theirs[:gap] + words + theirs[gap + 1 :]

    words = words_of(tree.root)
    return cells[id(tree.root)]["top"], foot, words


def count_parses(tag, longest, axiom="s", most=6000):
    """The number of parses of every sentence up to a length."""
    listed = {}

    def derivations(auxiliary, size):
        """All that unify, with exactly so many words."""
        if (auxiliary, size) not in listed:
            found = []
            for tree in tag.trees:
                if tree.auxiliary == auxiliary and tree.size <= size:
                    sites = [n for n in tree.root.walk() if n.mark == "!" or n.adjoinable]
                    for tried, attached in enumerate(fillings(sites, size - tree.size)):
                        if len(found) + tried > most:
                            raise TooManyError
                        if unified((tree, attached)):
                            found.append((tree, attached))
            listed[auxiliary, size] = found
        return listed[auxiliary, size]

    def fillings(sites, size):
        if not sites:
            yield from [{}] if size == 0 else []
            return
        site = sites[0]
        for own in range(size + 1):
            options = [None] if site.adjoinable and own == 0 else derivations(site.adjoinable, own)
            for rest in fillings(sites[1:], size - own) if options else ():
                yield from ({id(site): option, **rest} for option in options)

    def unified(derivation, cat=None):
        try:
            top, _, words = _carry_out(derivation)
            if cat:
                unify(top, cell({"cat": frozenset((cat,))}, {}))
        except ClashError:
            return None
        return tuple(words)

    everything = (each for size in range(1, longest + 1) for each in derivations(False, size))
    return Counter(filter(None, (unified(derivation, axiom) for derivation in everything)))

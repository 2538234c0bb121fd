"""Constraints are enforced step by step on packed states. Here they are applied at the end."""

import random
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from parser_core.features.values import FRAME_TYPE, Atoms, Structure
from parser_core.parsing import parse
from support.lexicons import lemma
from support.meanings import frame_parser, hierarchy

TYPES = "tuvw"
SHAPES = {
    "a": "(s[i=?I] x<>/na)",
    "b": "(s[i=?I] s![i=?J] x<>/na)",
    "c": "(s[bot=[i=?I]] s*[top=[i=?J]] x<>/na)",
    "d": "(s[i=?I] x<>/na) + (s[i=?I] s![i=?J] s*[i=?I])",
}
LEMMAS = "".join(lemma(word, "x", word) for word in SHAPES)
FORMS = "".join(f"{word} {word} [pos=x]\n" for word in SHAPES)
SENTENCES = [("a", *rest) for size in (1, 2) for rest in product("bcd", repeat=size)]


def random_grammar(seed):
    chance = random.Random(seed)

    def frame(label):
        values = ("?I", "?J", "?J", "?K", "[is=any]", "p", "q")
        attributes = [f",{name}={chance.choice(values)}" for name in "fg" if chance.random() < 0.45]
        return f"?{label}:[is={chance.choice([*TYPES, 'any', 'any'])}{''.join(attributes)}]"

    def constraint():
        # A type gives its attributes only later types, so the chase ends.
        low, high = sorted(chance.sample(TYPES, 2))
        one, two = chance.sample("fg", 2)
        return chance.choice(
            (
                f"{low} {high} -> -",
                f"{low} {high} -> -",
                f"{low} -> {high}",
                f"{low} -> {one}:{high}",
                f"{low} -> {one}={two}",
                f"{one}:{low} -> {two}:{high}",
                f"{one}:{high} -> -",
                f"{one}:{low} -> {high}",
                f"{one}.{two}:+ -> {one}={two}",
                f"{one}={two} -> {high}",
            )
        )

    trees = ""
    for word, shape in SHAPES.items():
        labels = chance.sample("IJKH", chance.randint(1, 2))
        frames = ",".join(f"frame{label}={frame(label)}" for label in labels)
        trees += f"{word}: {shape} *= [{frames}]\n"
    return trees, ",".join(constraint() for _ in range(chance.randint(2, 4)))


class InconsistentError(Exception):
    pass


class Node:
    def __init__(self):
        self.forward, self.atom, self.types, self.arcs = None, None, None, {}

    def end(self):
        return self.forward.end() if self.forward else self

    def merge(self, other):
        self, other = self.end(), other.end()
        if self is other:
            return
        other.forward = self
        if self.atom and other.atom and self.atom != other.atom:
            raise InconsistentError
        self.atom = self.atom or other.atom
        if other.types is not None:
            self.types = (self.types or set()) | other.types
        if self.atom and self.types is not None:
            raise InconsistentError
        for name, target in list(other.arcs.items()):
            self.end().arcs.setdefault(name, target).merge(target)

    def frame(self):
        if self.atom:
            raise InconsistentError
        self.types = self.types or set()
        return self

    def at(self, path, make=False):
        node = self.end()
        for name in path:
            if make:
                node.frame().arcs.setdefault(name, Node())
            if name not in node.arcs:
                return None
            node = node.arcs[name].end()
        return node


def build(value, names):
    if isinstance(value, Atoms):
        node = Node()
        (node.atom,) = value.members
        return node
    node = names.setdefault(value.label if isinstance(value, Structure) else value.name, Node())
    for feature in value.features if isinstance(value, Structure) else ():
        if feature.name == FRAME_TYPE:
            node.types = set(feature.value.members)
        else:
            node.arcs[feature.name] = build(feature.value, names)
    return node


def holds(node, condition):
    end = node.at(condition.path)
    if end and condition.other:
        other = node.at(condition.other)
        return end is other or bool(other and end.atom and end.atom == other.atom)
    return bool(end) and (not condition.type or condition.type in (end.types or ()))


def is_consistent(semantics, constraints):
    names = {}
    roots = [build(frame, names) for frame in semantics.frames]
    for _ in range(200):
        nodes = list(dict.fromkeys(root.end() for root in roots))
        for node in nodes:
            nodes += {target.end() for target in node.arcs.values()}.difference(nodes)
        due = [
            (node, condition)
            for node, constraint in product(nodes, constraints)
            if node.types is not None and all(holds(node, c) for c in constraint.antecedent)
            for condition in constraint.consequent
            if not holds(node, condition)
        ]
        if not due:
            return True
        node, condition = due[0]
        try:
            end = node.at(condition.path, make=True)
            if condition.other:
                end.merge(node.at(condition.other, make=True))
            elif condition.type == "-":
                return False
            elif condition.type:
                end.frame().types.add(condition.type)
        except InconsistentError:
            return False
    return None


def compare(seed):
    """How many sentences the constraints cost a parse."""
    trees, text = random_grammar(seed)
    free, held = (frame_parser(trees, LEMMAS, FORMS, "", each) for each in ("", text))
    constraints, narrowed = hierarchy(text).constraints, 0
    for words in SENTENCES:
        unconstrained = parse(free, words, "s", explain=False)
        frames = [unconstrained.replay(rank).frame for rank in range(unconstrained.count)]
        verdicts = [is_consistent(frame, constraints) for frame in frames]
        if None not in verdicts:
            analysis = parse(held, words, "s", explain=bool(frames))
            assert analysis.count == sum(verdicts), (words, trees, text)
            assert not any(analysis.replay(rank).conflicts for rank in range(analysis.count))
            if frames and not analysis.count:
                assert any(problem.severity == "error" for problem in analysis.problems)
            narrowed += analysis.count < len(frames)
    return narrowed


@given(st.integers(0, 2**32))
def test_counts(seed):
    compare(seed)


def test_the_random_constraints_matter():
    assert sum(compare(seed) > 0 for seed in range(20)) >= 6

"""Every map from the nodes of a description onto every tuple of ordered trees."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metagrammar.compiler.checks import check_compilation
from parser_core.features.values import Structure
from support.compiling import compiled
from support.descriptions import Sample, addresses, forests, image_of


class TupleSample(Sample):
    """An address starts with the number of its tree; the head has 0."""

    def __init__(self, seed):
        super().__init__(seed)
        pick = random.Random(seed + 1)
        self.roots = pick.sample(self.nodes, pick.choice((1, 1, 2)))
        self.relations = [
            (op, a, b) for op, a, b in self.relations if b not in self.roots or pick.random() < 0.2
        ]

    def text(self):
        marks = "".join(f"node ?N{n} (argument); " for n in self.roots)
        body, end = super().text().rsplit("}} value", 1)
        return f"use tuples with (argument) dims (syn)\n{body}; {marks[:-2]} }}}} value{end}"

    def ties(self):
        us, vs = ([n for n in self.nodes if self.flags[n] == flag] for flag in "uv")
        found = [each for each in self.relations if each[0] != "!>>"]
        if self.principle == "unicity":
            found += [("=", a, b) for a, b in product(us, us)]
        if self.principle == "precedes":
            found += [(">>+", a, b) for a, b in product(us, vs)]
        return found

    def fragment(self, node):
        placed = {b for op, _, b in self.relations if op.startswith("-")}
        pairs = [{a, b} for op, a, b in self.ties() if op[0] != ">" or {a, b} - placed]
        found = {node}
        for _ in self.nodes:
            found = found.union(*(pair for pair in pairs if pair & found))
        return found

    def is_tuple(self, image, count):
        if {image[n] for n in self.roots} != {(number,) for number in range(1, count)}:
            return False
        if any(image[a][0] != image[b][0] for _, a, b in self.ties()):
            return False
        hosts = [n for n in self.nodes if not self.colours or self.colours[n] != "white"]
        merged = [(a, b) for a in self.nodes for b in hosts if a != b and image[a] == image[b]]
        joins = [(a, b) for a, b in merged if b not in self.fragment(a)]
        if self.colours:
            if any((a in self.roots) != (b in self.roots) for a, b in joins):
                return False
        elif any(image[a][0] for a, _ in joins) or any({*pair} <= {*self.roots} for pair in merged):
            return False
        inside = set().union(*map(self.fragment, self.roots))
        for _ in self.nodes:
            inside = inside.union(*(self.fragment(a) for a, b in joins if b in inside))
        return inside == {n for n in self.nodes if image[n][0]}

    def obeys(self, image, tree):
        """Roots are no sisters, and nothing in one tree is next to anything in another."""
        ranked = [image[n] for n in self.ranks]
        saved = self.ranks, self.relations
        self.ranks = {} if any(len(at) == 1 for at in ranked) else self.ranks
        self.relations = [r for r in self.relations if image[r[1]][0] == image[r[2]][0]]
        obeyed = super().obeys(image, tree)
        self.ranks, self.relations = saved
        return obeyed

    def models(self):
        found = set()
        for size in range(1, len(self.nodes) + 1):
            for numbers in product(range(size), repeat=len(self.nodes)):
                groups = [[n for n in self.nodes if numbers[n] == own] for own in range(size)]
                if all(groups) and self.may_merge(groups):
                    for forest in forests(size):
                        places = addresses(forest)[1:]
                        image = tuple(places[number] for number in numbers)
                        if self.is_tuple(image, len(forest)) and self.obeys(image, places):
                            found.add(unordered(image))
        return Counter(found)


def unordered(image):
    """Numbers the arguments as their nodes come."""
    order = list(dict.fromkeys([0, *(at[0] for at in image)]))
    return tuple((order.index(at[0]), *at[1:]) for at in image)


def entries_of(sample):
    return compiled(sample.text()).compile("t").entries


@settings(max_examples=settings().max_examples * 2)
@given(st.integers(0, 2**32))
def test_the_solver_finds_each_tuple_once(seed):
    sample = TupleSample(seed)
    compilation = compiled(sample.text())
    assert not compilation.program.problems
    found = Counter(
        unordered(
            image_of(
                replace(entry.root, features=Structure(), children=(entry.root, *entry.arguments))
            )
        )
        for entry in compilation.compile("t").entries
    )
    assert found == sample.models()
    reasons = [p for p in check_compilation(compilation) if p.code == "no-model"]
    assert len(reasons) == (not found)
    assert all(reason.related for reason in reasons)


@pytest.mark.parametrize("coloured", [True, False])
def test_the_random_descriptions_are_not_trivial(coloured):
    samples = [each for each in map(TupleSample, range(200)) if bool(each.colours) == coloured]
    counts = [len(entries_of(sample)) for sample in samples]
    assert min(counts.count(0), sum(count > 1 for count in counts)) >= 5

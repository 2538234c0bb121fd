"""Small graphs of every class, against trying each fragment in each hole."""

import random
from collections import Counter
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from parser_core.scope.notations import read_graph
from parser_core.scope.readings import Readings

TOP = "top"
LOOSE = ("u", "v")


class Graph:
    def __init__(self, dice):
        self.mother, self.holes = {}, []
        size = dice.randint(1, 5)
        self.roots = [f"r{n}" for n in range(size)]
        self.children = {root: [] for root in self.roots}
        for n in range(dice.choice([0, 0, 1, 2])):
            self._attach(f"i{n}", dice)
            self.children[f"i{n}"] = []
        for n in range(dice.choice([size - 1, size - 1, dice.randint(0, 4)])):
            self._attach(f"h{n}", dice)
            self.holes.append(f"h{n}")
        self.nodes = [*self.children, *self.holes]
        self.is_balanced = size == len(self.holes) + 1
        self.constraints = self._some_constraints(dice)

    def _attach(self, node, dice):
        self.mother[node] = dice.choice(list(self.children))
        self.children[self.mother[node]].append(node)

    def _some_constraints(self, dice):
        """Mostly true of one tree, since few graphs that are wholly random have a reading."""
        uppers, lowers = dice.choice(
            [(self.holes, self.roots), (self.nodes, self.roots), (self.nodes, self.nodes)]
        )
        pairs = list(product(uppers, lowers))
        tree = dice.choice(list(self.trees(plugging=self.is_balanced and dice.random() < 0.6)))
        true = [pair for pair in pairs if self.dominates(tree, *pair)]
        chosen = dice.sample(true, dice.randint(0, min(len(true), 7)))
        chosen += dice.sample(pairs, min(len(pairs), dice.choice([0, 0, 1, 3])))
        if self.is_balanced and dice.random() < 0.3:
            for _ in range(dice.randint(1, 4)):
                pair = [dice.choice(LOOSE), dice.choice([*self.nodes, *LOOSE])]
                chosen.append(tuple(dice.sample(pair, 2)))
        return list(dict.fromkeys(chosen))

    def text(self):
        labels = [
            f"label({node} {node.upper()}{'(' + ' '.join(below) + ')' if below else ''})"
            for node, below in self.children.items()
        ]
        return "[" + "\n".join([*(f"dom({a} {b})" for a, b in self.constraints), *labels]) + "]"

    def trees(self, plugging):
        """Each gives every node its mother; that of a root is its hole."""
        for places in product([TOP, *self.holes], repeat=len(self.roots)):
            if not plugging or len(set(places)) == len(places):
                tree = self.mother | dict(zip(self.roots, places, strict=True))
                if all(TOP in self.way_up(tree, root) for root in self.roots):
                    yield tree

    def way_up(self, tree, node):
        way = [node]
        while way[-1] in tree and len(way) <= len(tree):
            way.append(tree[way[-1]])
        return way

    def dominates(self, tree, upper, lower):
        fills = upper in self.roots and tree[upper] == lower
        return fills or upper in self.way_up(tree, lower)

    def satisfies(self, tree, constraints):
        loose = [node for node in LOOSE if any(node in pair for pair in constraints)]
        for values in product([TOP, *self.nodes], repeat=len(loose)):
            at = dict(zip(loose, values, strict=True))
            if all(self.dominates(tree, at.get(a, a), at.get(b, b)) for a, b in constraints):
                return True
        return False

    def nests_only_what_is_connected(self, tree):
        for root in self.roots:
            below = {node for node in self.nodes if root in self.way_up(tree, node)}
            links = [{*pair} for pair in (*self.mother.items(), *self.constraints)]
            reached = {root}
            for _ in below:
                reached.update(*[link for link in links if link <= below and link & reached])
            if reached != below:
                return False
        return True

    def formula(self, tree, node=TOP):
        if node not in self.children:
            plugs = [self.formula(tree, root) for root in self.roots if tree[root] == node]
            return " & ".join(plugs) or f"?{node}"
        below = ",".join(self.formula(tree, child) for child in self.children[node])
        return node.upper() + (f"({below})" if below else "")


def compare(graph):
    """Returns the kind of the answer."""
    readings = Readings(read_graph(graph.text(), "random.clls"))
    strays = [each for each in readings.problems if each.code == "unknown-node"]
    assert all(each.message.split("'")[1] in LOOSE for each in strays)
    problems = [each for each in readings.problems if each not in strays]
    codes = [problem.code for problem in problems]
    if readings.count is None:
        assert codes == ["ill-formed"]
        assert sum(a not in LOOSE and b in LOOSE for a, b in graph.constraints) > 1
        return "refused"
    expected = [
        graph.formula(tree)
        for tree in graph.trees(plugging=graph.is_balanced)
        if graph.satisfies(tree, graph.constraints)
        and (graph.is_balanced or graph.nests_only_what_is_connected(tree))
    ]
    assert sorted(map(readings.reading, range(readings.count))) == sorted(expected), graph.text()
    if expected:
        assert codes == ([] if graph.is_balanced else ["no-plugging"])
        return "pluggings" if graph.is_balanced else "solved forms"
    (problem,) = problems
    plugging = "exactly one" in problem.message
    core = [graph.constraints[place.span.line - 1] for place in problem.related]
    trees = list(graph.trees(plugging=graph.is_balanced))
    assert not any(graph.satisfies(tree, core) for tree in trees), graph.text()
    trees = list(graph.trees(plugging))
    for spared in core:
        rest = [pair for pair in core if pair != spared]
        assert any(graph.satisfies(tree, rest) for tree in trees), graph.text()
    return "no plugging" if plugging else "no tree"


@given(st.integers(0, 2**64))
def test_readings_and_conflicts(seed):
    compare(Graph(random.Random(seed)))


def test_every_kind_of_answer_is_compared():
    kinds = Counter(compare(Graph(random.Random(seed))) for seed in range(200))
    assert set(kinds) == {"pluggings", "solved forms", "no plugging", "no tree", "refused"}

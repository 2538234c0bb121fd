import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from parser_core.forest import ForestNode, Ranking, cheapest


@st.composite
def forests(draw, cyclic=False):
    """Labels are (node, edge, cost). The first edge of a node never closes a cycle."""
    nodes = [ForestNode([]) for _ in range(draw(st.integers(1, 4)))]
    for number, node in enumerate(nodes):
        for edge in range(draw(st.integers(1, 2))):
            allowed = nodes if cyclic and edge else nodes[:number]
            parts = draw(st.lists(st.sampled_from(allowed), max_size=2)) if allowed else []
            node.edges.append(((number, edge, draw(st.integers(1, 2))), tuple(parts)))
    return nodes[-1]


def listed(node, depth):
    return [
        (label, *children)
        for label, parts in (node.edges if depth else ())
        for children in product(*(listed(part, depth - 1) for part in parts))
    ]


def ranked(root, most=math.inf):
    ranking = Ranking(root)
    ranks = range(min(ranking.count, most))
    return [ranking.tree(rank, lambda label, parts: (label, *parts)) for rank in ranks]


def cost(tree):
    return tree[0][2] + sum(map(cost, tree[1:]))


@given(forests())
def test_ranks_give_each_tree_once(root):
    assert sorted(ranked(root)) == sorted(listed(root, 4))


@given(forests())
def test_the_cheapest_are_all_kept_and_no_others(root):
    trees = listed(root, 4)
    least, forest = cheapest(root, lambda label: label[2])
    assert least == min(map(cost, trees))
    assert sorted(ranked(forest)) == sorted(tree for tree in trees if cost(tree) == least)


@given(forests(cyclic=True))
def test_a_cyclic_forest_gives_distinct_trees_without_end(root):
    trees = ranked(root, 25)
    assert len(set(trees)) == len(trees) == min(25, Ranking(root).count)


def test_a_loop_has_infinitely_many_trees_from_the_smallest_up():
    node = ForestNode([("leaf", ())])
    node.edges.append(("again", (node,)))
    assert Ranking(node).count == math.inf
    assert ranked(node, 3) == [("leaf",), ("again", ("leaf",)), ("again", ("again", ("leaf",)))]


def test_depth_is_no_limit():
    node = ForestNode([(0, ())])
    for _ in range(5000):
        node = ForestNode([(0, (node,)), (1, (node,))])
    ranking = Ranking(node)
    assert ranking.count == 2**5000
    assert ranking.tree(2**5000 - 1, lambda label, parts: label + sum(parts)) == 5000
    with pytest.raises(IndexError):
        ranking.tree(2**5000, lambda *_: None)

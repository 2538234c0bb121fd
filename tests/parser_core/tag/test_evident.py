import random
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from metagrammar.xml_reader import read_grammar
from parser_core.tag.evident import evident
from parser_core.tag.template import Template
from support.trees import grammar
from treewright.files import read_text

FEATURES = ("cat=s", "cat=t", "cat=?X", "cat=?X:s", "cat=s|t", "phon=e", "lex=w", "f=?X", "f=?H")


def is_evident(schema):
    """If so, unification must agree."""
    found, template = evident(schema), Template(schema, 0)
    if found:
        assert found.categories == template.read_categories(template.graph)
        assert found.fixed_words == template.read_fixed_words(template.graph)
        assert not template._shape_is_open()
    return bool(found)


def random_tree(chance):
    def features():
        return chance.sample(FEATURES, chance.choices((0, 1), (5, 1))[0])

    def node(mark):
        label = ("", "?H", "?H:[f=a]", "?G:[]")
        halves = [
            f"{side}={chance.choices(label, (12, 1, 1, 1))[0] or '[' + ','.join(features()) + ']'}"
            for side in ("top", "bot")
        ]
        return f"{chance.choice('ssst_')}{mark}[{','.join(halves + features())}]"

    leaves = " ".join(node(mark) for mark in chance.sample(("<>", "!", "'", "'", ""), 2))
    interface = chance.choice(("", "", "", " *= [f=?X:t]", " *= [f=?H:[cat=t]]"))
    return grammar(f"f: ({node('')} {leaves}){interface}").families["f"].trees[0]


@given(st.integers(0, 2**32))
def test_random_trees(seed):
    chance = random.Random(seed)
    for _ in range(5):
        is_evident(random_tree(chance))


def test_trees_that_share_features_are_told_apart_by_their_labels():
    trees = grammar("f: (s[top=?H:[]] v<>)\nf: (s v<>) *= [f=?H:[cat=t]]").families["f"].trees
    alone, reached = trees[0], replace(trees[0], interface=trees[1].interface)
    known = {}
    assert [bool(evident(tree, known)) for tree in (alone, reached, alone)] == [True, False, True]


def test_both_kinds_of_tree_occur():
    assert 20 < sum(is_evident(random_tree(random.Random(seed))) for seed in range(200)) < 180


def test_most_trees_of_xtag_are_evident(grammars):
    path = grammars / "xtag" / "expected" / "grammar.xml.gz"
    families = read_grammar(read_text(path), str(path)).families.values()
    assert sum(is_evident(tree) for family in families for tree in family.trees) > 700

import random
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parser_core.dependencies import dependencies_of
from parser_core.parsing import parse
from support.brute_force import WORDS
from support.lexicons import lemma, tag_parser
from support.random_tuples import RandomTuples


def arcs(parser, sentence):
    analysis = parse(parser, sentence, "s")
    assert analysis.count == 1
    words = analysis.tokens
    return " ".join(
        f"{words[token]}-{label}-{'' if head is None else words[head]}"
        for token, head, label in dependencies_of(analysis.replay(0))
    )


def anchored(trees, **words):
    lemmas = "".join(
        lemma(word, "x", family, coanchors="P -> up/prt" * (family == "phrasal"))
        for word, family in words.items()
    )
    return tag_parser(trees, lemmas, "".join(f"{word} {word} [pos=x]\n" for word in words))


def test_coanchors_and_fixed_words_on_both_sides_depend_on_the_anchor():
    trees = "phrasal: (s (inf to') x<> ?C![k=v] prt^@P (end to'))\nname: (np x<>)"
    parser = anchored(trees, look="phrasal", it="name")
    assert arcs(parser, "to look it up to") == (
        "to-inf-look look-ROOT- it-np-look up-prt-look to-end-look"
    )


def test_no_edge_is_reversed():
    parser = anchored("verb: (s x<>)\nbridge: (s x<> s*)", rains="verb", seems="bridge")
    assert arcs(parser, "seems rains") == "seems-s-rains rains-ROOT-"


def test_an_argument_tree_stands_for_its_head():
    trees = """
    verb: (s/na (vp x<>)) + (vp (pp of' np!) vp*)
    control: (vp vp* x<>)
    adverb: (pp x<> pp*)
    name: (np x<>)
    """
    parser = anchored(trees, think="verb", tries="control", only="adverb", it="name")
    analysis = parse(parser, "only of it think tries", "s")
    assert analysis.count == 2  # The argument adjoins below 'tries', or above it.
    for rank in range(2):
        assert [each.head for each in dependencies_of(analysis.replay(rank))] == [3, 3, 3, None, 3]


@pytest.mark.parametrize(
    ("trees", "sentence", "expected"),
    [
        ("t: (s a' np! b')\nt: (np n!)\nt: (n c')", "a c b", "a-ROOT- c-n-a b-s-a"),
        ("t: (s np! vp!)\nt: (np a')\nt: (vp b')", "a b", "a-ROOT- b-vp-a"),
        ("t: (s np!)\nt: (np b')\nt: (s/na a' s*)", "a b", "a-s-b b-ROOT-"),
    ],
)
def test_without_anchors_a_tree_has_its_first_word_or_is_passed_through(trees, sentence, expected):
    assert arcs(tag_parser(trees), sentence) == expected


@settings(max_examples=settings().max_examples // 5)
@given(st.integers(0, 2**32), st.booleans())
def test_dependencies_are_always_a_tree(seed, has_anchors):
    grammar = RandomTuples(random.Random(seed), has_anchors)
    parser = tag_parser(grammar.notation, grammar.lemmas, grammar.forms)
    for words in (each for size in (2, 3, 4) for each in product(WORDS, repeat=size)):
        analysis = parse(parser, words, "s", explain=False)
        for rank in range(min(analysis.count or 0, 3)):
            found = dependencies_of(analysis.replay(rank))
            assert [each.token for each in found] == list(range(len(words)))
            reached = [each.token for each in found if each.head is None]
            assert len(reached) == 1
            for head in reached:
                reached += [each.token for each in found if each.head == head]
            assert len(reached) == len(words)

"""Drawings of random factorised trees, against what the trees stand for."""

import math
from itertools import combinations, pairwise, permutations, product
from random import Random

import pytest
from lxml import etree

from parser_core.factoring import AllOf, AnyOf, Condition, Factoring
from parser_core.factorised.splitting import split
from parser_core.factorised.unfolding import Unfolding
from parser_core.features.values import Atoms, Feature, Structure, Variable
from parser_core.grammar import Node, NodeType, TreeSchema
from support.random_factorised import HERE, RandomGrammar
from treewright.drawing.elementary import plate_of
from treewright.drawing.plates import plate_blocks, plate_to_text
from treewright.drawing.svg import sheet_to_svg
from treewright.plain_trees import Drawable


def node(name, *children, kind="std", f=None, **factoring):
    features = [
        Feature("cat", Atoms((name.lower(),)), HERE),
        *([Feature("f", f, HERE)] if f else []),
    ]
    kind = NodeType("subst" if kind == "std" and not children else kind)
    written = Structure(tuple(features) if kind.value in ("std", "subst") else ())
    return Node(kind, name, written, children, HERE, factoring=Factoring(**factoring))


def tree(root):
    return TreeSchema("t", "t", root, Structure(), (), (), HERE)


def text(root, ascii_only=False):
    return "\n".join(plate_to_text(plate_of(tree(root)), ascii_only=ascii_only, width=None))


def equals(*atoms, negated=False):
    return Condition(
        Feature("f", Variable("X"), HERE), Feature("f", Atoms(atoms, negated=negated), HERE)
    )


def nodes_in(figure):
    return [figure, *(each for child in figure.children for each in nodes_in(child))]


def test_each_operator_in_ascii():
    choice = node("Alt", node("A"), node("B"), kind="alternative", optional=True)
    rounds = node("Seq", node("C"), node("D", optional=True), kind="sequence", star=True)
    order = frozenset({(0, 1), (0, 2), (0, 3), (1, 2)})
    drawn = text(node("S", choice, rounds, node("E"), node("F"), order=order), ascii_only=True)
    assert drawn.splitlines()[1:] == [
        "                s_S",
        "       +---------+----------+",
        "       :                    |",
        "  (<|>_Alt)?              <##>",
        "       |                 Seq < E",
        "    +--+--+         +-------+-+-----+",
        "    |     |         :         |     |",
        "  a_A!  b_B!  (<seq>_Seq)*  e_E!  f_F!",
        "                 +--+---+",
        "                 |      :",
        "               c_C!  (d_D!)?",
    ]


def orders_drawn(figure):
    def of_part(part):
        if part.label != "##":
            return [(part.subscript,)]
        chains = [chain.split(" < ") for chain in part.note.split(", ")]
        pairs = [pair for chain in chains for pair in pairwise(chain)]
        arrows = [(a.subscript, b.subscript) for a, b in pairwise(part.children) if b.follows]
        rows = permutations(child.subscript for child in part.children)
        return [r for r in rows if all(r.index(a) < r.index(b) for a, b in pairs + arrows)]

    return {sum(parts, ()) for parts in product(*map(of_part, figure.children))}


def test_a_shuffle_shows_exactly_the_orders_that_are_allowed():
    random = Random(1)
    for _ in range(200):
        names = "ABCDE"[: random.randint(2, 5)]
        ranks = [(n + random.random() * 3, n + random.random() * 3) for n in range(len(names))]
        random.shuffle(ranks)
        pairs = permutations(range(len(names)), 2)
        order = {(a, b) for a, b in pairs if all(map(float.__lt__, ranks[a], ranks[b]))}
        allowed = {
            tuple(names[n] for n in row)
            for row in permutations(range(len(names)))
            if not any((b, a) in order for a, b in combinations(row, 2))
        }
        figure = plate_of(tree(node("S", *map(node, names), order=frozenset(order)))).figure
        assert orders_drawn(figure) == allowed
        for shuffle in (each for each in figure.children if each.label == "##"):
            # It has only sisters whose place is free.
            for name in (each.subscript for each in shuffle.children):
                assert len({row.index(name) for row in allowed}) > 1


def test_guards_are_listed_with_their_brackets_and_verdicts():
    either = AnyOf((equals("p"), AllOf((equals("q", "r"), equals("r", negated=True)))))
    value = Atoms(("o",), "X", negated=True)
    lines = text(
        node(
            "S",
            node("A", optional=True, present=(either, equals("p", "q")), absent=(equals("o"),)),
            node("B", node("C"), optional=True, present=(equals("o"),)),
            node("D", f=value, present=(equals("o", negated=True),)),
        )
    ).splitlines()
    assert [" ".join(line.split()) for line in lines[-5:]] == [
        "3 d_D↓ [f=<1>~o]",
        "if A (f<1> = p or (f<1> = q|r and f<1> = ~r)) and f<1> = p|q",
        "if no A f<1> = o (never)",
        "if B f<1> = o (never)",
        "if D f<1> = ~o (holds)",
    ]
    assert " ".join(lines).count(" off") == 2


@pytest.mark.parametrize("seed", range(2))
def test_random_trees(seed):
    random, faded, endless = Random(seed), 0, 0
    grammars = (RandomGrammar(random, exclusive=False) for _ in range(25))
    for schema in (s for grammar in grammars for each in grammar.schemata() for s in split(each)):
        if schema.defect or not schema.is_factorised:
            continue
        for number, each in enumerate(schema.nodes):
            each.name = f"N{number}"
        drawable = Drawable(schema, by_hypertags=True)
        plate = drawable(traced=True)
        etree.fromstring(sheet_to_svg(plate_blocks(plate)))
        drawn = [each for each in nodes_in(plate.figure) if each.subscript]
        assert sorted(each.subscript for each in drawn) == sorted(n.name for n in schema.nodes)

        once, twice = (Unfolding.of_schema(schema, rounds).count for rounds in (1, 2))
        assert drawable.plain_count == (math.inf if twice > once else once)
        endless += twice > once
        off = {each.subscript for each in drawn if each.is_off}
        faded += bool(off)
        for draw in drawable.plain()[:20]:
            plain = nodes_in(draw(traced=False).figure)
            assert not any(n.is_operator or n.repeat or n.subscript in off for n in plain)
    assert faded
    assert endless


def test_a_limit_is_said():
    def free(n):
        sides = (Feature("f", value, HERE) for value in (Variable(f"X{n}"), Variable("X")))
        return AnyOf(
            (
                Condition(*sides),
                Condition(*(Feature("f", v, HERE) for v in (Variable(f"X{n}"), Atoms(("p",))))),
            )
        )

    schema = tree(node("S", node("A", present=tuple(map(free, range(11))))))
    drawable = Drawable(schema, by_hypertags=True)
    assert "unknown number of plain trees" in drawable(traced=False).extent
    assert (drawable.plain_count, drawable.problem.code) == (None, "limit")
    assert not drawable.plain()

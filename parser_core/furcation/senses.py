"""What an anchored tree means, and what it asks of the trees that it meets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from parser_core.features.traced import TracedGraph
from parser_core.features.values import Feature
from parser_core.furcation.trees import RELATION, joints
from parser_core.grammar import Node, NodeType
from parser_core.tag.anchoring import add_tree
from parser_core.tag.selection import ElementaryTree

_DIGIT = 32
"""The bits of a score that count the restrictions on one feature."""

Values = frozenset[str] | None
"""None: any."""


class Trait(NamedTuple):
    """A semantic feature of a word, with one value."""

    feature: str
    value: str
    source: Feature


class Restriction(NamedTuple):
    feature: str
    variable: int
    """An index into `Sense.values`. Restrictions with the same need one value."""
    source: Feature
    in_tree: bool
    """Whether the tree writes it, and not the lexicon."""


class Joint(NamedTuple):
    relation: str | None = None
    restrictions: tuple[Restriction, ...] = ()
    unbound: Feature | None = None
    """A relation that was written, but has not got one value."""


@dataclass(frozen=True, slots=True)
class Sense:
    concept: str | None
    traits: tuple[Trait, ...]
    joints: Mapping[Node, Joint]
    """By the nodes of the converted tree. An auxiliary root comes last."""
    values: tuple[Values, ...]
    score: int
    """Its restrictions, counted in a digit for each feature, the strongest highest."""

    @property
    def restrictions(self) -> list[Restriction]:
        return [each for joint in self.joints.values() for each in joint.restrictions]


class Senses(dict[ElementaryTree, Sense]):
    def __init__(self, preference: Sequence[str]) -> None:
        self.preference = preference

    def __missing__(self, tree: ElementaryTree) -> Sense:
        sense = self[tree] = _read(tree, self.preference)
        return sense

    def deciding(self, score: int, other: int) -> str:
        """The strongest feature in which two scores differ."""
        return self.preference[-1 - ((score ^ other).bit_length() - 1) // _DIGIT]


def _read(tree: ElementaryTree, preference: Sequence[str]) -> Sense:
    """The written tree is anchored, as it alone has the semantic features."""
    converted = tree.schema.converted
    assert converted
    written, graph = converted.written, TracedGraph(None)
    cells = add_tree(graph, written)
    tree.impose(graph, cells)
    twins = dict(zip(written.nodes, _written_nodes(tree), strict=True))
    for node in joints(converted):
        top, bot = map(graph.arcs, cells.nodes[node])
        for name in top.keys() & bot.keys() & tree.schema.withheld:
            graph.unify(top[name], bot[name])

    variables: dict[int, int] = {}
    found, score = {}, 0
    for node in joints(converted):
        arcs = graph.arcs(cells.nodes[node].bot) | graph.arcs(cells.nodes[node].top)
        restrictions = []
        for rank, name in enumerate(preference):
            if name in arcs and (origin := graph.origin(arcs[name])):
                variable = variables.setdefault(graph.find(arcs[name]), len(variables))
                in_tree = origin.step.kind == "tree"
                restrictions.append(Restriction(name, variable, origin.feature, in_tree))
                score += 1 << _DIGIT * (len(preference) - 1 - rank)
        joint = Joint(restrictions=tuple(restrictions))
        if RELATION in arcs and isinstance(relation := graph.content(arcs[RELATION]), str):
            joint = joint._replace(relation=relation)
        elif RELATION in arcs and (origin := graph.origin(arcs[RELATION])):
            joint = joint._replace(unbound=origin.feature)
        found[twins[node]] = joint
    values = tuple(
        None if graph.content(cell) is None else graph.atoms(cell) or frozenset()
        for cell in variables
    )
    interface = graph.arcs(cells.interface)
    traits = tuple(
        Trait(name, value, origin.feature)
        for name in preference
        if name in interface and (origin := graph.origin(interface[name]))
        for value in sorted(graph.atoms(interface[name]) or ())
    )
    return Sense(_concept(tree), traits, found, values, score)


def _written_nodes(tree: ElementaryTree) -> list[Node]:
    return [node for node in tree.schema.nodes if node.type is not NodeType.FOOT]


def _concept(tree: ElementaryTree) -> str | None:
    """The name of the first call, unless that stands for a meaning of another kind."""
    name = tree.lemma.calls[0].name if tree.lemma and tree.lemma.calls else None
    return None if name is None or tree.frame or name in tree.meanings.macros else name

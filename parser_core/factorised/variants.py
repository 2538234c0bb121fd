"""The plain tree that one way through a factorised tree stands for."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from parser_core.factoring import NO_FACTORING, Assumption, Condition, conditions_of
from parser_core.factorised.edits import Action
from parser_core.factorised.guards import names_in
from parser_core.factorised.parts import Choice, Part, Plain, Rounds, Row, Shuffle, Test
from parser_core.features.values import Atoms, Feature, Structure, Value, Variable
from parser_core.grammar import ADJOINABLE, SPELLING_FEATURES, Node, TreeSchema
from parser_core.walks import Descent, descend, each_of


class Placed(NamedTuple):
    node: Node
    pieces: tuple["Piece", ...]
    word: str | None = None
    """Which a guard had left open."""


class Round(NamedTuple):
    star: Node
    pieces: tuple["Piece", ...]


Piece = Placed | Round | Assumption
Pieces = tuple[Piece, ...]
_Way = tuple[Pieces, list[list[Any]]]


def read_way(part: Part, events: Iterator[Any]) -> _Way:
    """The way that a derivation took, and for each of its nodes in preorder what happened there.

    The events are the labels of the forest, in the order of `conversion`'s clauses.
    """
    return descend(_read(part, events))


def _read(part: Part, events: Iterator[Any]) -> Descent[_Way]:
    found: list[_Way] = []
    match part:
        case Test():
            next(events)
            return part.assumptions, []
        case Plain(node, below):
            word = None if part.spelling is None else next(events).word
            pieces, inner = (yield _read(below, events)) if below else ((), [])
            own = [next(events) for _ in range((below is None) + (node.type in ADJOINABLE))]
            return (Placed(node, pieces, word),), [own, *inner]
        case Choice(branches):
            found = [(yield _read(branches[next(events).pick], events))]
        case Shuffle(members):
            found = yield each_of(_read(members[next(events).pick], events) for _ in members)
        case Rounds(body, node):
            next(events)
            while next(events).action is Action.REPEAT:
                pieces, inner = yield _read(body, events)
                found.append(((Round(node, pieces),), inner))
        case Row(rightwards, leftwards):
            if not part.parts:
                next(events)
            for each in rightwards:
                found.append((yield _read(each, events)))
            for each in leftwards:
                found.insert(0, (yield _read(each, events)))
    return sum((pieces for pieces, _ in found), ()), [own for _, each in found for own in each]


def plain_tree(schema: TreeSchema, way: Pieces) -> TreeSchema:
    """Each round has its own copy of the variables that stand only under its star."""
    assumptions = list(schema.assumptions)
    rounds = 0

    def nodes(pieces: Pieces, names: Mapping[str, str], top: Node) -> Descent[list[Node]]:
        """Of the whole tree, or of one round of the star `top`."""
        placed: set[Node] = set()

        def build(pieces: Pieces) -> Descent[list[Node]]:
            nonlocal rounds
            row: list[Node] = []
            for piece in pieces:
                if isinstance(piece, Assumption):
                    assumptions.append(_assumed(piece, names))
                elif isinstance(piece, Round):
                    rounds += 1
                    own = {name: f"{name}#{rounds}" for name in _local(schema, piece.star)}
                    row += yield nodes(piece.pieces, {**names, **own}, piece.star)
                else:
                    node, children = piece.node, tuple((yield build(piece.pieces)))
                    placed.add(node)
                    features = Structure(
                        tuple(_renamed(each, names) for each in _features(piece)),
                        names.get(node.features.label or "", node.features.label),
                    )
                    row.append(
                        replace(node, features=features, children=children, factoring=NO_FACTORING)
                    )
            return row

        built: list[Node] = yield build(pieces)
        lacking = [node for node in subtree(top) if node not in placed]
        assumptions.extend(_assumed(each, names) for each in values_left_by(lacking))
        return built

    (root,) = descend(nodes(way, {}, schema.root))
    return replace(schema, root=root, assumptions=tuple(assumptions))


def values_left_by(nodes: Iterable[Node]) -> Iterator[Assumption]:
    """What a node says of a shared value still holds without the node."""
    for node in nodes:
        for feature in node.features.walk():
            if not isinstance(feature.value, Variable) and (label := feature.value.label):
                condition = Condition(feature, replace(feature, value=Variable(label)))
                yield Assumption(condition, f"the node '{node.name}'" if node.name else "a node")


def subtree(node: Node) -> list[Node]:
    found = [node]
    for each in found:  # It grows.
        found += each.children
    return found


def _features(piece: Placed) -> Sequence[Feature]:
    features = piece.node.features.features
    spelling = (each for name in SPELLING_FEATURES for each in features if each.name == name)
    if piece.word is None or (feature := next(spelling, None)) is None:
        return features
    return (*features, replace(feature, value=Atoms((piece.word,))))


def _local(schema: TreeSchema, star: Node) -> set[str]:
    inside = subtree(star)
    outside = [node for node in schema.nodes if node not in inside]
    beyond = (*star.factoring.absent, *(each.condition for each in schema.assumptions))

    def names(nodes: Iterable[Node], conditions: Iterable[Condition]) -> set[str]:
        guards = [g for n in nodes for g in (*n.factoring.present, *n.factoring.absent)]
        sides = (s.value for c in (*conditions, *conditions_of(*guards)) for s in (c.left, c.right))
        return {
            name for value in (*(n.features for n in nodes), *sides) for name in names_in(value)
        }

    return (
        names(inside, ()) - names(outside, conditions_of(*beyond)) - {*names_in(schema.interface)}
    )


def _assumed(assumption: Assumption, names: Mapping[str, str]) -> Assumption:
    condition = assumption.condition
    left, right = _renamed(condition.left, names), _renamed(condition.right, names)
    return assumption._replace(condition=Condition(left, right, condition.text))


def _renamed(feature: Feature, names: Mapping[str, str]) -> Feature:
    if not names:
        return feature
    value: Value = feature.value
    if isinstance(value, Variable):
        return replace(feature, value=Variable(names.get(value.name, value.name)))
    value = replace(value, label=names.get(value.label or "", value.label))
    if isinstance(value, Structure):
        value.features = tuple(_renamed(each, names) for each in value.features)
    return replace(feature, value=value)

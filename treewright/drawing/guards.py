"""What to say of the guards of a tree, and which of its parts they have switched off."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from parser_core.factoring import AllOf, AnyOf, Condition, Guard, conditions_of
from parser_core.factorised.guards import ways_to_meet
from parser_core.features.graph import Graph, Scope
from parser_core.grammar import Node, NodeType, TreeSchema
from parser_core.problems import LimitError
from parser_core.tag.anchoring import sides_of
from treewright.drawing.figures import GuardLine, Phrase


class Guards(NamedTuple):
    lines: tuple[GuardLine, ...]
    off: frozenset[Node]
    """No plain tree has these. Guards that fail only together are not looked into."""


def guards_of(
    schema: TreeSchema, graph: Graph, scope: Scope, spell: Callable[[Condition], Phrase]
) -> Guards:
    lines = []
    off: set[Node] = set()
    for node in schema.nodes:
        name = node.given_name or f"node {schema.addresses[node]}"
        cases = (f"if {name}", node.factoring.present), (f"if no {name}", node.factoring.absent)
        for case, guards in cases:
            if guards:
                verdict = _verdict(graph, scope, guards)
                span = next((each.left.span for each in conditions_of(*guards)), node.span)
                phrases = tuple(_spelt(AllOf(guards), spell, is_part=False))
                lines.append(GuardLine(case, phrases, verdict, span))
                if verdict == "never" and guards is node.factoring.present:
                    off.add(node)
    for node in reversed(schema.nodes):
        lost = [child in off and not child.factoring.may_be_absent for child in node.children]
        if lost and (all if node.type is NodeType.ALTERNATIVE else any)(lost):
            off.add(node)
    for node in schema.nodes:
        if node in off:
            off.update(node.children)
    return Guards(tuple(lines), frozenset(off))


def _verdict(graph: Graph, scope: Scope, guards: Sequence[Guard]) -> str:
    if graph.clashes:
        return ""
    trial, names = graph.copy(), dict(scope)
    try:
        choices = ways_to_meet(trial, names, guards)
    except LimitError:
        return ""
    for ways in choices:
        if not ways:
            return "never"
        for condition in ways[0] if len(ways) == 1 else ():
            trial.unify(*sides_of(trial, condition, names))
    return "never" if trial.clashes else "" if choices else "holds"


def _spelt(
    guard: Guard, spell: Callable[[Condition], Phrase], *, is_part: bool
) -> Iterator[Phrase]:
    """One phrase for each condition, with the word and the brackets around it."""
    if isinstance(guard, Condition):
        yield spell(guard)
    elif len(guard.parts) == 1:
        yield from _spelt(guard.parts[0], spell, is_part=is_part)
    elif not guard.parts:
        yield ("false" if isinstance(guard, AnyOf) else "true",)
    else:
        word = "or " if isinstance(guard, AnyOf) else "and "
        phrases: list[Phrase] = []
        for part in guard.parts:
            inner = part
            while not isinstance(inner, Condition) and len(inner.parts) == 1:
                inner = inner.parts[0]
            first, *rest = _spelt(inner, spell, is_part=type(inner) is not type(guard))
            phrases += [(word, *first) if phrases else first, *rest]
        if is_part:
            phrases[0] = ("(", *phrases[0])
            phrases[-1] = (*phrases[-1], ")")
        yield from phrases

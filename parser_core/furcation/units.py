"""The meaning of one derivation: its units, their frame, and the restrictions that they miss."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure
from parser_core.furcation.senses import Joint, Restriction, Senses, Trait, Values
from parser_core.grammar import Node, NodeType
from parser_core.tag.derivation import Use
from parser_core.walks import fold


@dataclass(eq=False)
class Unit:
    """A tree, with all that merges into it."""

    members: list[Use]
    relations: list[tuple[str, "Unit"]] = field(default_factory=list)


class Unmet(NamedTuple):
    owner: Use
    node: Node
    restriction: Restriction
    wanted: Values
    partners: Sequence[Use]
    """Those whose features were tested. The first is the filler, or the target."""
    because: tuple[Use, Trait] | None
    """What gave a variable of the restriction its value."""


class Link(NamedTuple):
    host: Use
    site: Node


class Units:
    def __init__(self, root: Use, senses: Senses) -> None:
        self.root, self.senses = root, senses
        self.uses = [root]
        self.links: dict[Use, Link] = {}
        for host in self.uses:  # It grows.
            for site, use in host.dependents():
                self.links[use] = Link(host, site)
                self.uses.append(use)
        self._units = {use: Unit([use]) for use in self.uses}
        for use in reversed(self.uses[1:]):
            above, own = self._units[self.links[use].host], self._units[use]
            if relation := self.joint_of(use).relation:
                above.relations.append((relation, own))
            else:
                above.members += own.members
                above.relations += own.relations

    @property
    def score(self) -> int:
        return sum(self.senses[use.tree].score for use in self.uses)

    def joint_of(self, use: Use) -> Joint:
        """By which a tree is attached."""
        host, site = self.links[use]
        if site.type is NodeType.SUBST:
            return self.senses[host.tree].joints[site]
        return self.senses[use.tree].joints[use.tree.schema.root]

    def traits(self, uses: Sequence[Use], feature: str) -> list[tuple[Use, Trait]]:
        return [(u, t) for u in uses for t in self.senses[u.tree].traits if t.feature == feature]

    def unmet(self) -> Iterator[Unmet]:
        """Of the restrictions that share a variable, only the first."""
        for use in self.uses:
            sense = self.senses[use.tree]
            values, causes = list(sense.values), dict[int, tuple[Use, Trait]]()
            failed = set()
            for node, joint in sense.joints.items():
                partners = self._partners(use, node)
                for each in joint.restrictions if partners else ():
                    wanted, variable = values[each.variable], each.variable
                    had = self.traits(partners, each.feature)
                    fitting = [pair for pair in had if wanted is None or pair[1].value in wanted]
                    if fitting:
                        values[variable] = frozenset(trait.value for _, trait in fitting)
                        if values[variable] != wanted:
                            causes[variable] = fitting[0]
                    elif variable not in failed:
                        failed.add(variable)
                        yield Unmet(use, node, each, wanted, partners, causes.get(variable))

    def _partners(self, use: Use, node: Node) -> list[Use]:
        """None in a piece, where the node has met nothing."""
        if node.type is NodeType.SUBST:
            return self._units[use.attached[node]].members if node in use.attached else []
        if use not in self.links:
            return []
        own = set(self._units[use].members)
        return [each for each in self._units[self.links[use].host].members if each not in own]

    def frame(self) -> Structure | None:
        """None if no word has a meaning. Frames are labelled f0, f1… from the top."""
        top, labels, numbers = self._units[self.root], {}, count()

        def below(unit: Unit) -> list[Unit]:
            labels[unit] = f"f{next(numbers)}"
            unit.relations.sort(key=lambda pair: pair[1].members[0].token or 0)
            return [each for _, each in unit.relations]

        def build(unit: Unit, parts: list[Structure]) -> Structure:
            span = unit.members[0].tree.schema.span
            concepts = {self.senses[use.tree].concept for use in unit.members}
            features = [Feature(FRAME_TYPE, Atoms(tuple(sorted(filter(None, concepts)))), span)]
            for name in sorted(self.senses.preference):
                if traits := [trait for _, trait in self.traits(unit.members, name)]:
                    values = Atoms(tuple(sorted({trait.value for trait in traits})))
                    features.append(Feature(name, values, traits[0].source.span))
            taken = Counter(feature.name for feature in features)
            for (name, _), part in zip(unit.relations, parts, strict=True):
                taken[name] += 1
                features.append(Feature(name + f"#{taken[name]}" * (taken[name] > 1), part, span))
            return Structure(tuple(features), labels[unit])

        frame = fold(top, below, build)
        return frame if len(frame.features) > 1 or frame.features[0].value != Atoms(()) else None

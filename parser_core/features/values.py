"""Feature structures as a file writes them, with their places.

Sharing is by name: within one tree or one lexicon entry, variables and labels that are spelt
alike stand for one value. These objects are never changed once they are built.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from parser_core.problems import Span
from parser_core.walks import Descent, descend

FRAME_TYPE = "!type"
"""A frame is a structure with this feature, which no file can name, and which sorts first.

Its atoms are not a choice: the frame has all these types, and perhaps none.
"""


@dataclass(slots=True)
class Atoms:
    """An atom, or with several members an atomic disjunction. No members: see the label."""

    members: tuple[str, ...]
    label: str | None = None
    negated: bool = False
    """Any atom but these."""

    def __str__(self) -> str:
        return "~" * self.negated + "|".join(self.members)


@dataclass(slots=True)
class Variable:
    name: str
    """Without its sigil, `?` or `@`."""

    def __str__(self) -> str:
        return f"?{self.name}"


@dataclass(slots=True, eq=False, repr=False)
class Structure:
    """An open structure. A repeated feature unifies with itself."""

    features: tuple["Feature", ...] = ()
    label: str | None = None

    def __str__(self) -> str:
        return self.spelt(str, lambda _, features: f"[{', '.join(features)}]")

    def __repr__(self) -> str:
        return f"<Structure {str(self)!r}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Structure):
            return NotImplemented
        pairs = [(self, other)]
        for ours, theirs in pairs:  # It grows: unification can nest structures to any depth.
            if (ours.label, len(ours.features)) != (theirs.label, len(theirs.features)):
                return False
            for one, two in zip(ours.features, theirs.features, strict=True):
                if isinstance(one.value, Structure) and isinstance(two.value, Structure):
                    pairs.append((one.value, two.value))
                    if one != replace(two, value=one.value):
                        return False
                elif one != two:
                    return False
        return True

    def spelt(
        self,
        leaf: Callable[["Atoms | Variable"], str],
        whole: Callable[["Structure", list[str]], str],
    ) -> str:
        """`whole` gets each structure with its features, spelt as `name=value`."""

        def spell(structure: Structure) -> Descent[str]:
            features = []
            for each in structure.features:
                value = each.value
                text = (yield spell(value)) if isinstance(value, Structure) else leaf(value)
                features.append(f"{each.name}={text}")
            return whole(structure, features)

        return descend(spell(self))

    def walk(self) -> Iterator["Feature"]:
        """Every feature, at any depth."""
        stack = list(reversed(self.features))
        while stack:
            feature = stack.pop()
            yield feature
            if isinstance(feature.value, Structure):
                stack.extend(reversed(feature.value.features))


Value = Atoms | Variable | Structure


@dataclass(slots=True)
class Feature:
    name: str
    value: Value
    span: Span
    """The whole of `name = value`."""
    name_span: Span | None = None
    value_span: Span | None = None
    """Text readers give these two; XML has only the line."""
    origin: str | None = None
    """The metagrammar class that wrote the value."""

    def __str__(self) -> str:
        return f"{self.name}={self.value}"


def paths_of(
    features: Iterable[Feature], above: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], Feature]]:
    """Every feature at any depth, with the names of those above it."""
    for feature in features:
        yield above, feature
        if isinstance(feature.value, Structure):
            yield from paths_of(feature.value.features, (*above, feature.name))

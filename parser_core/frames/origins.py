"""Where each type of a frame is written."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from parser_core.features.values import Feature


@dataclass(slots=True)
class JoinedTypes(Feature):
    """The types of a frame that several statements of a metagrammar describe."""

    elsewhere: Mapping[str, Feature] = field(default_factory=dict)
    """For each type that is not written at this feature's place, what writes it."""


def writer_of(feature: Feature, name: str) -> Feature:
    return feature.elsewhere.get(name, feature) if isinstance(feature, JoinedTypes) else feature

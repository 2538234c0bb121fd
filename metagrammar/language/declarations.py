"""The syntax of the items other than classes. Places count from the item's first line."""

from dataclasses import dataclass
from typing import Literal

from metagrammar.language.statements import Attribute, Constant, Name, Place


@dataclass(slots=True, eq=False)
class Enumeration:
    members: tuple[Name | Constant, ...]
    place: Place


@dataclass(slots=True, eq=False)
class IntegerRange:
    low: Constant
    high: Constant
    place: Place


@dataclass(slots=True, eq=False)
class Record:
    fields: tuple[tuple[Name, "TypeExpression"], ...]
    is_closed: bool
    place: Place


TypeExpression = Name | Enumeration | IntegerRange | Record


@dataclass(slots=True, eq=False)
class TypeDeclaration:
    name: Name
    definition: TypeExpression | None
    """None for an open type, `type T !`."""


@dataclass(slots=True, eq=False)
class FeatureDeclaration:
    keyword: Literal["feature", "property"]
    name: Name
    type: TypeExpression
    abbreviations: tuple[Attribute, ...]


@dataclass(slots=True, eq=False)
class PrincipleUse:
    name: Name
    arguments: tuple[Attribute, ...]
    dimensions: tuple[Name, ...]
    place: Place


@dataclass(slots=True, eq=False)
class MutexLine:
    name: Name
    member: Name | None
    """None for the line that creates the set."""


@dataclass(slots=True, eq=False)
class NameList:
    keyword: Literal["value", "semantics", "extern", "frame-types"]
    """`ftype t` is a `frame-types` of one."""
    names: tuple[Name, ...]


@dataclass(slots=True, eq=False)
class TypeCondition:
    """`path : type`, or with an empty path the type of the frame itself."""

    path: tuple[Name, ...]
    type: Name
    """Its text may be `+` (any type) or `-` (contradiction)."""


@dataclass(slots=True, eq=False)
class PathEquality:
    left: tuple[Name, ...]
    right: tuple[Name, ...]


@dataclass(slots=True, eq=False)
class FrameConstraint:
    left: tuple[TypeCondition | PathEquality, ...]
    right: tuple[TypeCondition | PathEquality, ...]
    both_ways: bool
    place: Place


@dataclass(slots=True, eq=False)
class FrameConstraints:
    constraints: tuple[FrameConstraint, ...]


@dataclass(slots=True, eq=False)
class FrameRelations:
    relations: tuple[tuple[Name, tuple[Name, ...]], ...]
    """Each with the types of its arguments."""


Declaration = (
    TypeDeclaration
    | FeatureDeclaration
    | PrincipleUse
    | MutexLine
    | NameList
    | FrameConstraints
    | FrameRelations
)

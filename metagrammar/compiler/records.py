"""A compiled family as plain data, which is what the cache holds.

Places are relative to their class, and equal features of different trees are stored once.

    value    atom (str) | variable (int) | [CHOICE, label, members] | [AVM, label, features]
    feature  [name, value, origin]; features and origins are referred to by their index
    node     [mark, name, variable, origin, value, children]
    entry    [node, interface, formulas, trace, roots of arguments, frames, clauses]
    frames   [the outermost values, relations]; the types of a frame are written like a choice,
             followed by [type, origin] for each that has an origin of its own
"""

from collections.abc import Sequence
from typing import Any, TypedDict

from parser_core.plain_data import PLACE, Either


class FamilyRecord(TypedDict):
    origins: list[Sequence[Any]]
    features: list[Sequence[Any]]
    entries: list[Sequence[Any]]
    disjuncts: list[int]
    """The origins of those that are in some entry."""
    uncoloured: list[Sequence[Any]]
    """The name and the origin of each node that was met without a colour."""
    limit: Sequence[Any] | None
    """If compiling was stopped: why, the free nodes, and the disjuncts that were last taken."""


_TEXT = Either(str, None)
_VALUE = Either(str, int, (int, Either(int, None), [Either(str, int)], ...))
_NODES: list[object] = []
_NODE = (_TEXT, _TEXT, _TEXT, int, _VALUE, _NODES)
_NODES.append(_NODE)
_FORMULA = (str, bool, [_VALUE])
_FRAMES = ([_VALUE], [(str, [_VALUE])])
_CLAUSE = (str, str, int, _VALUE)
RECORD_SHAPE = {
    "origins": [(str, *PLACE)],
    "features": [(str, _VALUE, int)],
    "entries": [(Either(_NODE, None), _VALUE, [_FORMULA], [str], _NODES, _FRAMES, [_CLAUSE])],
    "disjuncts": [int],
    "uncoloured": [(str, int)],
    "limit": Either((str, [(str, int)], [int]), None),
}

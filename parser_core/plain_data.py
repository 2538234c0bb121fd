"""Data for a cache, and whether what comes back has the shape that its reader relies on.

str, list, None, …     any value of that type
[shape]                a list
(first, second)        a row; with `...` at its end, whatever follows is not looked at
{"key": shape}         a record
{str: shape}           a mapping
Either(str, None)      one of these, of which no two are of one type in JSON
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any, Protocol

from parser_core.problems import Problem, Related, Span

PLACE = (int, int, int, int)
SPAN = (str, *PLACE)


class Store(Protocol):
    def has(self, key: str) -> bool: ...

    def get(self, key: str, shape: object) -> Any:
        """None unless it has a record of this shape."""

    def put(self, key: str, record: object) -> None: ...


class Either:
    def __init__(self, *shapes: object) -> None:
        self.by_type = {_type_of(shape): shape for shape in shapes}


def _type_of(shape: object) -> type:
    return shape if isinstance(shape, type) else list if isinstance(shape, tuple) else type(shape)


def fits(data: object, shape: object) -> bool:
    """Column by column, which leaves the loops over a large record to the interpreter's own."""
    pending: list[tuple[Sequence[Any], Any]] = [([data], shape)]
    while pending:
        column, shape = pending.pop()
        types = set(map(type, column))
        if not types:
            continue
        if isinstance(shape, Either):
            if not types <= shape.by_type.keys():
                return False
            for kind in types & {list, dict}:
                pending.append(
                    ([each for each in column if type(each) is kind], shape.by_type[kind])
                )
        elif types != {_type_of(shape)}:
            return False
        elif isinstance(shape, list):
            pending.append((list(chain.from_iterable(column)), shape[0]))
        elif isinstance(shape, tuple):
            is_open = shape[-1] is ...
            size, sizes = len(shape) - is_open, set(map(len, column))
            if min(sizes) < size or (max(sizes) > size and not is_open):
                return False
            pending += zip(zip(*column, strict=False), shape[:size], strict=False)
        elif isinstance(shape, dict) and str in shape:
            pending.append((list(chain.from_iterable(map(dict.values, column))), shape[str]))
        elif isinstance(shape, dict):
            if any(each.keys() != shape.keys() for each in column):
                return False
            pending += [([each[key] for each in column], inner) for key, inner in shape.items()]
    return True


PROBLEM = (str, str, str, Either(SPAN, None), [(SPAN, str)], [str], Either(str, None))


def problem_row(p: Problem) -> Sequence[Any]:
    """Of a problem in a file."""
    return p.code, p.severity, p.message, p.span, p.related, p.suggestions, p.feature


def problem_of(row: Sequence[Any]) -> Problem:
    code, severity, message, span, related, near, feature = row
    places = tuple(Related(Span(*place), said) for place, said in related)
    return Problem(code, severity, message, span and Span(*span), places, tuple(near), (), feature)

"""Sequences that may be too long to list."""

import math
import sys
from collections.abc import Callable, Iterator
from itertools import count as naturals
from typing import Generic, TypeVar, overload

_Item = TypeVar("_Item")


class Ranked(Generic[_Item]):
    """Items in a fixed order. Each is built when it is asked for."""

    def __init__(self, noun: str, count: int | float | None, at: Callable[[int], _Item]) -> None:
        self._noun = noun
        self._count = count or 0
        self._at = at

    def __bool__(self) -> bool:
        return self._count > 0

    def __len__(self) -> int:
        if self._count > sys.maxsize:
            raise OverflowError(f"there are too many {self._noun}s for len(); use the count")
        return int(self._count)

    def __iter__(self) -> Iterator[_Item]:
        ranks = naturals() if self._count == math.inf else range(int(self._count))
        return map(self._at, ranks)

    @overload
    def __getitem__(self, index: int) -> _Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Item]: ...
    def __getitem__(self, index: int | slice) -> _Item | list[_Item]:
        ranks = self._ranks(index)
        if isinstance(index, slice):
            return [self._at(rank) for rank in ranks[index]]
        try:
            return self._at(ranks[index])
        except IndexError:
            raise IndexError(f"there is no {self._noun} {index}") from None

    def _ranks(self, index: int | slice) -> range:
        if self._count != math.inf:
            return range(int(self._count))
        bounds = (index.start or 0, index.stop) if isinstance(index, slice) else (index,)
        if any(bound is None or bound < 0 for bound in bounds):
            raise IndexError("infinitely many parses have no end to count from")
        return range(max(bounds) + 1)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._count}>"

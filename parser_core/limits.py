"""The limits that a project may set, and the meter that holds a parse to its time and memory.

Those of the project in hand hold for the whole process, as work is done lazily, far from its cause.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from parser_core.problems import LimitError

MOST_NESTING = 1_000
_FRAMES_PER_LEVEL = 30
_BYTES_PER_OBJECT = 80
"""On average, in a chart. Counting objects needs nothing of the operating system."""


class Limits(NamedTuple):
    """The names are those of the project file."""

    file_size: int = 500
    """In MB, unpacked."""
    nesting: int = 100
    include_depth: int = 5_000
    trees_per_family: int = 20_000
    sentence_length: int = 500
    seconds: float = 300
    """Of processor time, for one parse."""
    memory: int = 1_000
    """In MB, for one parse."""

    @property
    def of_reading(self) -> tuple[int, ...]:
        """What is read or compiled under other ones cannot be used again."""
        return self.file_size, self.nesting, self.include_depth, self.trees_per_family

    def scaled(self, usual: int, setting: str) -> int:
        """A bound on work, which grows and shrinks with a setting."""
        return int(usual * getattr(self, setting) / getattr(DEFAULTS, setting))

    def raised(self, usual: int, setting: str) -> int:
        """One that only grows."""
        return max(usual, self.scaled(usual, setting))


DEFAULTS = Limits()
_current = DEFAULTS
_forgetters: list[Callable[[], object]] = []


def current() -> Limits:
    return _current


def adopt(limits: Limits) -> None:
    global _current
    before, _current = _current, limits
    if limits.of_reading != before.of_reading:
        for forget in _forgetters:
            forget()
    if limits.nesting > DEFAULTS.nesting:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES_PER_LEVEL * limits.nesting))


def on_change(*forgetters: Callable[[], object]) -> None:
    """For the caches of readers, which are keyed by the text alone."""
    _forgetters.extend(forgetters)


def advice(setting: str) -> str:
    """The end of a refusal."""
    return f" (the limit '{setting}', which [limits] in treewright.toml can raise)"


def too_deep(what: str, most: int | None = None) -> str:
    """The refusal of something that the limit on nesting has stopped."""
    return f"{what} is nested more than {most or _current.nesting:,} deep{advice('nesting')}"


def require_length(tokens: int, what: str = "the sentence") -> None:
    if tokens > (most := _current.sentence_length):
        raise LimitError(f"{what} has more than {most:,} tokens{advice('sentence_length')}")


_start: ContextVar[tuple[float, int] | None] = ContextVar("start", default=None)


@contextmanager
def metered() -> Iterator[None]:
    """`poll` measures from here."""
    token = _start.set((time.thread_time(), sys.getallocatedblocks()))
    try:
        yield
    finally:
        _start.reset(token)


def poll() -> None:
    """For a loop of a parser to call now and then."""
    if (start := _start.get()) is None:
        return
    if time.thread_time() - start[0] > _current.seconds:
        raise LimitError(f"it took more than {_current.seconds:g} s{advice('seconds')}")
    if (sys.getallocatedblocks() - start[1]) * _BYTES_PER_OBJECT > _current.memory * 1e6:
        raise LimitError(f"it needs more than about {_current.memory:,} MB{advice('memory')}")

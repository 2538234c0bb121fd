"""A task on one item, and its outcome as a line of JSON, whichever process ran it."""

import importlib
import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

from parser_core.grammar import LoadedFamily
from parser_core.problems import Problem, Span, TreewrightError
from treewright.faults import as_failure
from treewright.project.snapshot import Snapshot

Task = Callable[[Snapshot, Any], Any]


@dataclass(frozen=True, slots=True)
class Stopped:
    """Stands for the result of an item that ran out of time or memory."""

    reason: str
    """It completes "the parse was stopped: "."""

    @property
    def problem(self) -> Problem:
        return Problem("limit", "error", f"the parse was stopped: {self.reason}")


def task_json(task: Task) -> list[Any]:
    function, keywords = (task.func, task.keywords) if isinstance(task, partial) else (task, {})
    return [function.__module__, function.__qualname__, keywords]


def task_from_json(module: str, name: str, keywords: dict[str, Any]) -> Task:
    return cast(Task, partial(getattr(importlib.import_module(module), name), **keywords))


def attempt(task: Task, snapshot: Snapshot, item: Any) -> str:
    try:
        return json.dumps(["value", task(snapshot, item)])
    except RecursionError:
        return stopped("a tree is nested too deeply")
    except MemoryError:
        pass  # The memory is free only once the exception is gone.
    except Exception as error:
        return failed(as_failure(error))
    return stopped("the machine ran out of memory")


def stopped(reason: str) -> str:
    return json.dumps(["stopped", reason])


def overdue(time_limit: float) -> str:
    return stopped(f"it took more than {time_limit:g} s (--time-limit)")


def failed(error: TreewrightError) -> str:
    return json.dumps(["error", [error.problem.message, error.problem.span, error.problem.code]])


def result_of(outcome: str) -> Any:
    """What the task returned, or `Stopped`. Raises what it raised."""
    kind, content = json.loads(outcome)
    if kind == "error":
        message, span, code = content
        raise TreewrightError(message, span and Span(*span), code)
    return Stopped(content) if kind == "stopped" else content


class Stopwatch:
    """It stands still while a family is compiled: that is no fault of the sentence at hand."""

    def __init__(self) -> None:
        # One tuple, since another thread reads it: the seconds paused, and since when it is now.
        self._pauses: tuple[float, float | None] = 0, None

    def now(self) -> float:
        moment = time.monotonic()
        paused, since = self._pauses
        return (moment if since is None else since) - paused

    @contextmanager
    def sparing(self, snapshot: Snapshot) -> Iterator[None]:
        families = snapshot.grammar.families.values() if snapshot.grammar else ()
        loads = {family: family.load for family in families}
        for family, load in loads.items():
            family.load = partial(self._load, load)
        try:
            yield
        finally:
            for family, load in loads.items():
                family.load = load

    def _load(self, load: Callable[[], LoadedFamily]) -> LoadedFamily:
        paused, since = self._pauses[0], time.monotonic()
        self._pauses = paused, since
        try:
            return load()
        finally:
            self._pauses = paused + time.monotonic() - since, None

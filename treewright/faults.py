"""Any exception as one line for the user."""

import os
import sys

from parser_core.problems import LimitError, TreewrightError

TRACEBACK_VARIABLE = "TREEWRIGHT_TRACEBACK"

_SIGNS_OF_NO_MEMORY = ("can't start new thread", "failed to map segment")


def as_failure(error: Exception) -> TreewrightError:
    """If the user has asked for tracebacks, it prints that of the exception."""
    if isinstance(error, TreewrightError):
        return error
    if os.environ.get(TRACEBACK_VARIABLE):
        import traceback

        traceback.print_exception(error)
    said = " ".join(str(error).split())[:200]
    if isinstance(error, MemoryError) or any(sign in said for sign in _SIGNS_OF_NO_MEMORY):
        return TreewrightError("the machine ran out of memory", code="limit")
    if isinstance(error, RecursionError):
        return TreewrightError("the input is nested too deeply", code="limit")
    if isinstance(error, LimitError):
        return TreewrightError(said, code="limit")
    if isinstance(error, OSError) and error.strerror:
        return TreewrightError(f"{error.filename}: " * bool(error.filename) + error.strerror)
    if (sqlite := sys.modules.get("sqlite3")) and isinstance(error, sqlite.OperationalError):
        return TreewrightError(f"a temporary file cannot be written: {said}")
    return TreewrightError(
        f"Treewright has a bug ({type(error).__name__}{said and ': '}{said}); "
        f"to see the traceback for a report, set {TRACEBACK_VARIABLE}=1"
    )

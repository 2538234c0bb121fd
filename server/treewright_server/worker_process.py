"""A worker process: it reads jobs from its standard input, and answers each on its output."""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from contextlib import suppress
from typing import Any, BinaryIO

from parser_core.problems import TreewrightError
from treewright_server import reserve_streams
from treewright_server.analysis import Analysis

_GARBAGE = 200_000
"""New objects after which they are collected, if possible between jobs. Most of them live on."""
_PAUSE = 0.3
_AGES = {1: 20, 2: 10}
"""After so many collections of the next younger generation, this one is collected too."""


def _read(source: BinaryIO, jobs: "queue.SimpleQueue[Any]") -> None:
    """However the server ends, the pipe closes, and the worker goes too, even in mid-job."""
    try:
        while True:
            jobs.put(pickle.load(source))
    except EOFError:
        pass
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _next(jobs: "queue.SimpleQueue[Any]") -> Any:
    """Garbage is collected in a pause, if there is one."""
    counts = gc.get_count()
    if counts[0] > _GARBAGE:
        with suppress(queue.Empty):
            return jobs.get(timeout=_PAUSE)
        gc.collect(next((age for age in (2, 1) if counts[age] >= _AGES[age]), 0))
    return jobs.get()


def _work(encoding: str) -> None:
    source, output = reserve_streams()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(5 * _GARBAGE, 20, 100)
    sys.setrecursionlimit(10_000)  # The JSON encoder recurses, and derivations can be deep.
    sys.set_int_max_str_digits(0)
    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_read, args=(source, jobs), daemon=True).start()

    def send(message: object) -> None:
        data = pickle.dumps(message)  # Whole or not at all, in case it cannot be pickled.
        try:
            output.write(data)
            output.flush()
        except OSError:
            os._exit(0)

    analysis = Analysis(encoding, send)
    while True:
        changes, job, arguments = _next(jobs)
        try:
            analysis.update(changes)
            send((job(analysis, *arguments), None))
        except TreewrightError as error:
            send((None, str(error)))
        except OSError as error:  # Such as a name that is too long, or a folder that is locked.
            send((None, f"{error.filename or 'a file'}: {error.strerror or error}"))
        except Exception as error:
            traceback.print_exc()
            send((None, f"internal error: {type(error).__name__}: {error}"))


if __name__ == "__main__":
    _work(sys.argv[1])  # The next argument only names the process.

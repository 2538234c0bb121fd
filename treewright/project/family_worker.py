"""A worker process that compiles families into the cache.

It reads a metagrammar, then names, and answers each with the number of entries: a line each.
"""

import gc
import json
import os
import queue
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from metagrammar.compiler.compilation import Compilation
from metagrammar.language.loading import load_program
from parser_core import limits
from parser_core.problems import TreewrightError
from treewright.project.cache import DiskCache, keep_tables
from treewright.project.metagrammars import identity


def _read(lines: "queue.SimpleQueue[bytes]") -> NoReturn:
    """However the parent ends, the pipe closes, and the worker goes too, even in mid-family."""
    try:
        with open(0, "rb", closefd=False) as stream:
            for line in stream:
                lines.put(line)
    finally:
        os._exit(0)


def _work() -> None:
    gc.set_threshold(200_000, 20, 100)
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_read, args=(lines,), daemon=True).start()
    main, texts, depth, bounds = json.loads(lines.get())
    sys.setrecursionlimit(depth)
    limits.adopt(limits.Limits(*bounds))

    def read(file: str) -> str:
        if file not in texts:
            raise TreewrightError("there is no such file")
        return str(texts[file])

    keep_tables()
    compilation = Compilation(load_program(main, read, identity=identity), DiskCache())
    print("ready", flush=True)
    while True:
        record = compilation.record(json.loads(lines.get()), keep=False)
        print(len(record["entries"]), flush=True)


if __name__ == "__main__":
    with suppress(Exception):  # The parent then does the work, and tells of any fault itself.
        _work()
    os._exit(1)

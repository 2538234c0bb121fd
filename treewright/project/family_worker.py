"""A worker process that compiles families into the cache.

It reads a metagrammar, then names, and answers each with the number of entries: a line each.
"""

import gc
import json
import os
import sys
from contextlib import suppress

from metagrammar.compiler.compilation import Compilation
from metagrammar.language.loading import load_program
from parser_core import limits
from parser_core.problems import TreewrightError
from treewright.processors import lines_from_parent
from treewright.project.cache import DiskCache, keep_tables
from treewright.project.metagrammars import identity


def _work() -> None:
    gc.set_threshold(200_000, 20, 100)
    lines = lines_from_parent()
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

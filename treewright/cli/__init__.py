"""The command line: each command adapts its arguments to the workspace, and prints."""

import gc
import io
import sys
from typing import NoReturn


def main() -> NoReturn:
    # Charts are many small objects that live to the end: collecting early only costs time.
    gc.set_threshold(200_000, 20, 100)
    sys.setrecursionlimit(10_000)  # The JSON encoder recurses, and derivations can be deep.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    from treewright.cli.group import run  # Only now, since importing makes many objects too.

    status = run()
    gc.freeze()  # Nothing is left that a last collection must finalise.
    sys.exit(status)

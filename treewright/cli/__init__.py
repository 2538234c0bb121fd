"""The command line: each command adapts its arguments to the workspace, and prints.

This module imports next to nothing, as Ctrl-C shows a traceback until `main` has begun.
"""

import gc
import sys


def main() -> None:
    try:
        # Charts are many small objects that live to the end: collecting early only costs time.
        gc.set_threshold(200_000, 20, 100)
        sys.setrecursionlimit(10_000)  # The JSON encoder recurses, and derivations can be deep.
        from treewright.cli.process import run_as_process

        status = run_as_process()
    except KeyboardInterrupt:
        status = 130
    gc.freeze()  # Nothing is left that a last collection must finalise.
    sys.exit(status)

"""How many processes can work at once, how one is started, and how it hears from its parent."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import subprocess
    from queue import SimpleQueue

JOBS_VARIABLE = "TREEWRIGHT_JOBS"
"""The most processes that compile one metagrammar."""


def cores() -> int:
    """Those that this process may use."""
    affinity: Callable[[int], set[int]] | None = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def start_worker(module: str) -> "subprocess.Popen[bytes]":
    """A new interpreter, with pipes to and from it. It never runs the user's own script."""
    import subprocess

    return subprocess.Popen(
        # -P: a module in the project's folder must not be taken for one of ours.
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(_trusted_path())},
        # Ctrl-C is for the parent alone. Each of the two is ignored where the other works.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def take_standard_input() -> int:
    """A descriptor for it. On Windows, loading a library can hang while a thread waits on 0."""
    own, nothing = os.dup(0), os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    return own


def lines_from_parent() -> "SimpleQueue[bytes]":
    """For a worker. However the parent ends, the pipe closes, and this process ends at once."""
    import threading
    from queue import SimpleQueue

    lines: SimpleQueue[bytes] = SimpleQueue()

    def read(descriptor: int) -> None:
        try:
            with open(descriptor, "rb") as stream:
                for line in stream:
                    if line.endswith(b"\n"):
                        lines.put(line)
        finally:
            os._exit(0)

    threading.Thread(target=read, args=(take_standard_input(),), daemon=True).start()
    return lines


def _trusted_path() -> list[str]:
    """Python searches the working directory, or that of the user's script. It may be a project."""
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    doubtful = {Path.cwd().resolve(), script and Path(script).resolve().parent}
    doubtful.discard(Path(__file__).resolve().parents[1])
    return [each for each in sys.path if each and Path(each).resolve() not in doubtful]

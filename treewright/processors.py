"""How many processes can work at once, and how one is started."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import subprocess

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


def _trusted_path() -> list[str]:
    """Python searches the working directory, or that of the user's script. It may be a project."""
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    doubtful = {Path.cwd().resolve(), script and Path(script).resolve().parent}
    doubtful.discard(Path(__file__).resolve().parents[1])
    return [each for each in sys.path if each and Path(each).resolve() not in doubtful]

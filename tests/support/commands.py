import gc
import io
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from unittest.mock import patch

from treewright.cli import group

COMMAND = [sys.executable, "-m", "treewright"]


def without_fault(done):
    assert "Traceback" not in done.stderr, done.stderr
    assert "Treewright has a bug" not in done.stderr, done.stderr
    return done


def run(folder, *arguments, **options):
    """The real command, in a process of its own."""
    command = [*COMMAND, *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | options
    return without_fault(subprocess.run(command, cwd=folder, **options))


def run_here(folder, *arguments):
    """The same, without the cost of a process."""
    argv, threshold = ["treewright", *map(str, arguments)], gc.get_threshold()
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", "backslashreplace") for _ in range(2))
    with chdir(folder), patch("sys.argv", argv), redirect_stdout(out), redirect_stderr(err):
        status = group.run()
    gc.set_threshold(*threshold)
    said = (stream.detach().getvalue().decode() for stream in (out, err))
    return without_fault(subprocess.CompletedProcess(argv, status, *said))

import subprocess
import sys


def run(folder, *arguments, **options):
    """The real command, in a process of its own."""
    command = [sys.executable, "-m", "treewright", *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done

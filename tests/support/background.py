"""Commands that a test talks to while they run."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager


@contextmanager
def started(folder, module, *arguments, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with subprocess.Popen(command, cwd=folder, encoding="utf-8", **pipes | options) as process:
        try:
            yield process
        finally:
            process.kill()


def tell(process, text):
    process.stdin.write(text)
    process.stdin.flush()


def ask(process, sentence):
    tell(process, sentence + "\n")
    return json.loads(process.stdout.readline())


def until(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value

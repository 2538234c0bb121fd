"""Families compiled by workers, from a script that has no `__main__` guard."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from support.commands import run

# Each family has 128 trees.
CHOICES = "; ".join(f"{{?X{n}=a | ?X{n}=b}}" for n in range(7))
FEATURES = ", ".join(f"f{n}=?X{n}" for n in range(7))
GRAMMAR = f"""\
class base[C] declare {" ".join(f"?X{n}" for n in range(7))}
{{ {CHOICES}; <syn>{{ node [cat=?C, {FEATURES}] {{ node (mark=anchor) [cat=v] }} }} }}
""" + "".join(f"class c{n} {{base[k{n}]}} value c{n}\n" for n in range(12))

SCRIPT = """\
import pathlib, sys
from treewright.compiling import write_compiled
from treewright.project import parallel
from treewright.project.workspace import Workspace

def steps(names):
    for number, name in enumerate(names):
        if number == 2:
            print("started", file=sys.stderr, flush=True)
            sys.stdin.readline()
        yield name

parallel.PATIENCE, parallel.SHARE = 0, 1e-9
try:
    compilation = Workspace().compilation(pathlib.Path("g.mg").absolute())
    write_compiled(compilation, pathlib.Path("g.xml").absolute(), None, steps)
except KeyboardInterrupt:
    pass
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "g.mg").write_text(GRAMMAR)
    (tmp_path / "script.py").write_text(SCRIPT)
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / "alone"))
    assert run(tmp_path, "compile", "--jobs", "1", "g.mg", "-o", "alone.xml").returncode == 0
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("TREEWRIGHT_JOBS", "3")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))
    return tmp_path


def paused(folder):
    """The script after two families, and its workers."""
    pipe = subprocess.PIPE
    script = subprocess.Popen([sys.executable, "script.py"], cwd=folder, stdin=pipe, stderr=pipe)
    assert script.stderr.readline().strip() == b"started"
    return script, psutil.Process(script.pid).children()


def finish(script, folder):
    assert script.communicate(b"\n", timeout=60)[1] == b""
    assert (folder / "g.xml").read_bytes() == (folder / "alone.xml").read_bytes()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def cached(folder):
    return len([path for path in (folder / "cache/families").iterdir() if not path.suffix])


def test_workers_give_the_same_file_and_a_warm_cache_starts_none(folder):
    script, workers = paused(folder)
    assert len(workers) == 2
    wait_until(lambda: cached(folder) == 12)
    finish(script, folder)
    assert all(map(is_gone, workers))
    script, workers = paused(folder)
    finish(script, folder)
    assert workers == []


@pytest.mark.parametrize("families", [0, 4])
def test_dead_workers_lose_nothing(folder, families):
    script, workers = paused(folder)
    wait_until(lambda: cached(folder) >= families)
    for worker in workers:
        worker.kill()
    finish(script, folder)


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_workers_end_quietly_with_their_parent(folder, name):
    script, workers = paused(folder)
    script.send_signal(getattr(signal, name))
    script.wait(60)
    assert script.communicate(timeout=60)[1] == b""
    wait_until(lambda: all(map(is_gone, workers)))


@pytest.mark.parametrize("hindrance", ["limit", "cache"])
def test_none_starts_beyond_the_limit_or_without_a_cache(folder, monkeypatch, hindrance):
    if hindrance == "limit":
        monkeypatch.setenv("TREEWRIGHT_JOBS", "1")
    else:
        (folder / "cache").write_text("a file in the way")
    script, workers = paused(folder)
    finish(script, folder)
    assert workers == []

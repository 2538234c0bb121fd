"""A real scheduler and real workers, on loopback."""

import json
import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from support.background import ask, started, tell, until
from support.commands import run

ENGLISH = Path(__file__).parents[3] / "examples" / "english"
JSON = ("parse", "-b", "-", "--format", "json")
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def shadowing(folder, files):
    """An environment in which these modules hide the installed ones."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return os.environ | {"PYTHONPATH": str(folder)}


def without(folder, module):
    return shadowing(folder / "lacking", {f"{module}.py": "raise ImportError('not here')"})


def dask(folder, *arguments, env=None):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    env = (env or os.environ) | {
        "TREEWRIGHT_CACHE": str(folder / "remote"),
        "DASK_TEMPORARY_DIRECTORY": str(folder / "dask"),
    }
    return started(folder, "dask", *arguments, *LOOPBACK, env=env, **quiet)


def worker(folder, address, env=None):
    return dask(folder, "worker", address, "--no-nanny", "--nthreads", 1, env=env)


@contextmanager
def scheduling(folder):
    """The scheduler has no Treewright."""
    file = folder / "scheduler.json"
    arguments = "scheduler", "--port", 0, "--scheduler-file", file
    with dask(folder, *arguments, env=without(folder, "treewright")) as process:
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        yield json.loads(file.read_text())["address"], process


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with scheduling(tmp_path_factory.mktemp("scheduler")) as (address, _):
        yield address


def test_a_worker_is_killed_during_the_run(tmp_path, address):
    project = shutil.copytree(ENGLISH, tmp_path / "client" / "english")
    lines = (project / "english.suite").read_text("utf-8").splitlines()
    sentences = [line.strip("* ").partition("=>")[0] for line in lines if line[:1] not in "%@"]
    text, arguments = "\n".join(sentences) + "\n", (*JSON, "-p", "english", "--max", 1)
    expected = run(project.parent, *arguments, "-j", 1, input=text * 3).stdout
    assert '"file": "english' in expected
    with started(project.parent, "treewright", *arguments, "--scheduler", address) as client:
        assert "waiting for a worker" in client.stderr.readline()
        shutil.rmtree(project)
        with worker(tmp_path, address) as first, worker(tmp_path, address):
            tell(client, text * 3)
            client.stdin.close()
            # It starts a process of its own once it has a sentence.
            until(lambda: psutil.Process(first.pid).children())
            first.kill()
            assert client.stdout.read() == expected
            assert (client.wait(), client.stderr.read()) == (0, "")


@pytest.mark.parametrize("version", [None, "0.0.0"])
def test_a_worker_without_this_treewright(tmp_path, version):
    files = {"treewright/__init__.py": "", "treewright/version.py": f"__version__ = {version!r}"}
    env = shadowing(tmp_path / "old", files) if version else without(tmp_path, "treewright")
    with scheduling(tmp_path) as (address, _), worker(tmp_path, address, env) as process:
        done = run(ENGLISH, *JSON, "--scheduler", address, input="John")
        assert process.poll() is None
    assert (done.returncode, done.stdout) == (2, "")
    assert (f"has Treewright {version}" if version else "lacks Treewright") in done.stderr


def test_a_lost_scheduler_costs_one_line_and_no_answer(tmp_path):
    arguments = *JSON, "--resume"
    with (
        scheduling(tmp_path) as (address, scheduler),
        worker(tmp_path, address),
        started(ENGLISH, "treewright", *arguments, "--scheduler", address) as client,
    ):
        first = ask(client, "John sleeps")
        scheduler.kill()
        _, said = client.communicate("Mary sleeps\n")
    said = [line for line in said.splitlines() if not line.startswith("note: ")]
    assert (client.returncode, len(said)) == (2, 1)
    assert said[0].endswith("was lost; to go on from here, repeat the command with --resume")
    done = run(ENGLISH, *arguments, input="John sleeps\nMary sleeps\n")
    assert (json.loads(done.stdout.splitlines()[0]), done.stderr) == (first, "")


def test_no_scheduler():
    env = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "200ms"}
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        done = run(ENGLISH, *JSON, "--scheduler", address, input="John", env=env)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert f"no Dask scheduler answers at {address}" in done.stderr


def test_no_dask(tmp_path, address):
    env = without(tmp_path, "distributed")
    done = run(ENGLISH, *JSON, "--scheduler", address, input="John", env=env)
    assert (done.returncode, "treewright[cluster]" in done.stderr) == (2, True)

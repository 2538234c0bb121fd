"""A full disk, a kill, Ctrl-C, a closed pipe or a fault: nothing is lost, and little is said."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from support.background import started
from support.commands import COMMAND, run, run_here

resource = pytest.importorskip("resource")

ROOM = 150
TULIPA = "tulipa -g english.mg -l english.lex -m english.mph -a s"
WRITERS = {
    "convert english.lex -o out": "out",
    "compile -o out": "out",
    "format english.lex": "english.lex",
    "test --update": "english.suite.snap",
    "test --junit out": "out",
    "test --html out": "out",
    "parse John sleeps -o out": "out",
    "init new": None,
    f"{TULIPA} -b sentences.txt -o out": "out_0.xml",
    "lexconverter -Lt -i english.lex -o out": "out",
    "xmg compile synsem english.mg out --force": "out",
}
# Python ignores the signal with which the system kills a process in the midst of such a write.
KILLED_AT_THE_LIMIT = f"""
import resource, signal
from treewright.cli import main
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, ({ROOM}, {ROOM}))
main()
"""


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@contextmanager
def full_disk():
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (ROOM, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("command", WRITERS)
def test_a_full_disk_or_a_kill_leaves_the_old_file(english, command):
    arguments = command.split()
    (english / "english.suite").write_text("John sleeps\n")
    (english / "english.suite.snap").unlink()
    if WRITERS[command]:  # It makes the old file, and fills the cache.
        assert run_here(english, *arguments).returncode == 0
        with (english / WRITERS[command]).open("a") as file:
            file.write("\n\n\n")
    before = contents(english)

    with full_disk():
        done = run_here(english, *arguments)
    assert done.returncode == 2
    assert "error: the file cannot be written: File too large" in done.stderr
    assert {p: data for p, data in contents(english).items() if p.suffix != ".part"} == before

    killed = [sys.executable, "-B", "-P", "-c", KILLED_AT_THE_LIMIT, *arguments]
    assert subprocess.run(killed, cwd=english, capture_output=True).returncode == -signal.SIGXFSZ
    after = contents(english)
    assert {path: after[path] for path in before} == before
    drafts = after.keys() - before.keys()
    assert {path.suffix for path in drafts} <= {".tmp", ".part", ".journal"}
    assert ROOM in [len(after[path]) for path in drafts]
    assert run_here(english, *arguments).returncode == 0


@pytest.mark.parametrize(
    "command",
    [
        "--help",
        "check --format json",
        "compile",
        "convert english.lex -o /dev/stdout",
        "generate --length 2",
        "parse -b sentences.txt -j 2",
        "scope graph.clls",
        f"{TULIPA} -s John",
    ],
)
def test_a_closed_pipe_ends_quietly(english, command):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(english, *command.split(), stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, "")


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="there is no /dev/full")
@pytest.mark.parametrize("command", ["scope graph.clls", "convert english.lex"])
def test_a_full_standard_output_gets_one_line(english, command):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = run(english, *command.split(), stdout=full)
    assert (done.returncode, done.stderr) == (2, "treewright: error: No space left on device\n")


def test_closed_streams_are_no_fault(english):
    command = ["sh", "-c", '"$@" <&- >&- 2>&-', "sh", *COMMAND, "parse", "John sleeps"]
    assert subprocess.run(command, cwd=english).returncode == 0


@pytest.mark.parametrize("module", ["click.types", "parser_core.problems", "treewright.cli.common"])
def test_ctrl_c_during_the_start_ends_quietly(english, module):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    with started(english, "treewright", "parse", "-b", "-", env=environment) as process:
        assert any(line.split()[-1] == module for line in process.stderr)
        process.send_signal(signal.SIGINT)
        said = [line for line in process.stderr if not line.startswith("import time:")]
        assert (process.wait(), said) == (130, [])


@pytest.mark.parametrize(
    "command", ["convert pipe -o out", "test pipe --html out", f"{TULIPA} -b pipe"]
)
def test_ctrl_c_at_work_ends_quietly_and_leaves_nothing(english, command):
    os.mkfifo(english / "pipe")
    before = contents(english)
    with started(english, "treewright", *command.split()) as process, (english / "pipe").open("w"):
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, "")
    assert contents(english) == before


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        ("MemoryError", "the machine ran out of memory"),
        (
            "EOFError('two\\nlines')",
            "Treewright has a bug (EOFError: two lines); "
            "to see the traceback for a report, set TREEWRIGHT_TRACEBACK=1",
        ),
    ],
)
@pytest.mark.parametrize("library", ["click", "lark"], ids=["at the start", "at work"])
def test_a_fault_gets_one_line(english, tmp_path, library, fault, said):
    (tmp_path / f"{library}.py").write_text(f"raise {fault}")
    (english / "a.rcg").write_text("S( ->")
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))

    def check(**more):
        environment = os.environ | {"PYTHONPATH": path, **more}
        options = {"cwd": english, "env": environment, "capture_output": True, "text": True}
        return subprocess.run([*COMMAND, "check", "-g", "a.rcg"], **options)

    done = check()
    assert (done.returncode, done.stderr) == (2, f"treewright: error: {said}\n")
    if library == "lark":
        assert 'lark.py", line 1' in check(TREEWRIGHT_TRACEBACK="1").stderr

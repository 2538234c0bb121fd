"""Consoles of any kind, and projects that a stranger has made."""

import os
import subprocess
import sys
from contextlib import suppress

import pytest

from support.commands import COMMAND, run, run_here

needs_pipes = pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="pipes have no names here")
ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.fixture
def accents(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> A B\nA -> été\nB -> 語\n", "utf-8")
    return tmp_path


@pytest.mark.parametrize(
    ("encoding", "setting", "heading"),
    [
        ("ascii", ASCII_LOCALE, r"\xe9t\xe9 \u8a9e: 1 parse"),
        ("cp1252", {"PYTHONIOENCODING": "cp1252"}, r"été \u8a9e: 1 parse"),
    ],
)
def test_a_console_without_unicode(accents, encoding, setting, heading):
    environment = os.environ | setting
    for command in ("parse", "tulipa -c -g g.cfg -s"):
        done = run(accents, *command.split(), "été 語", env=environment, encoding=encoding)
        assert (done.returncode, done.stdout.splitlines()[0]) == (0, heading)
        assert r"\u25" not in done.stdout  # The lines of a drawing.
    assert run(accents, "generate", "--length", 2, env=environment).stdout == "été 語\n"


def test_a_sentence_in_latin_1_is_read_as_a_file_is(accents):
    done = run_here(accents, "parse", "--max", 0, "\udce9t\udce9 語")
    assert done.stdout == "été 語: 1 parse\n"


@pytest.mark.parametrize("command", ["compile -o out.xml", "parse John love Mary"])
def test_a_terminal_gets_no_escape_sequence(english, command):
    ours, theirs = pytest.importorskip("pty").openpty()
    seen = b""
    with subprocess.Popen([*COMMAND, *command.split()], cwd=english, stdout=theirs, stderr=theirs):
        os.close(theirs)
        with suppress(OSError):  # How Linux ends a terminal.
            while data := os.read(ours, 4096):
                seen += data
    os.close(ours)
    assert b"compiling" in seen or b"no parse" in seen
    assert b"\x1b" not in seen


def plant(folder, *modules):
    for name in modules:
        (folder / f"{name}.py").write_text(f"open({str(folder / 'ran')!r}, 'a').write('{name} ')")


def test_no_module_of_a_project_is_imported(english):
    plant(english, "click", "json", "typing", "signal", "lark", "queue", "sitecustomize")
    done = run(english, "parse", "-b", "sentences.txt", "--jobs", 2, "--max", 0)
    assert done.stdout.startswith("John sleeps: 1 parse")
    assert not (english / "ran").exists()


def test_a_worker_of_a_script_imports_nothing_from_beside_that(english, tmp_path):
    plant(english, "dataclasses", "sitecustomize")
    (english / "script.py").write_text(
        "from treewright.processors import start_worker\n"
        "worker = start_worker('treewright.corpora.worker')\n"
        "worker.stdin.close()\n"
        "raise SystemExit(worker.wait())\n"
    )
    assert subprocess.run([sys.executable, english / "script.py"], cwd=tmp_path).returncode == 0
    assert not (english / "ran").exists()


@needs_pipes
@pytest.mark.parametrize("make", [os.mkfifo, lambda path: path.symlink_to("/dev/zero")])
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("english.mg", "check"),
        ("verbs.mg", "check"),
        ("english.mph", "parse John"),
        ("english.suite.snap", "test"),
        ("english.suite.snap", "test --update"),
    ],
)
def test_a_pipe_or_a_device_in_a_project_is_not_read(english, name, command, make):
    (english / "treewright.toml").write_text('grammar = "english.mg"\nmorphs = ["english.mph"]')
    (english / name).unlink()
    make(english / name)
    done = run_here(english, *command.split())
    assert done.returncode
    assert "this is a pipe or a device, not a file" in done.stdout + done.stderr


@needs_pipes
@pytest.mark.parametrize(
    ("file", "command"),
    [
        ("english.lex", "parse John sleeps -l"),
        ("english.mph", "convert"),
        ("graph.clls", "scope --max 0"),
        ("sentences.txt", "parse -b"),
    ],
)
def test_the_command_line_may_name_a_pipe(english, file, command):
    reader, writer = os.pipe()
    os.write(writer, (english / file).read_bytes())
    os.close(writer)
    done = run_here(english, *command.split(), f"/dev/fd/{reader}")
    os.close(reader)
    assert (done.returncode, bool(done.stdout)) == (0, True), done.stderr


def test_an_endless_batch_of_zeros_is_refused(english):
    assert "this is not a text file" in run_here(english, "parse", "-b", "/dev/zero").stderr


@pytest.mark.parametrize(
    ("link", "command", "status"),
    [
        ("out.part", "parse John sleeps -o out", 0),
        ("out.journal", "parse -b sentences.txt -o out", 2),
        ("english.suite.snap", "test --update", 2),
    ],
)
def test_a_link_in_a_project_leads_no_write_astray(english, tmp_path, link, command, status):
    (tmp_path / "mine").write_text("mine")
    (english / link).unlink(missing_ok=True)
    (english / link).symlink_to(tmp_path / "mine")
    assert run_here(english, *command.split()).returncode == status
    assert (tmp_path / "mine").read_text() == "mine"


@pytest.mark.parametrize("flag", ["--max", "--sample"])
def test_a_number_may_be_of_any_size(accents, flag):
    assert run_here(accents, "generate", "--length", 2, flag, 10**30).stdout == "été 語\n"

"""The help of each command, and completion in real shells."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from support.commands import run_here
from treewright.cli.group import treewright


@pytest.mark.parametrize("command", ["", *treewright.commands])
def test_the_examples_of_the_help_work(english, command):
    page = run_here(english, *command.split(), "--help")
    assert (page.returncode, page.stdout.isascii()) == (0, True)
    examples = re.findall(r"^ +treewright (.*)", page.stdout.partition("Examples:")[2], re.M)
    assert examples
    for example in examples:
        assert example.startswith(command)
        done = run_here(english, *shlex.split(example))
        assert done.returncode == 0, (example, done.stderr)


def test_every_option_is_explained():
    options = [each for command in treewright.commands.values() for each in command.params]
    assert [o.opts for o in options if o.param_type_name == "option" and not o.help] == []


# How each starts, and what its start-up file needs.
SHELLS = {
    "bash": ("--norc -i", 'eval "$(treewright completion bash)"'),
    "zsh": ("-f -i", 'autoload compinit; compinit -uD; eval "$(treewright completion zsh)"'),
    "fish": ("--no-config -i", "treewright completion fish | source"),
}
COMPLETED = {
    "pars\t--form\tco\t": "parse --format conllu",
    "check -p ../eng\t": "check -p ../english",
    "convert graph.c\t": "convert graph.clls",
    "tulipa -nof\t-b sent\t": "tulipa -nofiltering -b sentences.txt",
}


@pytest.mark.parametrize("shell", SHELLS)
def test_the_tab_key_completes(english, tmp_path, shell):
    ours, theirs = pytest.importorskip("pty").openpty()
    if not (shutil.which(shell) and shutil.which("setsid")):
        pytest.skip(f"{shell} or setsid is not installed")
    # Unless it is asked for completions, the command on PATH only notes its arguments.
    (script := tmp_path / "treewright").write_text(
        f'#!/bin/sh\n[ -n "$_TREEWRIGHT_COMPLETE" ] || [ "$1" = completion ] && '
        f'exec {shlex.quote(sys.executable)} -m treewright "$@"\necho "$@" >>../typed\n'
    )
    script.chmod(0o755)
    flags, setup = SHELLS[shell]
    own = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "HOME": str(tmp_path)}
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    command = ["setsid", "--ctty", "--wait", shell, *flags.split()]
    own["TERM"] = "vt100" if shell == "zsh" else "dumb"
    with subprocess.Popen(command, cwd=english, env=os.environ | own, **streams) as process:
        os.close(theirs)
        lines = [setup, *(f"treewright {typed}" for typed in COMPLETED), "exit", ""]
        os.write(ours, "\n".join(lines).encode())
        try:
            while os.read(ours, 4096):
                pass
        except OSError:  # How Linux ends a terminal.
            process.wait()
        os.close(ours)
    typed = (tmp_path / "typed").read_text().splitlines()
    assert [line.rstrip("/") for line in typed] == list(COMPLETED.values())

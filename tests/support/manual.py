"""Reads the manual's Markdown, and runs the commands that it shows."""

import io
import os
import re
import shlex
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from treewright.cli.group import run

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*/README.md")])
FENCE = re.compile(r"^```(\w*) ?(.*)\n((?s:.*?))^```$", re.M)


class Block(NamedTuple):
    language: str
    info: str
    """What follows the language on the opening line, which Markdown does not show."""
    text: str


def blocks(page):
    return [Block(*found) for found in FENCE.findall((ROOT / page).read_text("utf-8"))]


def prose(page):
    return FENCE.sub("", (ROOT / page).read_text("utf-8"))


def treewright(line):
    """The status of a command line, and both its streams as a terminal would mix them.

    It runs in this process, since the manual has hundreds of them.
    """
    written = io.BytesIO()
    stream = io.TextIOWrapper(written, encoding="utf-8", newline="\n", write_through=True)
    with (
        patch.object(sys, "argv", shlex.split(line, comments=True)),
        patch.dict(os.environ, COLUMNS="100"),
        redirect_stdout(stream),
        redirect_stderr(stream),
    ):
        status = run()
    return status, written.getvalue().decode()

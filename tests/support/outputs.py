"""What `parse` prints, without a process of its own."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from treewright.files import read_text
from treewright.output.answers import Wanted, answer

FORMATS = ("text", "json", "xml", "svg", "html", "latex", "conllu")


def printed(result, kind, *, width=None):
    """The first parse, or the explanation with its repairs."""
    wanted = Wanted(kind, None, False, 1, 0, 10, True, False, str(Path.cwd()), width, False)
    return "\n".join(text for part, text in answer(result, 1, wanted, read_text) if part != "note")


def latex_pages(document, folder):
    """Compiles a document, and counts its pages."""
    if not shutil.which("pdflatex") or subprocess.call(["kpsewhich", "forest.sty"]):
        reason = "pdflatex with forest is not installed: run scripts/install-editor"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    (folder / "trees.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "trees.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return int(done.stdout.split("trees.pdf (")[1].split()[0])

"""Runs Neovim or Emacs with the configuration in docs/editors.md, on a new project."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from treewright.starting import init

PAGE = Path(__file__).resolve().parents[2] / "docs" / "editors.md"
# The letters before the fault take two UTF-16 units and four bytes each.
FAULTY_LINE = "𐌰𐌱 slep [pos=v]"
RANGE_FILES = {"g.rcg": "S(a) ->\n", "g.cfg": "% a\nS -> a\n", "setup.cfg": "[a]\nb = c -> d\n"}
FILE_TYPES = [True, True, False, True]
"""Whether each of those is Treewright's, and a new SMG file."""


def configuration(language):
    (block,) = re.findall(rf"^```{language}\n(.*?)^```", PAGE.read_text("utf-8"), re.M | re.S)
    return block


def run_editor(home, program, *arguments):
    """What the editor's script saw, which it writes as JSON to the file `$SEEN`."""
    if not shutil.which(program):
        reason = f"{program} is not installed: run scripts/install-editor"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    project, seen = home / "my grammar", home / "seen.json"
    init(project)
    for name, text in RANGE_FILES.items():
        (home / name).write_text(text, "utf-8")
    forms = project / "english.mph"
    forms.write_text(f"{FAULTY_LINE}\n{forms.read_text('utf-8')}", "utf-8")
    environment = {name: value for name, value in os.environ.items() if "XDG_" not in name} | {
        "HOME": str(home),
        "LC_ALL": "C.UTF-8",
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "SEEN": str(seen),
    }
    done = subprocess.run(
        [program, *arguments],
        cwd=project,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=180,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(seen.read_text("utf-8"))


def check_session(seen):
    """Each script opens english.mph, mends its first line, formats, parses, follows a lemma, and
    asks for its examples."""
    assert seen["underlined"] == "slep"
    assert "did you mean 'sleep'" in seen["message"]
    assert seen["formatted"] == "𐌰𐌱          sleep       [pos = v]"
    assert seen["parsed"].splitlines() == ["Parses: 1", "(s (np (pn John)) (vp (v 𐌰𐌱)))"]
    assert "num=sg" in seen["clash"]
    assert (seen["file"], seen["line"]) == ("english.lex", "*ENTRY: sleep")
    assert (seen["kind"], seen["servers"]) == ("treewright", 1)
    assert re.search(r"^\w+ (sleeps?|slept|𐌰𐌱)  % n0V_", seen["examples"], re.M)

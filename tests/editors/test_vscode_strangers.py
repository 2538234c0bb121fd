"""A stranger's project in real VS Code, in Restricted Mode."""

import json
import shlex

import pytest

from support.code_server import eventually
from support.desk import sample_project

pytestmark = pytest.mark.editor

LINK = "[x](command:y)"


@pytest.fixture
def restricted(vscode, tmp_path):
    """The window is on a project that has programs of its own, which would write `ran`."""
    folder = sample_project("xml", tmp_path / "project")
    for name in ".venv/bin/treewright-server", ".venv/bin/python3", "treewright-server", "server":
        (program := folder / name).parent.mkdir(parents=True, exist_ok=True)
        program.write_text(f"#!/bin/sh\n: >{shlex.quote(str(folder / 'ran'))}\n")
        program.chmod(0o755)
    (folder / ".vscode").mkdir()
    (folder / ".vscode/settings.json").write_text('{"treewright.server.path": "./server"}')
    (folder / f"{LINK}.mph").write_text("Mia Mary [pos=n]\n")
    (folder / "a.suite").write_text(f"John {LINK} $(bug) <script>\n")

    own, settings = vscode.folder, vscode.folder.parent / "data/User/settings.json"
    before = settings.read_text()
    settings.write_text(json.dumps(json.loads(before) | {"security.workspace.trust.enabled": True}))
    try:
        vscode.folder = folder
        vscode.load("en.mph")
        yield folder
    finally:
        settings.write_text(before)
        vscode.folder, vscode.is_elsewhere = own, True


def test_nothing_is_run_and_words_stay_text(vscode, restricted):
    eventually(vscode.status, "Treewright: ready".__eq__)
    eventually(lambda: "Restricted Mode" in vscode.texts(".statusbar-item"))

    vscode.go_to("en.mph", 1, 2)
    vscode.press("F2")
    vscode.page(["locator", "input.rename-input"], ["fill", "Mia"])
    vscode.press("Enter")
    assert LINK in vscode.notice("is taken").replace("\u200b", "")
    assert vscode.texts(".notification-list-item-message a") == []

    assert vscode.parse(f"John <script>{LINK}</script>") == "No parse"
    assert vscode.panel("main script, main a") == []
    policy = vscode.panel("meta[http-equiv=Content-Security-Policy]", "getAttribute", "content")
    assert policy.startswith("default-src 'none'")
    assert "unsafe" not in policy

    vscode.run("Testing: Focus on Test Explorer View")
    vscode.click(".test-explorer .monaco-list-row", "a.suite")
    label = f"John {LINK} $(bug) <script>"
    rows = ".test-explorer .monaco-list-row .label"
    eventually(lambda: label in [each.replace("\u200b", "") for each in vscode.texts(rows)])
    assert not (restricted / "ran").exists()

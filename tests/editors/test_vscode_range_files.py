"""RCG and CFG files in real VS Code."""

import pytest

from support.code_server import eventually
from support.vscode import colour

pytestmark = pytest.mark.editor


@pytest.fixture
def folder(vscode):
    """The window's folder, as the project of an RCG for the time of a test."""
    project = vscode.folder / "treewright.toml"
    before = project.read_bytes() if project.exists() else None
    files = {
        project.name: 'grammar = "pairs.rcg"\nlemmas = []\nmorphs = []\nsuites = []\n',
        "pairs.rcg": "S(Left Right) -> S(Left) S(Right)\nS(tick) -> eps\n",
        "tool.cfg": "[tool]\nlevel = 3\n",
    }
    for name, text in files.items():
        (vscode.folder / name).write_text(text)
    yield
    for name in files:
        (vscode.folder / name).unlink()
    if before is not None:
        project.write_bytes(before)


@pytest.mark.usefixtures("folder")
def test_an_rcg_is_coloured_checked_and_parsed(vscode):
    vscode.open("tool.cfg")
    eventually(lambda: vscode.texts('[id="status.editor.mode"]'), ["Properties"].__eq__)
    vscode.go_to("pairs.rcg", 1, 18)
    eventually(
        lambda: {colour(vscode, text) for text in ("S", "Left", "tick")},
        lambda colours: len(colours) == 3 and all(colours),
    )
    vscode.type("q")
    assert [text for _, text in eventually(vscode.underlined)] == ["qS"]
    vscode.press("Backspace")
    eventually(vscode.underlined, [].__eq__)
    assert "2 parses" in vscode.parse("tick tick tick")

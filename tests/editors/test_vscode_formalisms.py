"""Factorised trees and furcation in real VS Code."""

import pytest

from support.code_server import eventually
from support.vscode import colour

pytestmark = pytest.mark.editor


def test_the_french_example_is_drawn_parsed_and_explained(vscode, others):
    lines = (others / "french" / "french.smg").read_text(encoding="utf-8").split("\n")
    vscode.open("french.smg", f":{lines.index('class verb {') + 1}:8", others / "french")
    eventually(
        lambda: {colour(vscode, text) for text in ("class", "verb", "VP")},
        lambda colours: len(colours) == 3 and all(colours),
    )
    vscode.run("Treewright: Show Trees at Cursor")
    eventually(lambda: "".join(vscode.panel("#tree-0")), lambda text: "164 plain trees" in text)
    assert "##" in vscode.panel("#tree-0 svg text")
    vscode.screenshot("factorised")
    vscode.tidy_up()

    vscode.open("french.lex", folder=others / "french")
    assert vscode.parse("Jean promet à Marie de partir") == "1 parse"
    assert len(vscode.panel("#derived svg .word")) == 6
    vscode.run("View: Focus First Editor Group")
    vscode.parse("Jean dormir")
    assert "the guard on the presence of 'Subject'" in "".join(vscode.panel("body"))
    vscode.open("french.smg", ":55:1", others / "french")
    eventually(vscode.underlined, lambda found: any("mood" in text for _, text in found))


def test_the_commands_example_shows_its_attachment_and_its_frame(vscode, others):
    vscode.open("commands.lex", folder=others / "commands")
    assert vscode.parse("open the door with the skull key") == "1 parse"
    assert "instrument" in "".join(vscode.panel("#frame"))
    assert "telic, which comes before ornament" in "".join(vscode.panel("body"))
    vscode.screenshot("furcation")
    vscode.run("View: Focus First Editor Group")
    assert vscode.parse("open the door with the skull") == "1 parse"
    assert "decoration" in "".join(vscode.panel("#frame"))
    assert "instrument" not in "".join(vscode.panel("#frame"))

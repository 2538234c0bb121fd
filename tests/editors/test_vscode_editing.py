"""Language features and commands in real VS Code, beside those of the panel."""

import re

import pytest
from lxml import etree

from support.code_server import eventually

pytestmark = pytest.mark.editor


def line_of(vscode, name, pattern):
    lines = (vscode.folder / name).read_text(encoding="utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if re.match(pattern, line))


def test_compile_metagrammar_from_the_status_item(vscode):
    output = vscode.folder / "english.xml"
    vscode.open("verbs.mg")
    eventually(vscode.status, "Treewright: ready".__eq__)
    vscode.click(".statusbar-item a", "Treewright: ready")
    vscode.click(".quick-input-list .monaco-list-row", "Compile Metagrammar")
    notice = vscode.notice("english.xml")
    assert notice.startswith(f"Wrote {len(etree.parse(output).findall('entry'))} entries")
    vscode.screenshot("compiled")
    output.unlink()

    vscode.go_to("verbs.mg", 1)
    vscode.type("class ]\n")
    vscode.run("Treewright: Compile Metagrammar")
    assert "verbs.mg, line 1:" in vscode.notice("Nothing was written")
    assert not output.exists()

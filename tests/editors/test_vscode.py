"""The packaged extension in real VS Code, with the real server and the English example."""

import json
import shlex
import sys
from pathlib import Path

import pytest
from lxml import etree

from support.code_server import eventually
from support.vscode import colour, form_line, line_of

pytestmark = pytest.mark.editor


def test_highlighting(vscode):
    vscode.go_to("english.lex", line_of(vscode, "english.lex", r"\*ENTRY: *love\b"))
    eventually(
        lambda: {colour(vscode, text) for text in ("*ENTRY", "love", "v")},
        lambda colours: len(colours) == 3 and all(colours),
    )


def test_a_mistake_is_underlined_until_it_is_mended(vscode):
    vscode.go_to("english.lex", line_of(vscode, "english.lex", r"\*FAM:"))
    vscode.press("End")
    vscode.type("q")
    ((line, text),) = eventually(vscode.underlined)
    assert line == f"*FAM: {text}"
    assert text.endswith("q")
    vscode.screenshot("mistake")
    vscode.press("Backspace")
    eventually(vscode.underlined, [].__eq__)


def test_go_to_definition(vscode):
    number = form_line(vscode, "loves")
    text = (vscode.folder / "english.mph").read_text(encoding="utf-8").splitlines()[number - 1]
    vscode.go_to("english.mph", number, text.index("love", len("loves")) + 2)
    vscode.press("F12")
    lemma = line_of(vscode, "english.lex", r"\*ENTRY: *love\b")
    eventually(vscode.cursor, lambda cursor: cursor[:2] == ("english.lex", lemma))


def test_convert_to_xml(vscode):
    output = vscode.folder / "english.mph.xml"
    output.write_text("precious")
    vscode.open("english.mph")
    vscode.run("Treewright: Convert to XML")
    vscode.click(".monaco-dialog-box .monaco-button", "Cancel")

    vscode.go_to("english.mph", form_line(vscode, "loves"))
    vscode.type("] ")
    vscode.run("Treewright: Convert to XML")
    vscode.click(".monaco-dialog-box .monaco-button", "Replace")
    assert f"line {form_line(vscode, 'loves')}:" in vscode.notice("was not written")
    assert output.read_text() == "precious"

    vscode.run("File: Revert File")
    eventually(lambda: not vscode.texts(".tab.dirty"))
    vscode.run("Treewright: Convert to XML")
    vscode.click(".monaco-dialog-box .monaco-button", "Replace")
    vscode.notice("Wrote english.mph.xml")
    assert etree.parse(output).xpath("//morph[@lex='loves']/lemmaref/@name") == ["love"]
    output.unlink()


def test_a_file_changed_outside_the_editor_is_read_again(vscode):
    forms = vscode.folder / "english.mph"
    original = forms.read_text(encoding="utf-8")
    vscode.go_to("english.lex", line_of(vscode, "english.lex", r"\*ENTRY: *love\b"))
    forms.write_text(f"{original}\n] broken\n", encoding="utf-8")

    def errors():
        return int(vscode.texts('[id="status.problems"]')[0].split()[0])

    try:
        eventually(errors)
    finally:
        forms.write_text(original, encoding="utf-8")
    eventually(errors, (0).__eq__)


def test_the_server_is_found_by_setting_then_in_the_workspace(vscode):
    eventually(vscode.status, "Treewright: ready".__eq__)  # Or a new window would find the .venv.
    settings = vscode.folder / ".vscode" / "settings.json"
    program = vscode.folder / ".venv" / "bin" / "treewright-server"
    started = vscode.folder / ".venv" / "started"
    program.parent.mkdir(parents=True)
    real = shlex.quote(str(Path(sys.executable).with_name("treewright-server")))
    program.write_text(f'#!/bin/sh\n: >{shlex.quote(str(started))}\nexec {real} "$@"\n')
    program.chmod(0o755)
    try:
        settings.write_text(json.dumps({"treewright.server.path": "no/such/server"}))
        assert "treewright.server.path" in vscode.notice("no/such/server")
        broken = program.with_name("broken")
        broken.write_text("#!/bin/sh\nexit 1\n")
        broken.chmod(0o755)
        settings.write_text(json.dumps({"treewright.server.path": ".venv/bin/broken"}))
        vscode.notice("broken did not start")
        notices = vscode.texts(".notification-list-item-message")
        assert all("no/such/server" in text or "did not start" in text for text in notices)
        assert not started.exists()
        settings.write_text("{}")
        eventually(started.exists)
        started.unlink()
        vscode.run("Treewright: Restart Server")
        eventually(started.exists)
        vscode.open("english.lex")
        assert vscode.parse("John loves Mary") == "1 parse"
    finally:
        settings.write_text("{}")

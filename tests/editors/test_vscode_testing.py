"""Examples and the Test Explorer in real VS Code."""

import pytest

from support.code_server import eventually
from support.vscode import form_line, line_of

pytestmark = pytest.mark.editor

ROWS = ".test-explorer .monaco-list-row"


def in_view(vscode):
    return vscode.texts(".editor-group-container.active .editor-instance .view-line")


def test_examples_open_as_a_suite_of_the_project(vscode):
    vscode.go_to("english.lex", line_of(vscode, "english.lex", r"\*FAM: n0Vn1$"), len("*FAM: n0"))
    vscode.run("Treewright: Show Examples")
    eventually(vscode.active_file, "n0Vn1.suite".__eq__)
    lines = eventually(lambda: in_view(vscode), lambda lines: "1 parse" in "".join(lines))
    vscode.screenshot("examples")
    assert sum("% n0Vn1_" in line for line in lines) > 1
    assert not (vscode.folder / "n0Vn1.suite").exists()
    vscode.run("Treewright: Parse Sentence")
    assert vscode.verdict(lines[2].partition("1 parse")[0].strip()) == "1 parse"

    vscode.run("View: Focus First Editor Group")
    vscode.go_to("english.mph", form_line(vscode, "sleeps"))

    def offered():
        # VS Code drops the request if it meanwhile asks by itself, for the move of the cursor.
        if not (rows := vscode.texts(".action-widget .focused")):
            vscode.press("Control+.")
            vscode.page(["waitForTimeout", 500])
        return rows

    assert eventually(offered) == ["Show examples of the lemma 'sleep'"]
    vscode.press("Enter")
    eventually(vscode.active_file, "sleep.suite".__eq__)
    eventually(lambda: in_view(vscode), lambda lines: "% n0V_" in "".join(lines))


def test_a_suite_in_the_test_explorer(vscode):
    def shows(*states):
        script = "rows => rows.map(row => row.getAttribute('aria-label'))"
        script = f"({script})([...document.querySelectorAll('{ROWS}')])"
        eventually(
            lambda: vscode.page(["evaluate", script]),
            lambda rows: all(any(row.startswith(s) for row in rows) for s in states),
        )

    vscode.go_to("english.suite", 1)
    vscode.press("Control+a")
    vscode.type("John loves Mary\nJohn sleeps\nJohn love Mary\n")
    try:
        vscode.run("Testing: Focus on Test Explorer View")
        shows("english.suite")
        vscode.click(ROWS, "english.suite")
        shows("John love Mary (Not yet run)")
        vscode.go_to("english.suite", 2)
        vscode.run("Test: Run Test at Cursor")
        shows("John sleeps (Passed)", "John loves Mary (Not yet run)")

        vscode.page(["locator", ROWS, {"hasText": "John sleeps"}], ["click", {"button": "right"}])
        vscode.page(["locator", ".monaco-menu .action-item", {"hasText": "Update Snap"}], ["hover"])
        vscode.press("Enter")
        vscode.notice("Wrote english.suite.snap")
        shows("John love Mary (Failed)", "The size of the grammar (Passed)")

        vscode.go_to("english.mph", form_line(vscode, "sleeps"))
        vscode.press("Shift+End")
        vscode.type("sleeps sleep [pos = v; num = pl; vform = fin;]")
        vscode.run("Test: Run All Tests")
        shows("John sleeps (Failed)", "John loves Mary (Passed)")
        vscode.go_to("english.suite", 2)
        vscode.run("Test: Peek Output")
        eventually(
            lambda: " ".join(vscode.texts(".test-output-peek .monaco-diff-editor .view-line")),
            lambda diff: "count: 1" in diff and "count: 0" in diff,
        )
        vscode.screenshot("explorer")
    finally:
        (vscode.folder / "english.suite.snap").unlink(missing_ok=True)
        vscode.press("Escape")
        vscode.run("Test: Clear All Results")
        vscode.press("Control+b")
        if vscode.page(["locator", ".part.panel"], ["isVisible"]):
            vscode.run("View: Toggle Panel Visibility")

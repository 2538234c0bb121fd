"""Language features and commands in real VS Code, beside those of the panel."""

import pytest
from lxml import etree

from support.code_server import eventually
from support.vscode import line_of

pytestmark = pytest.mark.editor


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


def in_view(vscode):
    return vscode.texts(".editor-group-container.active .editor-instance .view-line")


def test_a_family_is_renamed_in_the_metagrammar_and_the_lexicon(vscode):
    before = {path: path.read_bytes() for path in vscode.folder.glob("*.*") if path.is_file()}
    vscode.go_to("english.lex", line_of(vscode, "english.lex", r"\*FAM: n0Vn1$"), len("*FAM: n0"))
    try:
        vscode.press("F2")
        box = ["locator", "input.rename-input"]
        vscode.page(box, ["waitFor"])
        assert vscode.page(box, ["inputValue"]) == "n0Vn1"
        vscode.page(box, ["fill", "transitive"])
        vscode.screenshot("rename")
        vscode.press("Enter")
        eventually(lambda: in_view(vscode), lambda lines: "*FAM: transitive" in lines)
        vscode.press("F12")
        eventually(lambda: in_view(vscode), lambda lines: "class transitive" in " ".join(lines))
        assert vscode.active_file() == "verbs.mg"
        assert vscode.parse("John loves Mary") == "1 parse"
    finally:
        vscode.tidy_up()
        # VS Code saves the files of a rename.
        for path, content in before.items():
            if path.read_bytes() != content:
                path.write_bytes(content)


def test_a_quick_fix_mends_a_mistyped_family(vscode):
    vscode.go_to("english.lex", line_of(vscode, "english.lex", r"\*FAM: pronoun$"))
    vscode.press("End")
    vscode.type("m")
    eventually(vscode.underlined, [("*FAM: pronounm", "pronounm")].__eq__)
    vscode.press("Control+.")
    eventually(lambda: vscode.texts(".action-widget .focused"), lambda row: "'pronoun'" in str(row))
    vscode.screenshot("quick_fix")
    vscode.press("Enter")
    eventually(vscode.underlined, [].__eq__)
    assert "*FAM: pronounm" not in in_view(vscode)


def test_a_suite_shows_its_counts_and_follows_the_lexicon(vscode):
    def counts():
        return {
            line.partition(" =>")[0]: line.partition("=> 1")[2].strip() for line in in_view(vscode)
        }

    vscode.go_to("english.suite", 1)
    eventually(counts, lambda counts: counts["John loves Mary"] == "1 parse")
    assert vscode.texts('[id="status.editor.mode"]') == ["TAG Test Suite"]
    vscode.go_to("english.mph", line_of(vscode, "english.mph", r"loves\s"))
    vscode.press("Shift+End")
    vscode.type("loves love [pos = v; num = pl; vform = fin;]")
    vscode.go_to("english.suite", 1)
    eventually(counts, lambda counts: counts["John loves Mary"] not in ("", "1 parse"))
    assert counts()["John sleeps"] == "1 parse"
    eventually(lambda: [text for _, text in vscode.underlined()][:2], ["John", "loves"].__eq__)
    vscode.screenshot("live_suite")

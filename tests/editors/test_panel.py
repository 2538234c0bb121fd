"""The panels in real VS Code, with the real server and the English example."""

import json
import re

import pytest
from lxml import etree

from support.code_server import eventually
from support.vscode import colour, form_line, line_of

pytestmark = pytest.mark.editor

AMBIGUOUS = "John sees the man with the telescope"


def back_to(vscode, *place):
    """After a click in the panel, a file would open on top of it."""
    vscode.run("View: Focus First Editor Group")
    vscode.go_to(*place)


def shows(vscode, selector, texts):
    eventually(lambda: vscode.panel(selector), texts.__eq__)


def test_a_parse_is_drawn(vscode):
    vscode.open("english.lex")
    assert vscode.parse("John loves Mary") == "1 parse"
    assert sorted(vscode.panel("#derived svg .word")) == ["John", "Mary", "loves"]
    assert vscode.panel("#derived svg .category")[0] == "s"
    assert vscode.panel("#derivation svg .word") == ["loves", "John", "Mary"]
    assert vscode.panel("#derived svg", "boundingBox")["height"] > 100
    vscode.open("english.mph")
    assert vscode.ask_to_parse() == "John loves Mary"


def test_paging(vscode):
    def turn(action, number):
        before = vscode.panel("#derived svg", "getAttribute", "aria-label")
        vscode.panel(*action)
        eventually(lambda: vscode.panel("#derived svg", "getAttribute", "aria-label") != before)
        assert vscode.panel("#number", "inputValue") == str(number)

    vscode.open("english.lex")
    assert vscode.parse(AMBIGUOUS) == "2 parses"
    turn(["#next", "click"], 2)
    assert vscode.panel("#next", "getAttribute", "aria-disabled") == "true"
    assert vscode.panel("#differences h2") == ["Unlike in parse 1"]
    assert vscode.panel("#differences li")[0].startswith("'with' is adjoined at the ")
    assert vscode.panel("#derivation .marked .word") == ["with"]
    vscode.screenshot("second_parse")

    # A number past the end means the last.
    longer = AMBIGUOUS + " with the telescope" * 2
    vscode.panel("#sentence", "fill", longer)
    vscode.panel("#parse", "click")
    eventually(lambda: vscode.verdict(longer), "14 parses".__eq__)
    vscode.panel("#number", "fill", "99")
    turn(["#number", "press", "Enter"], 14)
    turn(["#previous", "click"], 13)


def test_the_current_line_or_the_selection_is_parsed(vscode):
    (vscode.folder / "notes.txt").write_text(f"{AMBIGUOUS} => 2\nSo: John loves Mary")
    vscode.go_to("notes.txt", 1)
    vscode.run("Treewright: Parse Sentence")
    assert vscode.verdict(AMBIGUOUS) == "2 parses"
    vscode.go_to("notes.txt", 2, len("So: ") + 1)
    vscode.press("Shift+End")
    vscode.run("Treewright: Parse Sentence")
    assert vscode.verdict("John loves Mary") == "1 parse"


def test_a_line_of_a_suite_is_parsed_with_its_axiom(vscode):
    (vscode.folder / "phrases.suite").write_text("@axiom np\nthe tall man => 1 % a phrase\n")
    vscode.go_to("phrases.suite", 2)
    vscode.run("Treewright: Parse Sentence")
    assert vscode.verdict("the tall man") == "1 parse"


def test_a_clash_is_explained_and_underlined_on_both_lines(vscode):
    vscode.open("english.mph")
    assert vscode.parse("John love Mary") == "No parse"
    card = "article >> nth=0"
    assert vscode.panel(f"{card} >> mark") == ["John", "love"]
    assert vscode.panel(f"{card} >> .value code") == ["num=sg", "num=pl"]
    assert vscode.panel(f"{card} >> .path li")

    def underlined():
        return [(line.split()[0], text.replace(" ", "")) for line, text in vscode.underlined()]

    def follow(row, form, value):
        link, line = f"{card} >> .value >> nth={row} >> .place", form_line(vscode, form)
        assert vscode.panel(link) == [f"english.mph:{line}"]
        vscode.panel(link, "click")
        eventually(vscode.cursor, lambda cursor: cursor[:2] == ("english.mph", line))
        eventually(underlined, lambda marks: (form, value) in marks)

    follow(0, "John", "num=sg")
    follow(1, "love", "num=pl")
    assert vscode.panel("#caption")[0].endswith(("num pl ≠ sg", "num sg ≠ pl"))
    assert set(vscode.panel("#steps .row.clash")) == {"numsg", "numpl"}
    vscode.panel("#to-repairs", "waitFor")
    vscode.page(["setViewportSize", {"width": 1280, "height": 880}])
    eventually(lambda: vscode.panel("body", "evaluate", "innerHeight") > 760)
    vscode.screenshot("clash")
    vscode.page(["setViewportSize", {"width": 1280, "height": 760}])
    # Following a link must not have selected something to parse.
    assert vscode.ask_to_parse() == "John love Mary"


def test_a_metagrammar_is_edited_and_a_clash_leads_into_it(vscode):
    vscode.open("english.mph")
    assert vscode.parse("John loves she") == "No parse"
    line = line_of(vscode, "arguments.mg", r".*case=acc")
    link = "article >> nth=0 >> .value >> nth=1 >> .place"
    assert vscode.panel(link) == [f"arguments.mg:{line}"]
    vscode.panel(link, "click")
    eventually(vscode.cursor, lambda cursor: cursor[:2] == ("arguments.mg", line))

    def underlined():
        return [text for _, text in vscode.underlined()]

    eventually(underlined, ["case=acc"].__eq__)
    assert len({colour(vscode, text) for text in ("class", "Complement", "<syn>", "?Arg")}) == 4
    eventually(lambda: "Complement" in "".join(vscode.texts(".monaco-breadcrumbs")))
    vscode.screenshot("clash_in_metagrammar")

    vscode.type("=")
    eventually(underlined, ["="].__eq__)
    vscode.screenshot("mistake_in_metagrammar")
    vscode.press("Backspace", *["Delete"] * len("case=acc"))
    vscode.type("case=nom")
    shows(vscode, "#status", ["1 parse"])
    eventually(underlined, [].__eq__)

    vscode.go_to("english.lex", line_of(vscode, "english.lex", r"\*FAM: n0Vn1$"), len("*FAM: n0"))
    vscode.press("F12")
    family = line_of(vscode, "verbs.mg", r"class n0Vn1\b")
    eventually(vscode.cursor, ("verbs.mg", family, len("class ") + 1).__eq__)


def test_markup_in_a_sentence_stays_text(vscode):
    vscode.open("english.mph")
    assert vscode.parse("John loves <b>Mary</b>&amp;x") == "No parse"
    assert vscode.panel("mark") == ["<b>Mary</b>&amp;x"]
    assert vscode.panel("main b") == []


def test_pointing_zooming_stepping_and_exporting(vscode):
    vscode.open("english.lex")
    vscode.parse("John loves Mary")
    number = '#derived .row:has-text("numsg") >> nth=0'
    vscode.panel(number, "hover")
    assert len(vscode.panel("#derived .lit")) > 2
    assert set(vscode.panel("#derived .lit")) == {"numsg"}
    vscode.panel('#derived .label:has-text("Mary")', "click")
    eventually(vscode.cursor, ("english.mph", form_line(vscode, "Mary"), 1).__eq__)

    def width():
        return vscode.panel("#derived svg", "boundingBox")["width"]

    before = width()
    for _ in range(5):
        vscode.panel("#derived figure", "press", "+")
    assert width() > 2 * before
    scrolled = vscode.panel("#derived svg", "boundingBox")["x"]
    frame = vscode.panel("#derived figure", "boundingBox")
    vscode.page(["mouse"], ["move", frame["x"] + 100, frame["y"] + 50])
    vscode.page(["mouse"], ["down"])
    vscode.page(["mouse"], ["move", frame["x"] + 160, frame["y"] + 50, {"steps": 3}])
    vscode.page(["mouse"], ["up"])
    assert vscode.panel("#derived svg", "boundingBox")["x"] > scrolled + 30
    vscode.panel("#derived figure", "press", "0")
    assert width() <= before

    # By keyboard, to the root and on to its line.
    vscode.press("Enter", "Enter")
    eventually(vscode.cursor, lambda cursor: cursor[0].endswith(".mg"))

    vscode.panel("#steps-of-parse", "click")
    shows(vscode, "#step-count", ["of 2"])
    assert "'John'" in vscode.panel("#caption")[0]
    vscode.panel("#step-next", "press", ".")
    eventually(lambda: "'Mary'" in vscode.panel("#caption")[0])
    vscode.screenshot("step")
    vscode.panel("#steps-of-parse", "click")

    for button, name in ("svg", "Derived-tree.svg"), ("latex", "Derived-tree.tex"):
        vscode.panel(f"#derived .export-{button}", "click")
        box = ["locator", ".quick-input-box input"]
        eventually(lambda: vscode.page(box, ["inputValue"]).endswith(name))  # noqa: B023
        vscode.click(".quick-input-widget .monaco-button", "OK")
        file = vscode.folder / name
        eventually(lambda: file.exists() and "loves" in file.read_text())  # noqa: B023
    assert etree.parse(vscode.folder / "Derived-tree.svg").getroot().tag.endswith("svg")
    assert r"\begin{forest}" in (vscode.folder / "Derived-tree.tex").read_text()

    vscode.panel("#features", "click")
    shows(vscode, "#derived .matrix", [])
    vscode.panel("#features", "click")


def test_repairs_are_tried_and_a_pinned_result_stays(vscode):
    vscode.open("english.mph")
    vscode.parse("John love Mary")
    vscode.panel("#repairs li:has-text(\"'loves'\") button", "click")
    assert vscode.verdict("John loves Mary") == "1 parse"

    vscode.panel("#pinned", "click")
    back_to(vscode, "english.mph", form_line(vscode, "loves"))
    vscode.type("%")
    eventually(lambda: "Parses (pinned)" in vscode.texts(".tab .label-name"))
    assert vscode.panel("#status") == ["1 parse"]
    vscode.panel("#pinned", "click")
    shows(vscode, "#status", ["No parse"])

    back_to(vscode, "english.lex", line_of(vscode, "english.lex", r"\*ENTRY: *sleep\b"))
    assert vscode.parse("John sleeps Mary") == "No parse"
    vscode.panel('#repairs li:has-text("n0Vn1") button:text-is("Apply") >> nth=0', "click")
    shows(vscode, "#status", ["1 parse"])
    assert vscode.cursor()[0] == "english.lex"


def test_the_preview_follows_the_cursor_and_edits_and_can_be_pinned(vscode):
    vscode.go_to("verbs.mg", line_of(vscode, "verbs.mg", r"class n0Vn1\b"))
    vscode.run("Treewright: Show Trees at Cursor")
    shows(vscode, "#status", ["Family n0Vn1: 16 trees"])
    assert "Spine" in vscode.panel("#tree-0 .legend")
    vscode.panel('#tree-0 .legend:has-text("Spine")', "hover")
    assert "vp" in vscode.panel("#tree-0 .lit .category")
    vscode.screenshot("preview")
    vscode.panel("#next", "click")
    shows(vscode, "#tree-0 h2", ["n0Vn1_6"])

    line = line_of(vscode, "arguments.mg", r".*node \?Top \(color=red\) \[cat=s\]")
    back_to(vscode, "arguments.mg", line, len("    node ?Top (color=red) [cat=s") + 1)
    shows(vscode, "#status", ["Class Extracted: 1 description"])
    vscode.screenshot("description")
    vscode.panel("#pinned", "click")
    back_to(vscode, "arguments.mg", line, len("    node ?Top (color=red) [cat=s") + 1)
    vscode.press("Backspace")
    vscode.type("vp")
    vscode.press("Control+End")
    shows(vscode, "#tree-0 .category >> nth=0", ["vpTop"])
    assert vscode.panel("#status") == ["Class Extracted: 1 description"]


def test_themes_and_scripts(vscode):
    settings = vscode.folder / ".vscode" / "settings.json"
    vscode.go_to("english.mph", form_line(vscode, "John"))
    vscode.type("مُحَمَّد John [pos = pn; num = sg;]\n영희를 Mary [pos = pn; num = sg;]\n")
    assert vscode.parse("مُحَمَّد loves 영희를") == "1 parse"
    assert "영희를" in vscode.panel("#derived .word:not([font-style])")
    vscode.screenshot("scripts")
    vscode.parse("مُحَمَّد love 영희를")
    assert "مُحَمَّد" in vscode.panel("#steps .word")
    ink = "getComputedStyle(document.querySelector('#steps .category')).color"
    try:
        for theme, kind in ("Default High Contrast", "high-contrast"), ("Abyss", "dark"):
            settings.write_text(json.dumps({"workbench.colorTheme": theme}))
            vscode.panel(f"body.vscode-{kind}", "waitFor")
            assert min(map(int, re.findall(r"\d+", vscode.panel("body", "evaluate", ink)))) > 90
            vscode.panel("#steps", "scrollIntoViewIfNeeded")
            vscode.screenshot(f"theme_{kind}")
    finally:
        settings.write_text("{}")

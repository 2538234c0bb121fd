"""The panels in real VS Code, with the real server and the English example."""

import re

import pytest

from support.code_server import eventually

pytestmark = pytest.mark.editor

AMBIGUOUS = "John sees the man with the telescope"


def line_of(vscode, name, pattern):
    lines = (vscode.folder / name).read_text(encoding="utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if re.match(pattern, line))


def form_line(vscode, form):
    return line_of(vscode, "english.mph", rf"{form}\s")


def colour(vscode, text):
    spans = ["locator", f'.view-line span span:text-is("{text}")']
    return vscode.page(spans, ["count"]) and vscode.page(
        spans, ["first"], ["getAttribute", "class"]
    )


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
    vscode.screenshot("second_parse")

    # More parses than the panel fetches at once; a number past the end means the last.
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
    vscode.screenshot("clash")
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
    assert vscode.parse("John loves she") == "1 parse"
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

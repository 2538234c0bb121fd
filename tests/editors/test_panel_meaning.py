"""The meaning of a parse in real VS Code, and in a page of HTML."""

import pytest

import treewright
from support.code_server import ROOT, eventually
from treewright.output.html_format import results_html

pytestmark = pytest.mark.editor

QUANTIFIED = "every man loves a woman"


@pytest.fixture
def projects(others):
    (others / "ranges").mkdir()
    (others / "ranges" / "treewright.toml").write_text('grammar = "twice.rcg"\n')
    (others / "ranges" / "twice.rcg").write_text("S(X Y) -> A(X, Y)\nA(tick, tock) -> eps\n")


@pytest.mark.usefixtures("projects")
def test_meaning_in_the_panel(vscode):
    def parse_in(project, name, sentence):
        vscode.run("View: Focus First Editor Group")
        vscode.open(name, folder=vscode.folder / "others" / project)
        assert vscode.parse(sentence) == "1 parse"

    def lit(words):
        eventually(lambda: vscode.panel("#semantics .meant"), words.__eq__)
        for drawing in ("derived", "derivation", "dependencies"):
            assert vscode.panel(f"#{drawing} .meant .word") == words

    def opens(button, text):
        vscode.panel(button, "click")
        eventually(lambda: "".join(vscode.texts(".view-line")), lambda shown: text in shown)

    vscode.open("english.lex")
    assert vscode.parse(QUANTIFIED) == "1 parse"
    assert vscode.panel("#readings h2") == ["2 readings"]
    assert {each.split("(")[0] for each in vscode.panel("#readings li")} == {"every", "a"}
    vscode.panel("#semantics li:has-text('love(')", "hover")
    lit(["loves"])
    vscode.screenshot("literal")
    vscode.panel("#readings h2", "hover")
    lit([])
    vscode.panel("#semantics li:has-text('woman(')", "focus")
    lit(["woman"])
    opens("#show-forest", "start -> #0")

    parse_in("german", "german.lex", "dass es der Mechaniker zu reparieren verspricht")
    assert len(vscode.panel("#dependencies .arc")) == 7
    assert vscode.panel("#dependencies [data-dependent='0'] .deprel") == ["ROOT"]
    assert len(vscode.panel("#derived .word:text-is('reparieren')")) == 1
    vscode.panel("#dependencies", "scrollIntoViewIfNeeded")
    vscode.screenshot("arcs")

    parse_in("frames", "words.lex", "Ada eats the apple")
    assert "eating" in vscode.panel("#frame .type")[0]
    vscode.panel("#frame .row:has-text('kindapple')", "click")
    eventually(vscode.active_file, "frames.mg".__eq__)
    vscode.screenshot("frame")

    parse_in("ranges", "twice.rcg", "tick tock")
    assert vscode.panel("#derivation .category") == ["S(tick tock)", "A(tick, tock)"]
    assert vscode.panel("#dependencies") == []
    opens("#show-rcg", "S(X Y) -> A(X, Y)")


def test_a_literal_lights_up_its_words_in_html(page):
    result = treewright.load(ROOT / "examples" / "english").parse(QUANTIFIED)
    page(["setContent", results_html([result], 1, 0)])
    bold = """[...document.querySelectorAll('section > :not(details) .word')]
        .filter(word => getComputedStyle(word).fontWeight > 500).map(word => word.textContent)"""
    assert page(["evaluate", bold]) == []
    page(["locator", ".literal:has-text('woman(')"], ["focus"])
    assert page(["evaluate", bold]) == ["woman"] * 4
    page(["locator", ".literal:has-text('love(')"], ["click"])
    assert page(["evaluate", bold]) == ["loves"] * 4

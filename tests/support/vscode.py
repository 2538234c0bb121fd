"""What a user does in VS Code, and what they see."""

import itertools
import json
import re
from urllib.parse import urlencode

from support.code_server import ROOT, eventually

_EDITOR = ".editor-group-container.active .monaco-editor"
_INPUT = ".quick-input-box input"
_PANEL = (["frameLocator", "iframe.webview.ready"], ["frameLocator", "#active-frame"])

_FILL = """text => {
    const input = document.activeElement;
    if (!input.closest('.quick-input-box') || !input.checkVisibility()) return false;
    if (input.value !== text) {
        input.value = text;
        input.dispatchEvent(new Event('input'));
    }
    return true;
}"""

# Squiggles are drawn on a layer of their own: find the text under each by its position.
_UNDERLINED = """[...document.querySelectorAll('.editor-instance .squiggly-error')].map(mark => {
    const box = mark.getBoundingClientRect();
    const line = [...mark.closest('.monaco-editor').querySelectorAll('.view-line')]
        .find(line => line.style.top === mark.parentElement.style.top);
    const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    let text = '';
    for (let node; (node = walker.nextNode()); ) {
        for (let i = 0; i < node.length; i++) {
            const range = new Range();
            range.setStart(node, i);
            range.setEnd(node, i + 1);
            const { x, width } = range.getBoundingClientRect();
            if (box.left < x + width / 2 && x + width / 2 < box.right) text += node.data[i];
        }
    }
    return [line.textContent, text];
})"""


def _tidy(text):
    return " ".join(text.split())


class VSCode:
    def __init__(self, page, address, folder, first_file):
        self.page, self.address, self.folder = page, address, folder
        self.load(first_file)
        # The editor draws only the squiggles in view, so it needs the room beside the panel.
        self.run("View: Toggle Primary Side Bar Visibility")

    def load(self, first_file):
        self.is_elsewhere = False
        page, address, folder = self.page, self.address, self.folder
        payload = [["openFile", f"vscode-remote://{address}{folder / first_file}"]]
        query = urlencode({"folder": folder, "payload": json.dumps(payload)})
        page(["goto", f"http://{address}/?{query}"])
        page(["locator", f"{_EDITOR} .view-line"], ["first"], ["waitFor"])

    def status(self):
        return "".join(self.texts('[id="treewright.treewright.status"]'))

    def answer(self, prompt, text):
        """Type into the input box that has this prompt."""
        self.page(["locator", ".quick-input-message", {"hasText": prompt}], ["waitFor"])
        self.page(["locator", _INPUT], ["fill", text])
        self.press("Enter")

    def press(self, *keys):
        for key in keys:
            self.page(["keyboard"], ["press", key])

    def type(self, text):
        self.page(["keyboard"], ["insertText", text])

    def texts(self, selector):
        return list(map(_tidy, self.page(["locator", selector], ["allTextContents"])))

    def click(self, selector, text):
        self.page(["locator", selector, {"hasText": text}], ["first"], ["click"])

    def _pick(self, typed, row):
        # F1 can be lost, and the box can close, while the focus moves to or from a webview.
        # A box that was opened before the extensions were loaded never offers their commands.
        tries = itertools.count(1)

        def offered():
            if next(tries) % 40 == 0:
                self.press("Escape")
            if not self.page(["evaluate", f"({_FILL})({json.dumps(typed)})"]):
                self.press("F1")
                return []
            return self.texts(".quick-input-list .monaco-list-row.focused .label-name")

        eventually(offered, lambda rows: row in rows)
        self.press("Enter")

    def run(self, title):
        self._pick(f">{title}", title)

    def open(self, name, position="", folder=None):
        self._pick(f"{(folder or self.folder) / name}{position}", name)
        eventually(self.active_file, name.__eq__)
        self.page(["locator", f"{_EDITOR}.focused"], ["waitFor"])

    def go_to(self, name, line, column=1):
        self.open(name, f":{line}:{column}")
        eventually(self.cursor, (name, line, column).__eq__)

    def active_file(self):
        return "".join(self.texts(".editor-group-container.active .tab.active .tab-label"))

    def cursor(self):
        status = "".join(self.texts('[id="status.editor.selection"]')).replace(",", "").split()
        return self.active_file(), *map(int, status[1:4:2])

    def underlined(self):
        """Each error in view, as its line and the part of it that is underlined."""
        return [tuple(map(_tidy, pair)) for pair in self.page(["evaluate", _UNDERLINED])]

    def notice(self, text):
        """Wait for a notification that holds the text, and return all of it."""
        notices = eventually(
            lambda: self.texts(".notification-list-item-message"),
            lambda notices: any(text in notice for notice in notices),
        )
        return next(notice for notice in notices if text in notice)

    def ask_to_parse(self):
        """Open the input box, and return what it proposes."""
        self.run("Treewright: Parse Sentence")
        self.page(["locator", ".quick-input-message", {"hasText": "Sentence"}], ["waitFor"])
        return self.page(["locator", _INPUT], ["inputValue"])

    def parse(self, sentence):
        self.ask_to_parse()
        self.page(["locator", _INPUT], ["fill", sentence])
        self.press("Enter")
        return self.verdict(sentence)

    def verdict(self, sentence):
        """Wait until the panel has the answer for this sentence, and return its heading."""
        eventually(lambda: self.panel("#sentence", "inputValue"), sentence.__eq__)
        self.panel("body:not([data-state=parsing])", "waitFor")
        return self.panel("#status", "textContent")

    def panel(self, selector, method="allTextContents", *arguments):
        return self.page(*_PANEL, ["locator", selector], [method, *arguments])

    def screenshot(self, name):
        self.page(["screenshot", {"path": str(ROOT / "build" / "screenshots" / f"{name}.png")}])

    def tidy_up(self):
        """Back to an empty window, with every unsaved edit dropped."""
        self.press("Escape")
        self.run("Notifications: Clear All Notifications")
        while tabs := len(self.texts(".tabs-container .tab")):
            self.run("View: Revert and Close Editor")
            eventually(lambda: len(self.texts(".tabs-container .tab")) < tabs)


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

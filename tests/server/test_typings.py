"""However a project was typed, the editor says the same of it.

`FUZZ_ROUNDS=20` asks at that many times as many words.
"""

import os
import random
import re
from collections import Counter
from functools import cache

import pytest

from parser_core.problems import TreewrightError
from parser_core.tokens import nfc
from parser_core.typography import INVISIBLE
from support.desk import LINE_END, PROJECTS, Desk, sample_project
from support.savings import TYPINGS, texts_of
from treewright_server.documents import path_of
from treewright_server.jobs import colouring, completion, fixes, folding, hover, navigation

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
WORD = re.compile(r"\w[\w\u0300-\u036f]*")
KEY = re.compile(r"\b(?:top|bot|pos|axiom|start)\b|(?<=\*)\w+(?=:)", re.IGNORECASE)
SIGNS = str.maketrans({"∗": "*", "→": "->", "≫": ">>", "⇒": "=>", ";": ","})
MIXES = {
    "typeset": [
        "keys in another case",
        "typeset signs",
        "no-break spaces",
        "decomposed",
        "cr",
    ],
    "right to left": ["commas", "marks around words", "marks at blanks", "no final newline"],
    "Windows": ["fields missing and reordered", "narrow spaces", "crlf"],
}
SLIPS = {
    "english": [
        ("english.lex", "*FAM: n0Vn1", "*FAM: n0Vn2"),
        ("english.mph", "\nloves ", "\nnaps nap [pos = v; num = sg;]\nloves "),
        ("english.suite", "\nJohn loves Mary", "\nJohn sleeped.\nJohn loves Mary"),
        (
            "verbs.mg",
            "\nclass n0Vn1",
            "\nclass X\n{<syn>{node ?Y [cat=zz, hue=+]}}\nclass n0Vn1",
        ),
    ],
    "french": [("french.suite", "\n", "\nJean dort, éléphantt.\n")],
    "xml": [("en.lex", "top.num", "top.numm"), ("en.lex", "Prt -> up", "Prtt -> up")],
    "rcg": [("g.rcg", "Y) --> Å(X, Y) %", "Y) --> Åb(X, Y) %")],
}


def plain(text):
    """Without what the typings change."""
    text = nfc(text).translate(SIGNS).replace("-->", "->")
    text = KEY.sub(lambda key: key[0].lower(), text)
    lines = (" ".join(line.split()) for line in LINE_END.split(text.strip()))
    return "\n".join(lines)


class Typed(Desk):
    """It names places in a way that no typing changes."""

    def __init__(self, folder, typings, slips=()):
        super().__init__()
        self.folder, self._lines = folder, {}
        for path in texts_of(folder):
            text = path.read_text("utf-8")
            for old, new in (slip[1:] for slip in slips if slip[0] == path.name):
                assert old in text
                text = text.replace(old, new, 1)
            for name in typings if path.suffix != ".xml" else ():
                text = TYPINGS[name](text, path.suffix)
            self.write(path, text)
            seen, self._lines[path] = Counter(), []
            for line in LINE_END.split(text):
                seen[key := plain(line).lower()] += 1
                self._lines[path].append(((path.name, key, seen[key]), line))

    def words(self):
        """By name, each with its file, line and columns."""
        return {
            (*key, index): (path, number, *word.span())
            for path, lines in self._lines.items()
            if path.suffix != ".xml"
            for number, (key, line) in enumerate(lines)
            for index, word in enumerate(WORD.finditer(line))
        }

    def place(self, path, place):
        start, end = self.offsets(path, place)
        key, line = self._lines[path][place["start"]["line"]]
        marked = self.texts[path][start:end]
        assert marked == marked.strip(INVISIBLE) or "%" in marked
        return key, plain(line[: place["start"]["character"]]).lower(), plain(marked).lower()

    def places(self, locations):
        return sorted(self.place(path_of(each["uri"]), each["range"]) for each in locations or ())

    def changes(self, texts):
        """The lines that come and go."""
        found = {}
        for path, new in texts.items():
            old = self.texts[path]
            assert set(LINE_END.findall(new)) == set(LINE_END.findall(old))
            before, after = (Counter(plain(each).split("\n")) for each in (old, new))
            found[path.name] = after - before, before - after
        return found

    def at_word(self, path, line, start, end):
        told = self.ask(hover.describe, path, line, start + 1, False)
        offers = [
            self.ask(completion.complete, path, line, at, True)["items"] for at in (start, end)
        ]
        try:
            renamed = self.changes(self.renamed(path, (line, start + 1), "Néw"))
        except TreewrightError as refusal:
            renamed = re.sub(r":\d+", "", plain(str(refusal)))
        return {
            "hover": told and (self.place(path, told.range), plain(told.text).split(" (")[0:9]),
            "completion": [
                [self.place(path, e["textEdit"]["range"]) for e in each[:1]]
                + [e["label"] for e in each if e["kind"] != 5]
                for each in offers
            ],
            "definition": self.places(self.ask(navigation.definition, path, line, start + 1)),
            "references": self.places(
                self.ask(navigation.references, path, line, start + 1, [], True)
            ),
            "rename": renamed,
        }

    def colours(self, path):
        data = self.ask(colouring.tokens, path, None, colouring.TYPES)["data"]
        line = column = 0
        for down, right, length, *kind in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, right + (0 if down else column)
            ends = ({"line": line, "character": column + n} for n in (0, length))
            yield *self.place(path, dict(zip(("start", "end"), ends, strict=True))), *kind

    def overview(self, path):
        lines = self._lines[path]
        folds = self.ask(folding.ranges, path, None, None)
        return {
            "colours": sorted(self.colours(path)),
            "folds": [
                (lines[f["startLine"]][0], lines[f["endLine"]][0], f.get("kind")) for f in folds
            ],
            "outline": [plain(each["name"]) for each in self.ask(navigation.outline, path, True)],
        }

    def quick_fixes(self, path, marker):
        line = next(n for n, (key, _) in enumerate(self._lines[path]) if marker in key[1])
        offered = self.ask(
            fixes.quick_fixes, path, (line, 0), (line, len(self._lines[path][line][1]))
        )
        return {plain(fix.title): self.changes(self.fixed(fix)) for fix in offered}


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    @cache
    def project(name, mix=None, *, slips=False):
        folder = sample_project(name, tmp_path_factory.mktemp("typed") / name)
        # A line that a typing drops is compared with nothing.
        dropping = ["fields missing and reordered"] * (mix == "dropped")
        return Typed(folder, MIXES.get(mix, dropping), SLIPS[name] if slips else ())

    return project


def pair(typed, name, mix, **more):
    is_dropping = "fields missing and reordered" in MIXES[mix]
    return typed(name, "dropped" if is_dropping else None, **more), typed(name, mix, **more)


def test_the_mixes_have_every_typing():
    assert {name for mix in MIXES.values() for name in mix} == set(TYPINGS)


@pytest.mark.parametrize("mix", MIXES)
@pytest.mark.parametrize("name", PROJECTS if ROUNDS > 1 else ["frames", "french", "xml", "rcg"])
def test_the_answers_are_those_of_a_plain_project(typed, name, mix):
    clean, other = pair(typed, name, mix)
    for ours, theirs in zip(clean.texts, other.texts, strict=True):
        assert other.overview(theirs) == clean.overview(ours), ours.name
    words, there = clean.words(), other.words()
    # Lines that differ only in their words are asked about once.
    shapes = {(w[0], WORD.sub("", w[1]), w[3]): w for w in words}
    chosen = random.Random(f"{name} {mix}").sample(
        list(shapes.values()), min(len(shapes), 8 * ROUNDS)
    )
    for word in chosen:
        assert other.at_word(*there[word]) == clean.at_word(*words[word]), word


@pytest.mark.parametrize("mix", MIXES)
@pytest.mark.parametrize(
    ("name", "file", "marker", "title"),
    [
        ("english", "english.lex", "n0vn2", "Change to 'n0Vn1'"),
        ("english", "english.mph", "naps", "Add the lemma 'nap'"),
        ("english", "english.suite", "sleeped", "Add the form 'sleeped'"),
        ("english", "verbs.mg", "hue", "Declare '?Y' in 'X'"),
        ("french", "french.suite", "éléphantt", "Add the form"),
        ("xml", "en.lex", "numm", "Change to 'num'"),
        ("xml", "en.lex", "prtt", "Change to 'Prt'"),
        ("rcg", "g.rcg", "åb", "Change to 'Å'"),
    ],
)
def test_the_quick_fixes_are_those_of_a_plain_project(typed, name, file, marker, title, mix):
    clean, other = (
        desk.quick_fixes(desk.folder / file, marker) for desk in pair(typed, name, mix, slips=True)
    )
    assert any(each.startswith(title) for each in clean)
    assert other == clean

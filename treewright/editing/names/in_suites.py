"""The names in a suite, and in the project file."""

import re
from collections.abc import Iterator
from pathlib import Path

from metagrammar.language.statements import Place
from parser_core.tokens import Known, nfc, tokenize
from parser_core.typography import INVISIBLE
from treewright.editing.names.mentions import CATEGORY, Block, Item, Written
from treewright.project.settings import read_settings
from treewright.suites import ARROW, Suite, Word, as_typed

_TOML_STRING = re.compile(r"""#.*|"([^"\n]*)"|'([^'\n]*)'""")


def suite_blocks(suite: Suite, text: str, known: Known) -> list[Block]:
    item, lines = Item(), text.split("\n")
    for axiom in suite.axioms:
        item.add(Written("value", axiom.text, Place(*axiom.span[1:]), "axiom", CATEGORY))
    for case in suite.cases:
        for word in case.words:
            for token, place in _tokens(word, lines[word.span.line - 1], known):
                item.add(Written("form", token, place, "sentence"))
    for number in {problem.span.line for problem in suite.problems if problem.span}:
        place = Place(number, 1, number, 1)
        for token in tokenize(re.sub(ARROW, " ", as_typed(lines[number - 1])), known):
            item.add(Written("unread", token, place, "guess"))
    return [Block(item, suite.file, 0)]


def _folded(text: str) -> str:
    """Without what the tokenizer overlooks, and of the same length."""
    return "".join(each.lower()[0] for each in text).replace("’", "'").replace("ς", "σ")


def _tokens(word: Word, line: str, known: Known) -> Iterator[tuple[str, Place]]:
    _, number, column, _, end_column = word.span
    if known(word.text):
        yield word.text, Place(number, column, number, end_column)
        return
    typed, folded = line[column - 1 : end_column - 1], _folded(word.text)
    # Each length in NFC, with the longest start of the typed word that has it.
    offsets = {len(nfc(typed[:n])): n for n in range(len(typed) + 1)}
    end = 0
    for token in tokenize(word.text, known):
        # The lower case of a dotted capital I is two characters.
        for spelling in (token, token.replace("i\u0307", "i")):
            if (start := folded.find(_folded(spelling), end)) >= 0:
                end = start + len(spelling)
                first, last = (offsets.get(each, each) for each in (start, end))
                last = len(typed[:last].rstrip(INVISIBLE))
                yield token, Place(number, column + first, number, column + last)
                break


def project_blocks(text: str, path: Path) -> list[Block]:
    """The axiom, and each file that is named. The file must be valid."""
    item, lines = Item(), text.split("\n")
    settings = sorted(read_settings(text, path).given.items(), key=lambda each: each[1].span)
    ends = [setting.span.line for _, setting in settings[1:]] + [len(lines) + 1]
    for (key, setting), end in zip(settings, ends, strict=False):
        missing = set(setting.values)
        for number in range(setting.span.line, end):
            for match in _TOML_STRING.finditer(lines[number - 1]):
                if match.lastindex and (value := match[match.lastindex]) in setting.values:
                    missing.discard(value)
                    place = Place(number, match.start() + 2, number, match.end())
                    if key == "axiom":
                        item.add(Written("value", nfc(value), place, "string", CATEGORY))
                    else:
                        item.add(Written("include", value, place, "string"))
        for value in missing:  # It is spelt with escapes.
            item.add(Written("unread", nfc(value), Place(*setting.span[1:]), "guess"))
    return [Block(item, str(path), 0)]

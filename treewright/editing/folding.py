"""The stretches of lines that an editor can fold. They are found in text that does not parse."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import Literal, NamedTuple

from lexconverter.text.comments import blank_comments
from lexconverter.text.parts import FORMATS
from lexconverter.text.syntax import plain
from metagrammar.language.reading.splitting import split
from metagrammar.language.reading.tokens import masked
from parser_core.problems import TreewrightError
from treewright.editing.offsets import LONGEST_OVERVIEW, Text, with_plain_blanks
from treewright.project.roles import KINDS, Role
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace


class Fold(NamedTuple):
    line: int
    """It stays visible."""
    end_line: int
    kind: Literal["comment", "imports"] | None = None


def folds(workspace: Workspace, path: Path) -> list[Fold]:
    """In order, at most one for a line, and nested properly."""
    try:
        text = Text(workspace, path)
    except TreewrightError:
        return []
    if is_smg(path):
        from treewright.editing.smg import overviews, source

        smg = source.source_of(workspace, path)
        code = overviews.without_comments(smg)
        found = [Fold(*lines) for lines in overviews.folds(smg)]
    elif text.role is Role.GRAMMAR:
        code = with_plain_blanks(masked(text.text))
        found = list(_items(text, code))
    elif text.role is Role.SUITE:
        typed = with_plain_blanks(text.text)
        code, found = re.sub(r"(?<!\S)%.*", "", typed), list(_paragraphs(typed))
    elif text.role in KINDS and len(text.text) <= LONGEST_OVERVIEW:
        code = blank_comments(plain(text.text))[0]
        found = [_lines(text, code, *piece) for piece in FORMATS[KINDS[text.role]].cut(code)]
        found = found[1:] if text.role is Role.LEMMAS else found
        found += _forms_of_one_lemma(code) if text.role is Role.FORMS else ()
    else:
        return []
    return _nested([*found, *_blocks(with_plain_blanks(text.text), with_plain_blanks(code))])


def _lines(text: Text, code: str, start: int, end: int) -> Fold:
    """Without the blank lines and comments after it, which belong to what follows."""
    last = start + len(code[start:end].rstrip())
    return Fold(text.position(start)[0], text.position(last)[0])


def _items(text: Text, code: str) -> Iterator[Fold]:
    for chunk in split(text.text):
        if chunk.kind == "item":
            yield Fold(chunk.line, chunk.line + chunk.text.count("\n"))
            start, opened = text.offset(chunk.line, chunk.column), []
            for mark in re.compile(r"[][{}()]").finditer(code, start, start + len(chunk.text)):
                if mark[0] in "[{(":
                    opened.append(mark.start())
                elif opened:
                    # The closing line stays in view if a bracket starts it or more follows.
                    at = mark.start()
                    stays = not code[text.line_start(at) : at].strip() or code[
                        at : text.line_end(at)
                    ].strip("}]); \t")
                    yield Fold(text.position(opened.pop())[0], text.position(at)[0] - bool(stays))


def _runs(keys: list[str]) -> Iterator[tuple[str, int, int]]:
    """Of lines with one key, other than the empty one."""
    line = 1
    for key, group in groupby(keys):
        count = len(list(group))
        if key:
            yield key, line, line + count - 1
        line += count


def _paragraphs(text: str) -> Iterator[Fold]:
    """The sentences of a suite under their comment, or up to a blank line."""
    keys = ["text" if line.strip() else "" for line in text.split("\n")]
    lines = text.split("\n")
    for _, first, last in _runs(keys):
        heading = next((n for n in range(first, last + 1) if lines[n - 1].lstrip()[0] != "%"), last)
        yield Fold(max(first, heading - 1) if heading - first < 2 else heading, last)


def _forms_of_one_lemma(code: str) -> Iterator[Fold]:
    columns = (re.match(r"\s*\S+\s+([^\s\[]+)\s*\[.*\]", line) for line in code.split("\n"))
    return (Fold(first, last) for _, first, last in _runs([m[1] if m else "" for m in columns]))


def _blocks(text: str, code: str) -> Iterator[Fold]:
    keys = []
    for whole, bare in zip(text.split("\n"), code.split("\n"), strict=False):
        is_comment = whole.strip() and not bare.strip()
        keys.append(
            "comment" if is_comment else "imports" * bare.lower().lstrip().startswith("include ")
        )
    for opened, closed in pairwise(re.finditer(r"/\*|\*/", text)):
        # Blank lines within `/* … */` belong to it.
        if (opened[0], closed[0]) == ("/*", "*/") and not code[
            opened.start() : closed.end()
        ].strip():
            first = text.count("\n", 0, opened.start())
            for number in range(first + 1, first + text.count("\n", opened.start(), closed.end())):
                keys[number] = "comment"
    for key, first, last in _runs(keys):
        yield Fold(first, last, "comment" if key == "comment" else "imports")


def _nested(found: list[Fold]) -> list[Fold]:
    kept: list[Fold] = []
    around: list[Fold] = []
    for fold in sorted(found, key=lambda fold: (fold.line, -fold.end_line, not fold.kind)):
        while around and around[-1].end_line < fold.line:
            around.pop()
        fits = not around or (around[-1].line < fold.line and fold.end_line <= around[-1].end_line)
        if fits and fold.line < fold.end_line:
            kept.append(fold)
            around.append(fold)
    return kept

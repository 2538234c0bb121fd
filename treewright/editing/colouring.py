"""What each stretch of a file is, for an editor to colour it by."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from lexconverter.decoding import is_xml
from lexconverter.files import tidy
from lexconverter.text.comments import blank_comments
from lexconverter.text.fields import KEYS
from metagrammar.language.reading.splitting import split
from metagrammar.language.reading.tokens import in_context, masked, scan
from parser_core.problems import Span
from treewright.editing.names.index import Index
from treewright.editing.names.mentions import Kind, Mention
from treewright.editing.offsets import LONGEST_OVERVIEW, with_plain_blanks
from treewright.editing.ranges.scope import scope_of
from treewright.project.metagrammars import is_metagrammar
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace
from treewright.suites import as_typed, is_suite

Colour = Kind | Literal["comment", "number", "string", "predicate", "terminal"]

_LEXICON_KEYWORD = re.compile(
    rf"\*(?:{'|'.join(KEYS)})\b|^\s*include(?=\s+\S+\s*$)"
    r"|\b(?:semantics|interface)(?=\s*:)",
    re.IGNORECASE,
)
_IN_SUITE = re.compile(
    r"(?P<comment>(?<!\S)%(?:.*\S)?)|(?P<keyword>^\s*(?:@\w+|\*)|=>|⇒(?=\s*(?:\d|infinite)))"
    r"|(?:(?<==>)|(?<=⇒)|(?<=@version))\s*(?P<number>\d+|infinite)",
    re.IGNORECASE,
)
_DIRECTIVE = re.compile(r"\b(?:include|macro)\s*$")


class Stretch(NamedTuple):
    span: Span
    """Within one line."""
    colour: Colour
    defines: bool = False


def stretches(workspace: Workspace, path: Path, lines: range | None = None) -> list[Stretch]:
    """In order, and without overlaps. A word of a suite gets one only if the project knows it."""
    if is_smg(path):
        from treewright.editing.smg import overviews, source

        own = overviews.stretches(source.source_of(workspace, path))
        return _in_order([each for each in own if lines is None or each.span.line in lines])
    if (scope := scope_of(workspace, path)) and (path == scope.source or is_suite(path)):
        marks = _of_suite(workspace.text(path), str(path)) if is_suite(path) else ()
        names = (Stretch(each.span, each.kind, each.defines) for each in scope.mentions(path))
        return _in_order([s for s in (*names, *marks) if lines is None or s.span.line in lines])
    index, file = Index(workspace, path), str(path)
    text = index.text(file)
    part = index.parts[0]
    if is_metagrammar(path):
        plain = _of_metagrammar(text, file)
    elif path in part.suites:
        plain = _of_suite(text, file)
    elif path in part.lexicons and not is_xml(text):
        if len(text) > LONGEST_OVERVIEW and lines is None:
            return []
        plain = _of_lexicon(text, file) if len(text) <= LONGEST_OVERVIEW else iter(())
    else:
        return []
    known = index.known_words(part) if path in part.suites else set()
    found = [
        _of_name(index, mention)
        for block in index.some_blocks(path, lines=lines)
        if lines is None or block.line < lines.stop
        for written in block.item.written
        if (lines is None or block.line + written.place.line in lines)
        and written.kind != "unread"
        and (written.spelling != "sentence" or written.text in known)
        and (mention := block.mention(written)).span.line == mention.span.end_line
    ]
    found += [each for each in plain if lines is None or each.span.line in lines]
    return _in_order(found)


def _in_order(found: list[Stretch]) -> list[Stretch]:
    found.sort(key=lambda each: each.span[1:3])
    kept, end = [], (0, 0)
    for each in found:
        if end <= each.span[1:3] < each.span[3:]:
            kept.append(each)
            end = each.span[3:]
    return kept


def _of_name(index: Index, mention: Mention) -> Stretch:
    span, colour = mention.span, index.kinds(mention)[0]
    if colour == "variable":
        with_sigil = span._replace(column=span.column - 1)
        if span.column > 1 and index.source(with_sigil)[:1] in "?!":
            span = with_sigil
    elif colour == "value" and mention.text.isdecimal():
        return Stretch(span, "number")
    elif colour == "value" and mention.spelling == "string":
        return Stretch(span, "string")
    return Stretch(span, colour, mention.defines)


def _comments(text: str, code: str, file: str) -> Iterator[Stretch]:
    """`code` is the text with blanks for its comments."""
    for number, (line, blanked) in enumerate(
        zip(with_plain_blanks(text).split("\n"), code.split("\n"), strict=True), 1
    ):
        for gap in re.finditer(r"\s+", blanked) if line != blanked else ():
            hidden = line[gap.start() : gap.end()]
            start = gap.end() - len(hidden.lstrip()) + 1
            if hidden.strip():
                yield Stretch(
                    Span(file, number, start, number, start + len(hidden.strip())), "comment"
                )


def _of_metagrammar(text: str, file: str) -> Iterator[Stretch]:
    code = masked(text)
    if code.count("\n") != text.count("\n"):  # A string runs over lines.
        code = "".join(a if a == "\n" else b for a, b in zip(text, code, strict=True))
    yield from _comments(text, code, file)
    lines = code.split("\n")
    for chunk in split(text):
        if chunk.kind in ("include", "macro"):
            if word := _DIRECTIVE.search(lines[chunk.line - 1], 0, chunk.column - 1):
                end = word.start() + len(word[0].rstrip()) + 1
                yield Stretch(Span(file, chunk.line, word.start() + 1, chunk.line, end), "keyword")
        else:
            for line, column, end in _keywords(chunk.text, chunk.column):
                yield Stretch(
                    Span(file, chunk.line + line, column, chunk.line + line, end), "keyword"
                )


@lru_cache(maxsize=1 << 15)
def _keywords(item: str, column: int) -> list[tuple[int, int, int]]:
    return [
        (token.place.line, token.place.column, token.place.end_column)
        for token in in_context(scan(item, 0, column))
        if token.kind == "DIMENSION" or (token.kind == token.text and token.kind[0].islower())
    ]


def _of_lexicon(text: str, file: str) -> Iterator[Stretch]:
    code, _ = blank_comments(tidy(text))
    yield from _comments(text, code, file)
    for number, line in enumerate(code.split("\n"), 1):
        for key in _LEXICON_KEYWORD.finditer(line):
            start = key.end() - len(key[0].lstrip())
            yield Stretch(Span(file, number, start + 1, number, key.end() + 1), "keyword")


def _of_suite(text: str, file: str) -> Iterator[Stretch]:
    colours: tuple[Colour, ...] = ("comment", "keyword", "number")
    for number, line in enumerate(as_typed(text).split("\n"), 1):
        for match in _IN_SUITE.finditer(line):
            colour = next(each for each in colours if match[each])
            start = match.end() - len(match[colour].lstrip())
            yield Stretch(Span(file, number, start + 1, number, match.end() + 1), colour)

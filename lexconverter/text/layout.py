"""Lays out lemma, form and macro files. Only white space changes."""

import re
from functools import lru_cache
from typing import NamedTuple

from lexconverter.model import Include, Kind
from lexconverter.spacing import Break, LaidOut, Writer, width
from lexconverter.text import forms, lemmas, macros
from lexconverter.text.comments import blank_comments
from lexconverter.text.drafts import INCLUDE, Draft
from lexconverter.text.fields import Field, entries_of
from lexconverter.text.syntax import ARROW, COLUMN, PHRASE, STRING, WORD, is_word, plain
from parser_core.problems import Problem

_WIDEST_COLUMN = 24
_INDENT = 2
_TOKEN = re.compile(rf"{ARROW}|<<|{WORD}|\S")
_ARROW = re.compile(ARROW)
_FORM_TOKEN = re.compile(rf"{COLUMN}|\S")
_FORM_COLUMN = re.compile(rf"{PHRASE}|\S+")
_BLANKS = re.compile(r"\s+")
_CONTENT = re.compile(r"\S(?:.*\S)?", re.DOTALL)
_QUOTED_LEMMA = re.compile(rf"ENTRY\s*:\s*({STRING})", re.IGNORECASE)
_LATE_INCLUDE = re.compile(r"^[^\S\n]*+(?=include\s[^>]*+\Z)", re.MULTILINE)
_STRUCTURED = ("SEM", "FILTERS", "EQUATIONS", "COANCHORS")
_NO_SPACE_AFTER = frozenset("[(<?!|./:")
_NO_SPACE_BEFORE = frozenset("[]()<>,;|./:")


class _Entry(NamedTuple):
    start: int
    end: int
    broken: bool
    includes: bool


def lay_out(text: str, kind: Kind) -> LaidOut:
    code, out = _code(text), Writer(text)
    entries = _entries(code, kind)
    column = _column(code, entries) if kind is Kind.FORMS else 0
    for start, end, broken, includes in entries:
        if broken:
            out.skip(start, end)
        elif kind is Kind.LEMMAS:
            _lemma(out, code, start, end, includes)
        elif includes:
            _includes(out, code, start, end)
        elif kind is Kind.FORMS:
            _form(out, list(_FORM_TOKEN.finditer(code, start, end)), column)
        else:
            _macro(out, list(_TOKEN.finditer(code, start, end)))
    return out.finish()


def essence(text: str, kind: Kind) -> object:
    """All that a layout must keep: the tokens of each entry, and the comments among them."""
    code = _code(text)
    token = _FORM_TOKEN if kind is Kind.FORMS else _TOKEN
    entries = [(token.findall(code, *each[:2]), each[2:]) for each in _entries(code, kind)]
    gaps = (text[gap.start() : gap.end()] for gap in _BLANKS.finditer(code))
    comments = [line.strip() for gap in gaps if gap.strip() for line in gap.split("\n")]
    comments = list(filter(None, comments))
    return entries, comments, _QUOTED_LEMMA.findall(code) if kind is Kind.LEMMAS else None


def _code(text: str) -> str:
    """As the reader sees it, at the same offsets."""
    return blank_comments(plain(text))[0]


@lru_cache(maxsize=2)  # A text is read for its layout, and again for its essence.
def _entries(code: str, kind: Kind) -> list[_Entry]:
    entries = []
    reader = {Kind.LEMMAS: lemmas, Kind.FORMS: forms, Kind.MACROS: macros}[kind]
    for start, end in reader.cut(code):
        if content := _CONTENT.search(code, start, end):
            draft = Draft(content[0])
            reader.read_entry(draft)
            items = draft.placed("", 1, 1)
            broken = any(isinstance(item, Problem) and item.severity == "error" for item in items)
            includes = any(isinstance(item, Include) for item in items)
            entries.append(_Entry(*content.span(), broken, includes))
    return entries


def _includes(out: Writer, code: str, start: int, end: int) -> None:
    for include in INCLUDE.finditer(code, start, end):
        keyword_end = include.start() + len("include")
        out.item(include.start(), keyword_end)
        out.put(include.end() - len(code[keyword_end : include.end()].lstrip()), include.end())


def _column(code: str, entries: list[_Entry]) -> int:
    """The width of the form and of the lemma column, as `convert` writes them."""
    rows = (each for each in entries if not each.broken and not each.includes)
    heads = (code[row.start : row.end].split("[")[0] for row in rows)
    words = (word for head in heads for word in _FORM_COLUMN.findall(head))
    return min(_WIDEST_COLUMN, max(map(width, words), default=0))


def _form(out: Writer, tokens: list[re.Match[str]], column: int) -> None:
    form, lemma, *features = tokens
    out.item(*form.span())
    out.put(*lemma.span(), max(column - width(form[0]), 0) + 2)
    if features:
        _run(out, features, max(column - width(lemma[0]), 0) + 2)


def _lemma(out: Writer, code: str, start: int, end: int, includes: bool) -> None:
    fields = [field for entry in entries_of(code[start:end]) for field in entry]
    stop = end if fields else start
    if fields and includes and (late := _LATE_INCLUDE.search(code, start + fields[-1].start, end)):
        stop = late.start()
    for field in fields:
        _field(out, code, field, start, min(start + field.end, stop), field is fields[0])
    _includes(out, code, stop, end)


def _field(out: Writer, code: str, field: Field, base: int, end: int, first: bool) -> None:
    star, *key = _TOKEN.finditer(code, base + field.key_range[0], base + field.start)
    if first:
        out.item(*star.span(), Break.PARAGRAPH)
    else:
        out.put(*star.span(), 1, Break.ALWAYS)
    for token in key:
        out.put(*token.span(), 0)
    if field.key not in _STRUCTURED:
        if content := _CONTENT.search(code, base + field.start, end):
            out.put(*content.span())
    elif tokens := list(_TOKEN.finditer(code, base + field.start, end)):
        if field.key in ("SEM", "FILTERS"):
            _run(out, tokens, 1, out.column + 1)
            return
        starts = [
            number - 1 for number, token in enumerate(tokens) if _ARROW.match(code, token.start())
        ]
        for first_token, last in zip(starts, [*starts[1:], len(tokens)], strict=True):
            out.put(*tokens[first_token].span(), 1, Break.ALWAYS)
            _run(out, tokens[first_token + 1 : last], 1)


def _macro(out: Writer, tokens: list[re.Match[str]]) -> None:
    out.item(*tokens[0].span(), Break.PARAGRAPH)
    start = 1
    for number, token in enumerate(tokens):
        if token[0] == ":" and tokens[number + 1][0] == "[":
            _run(out, tokens[start : number - 1], 0)
            out.put(*tokens[number - 1].span(), 1, Break.ALWAYS, _INDENT)
            start = number
    _run(out, tokens[start:], 0)


def _run(out: Writer, tokens: list[re.Match[str]], space: int, margin: int | None = None) -> None:
    """Line breaks stay between the members of a list and, given their `margin`, between calls."""
    previous, inner, outer, hanging = "", None, 0, False
    around: list[tuple[int | None, int, bool]] = []
    for number, token in enumerate(tokens):
        word = token[0]
        line, indent = Break.NEVER, inner or margin or _INDENT
        if previous:
            space = _space(previous, word)
            if word == "]":
                line, indent = (Break.AS_WRITTEN, outer) if hanging else (line, indent)
            elif (inner or margin) and _starts_member(previous, word):
                line = Break.AS_WRITTEN
        out.put(*token.span(), space, line, indent, comment_indent=inner)
        if word == "[":
            around.append((inner, outer, hanging))
            after = tokens[number + 1]
            hanging = after[0] != "]" and "\n" in token.string[token.end() : after.start()]
            outer = out.indent
            inner = outer + _INDENT if hanging else out.column
        elif word == "]":
            inner, outer, hanging = around.pop()
        previous = word


def _starts_member(previous: str, word: str) -> bool:
    return (is_word(word) or word in "?!") and (is_word(previous) or previous in "[],;)>")


def _space(previous: str, word: str) -> int:
    if previous == "=" or (previous.endswith("-") and word == ">"):
        return 1
    return int(previous not in _NO_SPACE_AFTER and word not in _NO_SPACE_BEFORE)

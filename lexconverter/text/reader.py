"""Reads a text lexicon, doing again only what an edit has changed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from lexconverter.model import BrokenEntry, Include, Kind, LexiconFile
from lexconverter.repeats import fold_repeats
from lexconverter.text import forms, lemmas, macros
from lexconverter.text.comments import blank_comments
from lexconverter.text.drafts import Draft, Item, Place, Sense
from parser_core.lexicon import FormEntry, LemmaEntry, Macro
from parser_core.problems import Problem, Related, in_file_order
from parser_core.tokens import nfc

_FORMATS = {
    Kind.LEMMAS: (lemmas.cut, lemmas.read_entry),
    Kind.FORMS: (forms.cut, forms.read_entry),
    Kind.MACROS: (macros.cut, macros.read_entry),
}
_REMEMBERED_FILES = 64


class _Memory(NamedTuple):
    drafts: dict[str, Draft]
    placed: dict[tuple[str, int, int], list[Item]]


_last_read: dict[tuple[str, Kind], _Memory] = {}


def read_text(text: str, file: str, kind: Kind) -> LexiconFile:
    text, unclosed = blank_comments(text)
    found: dict[type, list[Any]] = {
        each: [] for each in (LemmaEntry, FormEntry, Macro, Include, Problem, BrokenEntry, Sense)
    }
    for item in _items(text, file, kind):
        found[type(item)].append(item)

    problems: list[Problem] = found[Problem]
    if unclosed:
        place, message = Place(file, text), "this comment is never closed with '*/'"
        problems += [Problem("syntax", "error", message, place.span(n, n + 2)) for n in unclosed]
    _mark_truncation(problems, found[LemmaEntry])
    problems += _mixed_senses(found[Sense])
    spellings = [problem for problem in problems if problem.code == "nonstandard"]
    warnings = [p for p in problems if p.severity == "warning"]
    errors = [problem for problem in problems if problem.severity == "error"]
    return LexiconFile(
        file,
        kind,
        lemmas=found[LemmaEntry],
        forms=found[FormEntry],
        macros=found[Macro],
        includes=found[Include],
        problems=in_file_order([*errors, *fold_repeats(warnings), *fold_repeats(spellings, 1)]),
        broken=found[BrokenEntry],
    )


def _items(text: str, file: str, kind: Kind) -> Iterator[Item]:
    cut, read_entry = _FORMATS[kind]
    old, new = _last_read.pop((file, kind), None) or _Memory({}, {}), _Memory({}, {})
    line, line_start, counted = 1, 0, 0
    for start, end in cut(text):
        entry = text[start:end].rstrip()
        if not entry:
            continue
        line += text.count("\n", counted, start)
        line_start = text.rfind("\n", counted, start) + 1 or line_start
        counted = start
        draft = old.drafts.get(entry)
        if draft is None:
            draft = Draft(entry)
            read_entry(draft)
        key = (entry, line, start - line_start + 1)
        new.drafts[entry] = draft
        items = new.placed[key] = old.placed.get(key) or _placed(draft, file, *key[1:])
        yield from items
    _last_read[file, kind] = new
    for stale in list(_last_read)[:-_REMEMBERED_FILES]:
        _last_read.pop(stale, None)


def _placed(draft: Draft, file: str, line: int, column: int) -> list[Item]:
    """An entry that is left out gets its first word and its error, to explain a parse with."""
    items = draft.placed(file, line, column)
    for number, item in enumerate(items):
        if isinstance(item, BrokenEntry):
            errors = (p for p in items if isinstance(p, Problem) and p.severity == "error")
            word = nfc(draft.text.split()[0])
            items[number] = replace(item, form=word, cause=next(errors, None))
    return items


def _mark_truncation(problems: list[Problem], entries: list[LemmaEntry]) -> None:
    """Short entries may be a habit; a file whose last entry alone stops short was cut off."""
    short = [problem for problem in problems if problem.code == "missing-field"]
    if len(short) == 1 and len(entries) > 1:
        problem = short[0]
        if problem.span == entries[-1].lemma_span and problem.message.endswith("*COANCHORS"):
            message = f"the file ends too early: {problem.message}"
            error = replace(problem, code="syntax", severity="error", message=message)
            problems[problems.index(problem)] = error


def _mixed_senses(senses: list[Sense]) -> list[Problem]:
    decimal = [sense for sense in senses if sense.is_decimal]
    others = [sense for sense in senses if not sense.is_decimal]
    if not decimal or not others:
        return []
    rare, usual = sorted((decimal, others), key=len)
    message = (
        "no version of lexConverter takes *ACC both with and without a decimal point, "
        "as this file has it"
    )
    related = (Related(usual[0].span, "the other spelling"),)
    return [Problem("nonstandard", "note", message, sense.span, related) for sense in rare]

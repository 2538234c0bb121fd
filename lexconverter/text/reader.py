"""Reads a text lexicon, doing again only what an edit has changed."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from lexconverter.model import BrokenEntry, Include, Kind, LexiconFile, Store
from lexconverter.repeats import Repeats
from lexconverter.text.drafts import Place, Sense
from lexconverter.text.parts import Part, Reading, parts_of, restored
from parser_core import limits
from parser_core.lexical.entries import Entries, Stretch
from parser_core.lexicon import LemmaEntry, Macro
from parser_core.plain_data import fits
from parser_core.problems import Problem, Related, in_file_order
from parser_core.tokens import nfc

LARGE = 500_000
"""Characters. The index of a shorter file is made as quickly as it is loaded."""
_REMEMBERED_FILES = 64

_Item = TypeVar("_Item")


class _Placed:
    """A part at its line of a file."""

    def __init__(self, part: Part, file: str, line: int) -> None:
        self.part, self.file, self.line = part, file, line
        self._readings: dict[int, Reading] = {}

    def reading(self, row: int) -> Reading:
        if row not in self._readings:
            text, lines, column = self.part.places[row]
            reading = Reading(text, self.part.kind, self.file, self.line + lines, column)
            _give_causes(reading, text)
            self._readings[row] = reading
        return self._readings[row]

    def entry(self, row: int) -> Any:
        piece, number = self.part.origin(row)
        return self.reading(piece).entries[number]

    def unclosed_comments(self) -> Iterator[Problem]:
        if self.part.unclosed:
            place = Place(self.file, self.part.text, self.line)
            message = "this comment is never closed with '*/'"
            for at in self.part.unclosed:
                yield Problem("syntax", "error", message, place.span(at, at + 2))


_last_read: dict[tuple[str, Kind], list[_Placed]] = {}
limits.on_change(_last_read.clear)


def read_text(text: str, file: str, kind: Kind, store: Store | None = None) -> LexiconFile:
    placed = _placed(text, file, kind, store)
    entries = Entries(Stretch(each.part.entries, each.entry, file) for each in placed)
    noted = Entries(Stretch(e.part.pieces, e.reading, file) for e in placed if e.part.noted)

    def all_of(sort: type[_Item]) -> list[_Item]:
        return [item for each in noted.where(lambda m: _of(m, sort)) for item in _of(each, sort)]

    errors = [
        *(problem for each in noted.where(_errors) for problem in _errors(each)),
        *(problem for each in placed for problem in each.unclosed_comments()),
    ]
    repeats = Repeats()
    remarks = [*repeats.among(noted, _remarks), *_mixed_senses(noted, repeats)]
    if kind is Kind.LEMMAS:
        errors += _truncation(remarks, entries)
    spellings = [problem for problem in remarks if problem.code == "nonstandard"]
    warnings = [problem for problem in remarks if problem.severity == "warning"]
    return LexiconFile(
        file,
        kind,
        lemmas=entries if kind is Kind.LEMMAS else Entries(),
        forms=entries if kind is Kind.FORMS else Entries(),
        macros=all_of(Macro),
        includes=all_of(Include),
        problems=in_file_order([*errors, *repeats.fold(warnings), *repeats.fold(spellings, 1)]),
        broken=all_of(BrokenEntry),
    )


def pieces(
    text: str, file: str, kind: Kind, having: str = "", lines: range | None = None
) -> Iterator[tuple[str, int, int]]:
    """The texts of entries, without comments, each with its line and column.

    Those that are not about these lines, or cannot spell `having`, may be left out.
    """
    for each in _placed(text, file, kind, None):
        part, first = each.part, each.line
        if lines and not (first < lines.stop and lines.start <= first + part.lines):
            continue
        needle = having if part.spells_plainly else ""
        if needle in part.text:
            yield from ((t, first + line, column) for t, line, column in part.places if needle in t)


def _placed(text: str, file: str, kind: Kind, store: Store | None) -> list[_Placed]:
    earlier = _last_read.pop((file, kind), [])
    if store is not None and not earlier and len(text) >= LARGE:
        parts = _stored_parts(text, kind, store)
    else:
        parts = parts_of(text, kind, [each.part for each in earlier])
    unmoved = {(each.part, each.line): each for each in earlier}
    placed, line = [], 1
    for part in parts:
        placed.append(unmoved.get((part, line)) or _Placed(part, file, line))
        line += part.lines
    _last_read[file, kind] = placed
    for stale in list(_last_read)[:-_REMEMBERED_FILES]:
        _last_read.pop(stale, None)
    return placed


def _stored_parts(text: str, kind: Kind, store: Store) -> list[Part]:
    key = f"{kind.value} {hashlib.sha256(text.encode('utf-8', 'surrogatepass')).hexdigest()}"
    with suppress(ValueError):
        stored = json.loads(store.get_bytes(key) or "")
        if stored and fits(stored, [(int, int, list, str, str, [str], list, bool)]):
            return restored(text, kind, stored)
    parts = parts_of(text, kind)
    records = json.dumps(
        [part.record() for part in parts], ensure_ascii=False, separators=(",", ":")
    )
    store.put_bytes(key, records.encode("utf-8", "surrogatepass"))
    return parts


def _of(reading: Reading, sort: type[_Item]) -> list[_Item]:
    return [item for item in reading.others if isinstance(item, sort)]


def _errors(reading: Reading) -> list[Problem]:
    return [problem for problem in _of(reading, Problem) if problem.severity == "error"]


def _remarks(reading: Reading) -> list[Problem]:
    return [problem for problem in _of(reading, Problem) if problem.severity != "error"]


def _give_causes(reading: Reading, text: str) -> None:
    """An entry that is left out gets its first word and its error, to explain a parse with."""
    for number, item in enumerate(reading.others):
        if isinstance(item, BrokenEntry):
            cause = next(iter(_errors(reading)), None)
            reading.others[number] = replace(item, form=nfc(text.split()[0]), cause=cause)


def _truncation(remarks: list[Problem], entries: Sequence[LemmaEntry]) -> Iterator[Problem]:
    """Short entries may be a habit; a file whose last entry alone stops short was cut off."""
    short = [problem for problem in remarks if problem.code == "missing-field"]
    if len(short) == 1 and len(entries) > 1:
        problem = short[0]
        if problem.span == entries[-1].lemma_span and problem.message.endswith("*COANCHORS"):
            remarks.remove(problem)
            message = f"the file ends too early: {problem.message}"
            yield replace(problem, code="syntax", severity="error", message=message)


def _mixed_senses(pieces: Entries[Reading], repeats: Repeats) -> list[Problem]:
    def senses(reading: Reading, is_decimal: bool) -> list[Sense]:
        return [sense for sense in _of(reading, Sense) if sense.is_decimal == is_decimal]

    def count(is_decimal: bool) -> int:
        tables = (stretch.table for stretch in pieces.stretches)
        return sum(n * len(senses(m, is_decimal)) for t in tables for m, n in t.counts.items())

    if len({sense.is_decimal for model in pieces.models for sense in _of(model, Sense)}) < 2:
        return []
    rare = count(True) <= count(False)
    usual = senses(next(pieces.where(lambda model: senses(model, not rare))), not rare)[0]
    message = (
        "no version of lexConverter takes *ACC both with and without a decimal point, "
        "as this file has it"
    )
    related = (Related(usual.span, "the other spelling"),)
    return repeats.among(
        pieces,
        lambda each: [
            Problem("nonstandard", "note", message, s.span, related) for s in senses(each, rare)
        ],
    )

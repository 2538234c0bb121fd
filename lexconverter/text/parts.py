"""Cuts a text lexicon into parts that are indexed alone, so that an edit costs only its own."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from lexconverter.model import Kind
from lexconverter.text import forms, lemmas, macros, patterns
from lexconverter.text.comments import blank_comments
from lexconverter.text.drafts import Draft, Item
from parser_core import limits
from parser_core.lexical.entries import Column, Table
from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.tokens import nfc

PART_SIZE = 1 << 15
_HEAD = 200
"""So many characters tell where a part of the earlier text may start again."""


class _Format(NamedTuple):
    cut: Callable[[str], Iterator[tuple[int, int]]]
    read: Callable[[Draft], None]
    indexed: Callable[[str], patterns.Index]
    breaks: re.Pattern[str]
    """Matches a line after which an entry starts, whatever came before it outside a comment."""


FORMATS = {
    Kind.LEMMAS: _Format(
        lemmas.cut,
        lemmas.read_entry,
        patterns.of_lemmas,
        re.compile(r"^[^\n]*+\n(?=\*ENTRY:)", re.M | re.I),
    ),
    Kind.FORMS: _Format(
        forms.cut,
        forms.read_entry,
        patterns.of_forms,
        re.compile(r"^[^\[\]%/\n]*+\[[^\[\]%/\n]*+\][^\S\n]*+(?:%[^*\n]*+)?\n", re.M),
    ),
    Kind.MACROS: _Format(macros.cut, macros.read_entry, patterns.of_macros, re.compile("(?!)")),
}


class Reading:
    """What one piece of text gives: mostly one entry."""

    __slots__ = ("__weakref__", "entries", "others")

    def __init__(self, text: str, kind: Kind, file: str = "", line: int = 1, column: int = 1):
        items = _draft(text, kind).placed(file, line, column)
        self.entries: list[Any] = [e for e in items if isinstance(e, FormEntry | LemmaEntry)]
        self.others: list[Item] = [e for e in items if not isinstance(e, FormEntry | LemmaEntry)]


@lru_cache(maxsize=1 << 13)
def _draft(text: str, kind: Kind) -> Draft:
    draft = Draft(text)
    FORMATS[kind].read(draft)
    return draft


_models: WeakValueDictionary[tuple[str, Kind], Reading] = WeakValueDictionary()

limits.on_change(_draft.cache_clear, _models.clear)


def _model(pattern: str, kind: Kind) -> Reading:
    if (model := _models.get((pattern, kind))) is None:
        model = _models[pattern, kind] = Reading(pattern, kind)
    return model


class Part:
    def __init__(
        self, text: str, lines: int, kind: Kind, index: patterns.Index, unclosed: Sequence[int]
    ):
        self.text, self.kind, self.index = text, kind, index
        self.unclosed = unclosed
        """The offset of each `/*` that is never closed."""
        self.lines = lines
        models = [_model(pattern, kind) for pattern in index.patterns]
        readings = list(map(models.__getitem__, index.rows))
        self.pieces = Table(Column(index.words), Column(index.lemmas), readings)
        self.noted = [model for model in models if model.others]
        """The models that give more than entries."""
        self._origins: list[tuple[int, int]] | None = None
        if all(len(model.entries) == 1 for model in models) and not index.has_odd_pieces:
            only = [model.entries[0] for model in models]
            entries = list(map(only.__getitem__, index.rows))
            self.entries = Table(self.pieces.words, self.pieces.lemmas, entries)
        else:
            self.entries = self._entries()

    def _entries(self) -> Table[Any]:
        """A piece that follows no pattern is its own model, and has any number of entries."""
        pieces = self.pieces
        self._origins = [
            (row, n) for row, each in enumerate(pieces.models) for n in range(len(each.entries))
        ]
        words, lemmas = pieces.words.names, pieces.lemmas.names
        found = [(row, pieces.models[row].entries[n]) for row, n in self._origins]
        return Table(
            Column([words[row] or model.word for row, model in found]),
            Column([lemmas[row] or model.lemma for row, model in found]),
            [model for _, model in found],
        )

    def origin(self, row: int) -> tuple[int, int]:
        """The piece that an entry is in, and its number there."""
        return (row, 0) if self._origins is None else self._origins[row]

    @cached_property
    def places(self) -> list[tuple[str, int, int]]:
        """The text of each piece, with the lines before it and its column."""
        text, places = blank_comments(self.text)[0], []
        line = counted = line_start = 0
        for start, end in FORMATS[self.kind].cut(text):
            if piece := text[start:end].rstrip():
                line += text.count("\n", counted, start)
                line_start = text.rfind("\n", counted, start) + 1 or line_start
                counted = start
                places.append((piece, line, start - line_start + 1))
        return places

    @cached_property
    def spells_plainly(self) -> bool:
        """Whether each name stands in the text as it is read."""
        return "\\" not in self.text and nfc(self.text) == self.text

    def record(self) -> list[Any]:
        """Plain data, for `restored`."""
        return [len(self.text), self.lines, self.unclosed, *self.index]


def restored(text: str, kind: Kind, records: Iterable[list[Any]]) -> list[Part]:
    parts, start = [], 0
    for size, lines, unclosed, *index in records:
        parts.append(
            Part(text[start : start + size], lines, kind, patterns.Index(*index), unclosed)
        )
        start += size
    return parts


def parts_of(text: str, kind: Kind, earlier: Sequence[Part] = ()) -> list[Part]:
    """Those of an earlier text are used again, wherever they now stand."""
    breaks, index = FORMATS[kind].breaks, FORMATS[kind].indexed
    known = {part.text[:_HEAD]: part for part in earlier if not part.unclosed}

    def is_break(at: int) -> bool:
        line = breaks.match(text, text.rfind("\n", 0, at - 1) + 1)
        return at == len(text) or bool(line and line.end() == at)

    def next_break(least: int, most: int) -> int:
        """The first from `most` on, or from `least` on if a known part starts there."""
        for line in breaks.finditer(text, least if known else most):
            if line.end() >= most or text[line.end() : line.end() + _HEAD] in known:
                return line.end()
        return len(text)

    parts, start = [], 0
    while start < len(text):
        part = known.get(text[start : start + _HEAD])
        end = start + len(part.text) if part else start
        if not (part and text[start:end] == part.text and is_break(end)):
            end = next_break(start, start + PART_SIZE)
            code, unclosed = blank_comments(text[start:end])
            while unclosed and (closing := text.find("*/", end)) >= 0:
                end = next_break(*[max(closing, 2 * end - start)] * 2)
                code, unclosed = blank_comments(text[start:end])
            part = Part(text[start:end], code.count("\n"), kind, index(code), unclosed)
        parts.append(part)
        start = end
    return parts

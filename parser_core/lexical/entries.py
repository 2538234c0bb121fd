"""A list of entries that is searched by name, and builds only those that are asked for.

Most entries differ from many others in nothing but their names. Each has a *model*: an entry that
is like it in all else, and has no real place. What holds of the model holds of them all.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain, takewhile
from typing import Generic, NamedTuple, Protocol, TypeVar, overload

from parser_core.problems import Span
from parser_core.wording import within_reach

ANY_NAME = "\ufdd0"
"""What a model has for a name: a code point that Unicode keeps out of all text."""
_REMEMBERED_SEARCHES = 1000
_SCANS = 40
"""So many searches through the text of a column cost as much as making its index."""


class _Named(Protocol):
    @property
    def word(self) -> str: ...
    @property
    def lemma(self) -> str: ...
    @property
    def span(self) -> Span: ...


Entry = TypeVar("Entry")
Named = TypeVar("Named", bound=_Named)


class Column:
    """A name for each row."""

    def __init__(self, names: Sequence[str] | str) -> None:
        """A string has a name on each line, with no blank but the space. It is split on demand."""
        self._given = names
        self._near: dict[str, list[str]] = {}
        self._scans = _SCANS if isinstance(names, str) else 0

    def has(self, name: str) -> bool:
        if self._scans:
            self._scans -= 1
            if name not in self._given:
                return False
        return name in self.distinct

    @property
    def names(self) -> Sequence[str]:
        return self._given.split("\n") if isinstance(self._given, str) else self._given

    @cached_property
    def distinct(self) -> dict[str, None]:
        return dict.fromkeys(self.names)

    @cached_property
    def rows(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, name in enumerate(self.names):
            rows.setdefault(name, []).append(row)
        return rows

    @cached_property
    def with_blanks(self) -> list[str]:
        if isinstance(self._given, str) and " " not in self._given:
            return []
        return [name for name in self.distinct if len(name.split()) > 1]

    def near(self, name: str) -> list[str]:
        if name not in self._near:
            if len(self._near) > _REMEMBERED_SEARCHES:
                self._near.clear()
            self._near[name] = within_reach(name, self.distinct)
        return self._near[name]


class Table(Generic[Entry]):
    """Entries that follow one another. It knows no places, and so outlives edits before it."""

    def __init__(self, words: Column, lemmas: Column, models: Sequence[Entry]) -> None:
        self.words = words
        self.lemmas = lemmas
        self.models = models

    @cached_property
    def counts(self) -> Counter[Entry]:
        return Counter(self.models)


class Stretch(NamedTuple, Generic[Entry]):
    table: Table[Entry]
    entry: Callable[[int], Entry]
    """Of a row. It gives the same object each time."""
    file: str | None = None
    """None if the entries are their own models."""


class Entries(Sequence[Entry]):
    """In file order, which every search keeps."""

    def __init__(self, stretches: Iterable[Stretch[Entry]] = ()) -> None:
        self.stretches = [stretch for stretch in stretches if stretch.table.models]
        self._starts = [0, *accumulate(len(each.table.models) for each in self.stretches)]

    @staticmethod
    def of(entries: Iterable[Named]) -> "Entries[Named]":
        if isinstance(entries, Entries):
            return entries
        listed = list(entries)
        words, lemmas = [each.word for each in listed], [each.lemma for each in listed]
        return Entries([Stretch(Table(Column(words), Column(lemmas), listed), listed.__getitem__)])

    @staticmethod
    def joined(lists: "Iterable[Entries[Entry]]") -> "Entries[Entry]":
        return Entries(stretch for entries in lists for stretch in entries.stretches)

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Entry]:
        for table, entry, _ in self.stretches:
            yield from map(entry, range(len(table.models)))

    @overload
    def __getitem__(self, index: int) -> Entry: ...
    @overload
    def __getitem__(self, index: slice) -> list[Entry]: ...
    def __getitem__(self, index: int | slice) -> Entry | list[Entry]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[each] for each in chosen]
        number = bisect_right(self._starts, chosen) - 1
        return self.stretches[number].entry(chosen - self._starts[number])

    def __repr__(self) -> str:
        return f"Entries({list(self)!r})"

    @cached_property
    def models(self) -> Collection[Entry]:
        found: dict[Entry, int] = {}
        for stretch in self.stretches:
            found.update(stretch.table.counts)
        return found.keys()

    def rows(self) -> Iterator[tuple[str, str, Entry]]:
        """The word, the lemma and the model of each entry."""
        for table, _, _ in self.stretches:
            yield from zip(table.words.names, table.lemmas.names, table.models, strict=True)

    def words(self) -> Iterable[str]:
        return dict.fromkeys(chain.from_iterable(s.table.words.distinct for s in self.stretches))

    def phrases(self) -> Iterator[str]:
        """The words that have blanks."""
        return (word for each in self.stretches for word in each.table.words.with_blanks)

    def near(self, word: str) -> list[str]:
        """The words that `nearest` would consider."""
        return [other for each in self.stretches for other in each.table.words.near(word)]

    def with_word(self, word: str) -> list[Entry]:
        return [
            entry(row)
            for table, entry, _ in self.stretches
            if table.words.has(word)
            for row in table.words.rows[word]
        ]

    def with_lemmas(self, lemmas: Collection[str]) -> Iterator[Entry]:
        for table, entry, _ in self.stretches if lemmas else ():
            if here := table.lemmas.distinct.keys() & lemmas:
                yield from map(entry, sorted(r for name in here for r in table.lemmas.rows[name]))

    def on_lines(self: "Entries[Named]", place: Span) -> Iterator[Named]:
        """Those that share a line with the place."""
        listed = (each for table, _, file in self.stretches if not file for each in table.models)
        yield from (each for each in listed if each.span.shares_a_line(place))
        own = Entries(stretch for stretch in self.stretches if stretch.file == place.file)
        first = bisect_left(own, place.line, key=lambda each: each.span.end_line)
        following = map(own.__getitem__, range(first, len(own)))
        yield from takewhile(lambda each: each.span.line <= place.end_line, following)

    def where(self, holds: Callable[[Entry], object]) -> Iterator[Entry]:
        """The test is made on models, so it must look at no name and no place."""
        chosen = set(filter(holds, self.models))
        for table, entry, _ in self.stretches if chosen else ():
            if not chosen.isdisjoint(table.counts):
                yield from (entry(row) for row, each in enumerate(table.models) if each in chosen)

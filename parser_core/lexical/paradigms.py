"""Sorts the lemmas of a lexicon by what their entries are like, and keeps up with its edits.

A check tries each paradigm once, on models, and reads only the entries of those that fail.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from parser_core.lexical.entries import Entries, Table
from parser_core.lexicon import FormEntry, LemmaEntry, Lexicon

Lexeme = tuple[str, str]
"""A lemma with its category."""

_REMEMBERED_LEXICONS = 4


class Paradigm(NamedTuple):
    """The models of the entries of a lexeme."""

    lemmas: tuple[LemmaEntry, ...]
    words: frozenset[tuple[FormEntry, ...]]
    """For each way to spell it, the forms."""

    @property
    def forms(self) -> set[FormEntry]:
        return {form for homographs in self.words for form in homographs}


class _Side:
    """The forms, or the lemmas."""

    def __init__(self) -> None:
        self.counts: Counter[Any] = Counter()
        self._rows: dict[Lexeme, list[Any]] = defaultdict(list)
        """Words and models by turns: a pair for each row would double the memory."""
        self._tables: Counter[Table[Any]] = Counter()

    def follow(self, entries: Entries[Any]) -> set[Lexeme]:
        """Gives those that may have changed."""
        tables = Counter(stretch.table for stretch in entries.stretches)
        changed: set[Lexeme] = set()
        if tables.items() == self._tables.items():
            return changed
        for table in (self._tables - tables).elements():
            self.counts -= table.counts
            for lexeme, row in _rows(table):
                at = 2 * list(self.of(lexeme)).index(row)
                del self._rows[lexeme][at : at + 2]
                changed.add(lexeme)
        for table in (tables - self._tables).elements():
            self.counts.update(table.counts)
            for lexeme, row in _rows(table):
                self._rows[lexeme] += row
                changed.add(lexeme)
        self._tables = tables
        return changed

    def of(self, lexeme: Lexeme) -> Iterator[tuple[str, Any]]:
        turns = iter(self._rows.get(lexeme) or self._rows.pop(lexeme, []))
        return zip(turns, turns, strict=True)


def _rows(table: Table[Any]) -> Iterator[tuple[Lexeme, tuple[str, Any]]]:
    lexemes = zip(table.lemmas.names, [model.cat for model in table.models], strict=True)
    return zip(lexemes, zip(table.words.names, table.models, strict=True), strict=True)


class Paradigms:
    def __init__(self) -> None:
        self._forms, self._lemmas = _Side(), _Side()
        self._lexemes: dict[Paradigm, set[Lexeme]] = {}
        self._paradigms: dict[Lexeme, Paradigm] = {}
        self._sound: WeakKeyDictionary[object, set[Paradigm]] = WeakKeyDictionary()

    def counts(self) -> Iterable[tuple[FormEntry | LemmaEntry, int]]:
        """Each model, with the number of entries that it stands for."""
        return [*self._forms.counts.items(), *self._lemmas.counts.items()]

    def follow(self, lexicon: Lexicon) -> None:
        shared: dict[Paradigm, Paradigm] = {}
        for lexeme in self._forms.follow(lexicon.forms) | self._lemmas.follow(lexicon.lemmas):
            if old := self._paradigms.pop(lexeme, None):
                self._lexemes[old].remove(lexeme)
                if not self._lexemes[old]:
                    del self._lexemes[old]
            words: dict[str, tuple[FormEntry, ...]] = {}
            for word, model in self._forms.of(lexeme):
                words[word] = (*words[word], model) if word in words else (model,)
            lemmas = tuple([model for _, model in self._lemmas.of(lexeme)])
            if lemmas or words:
                new = Paradigm(lemmas, frozenset(words.values()))
                self._paradigms[lexeme] = shared.setdefault(new, new)
                self._lexemes.setdefault(new, set()).add(lexeme)

    def suspects(self, is_sound: Callable[[Paradigm], object], judge: object = None) -> set[Lexeme]:
        """Those of the paradigms that fail. What has passed is not tried again by that `judge`."""
        sound = self._sound.setdefault(judge or is_sound, set())
        found: set[Lexeme] = set()
        for paradigm in self._lexemes.keys() - sound:
            if is_sound(paradigm):
                sound.add(paradigm)
            else:
                found |= self._lexemes[paradigm]
        return found


_kept: dict[frozenset[str | None], Paradigms] = {}


def paradigms_of(lexicon: Lexicon) -> Paradigms:
    """Good until the next call. It starts from the last lexicon that had the same files."""
    files = frozenset(each.file for each in lexicon.forms.stretches)
    files |= {each.file for each in lexicon.lemmas.stretches}
    paradigms = _kept.pop(files, None) or Paradigms()
    paradigms.follow(lexicon)  # If this is interrupted, what it leaves is not kept.
    _kept[files] = paradigms
    for stale in list(_kept)[:-_REMEMBERED_LEXICONS]:
        del _kept[stale]
    return paradigms


def narrowed(lexicon: Lexicon, lexemes: Iterable[Lexeme]) -> Lexicon:
    """With the entries of these alone."""
    wanted = set(lexemes)
    names = {name for name, _ in wanted}
    return Lexicon(
        (each for each in lexicon.forms.with_lemmas(names) if (each.lemma, each.cat) in wanted),
        (each for each in lexicon.lemmas.with_lemmas(names) if (each.lemma, each.cat) in wanted),
        lexicon.meanings,
    )

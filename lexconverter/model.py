"""What reading one lexicon file gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Protocol

from parser_core.lexical.entries import Entries
from parser_core.lexicon import FormEntry, LemmaEntry, Lexicon, Macro, Meanings
from parser_core.problems import Problem, Span


class Kind(Enum):
    LEMMAS = "lemmas"
    FORMS = "forms"
    MACROS = "macros"

    @property
    def noun(self) -> str:
        return {"lemmas": "a lemma lexicon", "forms": "a form lexicon"}.get(
            self.value, "a file of semantic macros"
        )


@dataclass(slots=True)
class Include:
    name: str
    span: Span
    """Of the name."""


@dataclass(frozen=True, slots=True)
class BrokenEntry:
    """What can be told of an entry that was left out, so that nothing else is blamed for it."""

    names: frozenset[str] = frozenset()
    """What its lemma or macro may be called. None at all: anything."""
    cat: str = ""
    form: str = ""
    cause: Problem | None = None


@dataclass(eq=False)
class LexiconFile:
    file: str
    kind: Kind
    is_xml: bool = False
    lemmas: Entries[LemmaEntry] = field(default_factory=Entries)
    forms: Entries[FormEntry] = field(default_factory=Entries)
    macros: Sequence[Macro] = ()
    includes: Sequence[Include] = ()
    problems: Sequence[Problem] = ()
    broken: Sequence[BrokenEntry] = ()


class Store(Protocol):
    def get_bytes(self, key: str) -> bytes | None: ...
    def put_bytes(self, key: str, data: bytes) -> None: ...


def lexicon_of(files: Sequence[LexiconFile], meanings: Meanings | None = None) -> Lexicon:
    forms, lemmas = (file.forms for file in files), (file.lemmas for file in files)
    lexicon = Lexicon(Entries.joined(forms), Entries.joined(lemmas), meanings)
    for file in files:
        for entry in file.broken:
            if entry.cause and file.kind is Kind.FORMS:
                lexicon.broken_forms.setdefault(entry.form, entry.cause)
            elif entry.cause and file.kind is Kind.LEMMAS:
                lexicon.broken_lemmas.update(dict.fromkeys(entry.names, entry.cause))
    return lexicon

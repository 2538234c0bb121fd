"""The two layers of the lexicon: forms name lemmas, and lemmas name tree families.

Entries are compared by identity, since two that read the same are two readings. All their text
is in Unicode NFC.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from parser_core.features.values import Feature, Structure
from parser_core.frames.hierarchy import Hierarchy
from parser_core.grammar import Formula, FrameSemantics
from parser_core.lexical.entries import Entries
from parser_core.problems import Problem, Span
from parser_core.wording import nearest

VOID_FAMILY = "void"
"""The family of a word that is meant to anchor nothing."""
NO_FAMILY = ""
"""Of an entry that chooses its trees by its hypertag alone."""


@dataclass(slots=True, eq=False)
class FormEntry:
    form: str
    lemma: str
    cat: str
    """The value of `pos`, which is not among the features; empty if there is none."""
    features: tuple[Feature, ...]
    span: Span
    form_span: Span
    lemma_span: Span
    cat_span: Span

    @property
    def word(self) -> str:
        return self.form


@dataclass(slots=True)
class Equation:
    node: str
    side: Literal["top", "bot"]
    feature: Feature
    span: Span
    node_span: Span


@dataclass(slots=True)
class Coanchor:
    node: str
    words: tuple[str, ...]
    """Alternatives. Only XML can list more than one."""
    cat: str
    span: Span
    node_span: Span


@dataclass(slots=True)
class MacroCall:
    name: str
    arguments: tuple[Feature, ...]
    span: Span
    name_span: Span


@dataclass(slots=True, eq=False)
class LemmaEntry:
    lemma: str
    cat: str
    family: str
    filters: tuple[Feature, ...]
    equations: tuple[Equation, ...]
    coanchors: tuple[Coanchor, ...]
    calls: tuple[MacroCall, ...]
    span: Span
    lemma_span: Span
    cat_span: Span
    family_span: Span
    """Without a family, that of the empty field or of the lemma."""

    @property
    def word(self) -> str:
        return self.lemma

    @property
    def has_nested_filters(self) -> bool:
        return any(isinstance(each.value, Structure) for each in self.filters)

    @property
    def has_hypertag(self) -> bool:
        """Whether its filters are spoken of as one."""
        return self.family == NO_FAMILY or self.has_nested_filters

    @property
    def choice(self) -> str:
        """What chooses its trees, in a word or two."""
        return self.family or "by hypertag"


@dataclass(slots=True, eq=False)
class Macro:
    """Its variables are its own, and fresh in each call."""

    name: str
    parameters: tuple[Feature, ...]
    interface: tuple[Feature, ...]
    span: Span
    name_span: Span
    semantics: tuple[Formula, ...] = ()


@dataclass(slots=True, eq=False)
class LexicalFrame:
    """One reading of the lemmas whose first call names its family."""

    name: str
    family: str
    frame: FrameSemantics
    interface: Structure
    span: Span


@dataclass(eq=False)
class Meanings:
    """What the calls in lemma entries stand for, and the constraints on all frames."""

    macros: Mapping[str, Macro] = field(default_factory=dict)
    frames: Mapping[str, Sequence[LexicalFrame]] = field(default_factory=dict)
    hierarchy: Hierarchy = field(default_factory=Hierarchy)


class Lexicon:
    """Entries indexed for look-up, in file order."""

    def __init__(
        self,
        forms: Iterable[FormEntry] = (),
        lemmas: Iterable[LemmaEntry] = (),
        meanings: Meanings | None = None,
    ) -> None:
        self.meanings = meanings or Meanings()
        self.broken_forms: dict[str, Problem] = {}
        self.broken_lemmas: dict[str, Problem] = {}
        """The error that left out an entry of this name."""
        self.forms = Entries.of(forms)
        self.lemmas = Entries.of(lemmas)
        self._readings: dict[str, list[FormEntry]] = {}
        self._lemmas: dict[tuple[str, str], list[LemmaEntry]] = {}

    @cached_property
    def coanchor_words(self) -> frozenset[str]:
        coanchors = (coanchor for lemma in self.lemmas.models for coanchor in lemma.coanchors)
        return frozenset(word for coanchor in coanchors for word in coanchor.words)

    def readings(self, word: str) -> Sequence[FormEntry]:
        if word not in self._readings:
            if not (found := self.forms.with_word(word)):
                return ()  # Not kept: a corpus has unknown words without end.
            self._readings[word] = found
        return self._readings[word]

    def lemmas_of(self, entry: FormEntry | LemmaEntry) -> Sequence[LemmaEntry]:
        """Those with its lemma and its category."""
        key = entry.lemma, entry.cat
        if key not in self._lemmas:
            self._lemmas[key] = [e for e in self.lemmas.with_word(key[0]) if e.cat == key[1]]
        return self._lemmas[key]

    def forms_of(self, lemma: LemmaEntry) -> Sequence[FormEntry]:
        return [form for form in self.forms.with_lemmas([lemma.lemma]) if form.cat == lemma.cat]

    def hosts(self, word: str) -> list[LemmaEntry]:
        """Those that have the word as a coanchor."""
        return list(self.lemmas.where(lambda e: any(word in each.words for each in e.coanchors)))

    def words_near(self, word: str) -> tuple[str, ...]:
        return nearest(word, (*self.forms.near(word), *self.coanchor_words))

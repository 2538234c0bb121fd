"""The two layers of the lexicon: forms name lemmas, and lemmas name tree families.

Entries are compared by identity, since two that read the same are two readings. All their text
is in Unicode NFC.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from parser_core.features.values import Feature, Structure
from parser_core.frames.hierarchy import Hierarchy
from parser_core.grammar import Formula, FrameSemantics
from parser_core.problems import Problem, Span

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
        self.forms = tuple(forms)
        self.lemmas = tuple(lemmas)
        self._readings: dict[str, list[FormEntry]] = defaultdict(list)
        self._forms_of: dict[tuple[str, str], list[FormEntry]] = defaultdict(list)
        self._lemmas: dict[tuple[str, str], list[LemmaEntry]] = defaultdict(list)
        for form in self.forms:
            self._readings[form.form].append(form)
            self._forms_of[form.lemma, form.cat].append(form)
        for lemma in self.lemmas:
            self._lemmas[lemma.lemma, lemma.cat].append(lemma)
        self.coanchor_words = frozenset(
            word for lemma in self.lemmas for coanchor in lemma.coanchors for word in coanchor.words
        )

    def readings(self, word: str) -> Sequence[FormEntry]:
        return self._readings.get(word, ())

    def lemmas_of(self, form: FormEntry) -> Sequence[LemmaEntry]:
        return self._lemmas.get((form.lemma, form.cat), ())

    def forms_of(self, lemma: LemmaEntry) -> Sequence[FormEntry]:
        return self._forms_of.get((lemma.lemma, lemma.cat), ())

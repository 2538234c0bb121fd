"""What reading one lexicon file gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from parser_core.lexicon import FormEntry, LemmaEntry, Macro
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
    lemmas: Sequence[LemmaEntry] = ()
    forms: Sequence[FormEntry] = ()
    macros: Sequence[Macro] = ()
    includes: Sequence[Include] = ()
    problems: Sequence[Problem] = ()
    broken: Sequence[BrokenEntry] = ()

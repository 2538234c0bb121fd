"""Names that lead nowhere: from forms to lemmas and back."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from typing import TypeVar

from lexconverter.checks.naming import problem
from lexconverter.model import Kind, LexiconFile
from parser_core.lexical.paradigms import Paradigm, narrowed, paradigms_of
from parser_core.lexicon import VOID_FAMILY, FormEntry, LemmaEntry, Lexicon
from parser_core.problems import Problem, Related
from parser_core.wording import listing, nearest, quoted

# Each search reads every name, and past this many the files do not belong together anyway.
_MOST_SEARCHES = 200

_Key = TypeVar("_Key", bound=Hashable)


class Excuses:
    """The names that entries which could not be read may have had."""

    def __init__(self, files: Iterable[LexiconFile], kind: Kind) -> None:
        broken = [entry for file in files if file.kind is kind for entry in file.broken]
        self.names = {name for entry in broken for name in entry.names}
        self._categories = {entry.cat for entry in broken if not entry.names}

    def cover(self, name: str, cat: str = "") -> bool:
        return name in self.names or cat in self._categories or "" in self._categories


def check_forms_and_lemmas(lexicon: Lexicon, files: Sequence[LexiconFile]) -> list[Problem]:
    if not lexicon.forms or not lexicon.lemmas:
        return []
    loose = narrowed(lexicon, paradigms_of(lexicon).suspects(_has_both_layers))
    categories = {lemma.cat for lemma in lexicon.lemmas.models}

    @cache
    def by_category(name: str) -> dict[str, LemmaEntry]:
        return _firsts(lexicon.lemmas.with_word(name), lambda lemma: lemma.cat)

    problems = []
    excuses = Excuses(files, Kind.LEMMAS)
    searched: dict[tuple[str, str], tuple[str, ...]] = {}
    # Lemmas that a faulty form was meant for. That they have no form is the same fault.
    meant = {form.lemma for form in loose.forms if not form.cat}
    for form in loose.forms:
        if not form.cat or loose.lemmas_of(form) or excuses.cover(form.lemma, form.cat):
            continue
        if by_category(form.lemma):
            meant.add(form.lemma)
            problems.append(_other_category(form, by_category(form.lemma), categories))
            continue
        key = form.lemma, form.cat
        if key not in searched and len(searched) < _MOST_SEARCHES:
            near = lexicon.lemmas.near(form.lemma)
            searched[key] = nearest(form.lemma, (n for n in near if form.cat in by_category(n)))
        suggestions = searched.get(key, ())
        meant.update(suggestions)
        message = f"no lemma entry has '{form.lemma}' with the category '{form.cat}'"
        related = [Related(by_category(n)[form.cat].lemma_span, f"'{n}'") for n in suggestions]
        problems.append(problem("unknown-lemma", message, form.lemma_span, suggestions, related))

    excuses = Excuses(files, Kind.FORMS)
    for (name, cat), lemma in _firsts(loose.lemmas, lambda each: (each.lemma, each.cat)).items():
        if loose.forms_of(lemma) or name in meant or excuses.cover(name, cat):
            continue
        if lemma.family == VOID_FAMILY or _is_stem(name, excuses.names):
            continue
        message = f"no form has the lemma '{name}' with pos={cat}, so no sentence can use it"
        problems.append(problem("no-form", message, lemma.lemma_span))
    return problems


def _has_both_layers(paradigm: Paradigm) -> bool:
    return bool(paradigm.lemmas and paradigm.words)


def _firsts(
    lemmas: Iterable[LemmaEntry], key: Callable[[LemmaEntry], _Key]
) -> dict[_Key, LemmaEntry]:
    found: dict[_Key, LemmaEntry] = {}
    for lemma in lemmas:
        found.setdefault(key(lemma), lemma)
    return found


def _is_stem(lemma: str, words: set[str]) -> bool:
    """A line that has lost its lemma still has the form."""
    return any(word.casefold().startswith(lemma.casefold()) for word in words if len(lemma) > 2)


def _other_category(
    form: FormEntry, entries: dict[str, LemmaEntry], categories: set[str]
) -> Problem:
    related = [
        Related(entry.cat_span, f"'{form.lemma}' as {cat}") for cat, entry in entries.items()
    ]
    if form.cat in categories:
        message = (
            f"no lemma entry has '{form.lemma}' with the category '{form.cat}', "
            f"only with {listing(quoted(entries))}"
        )
        return problem("unknown-lemma", message, form.cat_span, related=related)
    message = f"no lemma entry has the category '{form.cat}'"
    return problem("unknown-lemma", message, form.cat_span, tuple(entries), related)

"""Adds the form or the lemma entry that is missing, modelled on the entries that are there."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from lexconverter.text.syntax import is_word
from parser_core.features.values import Feature
from parser_core.lexicon import VOID_FAMILY, FormEntry, LemmaEntry, Lexicon
from parser_core.problems import Problem
from treewright.editing.fixes.changes import Change, Fix
from treewright.editing.fixes.styles import new_form, new_lemma
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text
from treewright.project.roles import Role

_MOST_GUESSES = 3
_LONGEST_ENDING = 4


def missing_lemma(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    forms = knowledge.lexicon.forms
    if form := next((f for f in forms if problem.span in (f.lemma_span, f.cat_span)), None):
        yield from _other_category(knowledge, form)
        for family, change in _lemma_entries(knowledge, form.lemma, form.cat):
            what = f"the lemma '{form.lemma}' ({form.cat}, {family})"
            yield Fix(f"Add {what} to {_file(change)}", [change])


def _other_category(knowledge: Knowledge, form: FormEntry) -> Iterator[Fix]:
    """The slip may be in a lemma entry that no form uses."""
    lexicon = knowledge.lexicon
    for entry in (each for each in lexicon.lemmas if each.lemma == form.lemma):
        is_text = Text(knowledge.workspace, entry.span.file).role is Role.LEMMAS
        if is_text and not lexicon.forms_of(entry) and is_word(form.cat):
            change = Change(entry.cat_span, form.cat)
            title = f"Give the lemma '{entry.lemma}' ({entry.family}) the category '{form.cat}'"
            yield Fix(title, [change])


def missing_form(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    lemmas = knowledge.lexicon.lemmas
    if entry := next((each for each in lemmas if each.lemma_span == problem.span), None):
        yield from _form_of(knowledge, entry.lemma, entry)


def missing_word(knowledge: Knowledge, word: str) -> Iterator[Fix]:
    """As a form of a lemma that it resembles; failing that, with a lemma of its own."""
    lexicon = knowledge.lexicon
    lemmas = likely_lemmas(lexicon, word)
    for entry in lemmas:
        spelt = word.lower() if entry.lemma.islower() else word
        yield from _form_of(knowledge, spelt, entry)
    for cat in () if lemmas else _likely_categories(lexicon, word):
        form = _form_entry(knowledge, word, word, cat)
        family, lemma = next(_lemma_entries(knowledge, word, cat), ("", None))
        if form and lemma:
            yield Fix(f"Add the form and the lemma '{word}' ({cat}, {family})", [form, lemma])


def likely_lemmas(lexicon: Lexicon, word: str) -> list[LemmaEntry]:
    """Those that differ least from the word, if only in their ends. One for each category."""
    word = word.casefold()
    found: dict[int, dict[tuple[str, str], LemmaEntry]] = {}
    for entry in lexicon.lemmas:
        name = entry.lemma.casefold()
        shared = _shared(name, word)
        is_stem = shared >= max(len(name) - 1, min(len(name), 3), 2)
        if name == word or (is_stem and len(word) - shared <= _LONGEST_ENDING):
            cost = len(name) + len(word) - 2 * shared
            found.setdefault(cost, {}).setdefault((entry.lemma, entry.cat), entry)
    return list(found[min(found)].values())[:_MOST_GUESSES] if found else []


def _likely_categories(lexicon: Lexicon, word: str) -> list[str]:
    """The largest, among the lemmas that are capitalised as the word is."""
    lemmas = {(entry.lemma, entry.cat): None for entry in lexicon.lemmas}
    alike = Counter(cat for name, cat in lemmas if name[:1].isupper() == word[:1].isupper())
    ranked = [*alike.most_common(), *Counter(cat for _, cat in lemmas).most_common()]
    return list(dict.fromkeys(cat for cat, _ in ranked))[: _MOST_GUESSES + 1]


def _file(change: Change) -> str:
    return PurePath(change.span.file).name


def _form_of(knowledge: Knowledge, word: str, entry: LemmaEntry) -> Iterator[Fix]:
    if change := _form_entry(knowledge, word, entry.lemma, entry.cat):
        what = f"the form '{word}' of '{entry.lemma}' ({entry.cat})"
        yield Fix(f"Add {what} to {_file(change)}", [change])


def _form_entry(knowledge: Knowledge, word: str, lemma: str, cat: str) -> Change | None:
    forms = knowledge.lexicon.forms
    kin = [form for form in forms if form.cat == cat]
    own = [form for form in kin if form.lemma == lemma]
    features = _by_analogy(kin, word, lemma)
    candidates = own or kin or forms
    return new_form(knowledge, candidates[-1] if candidates else None, word, lemma, cat, features)


def _shared(one: str, other: str) -> int:
    """The length of their common beginning."""
    differences = (n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))


def _ending(form: str, lemma: str) -> str:
    return form[_shared(form, lemma) :]


def _by_analogy(kin: Sequence[FormEntry], word: str, lemma: str) -> list[Feature]:
    """The features that all forms with the same ending have. None is safer than a wrong one."""
    alike = [form for form in kin if _ending(form.form, form.lemma) == _ending(word, lemma)]
    written = [set(map(str, form.features)) for form in alike]
    first = alike[0].features if alike else ()
    return [feature for feature in first if all(str(feature) in each for each in written)]


def _lemma_entries(knowledge: Knowledge, lemma: str, cat: str) -> Iterator[tuple[str, Change]]:
    lemmas = knowledge.lexicon.lemmas
    kin = [entry for entry in lemmas if entry.cat == cat]
    for family in _likely_families(knowledge, kin, cat):
        own = [entry for entry in lemmas if entry.lemma == lemma]
        candidates = own or [entry for entry in kin if entry.family == family] or kin or lemmas
        beside = candidates[-1] if candidates else None
        if change := new_lemma(knowledge, beside, lemma, cat, family):
            yield family, change


def _likely_families(knowledge: Knowledge, kin: Sequence[LemmaEntry], cat: str) -> list[str]:
    """Of those that need no coanchor: the commonest in the category, or any that fits it."""
    families = knowledge.families
    used = Counter(entry.family for entry in kin if not entry.coanchors)
    found = [name for name, _ in used.most_common() if name in families or not families] or [
        name
        for name in families
        if cat in knowledge.anchor_categories(name)[0] and not knowledge.nodes(name)[1]
    ]
    return found[:_MOST_GUESSES] or [VOID_FAMILY] * (cat in knowledge.values("cat"))

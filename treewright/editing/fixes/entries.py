"""Adds the form or the lemma entry that is missing, modelled on the entries that are there."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import TypeVar

from lexconverter.text.syntax import is_word
from parser_core.explain.words import likely_lemmas
from parser_core.lexical.entries import Entries
from parser_core.lexicon import NO_FAMILY, VOID_FAMILY, FormEntry, LemmaEntry, Lexicon
from parser_core.problems import Problem
from treewright.editing.fixes.changes import Fix
from treewright.editing.fixes.guesses import by_analogy, examples, guesses, kind_of
from treewright.editing.fixes.styles import new_form, new_lemma
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text
from treewright.edits import Edit
from treewright.project.roles import Role

_MOST_GUESSES = 3

_Entry = TypeVar("_Entry", FormEntry, LemmaEntry)


def missing_lemma(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    forms = knowledge.lexicon.forms.on_lines(problem.span) if problem.span else ()
    if form := next((f for f in forms if problem.span in (f.lemma_span, f.cat_span)), None):
        yield from _other_category(knowledge, form)
        for family, change in _lemma_entries(knowledge, form.lemma, form.cat):
            what = f"the lemma '{form.lemma}' ({form.cat}, {family})"
            yield Fix(f"Add {what} to {_file(change)}", [change])


def _other_category(knowledge: Knowledge, form: FormEntry) -> Iterator[Fix]:
    """The slip may be in a lemma entry that no form uses."""
    lexicon = knowledge.lexicon
    for entry in lexicon.lemmas.with_word(form.lemma):
        is_text = Text(knowledge.workspace, entry.span.file).role is Role.LEMMAS
        if is_text and not lexicon.forms_of(entry) and is_word(form.cat):
            change = Edit(entry.cat_span, form.cat)
            title = f"Give the lemma '{entry.lemma}' ({entry.choice}) the category '{form.cat}'"
            yield Fix(title, [change])


def missing_form(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    lemmas = knowledge.lexicon.lemmas.on_lines(problem.span) if problem.span else ()
    if entry := next((each for each in lemmas if each.lemma_span == problem.span), None):
        yield from _form_of(knowledge, entry.lemma, entry)


def missing_word(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    """As a form of a lemma that it resembles, or with a lemma of its own."""
    lexicon, word, place = knowledge.lexicon, problem.message, problem.span
    assert place
    for entry in lemmas_like(lexicon, word):
        spelt = word.lower() if entry.lemma.islower() else word
        yield from _form_of(knowledge, spelt, entry)
    found = [
        guess
        for guess in guesses(knowledge, word, place)
        if all(entry.cat != guess.cat for entry in lexicon.lemmas.with_word(guess.lemma))
    ]
    for guess in ([each for each in found if each.parses] or found)[: _MOST_GUESSES + 1]:
        kin = _of_category(lexicon.forms, guess.cat) or lexicon.forms
        form = new_form(knowledge, kin[-1], word, guess.lemma, guess.cat, guess.features)
        lemma = new_lemma(knowledge, guess.model, guess.lemma, guess.cat, guess.model.family)
        if form and lemma:
            what = f"the lemma '{guess.lemma}' ({guess.cat}, {_choice(guess.model)})"
            yield Fix(f"Add the form and {what}", [form, lemma])


def lemmas_like(lexicon: Lexicon, word: str) -> list[LemmaEntry]:
    """One for each category. A menu can afford the guess that 'goes' is a form of 'go'."""
    entries = likely_lemmas(lexicon, word, shortest=2)
    return list({entry.cat: entry for entry in entries}.values())[:_MOST_GUESSES]


def _of_category(entries: Entries[_Entry], cat: str) -> list[_Entry]:
    return examples(entries, lambda entry: entry.cat == cat)


def _choice(model: LemmaEntry) -> str:
    return model.family or (f"like '{model.lemma}'" if model.filters else "any tree")


def _file(change: Edit) -> str:
    return PurePath(change.span.file).name


def _form_of(knowledge: Knowledge, word: str, entry: LemmaEntry) -> Iterator[Fix]:
    if change := _form_entry(knowledge, word, entry.lemma, entry.cat):
        what = f"the form '{word}' of '{entry.lemma}' ({entry.cat})"
        yield Fix(f"Add {what} to {_file(change)}", [change])


def _form_entry(knowledge: Knowledge, word: str, lemma: str, cat: str) -> Edit | None:
    forms = knowledge.lexicon.forms
    kin = _of_category(forms, cat)
    own = [form for form in forms.with_lemmas([lemma]) if form.cat == cat]
    features = by_analogy(kin, word, lemma)
    candidates = own or kin or forms
    return new_form(knowledge, candidates[-1] if candidates else None, word, lemma, cat, features)


def _lemma_entries(knowledge: Knowledge, lemma: str, cat: str) -> Iterator[tuple[str, Edit]]:
    lemmas = knowledge.lexicon.lemmas
    kin = _of_category(lemmas, cat)
    if knowledge.has_hypertags or any(e.has_nested_filters and not e.family for e in kin):
        free = [entry for entry in kin if not (entry.family or entry.coanchors)]
        by_kind = {kind_of(entry): entry for entry in free}
        models = [by_kind[k] for k, _ in Counter(map(kind_of, free)).most_common(_MOST_GUESSES)]
        for model in models:
            if change := new_lemma(knowledge, model, lemma, cat, NO_FAMILY):
                yield _choice(model), change
        if not models and knowledge.family(NO_FAMILY, cat):
            others = examples(lemmas, lambda entry: entry.cat != cat)
            if change := new_lemma(
                knowledge, others[-1] if others else None, lemma, cat, NO_FAMILY
            ):
                yield "any tree", change
        return
    for family in _likely_families(knowledge, kin, cat):
        own = lemmas.with_word(lemma)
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

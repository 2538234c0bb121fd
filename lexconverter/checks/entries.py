"""Entries that repeat one another, or contradict themselves."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import TypeVar

from lexconverter.checks.naming import problem
from lexconverter.repeats import Repeats
from parser_core.features.graph import Graph
from parser_core.features.values import Atoms, Feature, Structure
from parser_core.lexical.paradigms import Paradigm, narrowed, paradigms_of
from parser_core.lexicon import FormEntry, LemmaEntry, Lexicon, Macro
from parser_core.problems import Problem, Related, Span

Entry = TypeVar("Entry")

_MOST_NAMED = 20


def duplicates(lexicon: Lexicon, macros: Sequence[Macro]) -> Iterator[Problem]:
    lexicon = narrowed(lexicon, paradigms_of(lexicon).suspects(_repeats_nothing))
    forms = _repeats(lexicon.forms, _form_key)
    yield from _duplicates([(form.form, form.span, first.span) for form, first in forms])
    lemmas = _repeats(lexicon.lemmas, _lemma_key)
    yield from _duplicates([(each.lemma, _head(each), _head(first)) for each, first in lemmas])
    for macro, first in _repeats(macros, lambda macro: (macro.span.file, macro.name)):
        message = f"the macro '{macro.name}' is defined twice, and only the last one counts"
        related = [Related(first.name_span, "the first definition")]
        yield problem("duplicate-entry", message, macro.name_span, related=related)


def _repeats_nothing(paradigm: Paradigm) -> bool:
    # Models have no names, and those of lemmas may lack a value too, so only the rest is compared.
    lemmas = [_lemma_key(each)[1:4] for each in paradigm.lemmas] if paradigm.lemmas[1:] else []
    return len(set(lemmas)) == len(lemmas) and all(map(_differ, paradigm.words))


@lru_cache(maxsize=1 << 12)
def _differ(homographs: tuple[FormEntry, ...]) -> bool:
    return len({_features_key(form.features) for form in homographs}) == len(homographs)


def _head(lemma: LemmaEntry) -> Span:
    """In XML, the entries of a lemma share its name, which stands before them."""
    return max(lemma.lemma_span, lemma.span)


def _duplicates(repeats: Sequence[tuple[str, Span, Span]]) -> Iterator[Problem]:
    in_file = Counter(span.file for _, span, _ in repeats)
    for word, span, first in repeats:
        if in_file[span.file] > _MOST_NAMED:
            # One wording for all, so that they are folded into one problem.
            message = "this entry repeats an earlier one"
        else:
            where = f"line {first.line}" + " of another file" * (first.file != span.file)
            message = f"this entry of '{word}' repeats that on {where}"
        related = [Related(first, "the first entry")]
        yield problem("duplicate-entry", f"{message}, so its parses count twice", span, (), related)


def _repeats(
    entries: Iterable[Entry], key: Callable[[Entry], Hashable]
) -> Iterator[tuple[Entry, Entry]]:
    firsts: dict[Hashable, Entry] = {}
    for entry in entries:
        if (first := firsts.setdefault(key(entry), entry)) is not entry:
            yield entry, first


def _form_key(form: FormEntry) -> Hashable:
    return form.form, form.lemma, form.cat, _features_key(form.features)


def _lemma_key(lemma: LemmaEntry) -> tuple[Hashable, ...]:
    return (
        (lemma.lemma, lemma.cat),
        (lemma.family, _features_key(lemma.filters)),
        frozenset((each.node, each.side, _feature_key(each.feature)) for each in lemma.equations),
        frozenset((each.node, word) for each in lemma.coanchors for word in each.words),
        frozenset((call.name, _features_key(call.arguments)) for call in lemma.calls),
    )


def _features_key(features: Iterable[Feature]) -> Hashable:
    return frozenset(map(_feature_key, features))


def _feature_key(feature: Feature) -> Hashable:
    value = feature.value
    if isinstance(value, Atoms):
        return feature.name, frozenset(value.members), value.negated
    return feature.name, _features_key(value.features) if isinstance(
        value, Structure
    ) else value.name


def conflicts(lexicon: Lexicon, repeats: Repeats) -> Iterator[Problem]:
    yield from repeats.among(lexicon.forms, lambda form: _conflicts(form.features))
    yield from repeats.among(lexicon.lemmas, _lemma_conflicts)


def _lemma_conflicts(lemma: LemmaEntry) -> Iterator[Problem]:
    yield from _conflicts([*lemma.filters, *(f for c in lemma.calls for f in c.arguments)])
    halves: dict[tuple[str, str], list[Feature]] = {}
    for equation in lemma.equations:
        halves.setdefault((equation.node, equation.side), []).append(equation.feature)
    for features in halves.values():
        yield from _conflicts(features)


def _conflicts(features: Sequence[Feature]) -> Iterator[Problem]:
    """Among features that all go into one structure."""
    inner: dict[str, list[Feature]] = {}
    for feature in features:
        if isinstance(feature.value, Structure):
            inner.setdefault(feature.name, []).extend(feature.value.features)
    for each in inner.values():
        yield from _conflicts(each)
    if len({feature.name for feature in features}) == len(features):
        return
    allowed: dict[str, list[Feature]] = {}
    for feature in features:
        if not isinstance(feature.value, Atoms) or not feature.value.members:
            continue
        earlier, graph = allowed.setdefault(feature.name, []), Graph()
        graph.add_features([*earlier, feature], {})
        if graph.clashes:
            others = " and ".join(map(str, earlier))
            message = (
                f"{feature} clashes with {others} in the same entry, which can never be used; "
                "a choice is written with '|'"
            )
            related = [Related(other.span, str(other)) for other in earlier]
            yield problem("conflicting-values", message, feature.span, related=related)
        else:
            earlier.append(feature)

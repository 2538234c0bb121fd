"""The lexicon entries that `<lemma>` and `<morpho>` describe."""

from collections.abc import Iterator, Sequence
from typing import Any

from metagrammar.compiler.building import Builder
from parser_core.features.values import Atoms, Feature, Structure
from parser_core.lexicon import Coanchor, Equation, FormEntry, LemmaEntry, MacroCall
from parser_core.problems import Problem, Span

_FORM_FIELDS = ("morph", "lemma", "cat")


class _IncompleteError(Exception):
    pass


def lexical_entries(
    builder: Builder, clauses: Sequence[Any], span: Span
) -> Iterator[LemmaEntry | FormEntry | Problem]:
    """Those of one solution of the class at `span`."""
    parts: dict[str, list[tuple[str, Span, Structure]]] = {}
    for kind, node, origin, value in clauses:
        place = builder.spans[origin] if origin >= 0 else span
        parts.setdefault(kind, []).append((node, place, builder.structure(value)))
    try:
        for _, _, fields in parts.pop("morpho", ()):
            yield _form(fields, span)
        if parts:
            yield _lemma(parts, span)
    except _IncompleteError as error:
        message = f"an entry of this class is left out: its '{error}' is missing, or not one word"
        yield Problem("incomplete-entry", "error", message, span)


def _word(fields: Structure, name: str) -> tuple[str, Span]:
    for feature in fields.features:
        value = feature.value
        if feature.name == name and isinstance(value, Atoms) and len(value.members) == 1:
            return value.members[0], feature.span
    raise _IncompleteError(name)


def _form(fields: Structure, span: Span) -> FormEntry:
    (form, form_span), (lemma, lemma_span), (cat, cat_span) = (
        _word(fields, name) for name in _FORM_FIELDS
    )
    features = tuple(each for each in fields.features if each.name not in _FORM_FIELDS)
    return FormEntry(form, lemma, cat, features, span, form_span, lemma_span, cat_span)


def _lemma(parts: dict[str, list[tuple[str, Span, Structure]]], span: Span) -> LemmaEntry:
    def features(kind: str) -> tuple[Feature, ...]:
        return tuple(each for _, _, avm in parts.get(kind, ()) for each in avm.features)

    fields = Structure(features("lemma"))
    (lemma, lemma_span), (cat, cat_span), (family, family_span) = (
        _word(fields, name) for name in ("entry", "cat", "fam")
    )
    calls = []
    if any(each.name == "sem" for each in fields.features):
        name, place = _word(fields, "sem")
        calls.append(MacroCall(name, features("sem"), place, place))
    equations = tuple(
        Equation(node, "bot", feature, feature.span, place)
        for node, place, avm in parts.get("equation", ())
        for feature in avm.features
    )
    coanchors = tuple(
        Coanchor(node, (_word(avm, "word")[0],), *_word(avm, "cat"), place)
        for node, place, avm in parts.get("coanchor", ())
    )
    return LemmaEntry(
        lemma,
        cat,
        family,
        features("filter"),
        equations,
        coanchors,
        tuple(calls),
        span=span,
        lemma_span=lemma_span,
        cat_span=cat_span,
        family_span=family_span,
    )

"""Lemmas against the shape of the trees that they name."""

from collections.abc import Iterator

from lexconverter.checks.hypertags import unknown_features
from lexconverter.checks.naming import problem
from lexconverter.checks.summaries import FamilySummary, summary_of
from lexconverter.repeats import Repeats
from parser_core.grammar import ANCHOR_ALIAS, Grammar
from parser_core.hypertags import anchor_categories, family_of, lacks_family, trees_name
from parser_core.lexicon import NO_FAMILY, VOID_FAMILY, LemmaEntry, Lexicon
from parser_core.problems import Problem, Related, Span
from parser_core.wording import counted, listing, nearest, quoted


def check_families(lexicon: Lexicon, grammar: Grammar, repeats: Repeats) -> list[Problem]:
    searched: dict[str, tuple[str, ...]] = {}

    def find(lemma: LemmaEntry) -> Iterator[Problem]:
        name = lemma.family
        if name == NO_FAMILY and lemma.has_nested_filters and not grammar.by_hypertags:
            message = (
                "without *FAM, this entry anchors the trees of any family that suit its filters"
            )
            yield problem("missing-family", message, lemma.family_span, severity="note")
        if family := family_of(grammar, lemma):
            # A family without trees is the grammar's fault, and is reported there.
            if family.trees and family.is_whole():
                yield from _check_lemma(lemma, summary_of(family))
        elif name == NO_FAMILY:
            yield from _without_trees(lemma, grammar)
        elif name in grammar.unvalued:
            message = f"the class '{name}' is no family, as it has no 'value' line"
            related = [Related(grammar.unvalued[name], "the class")]
            yield problem("unknown-family", message, lemma.family_span, (), related, "error")
        elif name != VOID_FAMILY:
            if name not in searched:
                searched[name] = nearest(name, [*grammar.families, VOID_FAMILY])
            message = f"the grammar has no family '{name}'"
            yield problem(
                "unknown-family", message, lemma.family_span, searched[name], severity="error"
            )

    return repeats.among(lexicon.lemmas, find)


def _without_trees(lemma: LemmaEntry, grammar: Grammar) -> Iterator[Problem]:
    if lacks_family(grammar, lemma):
        message = "this entry lacks *FAM, so it anchors nothing in a grammar of families"
        yield problem("missing-family", message, lemma.family_span, severity="error")
    elif any(grammar.trees()) and all(each.is_whole() for each in grammar.families.values()):
        known = anchor_categories(grammar)
        message = f"no tree has an anchor of the category '{lemma.cat}'"
        if not (meant := nearest(lemma.cat, known)) and known:
            message += f"; the anchors have {listing(quoted(known), most=12)}"
        yield problem("no-fitting-tree", message, lemma.cat_span, meant)


def _check_lemma(lemma: LemmaEntry, family: FamilySummary) -> Iterator[Problem]:
    if lemma.has_hypertag:
        yield from unknown_features(lemma, family.hypertags)
    for feature in () if lemma.has_hypertag else lemma.filters:
        if feature.name not in family.interface:
            message = (
                f"no tree of '{lemma.family}' has '{feature.name}' in its interface, "
                "so this filter lets them all pass"
            )
            meant = nearest(feature.name, family.interface)
            yield problem("unknown-feature", message, feature.name_span or feature.span, meant)
    unknown = list(_unknown_nodes(lemma, family)) if family.usable else []
    yield from unknown or _misfits(lemma, family)


def _unknown_nodes(lemma: LemmaEntry, family: FamilySummary) -> Iterator[Problem]:
    def unknown(name: str, span: Span, what: str, known: list[str]) -> Problem:
        meant = nearest(name, known)
        if what == "node" and name.lower() == "anchor" and not meant:
            meant = (ANCHOR_ALIAS,)
        message = (
            f"no tree {trees_name(lemma)} has a {what} '{name}', so this entry anchors nothing"
        )
        if not meant and known:
            message += f"; the {what}s are {listing(quoted(dict.fromkeys(known)))}"
        return problem("unknown-node", message, span, meant)

    for equation in lemma.equations:
        if equation.node not in family.nodes:
            known = [*family.given_names, ANCHOR_ALIAS]
            yield unknown(equation.node, equation.node_span, "node", known)
    for coanchor in lemma.coanchors:
        if coanchor.node not in family.coanchors:
            known = [name for name in family.given_names if name in family.coanchors]
            yield unknown(coanchor.node, coanchor.node_span, "coanchor", known)


def _misfits(lemma: LemmaEntry, family: FamilySummary) -> Iterator[Problem]:
    reasons = family.misfits(lemma)
    fitting, total = reasons[None], reasons.total()
    if fitting == total:
        return
    unfilled = [reason for reason in reasons if reason and reason.startswith("needs a word")]
    filled = {coanchor.node for coanchor in lemma.coanchors}
    related = [
        Related(nodes[0].span, f"the coanchor '{name}'")
        for name, nodes in family.coanchors.items()
        if name not in filled
    ]
    if fitting:
        if lemma.family and (lost := sum(reasons[reason] for reason in unfilled)):
            message = (
                f"this entry cannot use {lost} of the {total} trees of '{lemma.family}': "
                f"each {listing(unfilled, 'or')}"
            )
            yield problem("unfilled-coanchor", message, lemma.family_span, (), related, "note")
        return
    each = "its only tree" if total == 1 else f"each of its {counted(total, 'tree')}"
    why = listing([reason for reason, _ in reasons.most_common() if reason], "or", most=4)
    where = f"in '{lemma.family}'" if lemma.family else f"in the category '{lemma.cat}'"
    message = f"this entry anchors nothing {where}: {each} {why}"
    if len(unfilled) == len(reasons):
        yield problem("unfilled-coanchor", message, lemma.family_span, related=related)
    else:
        yield problem("no-fitting-tree", message, lemma.family_span)

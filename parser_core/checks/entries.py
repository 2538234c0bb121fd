"""Entries whose features let them anchor no tree, and equations without effect."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from parser_core.checks.checker import Checker, checker_of
from parser_core.features.graph import AllBut
from parser_core.features.values import Atoms
from parser_core.grammar import Node, NodeType
from parser_core.hypertags import family_of, trees_name
from parser_core.lexical.entries import ANY_NAME
from parser_core.lexical.paradigms import Paradigm, narrowed, paradigms_of
from parser_core.lexicon import FormEntry, LemmaEntry, Lexicon
from parser_core.problems import Problem
from parser_core.tag.selection import ElementaryTree, Templates
from parser_core.tag.template import Template
from parser_core.wording import listing, quoted


def check_entries(templates: Templates, lexicon: Lexicon) -> list[Problem]:
    """Entries that fit no tree whatever their features are left to the lexicon's checks."""
    checker = checker_of(templates)
    problems = []
    dead_forms = set()

    def is_judged(lemma: LemmaEntry) -> bool:
        family = family_of(templates.grammar, lemma)
        return family is None or family.is_whole()

    anchors = cache(checker.anchors)

    @cache
    def fits(model: LemmaEntry) -> bool:
        return any(checker.trees(model, None))

    @cache
    def is_faultless(model: LemmaEntry) -> bool:
        if not is_judged(model) or any(_idle_equations(templates, model)):
            return False
        return not fits(model) or (anchors(model, None) and not _may_exclude(templates, model))

    def is_sound(paradigm: Paradigm) -> bool:
        if not any(map(is_judged, paradigm.lemmas)):
            return True
        if not all(map(is_faultless, paradigm.lemmas)):
            return False
        lemmas, forms = list(filter(fits, paradigm.lemmas)), paradigm.forms
        return not (lemmas and forms) or (
            all(any(anchors(lemma, form) for lemma in lemmas) for form in forms)
            and all(any(anchors(lemma, form) for form in forms) for lemma in lemmas)
        )

    lexicon = narrowed(lexicon, paradigms_of(lexicon).suspects(is_sound, checker))
    for form in lexicon.forms:
        if not all(map(is_judged, lexicon.lemmas_of(form))):
            continue
        lemmas = [lemma for lemma in lexicon.lemmas_of(form) if anchors(lemma, None)]
        if lemmas and not any(anchors(lemma, form) for lemma in lemmas):
            dead_forms.add(form)
            trees = [tree for lemma in lemmas for tree in checker.trees(lemma, form)]
            families = dict.fromkeys(lemma.family for lemma in lemmas)
            whose = f"of {listing(quoted(families), 'or')}" if all(families) else "of its lemma"
            what = f"the form '{form.form}' can anchor no tree {whose}"
            problems += _dead(checker, trees, form, what)
    for lemma in filter(is_judged, lexicon.lemmas):
        problems += _idle_equations(templates, lemma)
        what = f"the lemma '{lemma.lemma}' can anchor no tree {trees_name(lemma)}"
        forms = [form for form in lexicon.forms_of(lemma) if form not in dead_forms]
        if not anchors(lemma, None):
            problems += _dead(checker, list(checker.trees(lemma, None)), lemma, what)
        elif forms and not any(anchors(lemma, form) for form in forms):
            trees = [tree for form in forms for tree in checker.trees(lemma, form)]
            problems += _dead(checker, trees, lemma, f"{what} with any of its forms")
    return problems


def _may_exclude(templates: Templates, model: LemmaEntry) -> bool:
    """Whether a tree that takes an unheard-of value in `*SEM` might still refuse some other."""
    values = (argument.value for call in model.calls for argument in call.arguments)
    return Atoms((ANY_NAME,)) in values and any(
        template.expression or any(isinstance(each, AllBut) for each in template.graph.contents)
        for template in templates.of_lemma(model)
    )


def _idle_equations(templates: Templates, lemma: LemmaEntry) -> Iterator[Problem]:
    """The default side is the bottom, which substitution never looks at."""
    for equation in lemma.equations:
        if equation.side == "top":
            continue
        targets = [
            (template, node)
            for template in templates.of_lemma(lemma)
            for node in template.schema.equation_targets(equation.node)
        ]
        name = equation.feature.name
        if targets and all(_is_ignored(template, node, name) for template, node in targets):
            message = (
                f"this equation has no effect: it goes to the bottom of '{equation.node}', "
                f"and substitution unifies only the top; write 'top.{name}'"
            )
            yield Problem("idle-equation", "warning", message, equation.span)


def _is_ignored(template: Template, node: Node, feature: str) -> bool:
    graph, bottom = template.graph, template.cells.nodes[node].bot
    halves = [half for halves in template.cells.nodes.values() for half in halves]
    return (
        node.type is NodeType.SUBST
        and feature not in template.schema.withheld
        and feature not in graph.arcs(bottom)
        and graph.uses([template.cells.interface, *halves])[graph.find(bottom)] == 1
    )


def _dead(
    checker: Checker, trees: Sequence[ElementaryTree], entry: FormEntry | LemmaEntry, what: str
) -> list[Problem]:
    problem = checker.commonest_clash(trees)
    if problem is None or problem.clash is None:
        return []
    fallback = entry.form_span if isinstance(entry, FormEntry) else entry.family_span
    own = (
        value.span
        for value in problem.clash.values
        if value.span.file == entry.span.file
        and entry.span.contains(value.span.line, value.span.column)
    )
    span = next(own, fallback)
    if any(tree.lemma and not tree.lemma.family for tree in trees):
        what += f"; the nearest is {problem.clash.tree}"
    return [
        replace(
            problem,
            code="dead-entry",
            severity="warning",
            message=f"{what}: {problem.message}",
            span=span,
            related=tuple(place for place in problem.related if place.span != span),
            clash=None,
        )
    ]

"""Semantic features that have no effect, and restrictions that no word meets."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from parser_core.explain.naming import node_name
from parser_core.features.values import Atoms, Feature
from parser_core.furcation.explaining import needed
from parser_core.furcation.senses import Restriction, Sense, Senses
from parser_core.furcation.trees import RELATION, TREE, joints
from parser_core.grammar import Grammar
from parser_core.lexicon import LemmaEntry, Lexicon
from parser_core.problems import Problem, Related, Span
from parser_core.tag.derivation import Use
from parser_core.tag.selection import ElementaryTree, Selector, Templates
from parser_core.wording import did_you_mean, listing, nearest, quoted


def check_meanings(templates: Templates, lexicon: Lexicon) -> Iterator[Problem]:
    grammar, selector = templates.grammar, Selector(templates, lexicon)
    for lemma in lexicon.lemmas:
        family = grammar.families.get(lemma.family)
        if family and family.is_whole() and templates.of_family(lemma.family):
            yield from _arguments(grammar, lexicon, lemma)
            yield from _equations(templates, lemma)
    words = lexicon.forms.words()
    trees = [tree for word in words for tree in selector.anchored_by(word)]
    senses = Senses(grammar.preference or ())
    yield from _unbound_relations([tree for tree in trees if not tree.graph().clashes], senses)
    yield from _dead_restrictions(trees, senses)


def _problem(code: str, message: str, span: Span, near: tuple[str, ...] = ()) -> Problem:
    return Problem(code, "warning", message + did_you_mean(near), span, suggestions=near)


def _arguments(grammar: Grammar, lexicon: Lexicon, lemma: LemmaEntry) -> Iterator[Problem]:
    """An argument that no tree, macro or frame asks for can only be a semantic feature."""
    semantic, meanings = grammar.preference or (), lexicon.meanings
    trees = grammar.families[lemma.family].trees
    asked = {feature.name for tree in trees for feature in tree.interface.features}
    for call in lemma.calls:
        is_defined = call.name in meanings.macros or call.name in meanings.frames
        for feature in call.arguments:
            name = feature.name
            if name in semantic:
                yield from _value(feature, (grammar.declared or {}).get(name))
            elif name not in asked and not is_defined:
                message = f"'{name}' has no effect: 'use preference' lists no such semantic feature"
                span = feature.name_span or feature.span
                yield _problem("unknown-feature", message, span, nearest(name, [*semantic, *asked]))


def _value(feature: Feature, allowed: frozenset[str] | None) -> Iterator[Problem]:
    value, span = feature.value, feature.value_span or feature.span
    for member in value.members if isinstance(value, Atoms) and allowed is not None else ():
        if allowed is not None and member not in allowed:
            values = listing(quoted(sorted(allowed)), "or", most=10)
            message = f"'{member}' is not a value of '{feature.name}', which takes {values}"
            yield _problem("bad-value", message, span, nearest(member, allowed))


def _equations(templates: Templates, lemma: LemmaEntry) -> Iterator[Problem]:
    schemata = [template.schema for template in templates.of_family(lemma.family)]
    for equation in lemma.equations:
        name = equation.feature.name
        fits = [
            node in joints(each.converted)
            for each in schemata
            if each.converted and name in each.withheld
            for node in each.converted.written.equation_targets(equation.node)
        ]
        if fits and name == TREE:
            message = "this equation has no effect: only the metagrammar gives a tree its type"
            yield _problem("idle-equation", message, equation.span)
        elif fits and not any(fits):
            message = (
                f"this equation has no effect: '{equation.node}' is neither a substitution node "
                "nor an auxiliary root"
            )
            advice = "; a word's own semantic features go in *SEM" * (name != RELATION)
            yield _problem("idle-equation", message + advice, equation.span)


def _unbound_relations(trees: Sequence[ElementaryTree], senses: Senses) -> Iterator[Problem]:
    for tree in trees:
        for node, joint in senses[tree].joints.items():
            if joint.unbound and tree.lemma:
                message = (
                    f"the relation of the {node_name(Use(tree), node)} has no single value for "
                    f"'{tree.lemma.lemma}', so the meanings that meet there merge"
                )
                related = (Related(joint.unbound.span, "the relation"),)
                yield Problem(
                    "unbound-relation", "warning", message, tree.lemma.family_span, related
                )


def _dead_restrictions(trees: Sequence[ElementaryTree], senses: Senses) -> Iterator[Problem]:
    offered: dict[str, set[str]] = defaultdict(set)
    for tree in trees:
        for trait in senses[tree].traits:
            offered[trait.feature].add(trait.value)
    lemmas: dict[tuple[Span, str], dict[str, None]] = defaultdict(dict)
    for tree in trees:
        for restriction, lack in _lacks(senses[tree], offered):
            lemmas[restriction.source.span, lack][tree.lemma.lemma if tree.lemma else ""] = None
    for (span, lack), names in lemmas.items():
        message = f"{lack}, so {listing(quoted(names))} can never use a tree with this restriction"
        yield _problem("dead-restriction", message, span)


def _lacks(sense: Sense, offered: Mapping[str, set[str]]) -> Iterator[tuple[Restriction, str]]:
    for variable, values in enumerate(sense.values):
        group = [each for each in sense.restrictions if each.variable == variable]
        met = [offered[each.feature] for each in group]
        met = [own if values is None else own & values for own in met]
        if values == frozenset():
            yield group[0], f"'{group[0].feature}' has no value here that a word could have"
        elif not all(met):
            first = group[met.index(set())]
            yield first, f"no word has {needed(first.feature, values).replace('some ', 'any ')}"
        elif not set.intersection(*met):
            names = listing(quoted(dict.fromkeys(each.feature for each in group)))
            yield group[0], f"the words' values of {names} have none in common"

"""Features and values that the grammar does not know.

A metagrammar declares them. Compiled XML does not, and there a name is suspect only on evidence:
it can have no effect, or it is close to one that the trees or many entries use.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from lexconverter.checks.naming import problem
from lexconverter.checks.slips import mistypings, other_spellings
from lexconverter.checks.summaries import Vocabulary, vocabulary_of
from lexconverter.repeats import fold_repeats
from parser_core.features.values import Atoms, Feature, Structure
from parser_core.grammar import Grammar
from parser_core.lexicon import Lexicon
from parser_core.problems import Problem
from parser_core.wording import listing, nearest, quoted

_FORM, _FILTER = "<form>", "<filter>"
_HABIT = 4
"""What is written this often is meant."""
_MOST_IN_A_PARADIGM = 12
"""A feature with more values holds words, and words are often one letter apart."""


@dataclass
class _Uses:
    """Of one feature name."""

    features: list[Feature] = field(default_factory=list)
    """Without filters, whose names are checked against their family."""
    sites: set[str] = field(default_factory=set)
    by_value: dict[str, list[Feature]] = field(default_factory=lambda: defaultdict(list))


def check_features(lexicon: Lexicon, grammar: Grammar | None) -> list[Problem]:
    uses = _uses(lexicon)
    if not uses:
        return []
    if grammar and grammar.declared is not None:
        return list(_against_declarations(uses, grammar.declared))
    vocabulary = vocabulary_of(grammar) if grammar else None
    names = fold_repeats(_infer_names(uses, vocabulary), most=1)
    return [*names, *_infer_values(uses, vocabulary)]


def _uses(lexicon: Lexicon) -> dict[str, _Uses]:
    uses: dict[str, _Uses] = defaultdict(_Uses)

    def add(features: tuple[Feature, ...], site: str) -> None:
        for feature in features:
            use, value = uses[feature.name], feature.value
            if site != _FILTER:
                use.features.append(feature)
                use.sites.add(site)
            if isinstance(value, Atoms):
                for member in filter(None, value.members):
                    use.by_value[member].append(feature)
            elif isinstance(value, Structure):
                add(value.features, site)

    for form in lexicon.forms:
        add(form.features, _FORM)
    for lemma in lexicon.lemmas:
        add(lemma.filters, _FILTER)
        for equation in lemma.equations:
            add((equation.feature,), f"{equation.side} {equation.node}")
    return uses


def _unknown(use: _Uses, message: str, meant: tuple[str, ...]) -> list[Problem]:
    return [problem("unknown-feature", message, f.name_span or f.span, meant) for f in use.features]


def _bad(features: list[Feature], message: str, meant: tuple[str, ...]) -> list[Problem]:
    return [problem("bad-value", message, f.value_span or f.span, meant) for f in features]


def _against_declarations(
    uses: Mapping[str, _Uses], declared: Mapping[str, frozenset[str] | None]
) -> Iterator[Problem]:
    for name, use in uses.items():
        if name not in declared:
            message = f"the grammar declares no feature '{name}'"
            yield from _unknown(use, message, nearest(name, declared))
        elif (allowed := declared[name]) is not None:
            for value, features in use.by_value.items():
                if value not in allowed:
                    values = listing(quoted(sorted(allowed)), "or", most=10)
                    message = f"'{value}' is not a value of '{name}', which takes {values}"
                    meant = other_spellings(value, allowed) or nearest(value, allowed)
                    yield from _bad(features, message, meant)


def _habits(counts: Counter[str], rare: str) -> list[str]:
    """The names that the lexicon writes far more often than this one."""
    if counts[rare] >= _HABIT:
        return []
    return [name for name, count in counts.items() if count >= _HABIT * counts[rare]]


def _infer_names(uses: Mapping[str, _Uses], trees: Vocabulary | None) -> Iterator[Problem]:
    counts = Counter({name: len(use.features) for name, use in uses.items()})
    for name, use in uses.items():
        # Entries can agree with each other in a feature that no tree mentions.
        if not use.features or len(use.sites) > 1 or (trees and name in trees.values):
            continue
        habits = _habits(counts, name)
        if trees is None:
            if meant := mistypings(name, habits):
                yield from _unknown(use, f"hardly any other entry has the feature '{name}'", meant)
            continue
        meant = nearest(name, [*trees.values, *habits])
        message = f"no tree of the grammar has the feature '{name}'"
        if not trees.shares_structures:
            yield from _unknown(use, f"{message}, so it has no effect", meant)
        elif meant and counts[name] < _HABIT:
            yield from _unknown(use, message, meant)


def _infer_values(uses: Mapping[str, _Uses], trees: Vocabulary | None) -> Iterator[Problem]:
    for name, use in uses.items():
        in_trees = trees.values.get(name, set()) if trees else set()
        counts = Counter({value: len(features) for value, features in use.by_value.items()})
        if len(counts) > 4 * _MOST_IN_A_PARADIGM:
            continue
        is_paradigm = len(in_trees | set(counts)) <= _MOST_IN_A_PARADIGM
        for value, features in use.by_value.items():
            if value in in_trees:
                continue
            known = sorted({*in_trees, *_habits(counts, value)})
            meant = other_spellings(value, known)
            if not meant and is_paradigm and counts[value] < _HABIT:
                meant = mistypings(value, known)
            if meant or set(known) == {"+", "-"}:
                who = "no tree" if in_trees else "hardly any other entry"
                message = f"{who} has {name}={value}"
                if not meant:
                    message += f"; elsewhere '{name}' is '+' or '-'"
                yield from _bad(features, message, meant)

"""Features and values that the grammar does not know.

A metagrammar declares them. Compiled XML does not, and there a name is suspect only on evidence:
it can have no effect, or it is close to one that the trees or many entries use.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lexconverter.checks.naming import problem
from lexconverter.checks.slips import mistypings, other_spellings
from lexconverter.checks.summaries import Vocabulary, vocabulary_of
from lexconverter.repeats import Repeats
from parser_core.features.values import Atoms, Feature, Structure
from parser_core.grammar import Grammar
from parser_core.lexical.paradigms import paradigms_of
from parser_core.lexicon import FormEntry, LemmaEntry, Lexicon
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

    count: int = 0
    """Without filters, whose names are checked against their family."""
    sites: set[str] = field(default_factory=set)
    values: Counter[str] = field(default_factory=Counter)


class _Fault(NamedTuple):
    feature: str
    value: str | None
    """None if the fault is in the name."""
    message: str
    meant: tuple[str, ...]


def check_features(lexicon: Lexicon, grammar: Grammar | None, repeats: Repeats) -> list[Problem]:
    uses = _uses(lexicon)
    if not uses:
        return []
    if grammar and grammar.declared is not None:
        return _placed(_against_declarations(uses, grammar.declared), lexicon, repeats)
    vocabulary = vocabulary_of(grammar) if grammar else None
    names = repeats.fold(_placed(_infer_names(uses, vocabulary), lexicon, repeats), most=1)
    return [*names, *_placed(_infer_values(uses, vocabulary), lexicon, repeats)]


def _features(entry: FormEntry | LemmaEntry) -> Iterator[tuple[Feature, str, list[str]]]:
    """At any depth, each with its site and its atoms."""
    if isinstance(entry, FormEntry):
        groups = [(entry.features, _FORM)]
    else:
        equations = (((each.feature,), f"{each.side} {each.node}") for each in entry.equations)
        groups = [(entry.filters, _FILTER), *equations]
    for features, site in groups:
        for feature in Structure(features).walk():
            atoms = feature.value.members if isinstance(feature.value, Atoms) else ()
            yield feature, site, list(filter(None, atoms))


def _uses(lexicon: Lexicon) -> dict[str, _Uses]:
    uses: dict[str, _Uses] = defaultdict(_Uses)
    for model, count in paradigms_of(lexicon).counts():
        for feature, site, atoms in _features(model):
            use = uses[feature.name]
            if site != _FILTER:
                use.count += count
                use.sites.add(site)
            for atom in atoms:
                use.values[atom] += count
    return uses


def _placed(faults: Iterable[_Fault], lexicon: Lexicon, repeats: Repeats) -> list[Problem]:
    said = {fault[:2]: fault for fault in faults}

    def find(entry: FormEntry | LemmaEntry) -> Iterator[Problem]:
        for feature, site, atoms in _features(entry):
            if site != _FILTER and (fault := said.get((feature.name, None))):
                span = feature.name_span or feature.span
                yield problem("unknown-feature", fault.message, span, fault.meant)
            for fault in filter(None, (said.get((feature.name, atom)) for atom in atoms)):
                span = feature.value_span or feature.span
                yield problem("bad-value", fault.message, span, fault.meant)

    if not said:
        return []
    return [*repeats.among(lexicon.forms, find), *repeats.among(lexicon.lemmas, find)]


def _against_declarations(
    uses: Mapping[str, _Uses], declared: Mapping[str, frozenset[str] | None]
) -> Iterator[_Fault]:
    for name, use in uses.items():
        if name not in declared:
            message = f"the grammar declares no feature '{name}'"
            yield _Fault(name, None, message, nearest(name, declared))
        elif (allowed := declared[name]) is not None:
            for value in use.values.keys() - allowed:
                values = listing(quoted(sorted(allowed)), "or", most=10)
                message = f"'{value}' is not a value of '{name}', which takes {values}"
                meant = other_spellings(value, allowed) or nearest(value, allowed)
                yield _Fault(name, value, message, meant)


def _habits(counts: Counter[str], rare: str) -> list[str]:
    """The names that the lexicon writes far more often than this one."""
    if counts[rare] >= _HABIT:
        return []
    return [name for name, count in counts.items() if count >= _HABIT * counts[rare]]


def _infer_names(uses: Mapping[str, _Uses], trees: Vocabulary | None) -> Iterator[_Fault]:
    counts = Counter({name: use.count for name, use in uses.items()})
    for name, use in uses.items():
        # Entries can agree with each other in a feature that no tree mentions.
        if not use.count or len(use.sites) > 1 or (trees and name in trees.values):
            continue
        habits = _habits(counts, name)
        if trees is None:
            if meant := mistypings(name, habits):
                yield _Fault(name, None, f"hardly any other entry has the feature '{name}'", meant)
            continue
        meant = nearest(name, [*trees.values, *habits])
        message = f"no tree of the grammar has the feature '{name}'"
        if not trees.shares_structures:
            yield _Fault(name, None, f"{message}, so it has no effect", meant)
        elif meant and counts[name] < _HABIT:
            yield _Fault(name, None, message, meant)


def _infer_values(uses: Mapping[str, _Uses], trees: Vocabulary | None) -> Iterator[_Fault]:
    for name, use in uses.items():
        in_trees = trees.values.get(name, set()) if trees else set()
        counts = use.values
        if len(counts) > 4 * _MOST_IN_A_PARADIGM:
            continue
        is_paradigm = len(in_trees | set(counts)) <= _MOST_IN_A_PARADIGM
        for value in counts:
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
                yield _Fault(name, value, message, meant)

"""Lemmas whose lexical frames or literals do not come together with their trees."""

from collections.abc import Iterable, Iterator, Sequence
from weakref import WeakKeyDictionary

from lexconverter.checks.naming import problem
from lexconverter.checks.summaries import FamilySummary, summary_of
from lexconverter.repeats import Repeats
from parser_core.features.values import Atoms, Feature, Value, Variable
from parser_core.frames.lexical import frames_of, why_no_frame
from parser_core.grammar import Formula, Grammar, Literal, TreeSchema
from parser_core.hypertags import family_of, trees_name
from parser_core.lexicon import LemmaEntry, LexicalFrame, Lexicon, Macro, MacroCall, Meanings
from parser_core.problems import Problem, Related
from parser_core.wording import listing, nearest, quoted

_Gaps = frozenset[frozenset[str]]
"""For each predicate that a tree leaves to the lexicon, the interface features that set it."""


def check_meanings(
    lexicon: Lexicon, grammar: Grammar, meanings: Meanings, repeats: Repeats
) -> list[Problem]:
    # A lexicon may well leave the semantics of a whole family aside.
    meaningful = {trees_name(lemma) for lemma in lexicon.lemmas.models if lemma.calls}

    def find(lemma: LemmaEntry) -> Iterator[Problem]:
        family = family_of(grammar, lemma) if trees_name(lemma) in meaningful else None
        if not (family and family.trees and family.is_whole()):
            return
        readings = frames_of(lemma, meanings)
        if not readings:
            yield _no_reading(lemma, meanings)
        elif (summary := summary_of(family)).usable:
            frames = [frame for frame in readings if frame]
            macros = [(c, m) for c in lemma.calls if (m := meanings.macros.get(c.name))]
            given = _names([*lemma.filters, *(a for call in lemma.calls for a in call.arguments)])
            known = given.union(*(_names(macro.interface) for _, macro in macros))
            yield from _unlinked(lemma, frames, summary, known)
            given = given.union(*(_names(frame.interface.features) for frame in frames))
            yield from _unbound(lemma, macros, summary, given)

    return repeats.among(lexicon.lemmas, find)


def _names(features: Iterable[Feature]) -> set[str]:
    return {feature.name for feature in features}


def _no_reading(lemma: LemmaEntry, meanings: Meanings) -> Problem:
    cause, span = why_no_frame(lemma, meanings), lemma.calls[0].name_span
    own = [Related(cause.span, "the class")] if cause.span and cause.span != span else []
    message = f"the lemma '{lemma.lemma}' has no reading, as {cause.message}"
    return problem("dead-entry", message, span, related=[*own, *cause.related])


def _unlinked(
    lemma: LemmaEntry, frames: Sequence[LexicalFrame], family: FamilySummary, known: set[str]
) -> Iterator[Problem]:
    """`known` is what the entry itself puts in the interface."""
    loose = {
        feature.name: feature
        for frame in frames
        for feature in frame.interface.features
        if not isinstance(feature.value, Atoms)
        and feature.name not in family.interface
        and feature.name not in known
    }
    bare = [f for f in frames if f.frame and not (f.interface.features or f.interface.label)]
    if not (loose or (bare and family.interface)):
        return
    call = lemma.calls[0]
    offered = listing(quoted(sorted(family.interface))) or "nothing"
    if loose:
        message = (
            f"the frame '{call.name}' has {listing(quoted(loose))} in its interface, but the "
            f"trees {trees_name(lemma)} have {offered} in theirs, so it is not joined there"
        )
        related = [Related(each.span, f"the frame's '{name}'") for name, each in loose.items()]
    else:
        message = (
            f"the frame '{call.name}' has no interface, so it is not joined to the trees "
            f"{trees_name(lemma)}, which have {offered} in theirs"
        )
        related = [Related(bare[0].span, "the frame")]
    yield problem("unlinked-frame", message, call.name_span, related=related)


def _unbound(
    lemma: LemmaEntry,
    macros: Sequence[tuple[MacroCall, Macro]],
    family: FamilySummary,
    given: set[str],
) -> Iterator[Problem]:
    """Only what holds whichever tree the entry uses."""
    kinds = _gaps_of(family)
    if kinds == {None}:  # No tree has a literal, so the macros supply them.
        for call, macro in macros:
            others = (_names(m.interface) for c, m in macros if c is not call)
            outside = family.interface.union(given, *others)
            for variable in _predicates(macro.semantics):
                names = _bearers(macro.parameters, variable)
                shared = _bearers(macro.interface, variable)
                if (names or shared) and not (names & _names(call.arguments) or shared & outside):
                    yield from _no_predicate(lemma, call, macro, names or shared)
        return
    missing = [{names for names in gaps or () if not names & given} for gaps in kinds]
    if all(missing):
        first = macros[0][0] if macros else next(iter(lemma.calls), None)
        for names in sorted(set.intersection(*missing) or set().union(*missing), key=sorted):
            yield from _no_predicate(lemma, first, macros[0][1] if macros else None, names)


def _no_predicate(
    lemma: LemmaEntry, call: MacroCall | None, macro: Macro | None, names: frozenset[str]
) -> Iterator[Problem]:
    if call and macro:
        unknown = _names(call.arguments) - _names(macro.parameters)
        if any(nearest(name, names & _names(macro.parameters)) for name in unknown):
            return  # The misspelt parameter is reported, and is the same fault.
    said = listing(quoted(sorted(names)), "or")
    message = (
        f"this entry gives {said} no value, so one of its literals has no predicate; "
        f"write {call.name if call else '*SEM: NAME'}[{min(names)}=…]"
    )
    yield problem("unbound-predicate", message, call.name_span if call else lemma.family_span)


def _predicates(formulas: Iterable[Formula]) -> list[str]:
    predicates = (formula.predicate for formula in formulas if isinstance(formula, Literal))
    return list(dict.fromkeys(each.name for each in predicates if isinstance(each, Variable)))


def _bearers(features: Iterable[Feature], variable: str) -> frozenset[str]:
    return frozenset(each.name for each in features if each.value == Variable(variable))


_gaps: WeakKeyDictionary[FamilySummary, set[_Gaps | None]] = WeakKeyDictionary()


def _gaps_of(family: FamilySummary) -> set[_Gaps | None]:
    """None for a tree without literals."""
    if family not in _gaps:
        _gaps[family] = set(map(_tree_gaps, family.usable))
    return _gaps[family]


def _tree_gaps(tree: TreeSchema) -> _Gaps | None:
    if not any(isinstance(formula, Literal) for formula in tree.semantics):
        return None
    variables = _predicates(tree.semantics)
    if variables:  # What a node or a frame has, a form or another tree may bind.
        structures = (*(node.features for node in tree.tuple_nodes), *tree.frame.frames)
        bindable = {_name(feature.value) for each in structures for feature in each.walk()}
        variables = [each for each in variables if each not in bindable]
    return frozenset(filter(None, (_bearers(tree.interface.features, v) for v in variables)))


def _name(value: Value) -> str | None:
    return value.name if isinstance(value, Variable) else value.label

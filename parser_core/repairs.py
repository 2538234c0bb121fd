"""The single changes that make a sentence parse. Each is confirmed by parsing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from parser_core import limits
from parser_core.answers import MAX_REPAIRED_TOKENS, Analysis, Repair
from parser_core.features.values import Atoms, Feature, Structure, paths_of
from parser_core.forest import ForestNode, Ranking, labels_below
from parser_core.grammar import NodeType, TreeSchema
from parser_core.lattices.lattice import Arc, Lattice
from parser_core.lexicon import LemmaEntry, Lexicon
from parser_core.problems import LimitError
from parser_core.tag.anchoring import misfit
from parser_core.tag.derivation import derivation_at
from parser_core.tag.parser import TagParser
from parser_core.tag.replay import Replay
from parser_core.tag.selection import ElementaryTree, Selector

MAX_TRIALS = 150
MAX_LEMMAS = 8
"""That are tried with all other families."""
MAX_TREES = 2_500
"""That are loaded to find those families."""
FAMILIES_PER_LEMMA = 3
MAX_VALUES = 3
"""That are tried for one feature of a hypertag."""


class Search:
    """Cheap changes come first, and within a kind those of the words that were blamed."""

    def __init__(self, parser: TagParser, analysis: Analysis) -> None:
        self._parser = parser
        self._lexicon = parser.selector.lexicon
        self._grammar = parser.selector.grammar
        self._analysis = analysis
        self._tokens = tokens = list(analysis.tokens)
        blamed = [token for problem in analysis.problems for token in problem.tokens]
        self._positions = list(dict.fromkeys([*blamed, *range(len(tokens))]))
        self._trials = 0
        self.complete = True
        """False once a limit has left a change untried."""

    @cached_property
    def _arcs(self) -> list[Arc]:
        arcs = self._parser.lattice(self._tokens).arcs
        return sorted(arcs, key=lambda arc: self._positions.index(arc.start))

    def repairs(self) -> Iterator[Repair]:
        unknown = [
            p for p in self._analysis.problems if p.layer == "form" and p.severity == "error"
        ]
        is_bounded = any(problem.code == "limit" for problem in self._analysis.problems)
        if self._analysis.count != 0 or not self._tokens or is_bounded or len(unknown) > 1:
            return
        if len(self._tokens) > MAX_REPAIRED_TOKENS:
            self.complete = False
        elif unknown:
            for word in unknown[0].suggestions:
                yield from self._with_word(unknown[0].tokens[0], word)
        else:
            yield from self._other_forms()
            yield from self._dropped_constraints()
            yield from self._other_families()

    def _forest(self, parser: TagParser, tokens: Sequence[str] | Lattice) -> ForestNode | None:
        self._trials += 1
        try:
            if self._trials <= MAX_TRIALS:
                with limits.metered():
                    recognition = parser.recognize(tokens, self._analysis.axiom, quiet=True)
                    goal = recognition.goal()
                    return goal and parser.unify(recognition, goal, self._analysis.axiom)
        except (LimitError, RecursionError):
            pass
        self.complete = False
        return None

    def _entries(self) -> dict[LemmaEntry, int]:
        """Those of the sentence, each with a word that selects it."""
        found: dict[LemmaEntry, int] = {}
        for arc in self._arcs:
            for form in self._lexicon.readings(arc.word):
                for lemma in self._lexicon.lemmas_of(form):
                    found.setdefault(lemma, arc.start)
        return found

    def _replacing(self, old: LemmaEntry, new: Sequence[LemmaEntry]) -> ForestNode | None:
        words = self._parser.lattice(self._tokens).words
        forms = [form for word in words for form in self._lexicon.readings(word)]
        lemmas = [each for lemma in self._entries() for each in (new if lemma is old else [lemma])]
        selector = Selector(
            self._parser.selector.templates, Lexicon(forms, lemmas, self._lexicon.meanings)
        )
        return self._forest(type(self._parser)(selector), self._parser.lattice(self._tokens))

    def _other_forms(self) -> Iterator[Repair]:
        lexicon = self._lexicon
        for position in self._positions:
            word = self._tokens[position]
            lemmas = [lemma for form in lexicon.readings(word) for lemma in lexicon.lemmas_of(form)]
            for other in dict.fromkeys(f.form for lemma in lemmas for f in lexicon.forms_of(lemma)):
                if other != word:
                    yield from self._with_word(position, other)

    def _with_word(self, position: int, word: str) -> Iterator[Repair]:
        tokens, old = self._tokens.copy(), self._tokens[position]
        tokens[position] = word
        if forest := self._forest(self._parser, tokens):
            message = f"write '{word}' for '{old}': {' '.join(tokens)}"
            yield Repair("form", message, position, Ranking(forest).count, old, word)

    def _dropped_constraints(self) -> Iterator[Repair]:
        for lemma, position in self._entries().items():
            for equation in lemma.equations:
                rest = tuple(each for each in lemma.equations if each is not equation)
                if forest := self._replacing(lemma, [replace(lemma, equations=rest)]):
                    old = f"{equation.node} -> {equation.side}.{equation.feature}"
                    message = f"drop the equation {old} of '{lemma.lemma}'"
                    count = Ranking(forest).count
                    yield Repair("equation", message, position, count, old, "", equation.span)
            for path, feature in paths_of(lemma.filters):
                if not (isinstance(feature.value, Structure) and feature.value.features):
                    yield from self._eased_filter(lemma, position, path, feature)

    def _eased_filter(
        self, lemma: LemmaEntry, position: int, path: tuple[str, ...], feature: Feature
    ) -> Iterator[Repair]:
        """A hypertag says too much to be dropped, so it gets the one value that it lacks."""
        without = replace(lemma, filters=_changed(lemma.filters, feature, None))
        if not (forest := self._replacing(lemma, [without])):
            return
        old, value = ".".join((*path, str(feature))), feature.value
        repair = Repair(
            "filter", "", position, Ranking(forest).count, str(feature), "", feature.span
        )
        if lemma.has_hypertag and isinstance(value, Atoms):
            for atom in _values_in(forest, without, (*path, feature.name)):
                members = [each for each in value.members if each != atom]
                members += [] if value.negated else [atom]
                wider = replace(feature, value=replace(value, members=tuple(members)))
                entry = replace(lemma, filters=_changed(lemma.filters, feature, wider))
                if members and (confirmed := self._replacing(lemma, [entry])):
                    hypertag = f"the hypertag of '{lemma.lemma}', which has {old}"
                    yield replace(
                        repair,
                        message=f"allow '{atom}' in {hypertag}",
                        count=Ranking(confirmed).count,
                        new=f"{feature.name} = {wider.value}",
                    )
                    return
        what = f"{old} from the hypertag" if lemma.has_hypertag else f"the filter {old}"
        yield replace(repair, message=f"drop {what} of '{lemma.lemma}'")

    def _other_families(self) -> Iterator[Repair]:
        """One parse with all of them at once shows the few that are worth a parse of their own."""
        entries = [each for each in _distinct(self._entries()) if each[0].family]
        self.complete &= len(entries) <= MAX_LEMMAS
        for lemma, position in entries[:MAX_LEMMAS]:
            variants = [replace(lemma, family=name) for name in self._families_for(lemma)]
            forest = self._replacing(lemma, variants) if variants else None
            used = _lemmas_in(forest) if forest else set()
            hopeful = [variant for variant in variants if variant in used]
            hopeful.sort(key=partial(self._unlikeness, lemma))
            self.complete &= len(hopeful) <= FAMILIES_PER_LEMMA
            for variant in hopeful[:FAMILIES_PER_LEMMA]:
                if confirmed := self._replacing(lemma, [variant]):
                    old, new, count = lemma.family, variant.family, Ranking(confirmed).count
                    message = f"give '{lemma.lemma}' the family {new} instead of {old}"
                    yield Repair("family", message, position, count, old, new, lemma.family_span)

    def _unlikeness(self, old: LemmaEntry, new: LemmaEntry) -> float:
        """A modal that fails as one auxiliary is likelier another than an intransitive verb."""
        first, second = (
            {
                (tree.foot is not None, len(tree.nodes_of(NodeType.SUBST)))
                for tree in (family.trees if family else ())
            }
            for family in map(self._grammar.families.get, (old.family, new.family))
        )
        return len(first ^ second) / len(first | second)

    def _families_for(self, lemma: LemmaEntry) -> Iterator[str]:
        """Those that it can anchor; first those that most lemmas of its category have."""
        usual = Counter(
            each.family for _, _, each in self._lexicon.lemmas.rows() if each.cat == lemma.cat
        )
        trees = 0
        for name in sorted(self._grammar.families, key=lambda name: -usual[name]):
            if trees > MAX_TREES:
                self.complete = False
                return
            family = self._grammar.families[name]
            if name != lemma.family and family.may_mention(lemma.cat):
                trees += len(family.trees)
                if any(_may_anchor(lemma, tree) for tree in family.trees):
                    yield name


def _distinct(entries: dict[LemmaEntry, int]) -> list[tuple[LemmaEntry, int]]:
    """Entries that differ only in their family would get the same new ones."""
    found: dict[object, tuple[LemmaEntry, int]] = {}
    for lemma, position in entries.items():
        constraints = [
            *map(str, lemma.filters),
            *(f"{e.node} {e.feature}" for e in lemma.equations),
        ]
        words = [(coanchor.node, coanchor.words) for coanchor in lemma.coanchors]
        found.setdefault((lemma.lemma, lemma.cat, *constraints, *words), (lemma, position))
    return list(found.values())


def _changed(features: Sequence[Feature], old: Feature, new: Feature | None) -> tuple[Feature, ...]:
    def changed(each: Feature) -> Feature | None:
        if each is old or not isinstance(each.value, Structure):
            return new if each is old else each
        inner = _changed(each.value.features, old, new)
        return replace(each, value=replace(each.value, features=inner))

    return tuple(filter(None, map(changed, features)))


def _values_in(forest: ForestNode, lemma: LemmaEntry, path: Sequence[str]) -> list[str]:
    """What the first parse makes of a path in the hypertag of an entry."""
    replay = Replay(derivation_at(Ranking(forest), 0), ())
    found: set[str] = set()
    for use, cells in replay.cells.items():
        cell = cells.interface if use.tree.lemma is lemma else None
        for name in path:
            cell = None if cell is None else replay.graph.arcs(cell).get(name)
        found |= replay.graph.atoms(cell) or set()
    return sorted(found)[:MAX_VALUES]


def _may_anchor(lemma: LemmaEntry, tree: TreeSchema) -> bool:
    members = tree.anchor_categories
    return (not members or lemma.cat in members) and misfit(tree, lemma) is None


def _lemmas_in(forest: ForestNode) -> set[LemmaEntry | None]:
    return {each.lemma for each in labels_below(forest) if isinstance(each, ElementaryTree)}

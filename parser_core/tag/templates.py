"""The templates of a grammar. Every project imports this, so the rest is imported on use."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from parser_core.grammar import Grammar
from parser_core.lexicon import NO_FAMILY, LemmaEntry

if TYPE_CHECKING:
    from parser_core.tag.evident import Known
    from parser_core.tag.template import Template


class Templates:
    """They are made family by family, and outlive any edit of the lexicon."""

    def __init__(self, grammar: Grammar, previous: "Templates | None" = None) -> None:
        """`previous` is of the grammar before an edit, which may share families with this one."""
        self.grammar = grammar
        self._families: dict[str, list[Template]] = {}
        self._by_hypertag: dict[Hashable, list[Template]] = {}
        if previous:
            for name, templates in previous._families.items():
                if previous.grammar.families.get(name) is grammar.families.get(name):
                    self._families[name] = templates

    def of_family(self, name: str) -> "Sequence[Template]":
        """Those whose shape is usable."""
        from parser_core.tag.template import Template

        if name not in self._families:
            family = self.grammar.families.get(name)
            trees = enumerate(family.trees if family else ())
            known: Known = {}
            self._families[name] = [Template(t, n, known=known) for n, t in trees if not t.defect]
        return self._families[name]

    def of_lemma(self, lemma: LemmaEntry) -> "Sequence[Template]":
        """Those of its family; without one, those whose anchor may have its category."""
        from parser_core.hypertags import family_of

        if lemma.family != NO_FAMILY:
            return self.of_family(lemma.family)
        if (family := family_of(self.grammar, lemma)) is None:
            return ()
        if lemma.cat not in self._by_hypertag:
            trees = dict.fromkeys(family.trees)
            names = dict.fromkeys(tree.family for tree in trees)
            found = [t for name in names for t in self.of_family(name) if t.schema in trees]
            self._by_hypertag[lemma.cat] = found
        return self._by_hypertag[lemma.cat]

    def fitting(self, lemma: LemmaEntry, *, any_hypertag: bool = False) -> "list[Template]":
        """Without a family, the hypertag chooses. Entries with the same one share the work."""
        from parser_core.hypertags import hypertag_unifies
        from parser_core.tag.anchoring import misfit

        found = self.of_lemma(lemma)
        if found and lemma.family == NO_FAMILY and not any_hypertag:
            key = lemma.cat, *map(str, lemma.filters)
            if key not in self._by_hypertag:
                self._by_hypertag[key] = [
                    t for t in found if hypertag_unifies(t.graph, t.cells.interface, lemma)
                ]
            found = self._by_hypertag[key]
        return [t for t in found if misfit(t.schema, lemma) is None]

    def have_fixed_word(self, word: str) -> bool:
        return any(
            word in words
            for name, family in self.grammar.families.items()
            if family.may_mention(word)
            for template in self.of_family(name)
            for words in template.fixed_words.values()
        )

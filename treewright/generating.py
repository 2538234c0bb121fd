"""The sentences of a project: all, a sample, those of a meaning, and examples of trees."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from parser_core.generation.realisation import Fact, predicates_of, read_facts
from parser_core.generation.sampling import Generator, sample
from parser_core.generation.seeds import lexicon_trees
from parser_core.generation.trees import TreeGenerator
from parser_core.grammar import TreeSchema
from parser_core.problems import LimitError, TreewrightError
from parser_core.tag.selection import ElementaryTree
from parser_core.tokens import nfc
from parser_core.wording import counted, did_you_mean, listing, nearest, quoted
from treewright.formalisms.trees import TreeFormalism
from treewright.project.snapshot import Snapshot
from treewright.suites import FORMAT_VERSION, read_suite

SAMPLE_LENGTH = 8
EXAMPLE_LENGTH = 12
MEANINGLESS_WORDS = 6
"""That a sentence for a semantics may have, beyond one word for each literal."""


class Example(NamedTuple):
    tree: TreeSchema
    sentence: str | None
    lack: str = ""
    """Why there is none."""


class Generation:
    def __init__(self, snapshot: Snapshot, axiom: str | None = None) -> None:
        self._snapshot = snapshot
        self.axiom = nfc(axiom or snapshot.axiom)

    @cached_property
    def _generator(self) -> Generator:
        if self._snapshot.range_grammar:
            from parser_core.generation.ranges import RangeGenerator
            from parser_core.rcg.parser import RangeParser

            return RangeGenerator(RangeParser(self._snapshot.range_grammar), self.axiom)
        return self._trees

    @property
    def _formalism(self) -> TreeFormalism:
        if self._snapshot.range_grammar:
            raise TreewrightError("an RCG or a CFG has neither trees nor semantics")
        return self._snapshot.tree_formalism

    @cached_property
    def _trees(self) -> TreeGenerator:
        return self._formalism.generator(self.axiom)

    def sentences(self, length: int) -> Iterator[str]:
        return _spelt(self._generator.sentences(length))

    def sample(self, seed: int, length: int | None) -> Iterator[str]:
        return _spelt(sample(self._generator, seed, SAMPLE_LENGTH if length is None else length))

    def realisations(self, semantics: str, length: int | None) -> Iterator[str]:
        """Raises `no-realisation` if a literal is in no tree."""
        facts = read_facts(semantics)
        seeds = self._trees.realising(facts)
        lost = [f.text for n, f in enumerate(facts) if not seeds.covers >> n & 1]
        if lost:
            message = (
                f"no word expresses {listing(lost, 'or')} together with only the other literals"
            )
            hints = self._hints([fact for fact in facts if fact.text in lost])
            raise TreewrightError("; ".join([message, *hints]), code="no-realisation")
        longest = len(facts) + MEANINGLESS_WORDS if length is None else length
        return _spelt(self._trees.realisations(seeds, facts, longest))

    def _hints(self, lost: Sequence[Fact]) -> Iterator[str]:
        """For a predicate that no word has, or only with other arguments."""
        arities = predicates_of(self._formalism.parser.selector)
        for name, count in dict.fromkeys(
            (f.terms[0], len(f.terms) - 1) for f in lost if f.is_literal
        ):
            if name not in arities:
                yield f"none has the predicate '{name}'{did_you_mean(nearest(name, arities))}"
            elif count not in arities[name]:
                counts = listing(list(map(str, sorted(arities[name]))), "or")
                yield f"'{name}' takes {counts} argument{'s' * (counts != '1')}"

    def why_none(self) -> str | None:
        """If it is for a mistyped axiom."""
        if grammar := self._snapshot.range_grammar:
            known = {each.head.predicate for each in grammar.productions}
        else:
            trees = lexicon_trees(self._formalism.parser.selector)
            categories = {tree.shape.category for tree in trees}
            if None in categories:
                return None
            known = {name for each in categories for name in each or ()}
        if self.axiom in known:
            return None
        near = did_you_mean(nearest(self.axiom, sorted(known)))
        return f"nothing in the grammar has the category '{self.axiom}'{near}"

    def examples(
        self, name: str, length: int | None = None, kind: str | None = None
    ) -> Iterator[Example]:
        """For each tree of a family, or of a lemma. `kind` says which, if the name is both."""
        generator, longest = self._trees, EXAMPLE_LENGTH if length is None else length
        for schema, trees in self._trees_of(nfc(name), kind).items():
            seeds = generator.seeds_of(trees)
            try:
                words = generator.example(seeds, longest)
            except LimitError as error:
                yield Example(schema, None, f"the search was stopped: {error}")
                continue
            if words is not None:
                yield Example(schema, " ".join(words))
            elif seeds:
                yield Example(
                    schema, None, f"no sentence of up to {counted(longest, 'word')} was found"
                )
            else:
                lack = f"it {schema.defect}" if schema.defect else "no form can anchor it"
                yield Example(schema, None, lack)

    def count_trees(self, name: str, kind: str | None = None) -> int:
        """The number of items that `examples` gives."""
        return len(self._trees_of(nfc(name), kind))

    def _trees_of(self, name: str, kind: str | None) -> dict[TreeSchema, list[ElementaryTree]]:
        selector = self._formalism.parser.selector
        families, lexicon = selector.grammar.families, selector.lexicon
        is_family = name in families and kind != "lemma"
        of_family = lexicon.lemmas.where(lambda entry: entry.family == name)
        lemmas = list(of_family) if is_family else lexicon.lemmas.with_word(name)
        if not is_family and (kind == "family" or not lemmas):
            near = nearest(name, [*families, *lexicon.lemmas.near(name)])
            message = f"there is no {kind or 'family or lemma'} '{name}'{did_you_mean(near)}"
            raise TreewrightError(message, code="unknown-name")
        used = [name] if is_family else [e.family for e in lemmas if e.family in families]
        chosen = [t.schema for e in lemmas if not e.family for t in selector.templates.fitting(e)]
        if not (used or chosen):
            named = listing(quoted(dict.fromkeys(e.family for e in lemmas if e.family)))
            cause = f"the grammar has no family {named}" if named else "none suits its hypertag"
            message = f"the lemma '{name}' anchors no tree: {cause}"
            raise TreewrightError(message, lemmas[0].family_span, "unknown-name")
        found: dict[TreeSchema, list[ElementaryTree]]
        found = {tree: [] for family in used for tree in families[family].trees}
        found.update((tree, []) for tree in chosen)
        for tree in lexicon_trees(selector):
            if tree.schema in found and (is_family or tree.lemma in lemmas):
                found[tree.schema].append(tree)
        return found

    def suite(self, examples: Iterable[Example]) -> Iterator[str]:
        """Line by line."""
        yield f"@version {FORMAT_VERSION}"
        yield f"@axiom {self.axiom}"
        for tree, sentence, lack in examples:
            name = " ".join(tree.name.split())
            if sentence is None:
                yield f"% {name}: {lack}"
            elif [(c.sentence, c.expected) for c in read_suite(sentence, "").cases] == [
                (sentence, None)
            ]:
                yield f"{sentence}  % {name}"
            else:
                yield f"% {name}: a suite cannot hold its sentence: {sentence}"


def _spelt(sentences: Iterable[Sequence[str]]) -> Iterator[str]:
    try:
        yield from map(" ".join, sentences)
    except LimitError as error:
        raise TreewrightError(f"not all sentences are listed: {error}", code="limit") from None

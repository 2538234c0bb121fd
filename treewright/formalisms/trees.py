"""Tree-adjoining grammars, with or without tuples."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.answers import Analysis
from parser_core.dependencies import Dependency, dependencies_of
from parser_core.grammar import Formula, FrameSemantics, Grammar
from parser_core.lattices.lattice import Lattice
from parser_core.lexicon import Lexicon
from parser_core.parsing import nested_forest, parse
from parser_core.problems import Problem
from parser_core.repairs import Search
from parser_core.tag.derivation import Use, derivation_tree
from parser_core.tag.parser import TagParser
from parser_core.tag.replay import Replay
from parser_core.tag.selection import Selector, Templates
from parser_core.tokens import nfc
from treewright.formalisms import Derivation, Difference, Drawn, other_path, require_one_path

if TYPE_CHECKING:
    from parser_core.generation.trees import TreeGenerator
    from parser_core.lattices.covers import Cover
    from parser_core.rcg.grammar import RangeGrammar
    from parser_core.shared_forest import SharedForest
    from treewright.formalisms.recording import Recorder


@dataclass(frozen=True)
class TreeDerivation:
    replay: Replay

    @property
    def tokens(self) -> Sequence[str]:
        return self.replay.tokens

    @property
    def bare_tree(self) -> DerivedNode:
        return self.replay.bare_tree

    @property
    def derived_tree(self) -> DerivedNode:
        return self.replay.derived_tree

    @property
    def derivation_tree(self) -> DerivationNode:
        return derivation_tree(self.replay.root)

    @property
    def semantics(self) -> tuple[Formula, ...]:
        return self.replay.semantics

    @property
    def formula_tokens(self) -> tuple[tuple[int, ...], ...]:
        return self.replay.formula_tokens

    @property
    def frame(self) -> FrameSemantics:
        return self.replay.frame

    @property
    def dependencies(self) -> tuple[Dependency, ...]:
        return dependencies_of(self.replay)

    @property
    def steps(self) -> Use:
        return self.replay.root

    def drawn(self, other: Self | None, *, features: bool) -> Drawn:
        from treewright.drawing.derivations import parse_figures
        from treewright.editing.differences import differences

        replay = self.replay
        if other and list(other.tokens) != list(self.tokens):
            figures = parse_figures(replay, set(), features=features)
            return Drawn(*figures, [other_path(self.tokens, other.tokens)])
        found = differences(replay.root, other.replay.root, list(replay.tokens)) if other else []
        figures = parse_figures(replay, {each.use for each in found if each.use}, features=features)
        return Drawn(*figures, [Difference(each.message, each.span) for each in found])


@dataclass(frozen=True)
class TreeFormalism:
    """A formalism that converts to TAG overrides the first four methods, as far as it needs to."""

    parser: TagParser
    has_dependencies = True

    @classmethod
    def new_parser(cls, selector: Selector) -> TagParser:
        return TagParser(selector)

    @classmethod
    def check(cls, templates: Templates, lexicon: Lexicon) -> Iterable[Problem]:
        """What shows only when entries anchor trees."""
        from parser_core.checks.entries import check_entries

        return check_entries(templates, lexicon)

    def generator(self, axiom: str) -> "TreeGenerator":
        from parser_core.generation.trees import TreeGenerator

        return TreeGenerator(self.parser.selector, axiom)

    def read(self, replay: Replay) -> TreeDerivation:
        return TreeDerivation(replay)

    @property
    def summary(self) -> str:
        grammar, lexicon = self.parser.selector.grammar, self.parser.selector.lexicon
        return (
            f"{len(grammar.families)} families, {len(lexicon.lemmas)} lemma entries, "
            f"{len(lexicon.forms)} form entries"
        )

    @property
    def recorder(self) -> "Recorder":
        from treewright.formalisms.tree_records import TreeRecorder

        return TreeRecorder(self.parser, self.read)

    def analyse(
        self,
        sentence: str,
        axiom: str,
        *,
        explain: bool,
        max_pending: int | None,
        lattice: bool = False,
    ) -> Analysis:
        parser = self.parser
        if lattice:
            from parser_core.lattices.parsing import parse_lattice
            from parser_core.tag.lattices import TreeLattices

            lattices = TreeLattices(parser, nfc(axiom), max_pending)
            analysis = parse_lattice(lattices, sentence, explain=explain)
        else:
            analysis = parse(parser, sentence, axiom, explain=explain, max_pending=max_pending)
        return replace(analysis, max_pending=max_pending)

    def cover(self, analysis: Analysis, lattice: Lattice) -> "Cover[Derivation]":
        from parser_core.lattices.covers import Cover
        from parser_core.tag.constituents import cover

        tokens, found = cover(self.parser, lattice, analysis.axiom, analysis.max_pending)
        return Cover(tokens, [(i, j, self.read(Replay(use, tokens))) for i, j, use in found])

    def derivation(self, analysis: Analysis, rank: int) -> TreeDerivation:
        return self.read(analysis.replay(rank))

    def repair_search(self, analysis: Analysis) -> Search:
        return Search(self.parser, analysis)

    def shared_forest(self, analysis: Analysis) -> "SharedForest":
        from parser_core.shared_forest import SharedForest
        from parser_core.tag.sharing import shared_forest

        require_one_path(analysis)
        root = nested_forest(self.parser, analysis)
        return shared_forest(root) if root else SharedForest((), ())

    def rcg(self, analysis: Analysis) -> "RangeGrammar":
        from parser_core.tag.pivot import pivot_rcg

        words = analysis.lattice or analysis.tokens
        return pivot_rcg(self.parser, words, analysis.axiom, analysis.max_pending)


def formalism_of(grammar: Grammar) -> type[TreeFormalism]:
    if grammar.preference is not None:
        from treewright.formalisms.furcation import FurcationFormalism

        return FurcationFormalism
    return TreeFormalism

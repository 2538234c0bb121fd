"""Tree Furcating Grammars."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from parser_core.answers import Analysis
from parser_core.furcation.parser import FurcationParser, loss_note
from parser_core.furcation.preference import Preferred
from parser_core.furcation.senses import Senses
from parser_core.furcation.units import Units
from parser_core.grammar import FrameSemantics
from parser_core.lexicon import Lexicon
from parser_core.problems import Problem
from parser_core.shared_forest import SharedForest
from parser_core.tag.replay import Replay
from parser_core.tag.selection import Selector, Templates
from treewright.formalisms.trees import TreeDerivation, TreeFormalism

if TYPE_CHECKING:
    from parser_core.generation.trees import TreeGenerator


@dataclass(frozen=True)
class FurcationDerivation(TreeDerivation):
    senses: Senses

    @property
    def frame(self) -> FrameSemantics:
        """That of the semantic features, before any that `<frame>` describes."""
        own, other = Units(self.replay.root, self.senses).frame(), self.replay.frame
        return replace(other, frames=(own, *other.frames)) if own else other


@dataclass(frozen=True)
class FurcationFormalism(TreeFormalism):
    parser: FurcationParser

    @classmethod
    def new_parser(cls, selector: Selector) -> FurcationParser:
        return FurcationParser(selector)

    @classmethod
    def check(cls, templates: Templates, lexicon: Lexicon) -> Iterator[Problem]:
        from parser_core.furcation.checks import check_meanings

        yield from super().check(templates, lexicon)
        yield from check_meanings(templates, lexicon)

    def generator(self, axiom: str) -> "TreeGenerator":
        from parser_core.furcation.generation import FurcationGenerator

        return FurcationGenerator(self.parser, axiom)

    def read(self, replay: Replay) -> FurcationDerivation:
        return FurcationDerivation(replay, self.parser.senses)

    def analyse(
        self,
        sentence: str,
        axiom: str,
        *,
        explain: bool,
        max_pending: int | None,
        lattice: bool = False,
    ) -> Analysis:
        analysis = super().analyse(
            sentence, axiom, explain=explain, max_pending=max_pending, lattice=lattice
        )
        parses = analysis.ranking and analysis.ranking.root
        if explain and analysis.has_paths and isinstance(parses, Preferred):
            note = loss_note(parses)
            note = replace(note, message=f"{note.message}; parse one path to see why")
            return replace(analysis, problems=[*analysis.problems, note])
        return analysis

    def shared_forest(self, analysis: Analysis) -> SharedForest:
        forest = super().shared_forest(analysis)
        for rule in forest.rules:
            rule.alternatives = [
                tuple(replace(s, operation="furc") if s.operation == "adj" else s for s in slots)
                for slots in rule.alternatives
            ]
        return forest

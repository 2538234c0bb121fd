"""Range concatenation grammars, and context-free ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Self

from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.answers import MAX_REPAIRED_TOKENS, Analysis, Repair
from parser_core.grammar import Formula, FrameSemantics
from parser_core.lattices.lattice import Lattice
from parser_core.rcg.derivations import (
    Part,
    derivation_tree,
    derived_parts,
    derived_tree,
    spell_call,
)
from parser_core.rcg.grammar import RangeGrammar
from parser_core.rcg.parser import RangeParser
from parser_core.rcg.rules import Instance, InstanceTree
from parser_core.tokens import nfc
from parser_core.walks import fold
from parser_core.wording import counted
from treewright.formalisms import Derivation, Difference, Drawn, other_path, require_one_path

if TYPE_CHECKING:
    from parser_core.lattices.covers import Cover
    from parser_core.shared_forest import SharedForest
    from treewright.drawing.figures import Figure
    from treewright.formalisms.recording import Recorder


@dataclass(frozen=True, slots=True)
class RangeDerivation:
    root: InstanceTree
    tokens: Sequence[str]
    context_free: bool
    semantics: tuple[Formula, ...] = ()
    formula_tokens: tuple[tuple[int, ...], ...] = ()
    frame: FrameSemantics = field(default_factory=FrameSemantics)
    dependencies: None = None
    steps: None = None

    @property
    def bare_tree(self) -> DerivedNode:
        return self.derived_tree

    @property
    def derived_tree(self) -> DerivedNode:
        return derived_tree(self.root, self.tokens)

    @property
    def derivation_tree(self) -> DerivationNode:
        return derivation_tree(self.root, self.tokens, context_free=self.context_free)

    def drawn(self, other: Self | None, *, features: bool) -> Drawn:
        from treewright.drawing.figures import derivation_figure, derived_figure

        if other and list(other.tokens) != list(self.tokens):
            alone = self.drawn(None, features=features)
            return alone._replace(differences=[other_path(self.tokens, other.tokens)])
        parting = list(_parting(self.root, other.root)) if other else []
        marked = {id(ours) for ours, _ in parting}

        def linked(pair: "tuple[Part, Figure]", children: "list[Figure]") -> "Figure":
            tree, figure = pair
            if isinstance(tree, int):
                return figure
            return replace(
                figure,
                children=(*children, *figure.children[len(children) :]),
                emphasis="marked" if id(tree) in marked else "",
                span=tree.instance.rule.production.span,
            )

        top: tuple[Part, Figure] = self.root, derived_figure(self.derived_tree)
        derived = fold(
            top,
            lambda pair: list(zip(derived_parts(pair[0]), pair[1].children, strict=False)),
            linked,
        )
        derivation = fold(
            (self.root, derivation_figure(self.derivation_tree)),
            lambda pair: list(zip(pair[0].children, pair[1].children, strict=True)),
            linked,
        )
        differences = [self._difference(ours.instance, theirs.instance) for ours, theirs in parting]
        return Drawn(derived, derivation, differences)

    def _difference(self, ours: Instance, theirs: Instance) -> Difference:
        now, then = self._body(ours), self._body(theirs)
        if ours.rule is not theirs.rule:
            now, then = f"{ours.rule.name} {now}", f"{theirs.rule.name} {then}"
        elif now == then:
            now, then = _positions(ours), _positions(theirs)
        head = spell_call(ours.rule.head[0], ours.ranges, self.tokens)
        return Difference(f"{head} has {now}, not {then}", ours.rule.production.span)

    def _body(self, instance: Instance) -> str:
        calls = zip(instance.rule.body, instance.body_ranges, strict=True)
        return f"[{' '.join(spell_call(name, ranges, self.tokens) for (name, _), ranges in calls)}]"


def _positions(instance: Instance) -> str:
    calls = zip(instance.rule.body, instance.body_ranges, strict=True)
    body = (f"{name}({', '.join(f'{i}-{j}' for i, j in ranges)})" for (name, _), ranges in calls)
    return " ".join([*(f"{name}={i}-{j}" for name, (i, j) in instance.bindings.items()), *body])


def _parting(
    ours: InstanceTree, theirs: InstanceTree
) -> Iterator[tuple[InstanceTree, InstanceTree]]:
    """The highest nodes at which two derivations have different instances."""
    stack = [(ours, theirs)]
    while stack:
        here, there = stack.pop()
        if here.instance == there.instance:
            stack += reversed(list(zip(here.children, there.children, strict=False)))
        else:
            yield here, there


@dataclass(slots=True)
class _Respelling:
    """For one unknown word, those of its suggestions that make the sentence parse."""

    parser: RangeParser
    analysis: Analysis
    complete: bool = True

    def repairs(self) -> Iterator[Repair]:
        tokens = self.analysis.tokens
        unknown = [problem for problem in self.analysis.problems if problem.code == "unknown-word"]
        if len(unknown) != 1 or len(unknown[0].tokens) != 1:
            return
        (position,), suggestions = unknown[0].tokens, unknown[0].suggestions
        if suggestions and len(tokens) > MAX_REPAIRED_TOKENS:
            self.complete = False
            return
        for word in suggestions:
            changed, old = [*tokens[:position], word, *tokens[position + 1 :]], tokens[position]
            count = self.parser.parse(changed, self.analysis.axiom, explain=False).count
            self.complete &= count is not None
            if count:
                message = f"write '{word}' for '{old}': {' '.join(changed)}"
                yield Repair("form", message, position, count, old, word)


@dataclass(frozen=True, slots=True)
class RangeFormalism:
    parser: RangeParser
    has_dependencies = False

    @property
    def summary(self) -> str:
        clauses, terminals = len(self.parser.rules), len(self.parser.terminals)
        return f"{counted(clauses, 'clause')}, {counted(terminals, 'terminal')}"

    @property
    def recorder(self) -> "Recorder":
        from treewright.formalisms.range_records import RangeRecorder

        return RangeRecorder(self.parser)

    def analyse(
        self,
        sentence: str,
        axiom: str,
        *,
        explain: bool,
        max_pending: int | None,
        lattice: bool = False,
    ) -> Analysis:
        if lattice:
            from parser_core.lattices.parsing import parse_lattice
            from parser_core.rcg.lattices import RangeLattices

            return parse_lattice(RangeLattices(self.parser, nfc(axiom)), sentence, explain=explain)
        return self.parser.parse(sentence, axiom, explain=explain)

    def cover(self, analysis: Analysis, lattice: Lattice) -> "Cover[Derivation]":
        from parser_core.lattices.covers import Cover
        from parser_core.rcg.lattices import RangeLattices

        tokens, found = RangeLattices(self.parser, analysis.axiom).cover(lattice)
        context_free = self.parser.grammar.context_free
        return Cover(
            tokens, [(i, j, RangeDerivation(root, tokens, context_free)) for i, j, root in found]
        )

    def derivation(self, analysis: Analysis, rank: int) -> RangeDerivation:
        if analysis.has_paths and analysis.ranking:
            from parser_core.rcg.lattices import RangeLattices

            root, tokens = RangeLattices(self.parser, analysis.axiom).tree(analysis.ranking, rank)
        else:
            root, tokens = self.parser.tree(analysis, rank), analysis.tokens
        return RangeDerivation(root, tokens, self.parser.grammar.context_free)

    def repair_search(self, analysis: Analysis) -> _Respelling:
        return _Respelling(self.parser, analysis)

    def shared_forest(self, analysis: Analysis) -> "SharedForest":
        from parser_core.rcg.sharing import shared_forest

        require_one_path(analysis)
        context_free = self.parser.grammar.context_free
        return shared_forest(self.parser.forest(analysis), context_free=context_free)

    def rcg(self, analysis: Analysis) -> RangeGrammar:
        return replace(self.parser.grammar, start=analysis.axiom)

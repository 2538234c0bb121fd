"""Reads the flat semantics and the frame of a derivation off its unified graph."""

from collections.abc import Mapping, Sequence

from parser_core.features.traced import TracedGraph, ValueReader
from parser_core.features.values import Atoms, Structure, Value, Variable
from parser_core.grammar import Dominance, Formula, FrameSemantics, Literal, Relation
from parser_core.semantics import terms_of
from parser_core.tag.anchoring import Contribution
from parser_core.tag.derivation import Use


class Meaning:
    """In the order of the words. Labels are named l0, l1…, holes h0…, and all else x0…"""

    def __init__(
        self, graph: TracedGraph[Use], parts: Mapping[Use, Sequence[Contribution]]
    ) -> None:
        self._graph = graph
        uses = sorted(parts, key=lambda use: -1 if use.main_token is None else use.main_token)
        ordered = [(use, part) for use in uses for part in parts[use]]
        self._formulas = [
            (use, formula, [graph.add(term, part.scope) for term in terms_of(formula)])
            for use, part in ordered
            for formula in part.formulas
        ]
        self._frames = [cell for _, part in ordered for cell in part.frames]
        self._relations = [
            (relation.name, [graph.add(term, part.scope) for term in relation.arguments])
            for _, part in ordered
            for relation in part.relations
        ]

    @property
    def cells(self) -> list[int]:
        terms = [cell for _, _, cells in self._formulas for cell in cells]
        return [*terms, *self._frames, *(cell for _, cells in self._relations for cell in cells)]

    @property
    def formula_tokens(self) -> tuple[tuple[int, ...], ...]:
        return tuple(_tokens(use) for use, _, _ in self._formulas)

    def semantics(self, reader: ValueReader[Use]) -> tuple[Formula, ...]:
        find = self._graph.find
        prefixes = {
            find(cell): "h"
            for _, formula, cells in self._formulas
            if isinstance(formula, Dominance)
            for cell in cells
        }
        for _, formula, cells in self._formulas:
            if isinstance(formula, Literal) and formula.label:
                prefixes[find(cells[0])] = "l"

        def resolve(formula: Formula, cells: list[int]) -> Formula:
            terms = [self._term(reader, cell, prefixes.get(find(cell), "x")) for cell in cells]
            if isinstance(formula, Literal):
                label = terms.pop(0) if formula.label else None
                return Literal(label, terms[0], tuple(terms[1:]), formula.negated)
            return Dominance(*terms) if isinstance(formula, Dominance) else terms[0]

        return tuple(resolve(formula, cells) for _, formula, cells in self._formulas)

    def _term(self, reader: ValueReader[Use], cell: int, prefix: str = "x") -> Value:
        atoms = self._graph.atoms(cell)
        return Atoms(tuple(sorted(atoms))) if atoms else Variable(reader.name(cell, prefix))

    def frame(self, reader: ValueReader[Use]) -> FrameSemantics:
        """A frame that lies in another is not repeated; of two in each other, the first stays."""
        graph = self._graph
        tops: list[int] = []
        reach = {cell: graph.uses([cell]) for cell in map(graph.find, self._frames)}
        for cell, inside in reach.items():
            if not any(cell in reach[top] for top in tops):
                tops = [*(top for top in tops if top not in inside), cell]
        seen: set[int] = set()
        frames = [reader.frame(top, seen) for top in tops]
        return FrameSemantics(
            tuple(frame for frame in frames if isinstance(frame, Structure)),
            tuple(
                Relation(name, tuple(self._term(reader, cell) for cell in cells))
                for name, cells in self._relations
            ),
        )


def _tokens(use: Use) -> tuple[int, ...]:
    members = (use, *filter(None, use.arguments))
    return tuple(sorted(token for member in members for token in member.all_tokens))

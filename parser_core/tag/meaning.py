"""Reads the flat semantics and the frame of a derivation off its unified graph."""

from collections.abc import Mapping, Sequence

from parser_core.features.traced import TracedGraph, ValueReader
from parser_core.features.values import Atoms, Structure, Value, Variable
from parser_core.grammar import Dominance, Formula, FrameSemantics, Literal, Relation
from parser_core.semantics import terms_of
from parser_core.tag.anchoring import Contribution
from parser_core.tag.derivation import Use

_Formula = tuple[Use, Formula, list[int]]
"""With the cells of its terms."""


class Meaning:
    """In the order of the words. Labels are named l0, l1…, holes h0…, and all else x0…"""

    def __init__(
        self, graph: TracedGraph[Use], parts: Mapping[Use, Sequence[Contribution]]
    ) -> None:
        self._graph = graph
        uses = sorted(parts, key=lambda use: -1 if use.main_token is None else use.main_token)
        ordered = [(use, part) for use in uses for part in parts[use]]
        self._formulas = self._in_reading_order(
            [
                (
                    number,
                    (use, formula, [graph.add(term, part.scope) for term in terms_of(formula)]),
                )
                for number, (use, part) in enumerate(ordered)
                for formula in part.formulas
            ]
        )
        self._frames = [cell for _, part in ordered for cell in part.frames]
        self._relations = [
            (relation.name, [graph.add(term, part.scope) for term in relation.arguments])
            for _, part in ordered
            for relation in part.relations
        ]

    def _in_reading_order(self, formulas: Sequence[tuple[int, _Formula]]) -> list[_Formula]:
        """Each comes with the number of its tree or macro call.

        A scope constraint follows the literals of its own, and those of the one with its hole.
        """
        find = self._graph.find
        owners: dict[int, tuple[int, int]] = {}
        for part, (_, formula, cells) in formulas:
            for cell in cells if isinstance(formula, Literal) else ():
                owners.setdefault(find(cell), (part, len(owners)))

        def place(numbered: tuple[int, _Formula]) -> tuple[int, int]:
            part, (_, formula, cells) = numbered
            if not isinstance(formula, Dominance):
                return part, -1
            owner, rank = owners.get(find(cells[0]), (part, len(owners)))
            return max(part, owner), rank

        return [formula for _, formula in sorted(formulas, key=place)]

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
            terms = [self._term(reader, cell, prefixes.get(find(cell))) for cell in cells]
            if isinstance(formula, Literal):
                label = terms.pop(0) if formula.label else None
                return Literal(label, terms[0], tuple(terms[1:]), formula.negated)
            return Dominance(*terms) if isinstance(formula, Dominance) else terms[0]

        # Labels and holes are numbered as the literals have them, wherever else they come first.
        literals = [cells for _, formula, cells in self._formulas if isinstance(formula, Literal)]
        labels = (cells[0] for cells in literals if prefixes.get(find(cells[0])) == "l")
        for cell in (*labels, *(cell for cells in literals for cell in cells)):
            if prefix := prefixes.get(find(cell)):
                self._term(reader, cell, prefix)
        return tuple(resolve(formula, cells) for _, formula, cells in self._formulas)

    def _term(self, reader: ValueReader[Use], cell: int, prefix: str | None = None) -> Value:
        """A structure is spelt out, unless it is a frame, a label or a hole."""
        if atoms := self._graph.atoms(cell):
            return Atoms(tuple(sorted(atoms)))
        if not prefix and self._graph.arcs(cell):
            value = reader.value(cell)
            if isinstance(value, Structure) and value.features:
                return value
        return Variable(reader.name(cell, prefix or "x"))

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

"""The simple RCG of the trees that a sentence selects.

Each instruction of a template gives a predicate, with two arguments if the foot lies below it.
Equal parts of different trees are one predicate, and so are parsed once.
Trees reach their sites through one branching predicate per category.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable
from typing import NamedTuple

from parser_core.grammar import Node
from parser_core.rcg.clauses import Clause
from parser_core.tag.outlines import Part
from parser_core.tag.predicates import CLOSE_GAP, SAME, Predicates, Rule
from parser_core.tag.program import Instruction, Op, leaf_op
from parser_core.tag.selection import ElementaryTree, Shape
from parser_core.tag.stacking import can_stack
from parser_core.tag.template import EMPTY_WORD, Category
from parser_core.tag.tuples import ArgumentKind


class Role(NamedTuple):
    """The part that trees play in their tuples. An argument is known by a number for its shape."""

    wanted: tuple[int, ...]
    own: int | None


class Conversion(Predicates):
    """The RCG, whose predicate `start` holds of the axiom.

    Without an axiom `start` holds of every piece: any tree, whose own substitution nodes, fixed
    words and foot may stay unfilled; or with `whole`, of every complete initial tree. Argument
    trees adjoin freely here; see `pending`. Auxiliary trees of the categories in `stacks` stack.
    """

    def __init__(
        self,
        trees: Collection[ElementaryTree],
        axiom: str | None,
        *,
        whole: bool = False,
        stacks: Collection[Category] = (),
    ) -> None:
        super().__init__()
        self.origins: dict[int, tuple[Shape, str | None, Instruction]] = {}
        """Where each predicate was first needed."""
        self.roles: dict[Clause, Role] = {}
        """Of the trees of each branching clause."""
        self.heads: list[tuple[ElementaryTree, Role]] = []
        self._known: dict[Hashable, dict[Part, int]] = defaultdict(dict)

        arguments: dict[ArgumentKind | None, ElementaryTree] = {}
        for tree in trees:
            for argument in tree.arguments:
                arguments.setdefault(argument.kind, argument)
        self.has_tuples = bool(arguments)
        by_shape: dict[tuple[Shape, str | None], list[ElementaryTree]] = {}
        for tree in (*arguments.values(), *trees):
            by_shape.setdefault((tree.shape, tree.word), []).append(tree)

        for category in stacks:
            self.let_stack(category)

        roots: dict[tuple[int, Category, Role, bool], list[ElementaryTree]] = {}
        pieces: dict[int, list[ElementaryTree]] = {}
        shapes: dict[tuple[int, Category], int] = {}
        numbers: dict[ArgumentKind | None, int] = {}
        for (shape, word), group in by_shape.items():
            root, first = self._instantiate(shape, word, partial=False), group[0]
            if root is None:
                continue
            if first.kind:
                numbers[first.kind] = shapes.setdefault((root, shape.category), len(shapes))
            role = Role(tuple(sorted(numbers[k] for k in first.wanted)), numbers.get(first.kind))
            is_stacked = shape.category in self.stacks and can_stack(first)
            roots.setdefault((root, shape.category, role, is_stacked), []).extend(group)
            self.heads += [(tree, role) for tree in group if role.wanted]
            if (
                axiom is None
                and not whole
                and (piece := self._instantiate(shape, word, partial=True))
            ):
                pieces.setdefault(piece, []).extend(group)

        for (root, category, role, is_stacked), group in roots.items():
            arity = self.arity[root]
            clauses = [
                Clause(site, (root,), SAME[arity], group, needs_token=not adjoining)
                for (adjoining, wanted), site in self.sites.items()
                if adjoining == (arity == 2) and compatible(category, wanted)
                if not (is_stacked and category == wanted)
            ]
            if is_stacked:
                clauses.append(Clause(self.stacks[category], (self.below[root],), SAME[2], group))
            elif axiom is not None and arity == 1 and compatible(category, frozenset((axiom,))):
                clauses.append(Clause(self.start, (root,), SAME[1], group))
            elif whole and arity == 1:
                clauses.append(Clause(self.start, (root,), SAME[1], group, needs_token=True))
            self.rcg.clauses += clauses
            self.roles.update(dict.fromkeys(clauses, role))
        for root, group in pieces.items():
            pattern = CLOSE_GAP[self.arity[root]]
            self.add(Clause(self.start, (root,), pattern, group, needs_token=True))
        if self.stacks:
            self._drop_unused({root for root, *_, is_stacked in roots if is_stacked})

    def _drop_unused(self, roots: set[int]) -> None:
        """A tree that only stacks is never needed with its root closed."""
        bodies = (*(clause.body for clause in self.rcg.clauses), *self.rcg.mixtures.values())
        roots.difference_update(*bodies)
        roots |= {self.stacked[root] for root in roots}
        self.rcg.clauses = [clause for clause in self.rcg.clauses if clause.head not in roots]

    def _instantiate(self, shape: Shape, word: str | None, *, partial: bool) -> int | None:
        if shape.template.expression:
            return self._weave(shape, word, partial)
        program, parts = shape.template.program, shape.outline
        # What holds the anchor is known by its word too.
        known = self._known[partial, None], self._known[partial, (word,)]
        fresh, number = [], len(parts) - 1
        while number >= 0:
            part = parts[number]
            if part in known[part.holds_anchor]:
                number -= part.size
            else:
                fresh.append(number)
                number -= 1
        for number in reversed(fresh):
            part, instruction = parts[number], program[number]
            op, node = instruction
            below = [known[each.holds_anchor][each] for each in part.below]
            if op is Op.ADJOIN:
                shares = self.has_tuples and shape.auxiliary and node is shape.template.schema.root
                rule = Rule.SHARE if shares else Rule.ADJOIN
                predicate = self.adjunction(below[0], shape.categories[node], rule)
            elif below:
                predicate = self.concatenation(op, *below)
            else:
                predicate = self._leaf(shape, word, partial, node)
            known[part.holds_anchor][part] = predicate
            self.origins.setdefault(predicate, (shape, word, instruction))
        return known[parts[-1].holds_anchor][parts[-1]]

    def _weave(self, shape: Shape, word: str | None, partial: bool) -> int | None:
        from parser_core.factorised.conversion import Weaver

        assert shape.template.expression
        first = len(self.arity)
        weaver = Weaver(self, shape, lambda node: self._leaf(shape, word, partial, node))
        root = weaver.predicate(shape.template.expression.root)
        origin = shape, word, Instruction(Op.APPEND, shape.template.schema.root)
        for predicate in range(first, len(self.arity)):
            self.origins.setdefault(predicate, origin)
        return root

    def _leaf(self, shape: Shape, word: str | None, partial: bool, node: Node) -> int:
        op = leaf_op(node.type)
        if op is Op.SUBSTITUTE:
            predicate = self.substitution(shape.categories[node], partial)
        elif op is Op.WORD:
            predicate = self.leaf(shape.words[node], 1, partial)
        else:
            spelling = word if op is Op.ANCHOR and word else EMPTY_WORD
            predicate = self.leaf(frozenset((spelling,)), 2 if op is Op.FOOT else 1, False)
        self.origins.setdefault(predicate, (shape, word, Instruction(op, node)))
        return predicate


def compatible(first: Category, second: Category) -> bool:
    return first is None or second is None or not first.isdisjoint(second)

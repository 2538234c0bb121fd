"""The simple RCG of the trees that a sentence selects.

Each instruction of a template gives a predicate, with two arguments if the foot lies below it.
A predicate is named by what it is made of, so equal parts of different trees are parsed once.
Trees reach their sites through one branching predicate per category.
"""

from collections.abc import Collection, Hashable
from enum import Enum, auto
from typing import NamedTuple

from parser_core.rcg.clauses import Clause, Pattern, Rcg
from parser_core.tag.selection import ElementaryTree, Shape
from parser_core.tag.template import EMPTY_WORD, Category, Instruction, Op
from parser_core.tag.tuples import ArgumentKind


class Rule(Enum):
    """The label of a clause. A branching clause is labelled with its trees instead."""

    LEAF = auto()
    CONCATENATE = auto()
    SUBSTITUTE = auto()
    ADJOIN = auto()
    SHARE = auto()
    """Adjunction at the root of an auxiliary tree, in a grammar with tuples."""
    NO_ADJUNCTION = auto()
    MISSING_TREE = auto()
    MISSING_WORD = auto()


class Role(NamedTuple):
    """The part that trees play in their tuples. An argument is known by a number for its shape."""

    wanted: tuple[int, ...]
    own: int | None


_X, _Y, _L, _R = (0, 0), (0, 1), (1, 0), (1, 1)
_SAME: dict[int, Pattern] = {1: ((_X,),), 2: ((_X,), (_Y,))}
_WRAP: dict[int, Pattern] = {1: ((_L, _X, _R),), 2: ((_L, _X), (_Y, _R))}
_CLOSE_GAP: dict[int, Pattern] = {1: ((_X,),), 2: ((_X, _Y),)}
_CONCATENATE: dict[tuple[Op, int, int], Pattern] = {
    (Op.APPEND, 1, 1): ((_X, _L),),
    (Op.APPEND, 2, 1): ((_X,), (_Y, _L)),
    (Op.APPEND, 1, 2): ((_X, _L), (_R,)),
    (Op.PREPEND, 1, 1): ((_L, _X),),
    (Op.PREPEND, 2, 1): ((_L, _X), (_Y,)),
    (Op.PREPEND, 1, 2): ((_L,), (_R, _X)),
}


class Conversion:
    """The RCG, whose predicate `start` holds of the axiom.

    Without an axiom `start` holds of every piece: any tree, whose own substitution nodes, fixed
    words and foot may stay unfilled; or with `whole`, of every complete initial tree. Argument
    trees adjoin freely here; see `pending`.
    """

    def __init__(
        self, trees: Collection[ElementaryTree], axiom: str | None, *, whole: bool = False
    ) -> None:
        self.rcg = Rcg()
        self.start = self.rcg.predicate("start")
        self.branching = {self.start}
        self.arity = {self.start: 1}
        self.sites: dict[tuple[bool, Category], int] = {}
        self.origins: dict[int, tuple[Shape, str | None, Instruction]] = {}
        """Where each predicate was first needed."""
        self.roles: dict[Clause, Role] = {}
        """Of the trees of each branching clause."""
        self.heads: list[tuple[ElementaryTree, Role]] = []

        arguments: dict[ArgumentKind | None, ElementaryTree] = {}
        for tree in trees:
            for argument in tree.arguments:
                arguments.setdefault(argument.kind, argument)
        self.has_tuples = bool(arguments)
        by_shape: dict[tuple[Shape, str | None], list[ElementaryTree]] = {}
        for tree in (*arguments.values(), *trees):
            by_shape.setdefault((tree.shape, tree.word), []).append(tree)

        roots: dict[tuple[int, Category, Role], list[ElementaryTree]] = {}
        pieces: dict[int, list[ElementaryTree]] = {}
        shapes: dict[tuple[int, Category], int] = {}
        numbers: dict[ArgumentKind | None, int] = {}
        for (shape, word), group in by_shape.items():
            root, first = self._instantiate(shape, word, partial=False), group[0]
            if first.kind:
                numbers[first.kind] = shapes.setdefault((root, shape.category), len(shapes))
            role = Role(tuple(sorted(numbers[k] for k in first.wanted)), numbers.get(first.kind))
            roots.setdefault((root, shape.category, role), []).extend(group)
            self.heads += [(tree, role) for tree in group if role.wanted]
            if axiom is None and not whole:
                pieces.setdefault(self._instantiate(shape, word, partial=True), []).extend(group)

        for (root, category, role), group in roots.items():
            arity = self.arity[root]
            clauses = [
                Clause(site, (root,), _SAME[arity], group, needs_token=not adjoining)
                for (adjoining, wanted), site in self.sites.items()
                if adjoining == (arity == 2) and compatible(category, wanted)
            ]
            if axiom is not None and arity == 1 and compatible(category, frozenset((axiom,))):
                clauses.append(Clause(self.start, (root,), _SAME[1], group))
            elif whole and arity == 1:
                clauses.append(Clause(self.start, (root,), _SAME[1], group, needs_token=True))
            self.rcg.clauses += clauses
            self.roles.update(dict.fromkeys(clauses, role))
        for root, group in pieces.items():
            pattern = _CLOSE_GAP[self.arity[root]]
            self._add(Clause(self.start, (root,), pattern, group, needs_token=True))

    def _add(self, clause: Clause) -> None:
        self.rcg.clauses.append(clause)

    def _declare(self, name: Hashable, arity: int) -> tuple[int, bool]:
        """A predicate, and whether it still lacks its clauses."""
        predicate = self.rcg.predicate(name)
        new = predicate not in self.arity
        self.arity[predicate] = arity
        return predicate, new

    def _instantiate(self, shape: Shape, word: str | None, *, partial: bool) -> int:
        stack: list[int] = []
        for instruction in shape.template.program:
            op, node = instruction
            if op is Op.ADJOIN:
                shares = self.has_tuples and shape.auxiliary and node is shape.template.schema.root
                rule = Rule.SHARE if shares else Rule.ADJOIN
                stack.append(self._adjunction(stack.pop(), shape.categories[node], rule))
            elif op in (Op.APPEND, Op.PREPEND):
                sister = stack.pop()
                stack.append(self._concatenation(op, stack.pop(), sister))
            elif op is Op.SUBSTITUTE:
                stack.append(self._substitution(shape.categories[node], partial))
            elif op is Op.WORD:
                stack.append(self._leaf(shape.words[node], 1, partial))
            else:
                spelling = word if op is Op.ANCHOR and word else EMPTY_WORD
                stack.append(self._leaf(frozenset((spelling,)), 2 if op is Op.FOOT else 1, False))
            if stack[-1] not in self.origins:
                self.origins[stack[-1]] = shape, word, instruction
        return stack.pop()

    def _site(self, adjoining: bool, category: Category) -> int:
        key = adjoining, category
        if key not in self.sites:
            self.sites[key], _ = self._declare(("site", *key), 2 if adjoining else 1)
            self.branching.add(self.sites[key])
        return self.sites[key]

    def _leaf(self, words: frozenset[str], arity: int, optional: bool) -> int:
        head, new = self._declare(("leaf", words, arity, optional), arity)
        if new:
            for word in sorted(words):
                self._add(Clause(head, (), (), Rule.LEAF, word or None))
            if optional and words and EMPTY_WORD not in words:
                self._add(Clause(head, (), (), Rule.MISSING_WORD))
        return head

    def _substitution(self, category: Category, optional: bool) -> int:
        head, new = self._declare(("substitution", category, optional), 1)
        if new:
            self._add(Clause(head, (self._site(False, category),), _SAME[1], Rule.SUBSTITUTE))
            if optional:
                self._add(Clause(head, (), (), Rule.MISSING_TREE))
        return head

    def _adjunction(self, below: int, category: Category, rule: Rule) -> int:
        arity = self.arity[below]
        head, new = self._declare(("adjunction", below, category, rule), arity)
        if new:
            self._add(Clause(head, (below,), _SAME[arity], Rule.NO_ADJUNCTION))
            self._add(Clause(head, (below, self._site(True, category)), _WRAP[arity], rule))
        return head

    def _concatenation(self, op: Op, built: int, sister: int) -> int:
        pattern = _CONCATENATE[op, self.arity[built], self.arity[sister]]
        head, new = self._declare((op.name, built, sister), len(pattern))
        if new:
            self._add(Clause(head, (built, sister), pattern, Rule.CONCATENATE))
        return head


def compatible(first: Category, second: Category) -> bool:
    return first is None or second is None or not first.isdisjoint(second)

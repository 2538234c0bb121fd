"""The predicates that trees are made of. Each is named by its parts, so equal ones are one."""

from collections.abc import Hashable
from enum import Enum, auto

from parser_core.rcg.clauses import Clause, Pattern, Rcg
from parser_core.tag.program import Op
from parser_core.tag.template import EMPTY_WORD, Category


class Rule(Enum):
    """The label of a clause. A branching clause is labelled with its trees instead."""

    LEAF = auto()
    CONCATENATE = auto()
    SUBSTITUTE = auto()
    ADJOIN = auto()
    SHARE = auto()
    """Adjunction at the root of an auxiliary tree, in a grammar with tuples."""
    STACK = auto()
    """Adjunction of a tree whose own root becomes the site."""
    OPEN = auto()
    """In a forest, the root of such a tree."""
    NO_ADJUNCTION = auto()
    MISSING_TREE = auto()
    MISSING_WORD = auto()

    __hash__ = object.__hash__  # That of Enum is slow.


_X, _Y, _L, _R = (0, 0), (0, 1), (1, 0), (1, 1)
SAME: dict[int, Pattern] = {1: ((_X,),), 2: ((_X,), (_Y,))}
_WRAP: dict[int, Pattern] = {1: ((_L, _X, _R),), 2: ((_L, _X), (_Y, _R))}
CLOSE_GAP: dict[int, Pattern] = {1: ((_X,),), 2: ((_X, _Y),)}
CONCATENATE: dict[tuple[Op, int, int], Pattern] = {
    (Op.APPEND, 1, 1): ((_X, _L),),
    (Op.APPEND, 2, 1): ((_X,), (_Y, _L)),
    (Op.APPEND, 1, 2): ((_X, _L), (_R,)),
    (Op.PREPEND, 1, 1): ((_L, _X),),
    (Op.PREPEND, 2, 1): ((_L, _X), (_Y,)),
    (Op.PREPEND, 1, 2): ((_L,), (_R, _X)),
}


class Predicates:
    def __init__(self) -> None:
        self.rcg = Rcg()
        self.start = self.rcg.predicate("start")
        self.branching = {self.start}
        self.arity = {self.start: 1}
        self.sites: dict[tuple[bool, Category], int] = {}
        self.stacks: dict[Category, int] = {}
        """For each category, the branching predicate of the trees that stack, roots left open."""
        self.below: dict[int, int] = {}
        """For the predicate of a site, that of its node before any adjunction."""
        self.stacked: dict[int, int] = {}
        """For the predicate of a site, that of its node with one or more stacked trees."""

    def add(self, clause: Clause) -> None:
        self.rcg.clauses.append(clause)

    def declare(self, name: Hashable, arity: int) -> tuple[int, bool]:
        """A predicate, and whether it still lacks its clauses."""
        predicate = self.rcg.predicate(name)
        new = predicate not in self.arity
        self.arity[predicate] = arity
        return predicate, new

    def _site(self, adjoining: bool, category: Category) -> int:
        key = adjoining, category
        if key not in self.sites:
            self.sites[key], _ = self.declare(("site", *key), 2 if adjoining else 1)
            self.branching.add(self.sites[key])
        return self.sites[key]

    def let_stack(self, category: Category) -> None:
        """Before any site of this category is made."""
        self.stacks[category], _ = self.declare(("stack", category), 2)
        self.branching.add(self.stacks[category])

    def leaf(self, words: frozenset[str], arity: int, optional: bool) -> int:
        head, new = self.declare(("leaf", words, arity, optional), arity)
        if new:
            for word in sorted(words):
                self.add(Clause(head, (), (), Rule.LEAF, word or None))
            if optional and words and EMPTY_WORD not in words:
                self.add(Clause(head, (), (), Rule.MISSING_WORD))
        return head

    def substitution(self, category: Category, optional: bool) -> int:
        head, new = self.declare(("substitution", category, optional), 1)
        if new:
            self.add(Clause(head, (self._site(False, category),), SAME[1], Rule.SUBSTITUTE))
            if optional:
                self.add(Clause(head, (), (), Rule.MISSING_TREE))
        return head

    def adjunction(self, below: int, category: Category, rule: Rule) -> int:
        arity = self.arity[below]
        head, new = self.declare(("adjunction", below, category, rule), arity)
        if not new:
            return head
        self.below[head] = below
        bottoms = [below]
        if category in self.stacks:
            stacked = self.stacked[head] = self.declare(("stacked", head), arity)[0]
            bottoms.append(stacked)
            for each in bottoms:
                self.add(Clause(stacked, (each, self.stacks[category]), _WRAP[arity], Rule.STACK))
        for each in bottoms:
            self.add(Clause(head, (each,), SAME[arity], Rule.NO_ADJUNCTION))
            self.add(Clause(head, (each, self._site(True, category)), _WRAP[arity], rule))
        return head

    def concatenation(self, op: Op, built: int, sister: int) -> int:
        pattern = CONCATENATE[op, self.arity[built], self.arity[sister]]
        head, new = self.declare((op, built, sister), len(pattern))
        if new:
            self.add(Clause(head, (built, sister), pattern, Rule.CONCATENATE))
        return head

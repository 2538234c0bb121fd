"""The clauses of a factorised tree. Their number grows with its operators, not with its variants.

A shuffle has a predicate for each set of members that have been found. Its clauses are made only
when the chart reaches it.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from functools import partial

from parser_core.factorised.edits import UNIFY, Action, Edit, dropping
from parser_core.factorised.parts import Choice, Part, Plain, Rounds, Row, Shuffle, Test
from parser_core.grammar import ADJOINABLE, Node
from parser_core.rcg.clauses import Clause
from parser_core.tag.predicates import CONCATENATE, SAME, Predicates, Rule
from parser_core.tag.program import Op
from parser_core.tag.selection import Shape
from parser_core.walks import Descent, descend, each_of

_Making = Descent[int | None]


class Ways(Enum):
    """Through a part. Only those that leave a node have a place in a shuffle."""

    ALL = auto()
    VISIBLE = auto()
    VANISHING = auto()


class Weaver:
    """A part that cannot be in the way asked for has no predicate."""

    def __init__(self, into: Predicates, shape: Shape, leaf: Callable[[Node], int]) -> None:
        self._into = into
        self._shape = shape
        self._leaf = leaf
        self._made: dict[tuple[Part, Ways], int | None] = {}

    def predicate(self, root: Part) -> int | None:
        return descend(self._of(root))

    def _of(self, part: Part, ways: Ways = Ways.ALL) -> _Making:
        if not part.may_vanish:
            if ways is Ways.VANISHING:
                return None
            ways = Ways.ALL
        if (part, ways) in self._made:
            return self._made[part, ways]
        match part:
            case Plain():
                made = yield from self._plain(part)
            case Choice():
                made = yield from self._choice(part, ways)
            case Rounds():
                made = yield from self._rounds(part)
            case Shuffle():
                made = yield from self._shuffle(part, ways)
            case Row() if part.parts:
                made = yield from self._row(part, ways)
            case _:
                edit = UNIFY if isinstance(part, Test) else dropping(0)
                made = None if ways is Ways.VISIBLE else self._either([(edit, ())])
        self._made[part, ways] = made
        return made

    def _either(self, bodies: Sequence[tuple[Edit | Op, tuple[int | None, ...]]]) -> int | None:
        """Each is an edit before at most one predicate, or a concatenation of two."""
        into = self._into
        usable = [
            (label, tuple(each for each in body if each is not None))
            for label, body in bodies
            if None not in body
        ]
        if not usable:
            return None
        arity = 1 + any(into.arity[each] == 2 for each in usable[0][1])
        head, new = into.declare(("either", *usable), arity)
        for label, body in usable if new else ():
            if isinstance(label, Edit):
                into.add(Clause(head, body, SAME[arity] if body else (), label))
            else:
                pattern = CONCATENATE[label, into.arity[body[0]], into.arity[body[1]]]
                into.add(Clause(head, body, pattern, Rule.CONCATENATE))
        return head

    def _plain(self, part: Plain) -> _Making:
        into, node = self._into, part.node
        if part.spelling is not None:
            return self._either(
                [
                    (Edit(Action.SPELL, word=word), (into.leaf(frozenset((word,)), 1, False),))
                    for word in sorted(self._shape.words[node])
                ]
            )
        below: int | None = (yield self._of(part.below)) if part.below else self._leaf(node)
        if below is None or node.type not in ADJOINABLE:
            return below
        return into.adjunction(below, self._shape.categories[node], Rule.ADJOIN)

    def _choice(self, part: Choice, ways: Ways) -> _Making:
        bodies, start = [], 0
        for number, each in enumerate(part.branches):
            edit = Edit(Action.SELECT, number, start, each.width, part.width)
            bodies.append((edit, ((yield self._of(each, ways)),)))
            start += each.width
        return self._either(bodies)

    def _row(self, part: Row, ways: Ways) -> _Making:
        head, *sisters = part.parts
        built: int | None = yield self._of(head, ways)
        nothing = (yield self._of(head, Ways.VANISHING)) if ways is Ways.VISIBLE else None
        for number, sister in enumerate(sisters, 1):
            op = Op.APPEND if number < len(part.rightwards) else Op.PREPEND
            later = yield self._of(sister, ways if ways is Ways.VANISHING else Ways.ALL)
            bodies = [(op, (built, later))]
            if nothing is not None:
                bodies.append((op, (nothing, (yield self._of(sister, Ways.VISIBLE)))))
                nothing = self._either([(op, (nothing, (yield self._of(sister, Ways.VANISHING))))])
            built = self._either(bodies)
        return built

    def _rounds(self, part: Rounds) -> _Making:
        into, body = self._into, (yield self._of(part.body))
        end = self._either([(dropping(part.width), ())])
        if body is None or end is None:
            return None
        head, new = into.declare(("rounds", body, part.width), 1)
        if new:
            one, many = (into.declare((name, head), 1)[0] for name in ("round", "star"))
            repeat, both = Edit(Action.REPEAT, width=part.body.width), CONCATENATE[Op.APPEND, 1, 1]
            into.add(Clause(one, (body,), SAME[1], repeat, needs_token=True))
            into.add(Clause(many, (), (), dropping(0)))
            into.add(Clause(many, (many, one), both, Rule.CONCATENATE))
            into.add(Clause(head, (many, end), both, Rule.CONCATENATE, needs_token=True))
        return head

    def _shuffle(self, part: Shuffle, ways: Ways) -> _Making:
        visible = tuple((yield each_of(self._of(each, Ways.VISIBLE) for each in part.members)))
        vanishing = tuple((yield each_of(self._of(each, Ways.VANISHING) for each in part.members)))
        arity = 1 + any(each is not None and self._into.arity[each] == 2 for each in visible)
        widths = tuple(each.width for each in part.members)
        name = "shuffle", visible, vanishing, widths, tuple(part.after), ways
        head, new = self._into.declare(name, arity)
        if new:
            self._into.rcg.mixtures[head] = [n for n in (*visible, *vanishing) if n is not None]
            _Interleaving(self._into, head, part, visible, vanishing).begin(ways)
        return head


class _Interleaving:
    """The visible members come from left to right, and then the vanishing ones, as listed."""

    def __init__(
        self,
        into: Predicates,
        head: int,
        part: Shuffle,
        visible: Sequence[int | None],
        vanishing: Sequence[int | None],
    ) -> None:
        self._into, self._head, self._part = into, head, part
        self._visible, self._vanishing = visible, vanishing
        self._all = (1 << len(visible)) - 1
        self._needed = sum(1 << n for n, each in enumerate(vanishing) if each is None)

    def begin(self, ways: Ways) -> None:
        for member, body, closing, edit in self._steps(0, ways is Ways.VANISHING):
            if not closing or ways is not Ways.VISIBLE:
                arity = self._into.arity[body]
                head = self._predicate(1 << member, closing, arity)
                self._into.add(Clause(head, (body,), SAME[arity], edit))

    def _steps(self, found: int, closing: bool) -> Iterator[tuple[int, int, bool, Edit]]:
        members, after = self._part.members, self._part.after
        left = [n for n in range(len(members)) if not found >> n & 1]
        awaited = self._needed & ~found
        barred = 0
        for member in left:
            barred |= after[member] if awaited >> member & 1 else 0
        start = 0
        for member in left:
            edit = Edit(Action.FETCH, member, start, members[member].width)
            start += edit.width
            body = self._visible[member]
            if body is not None and not (closing or after[member] & found or barred >> member & 1):
                yield member, body, False, edit
            if member == left[0] and not awaited and (body := self._vanishing[member]) is not None:
                yield member, body, True, edit

    def _predicate(self, found: int, closing: bool, arity: int) -> int:
        if found == self._all:
            return self._head
        predicate, new = self._into.declare(("found", self._head, found, closing), arity)
        if new:
            self._into.rcg.users[predicate] = partial(self._go_on, predicate, found, closing)
        return predicate

    def _go_on(self, built: int, found: int, closing: bool) -> Iterator[Clause]:
        arity = self._into.arity
        for member, body, closes, edit in self._steps(found, closing):
            pattern = CONCATENATE[Op.APPEND, arity[built], arity[body]]
            head = self._predicate(found | 1 << member, closes, len(pattern))
            yield Clause(head, (built, body), pattern, edit)

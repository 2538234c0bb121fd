"""From a neutral class to its factorised trees, still over the values of the description."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from metagrammar.smg.description import Description, Vertex
from metagrammar.smg.guards import Equality, Guards, Test
from metagrammar.smg.reasons import NoTreeError, Reason, Stage, cited, of_clash, of_statements
from metagrammar.smg.solver import Shape, Solver
from metagrammar.smg.steering import Steering, read_steering
from metagrammar.smg.store import Cell, ClashError
from metagrammar.smg.syntax import near_names, spelt
from parser_core import limits
from parser_core.grammar import INNER, NodeType
from parser_core.problems import LimitError, Problem
from parser_core.wording import did_you_mean

MAX_NODES = 1_000


@dataclass(slots=True, eq=False)
class Draft:
    name: str
    vertex: Vertex
    steering: Steering
    type: NodeType
    children: list["Draft"] = field(default_factory=list)
    later: set["Draft"] = field(default_factory=set)
    """All the sisters that it precedes."""
    optional: bool = False
    star: bool = False
    present: list[Test] = field(default_factory=list)
    absent: list[Test] = field(default_factory=list)
    is_gap: bool = False
    """It stands for the absence of a node that cannot be there."""
    is_inner: bool = False
    """It had children, before any were cut."""


class Drafter:
    """For the description as it stands, which must be neutral. The caller undoes what it adds."""

    def __init__(self, description: Description, problems: list[Problem]) -> None:
        self._description, self._problems = description, problems
        self._names: dict[Vertex, Vertex] = {}
        """For each node, its name with the fewest namespaces."""
        for vertex in description.vertices.values():
            known = self._names.setdefault(vertex.find(), vertex)
            if len(vertex.key) < len(known.key):
                self._names[vertex.find()] = vertex

    def shapes(self) -> list[Shape]:
        """Raises `NoTreeError` or `LimitError`."""
        if not self._names:
            raise NoTreeError(Reason(Stage.SHAPE, "it has no node", ()))
        if len(self._names) > MAX_NODES:
            raise LimitError(f"it has more than {MAX_NODES:,} nodes")
        links = self._description.links
        self._give_fathers({e.right.find(): e.left.find() for e in links if e.operator == ">>"})
        steerings = {node: read_steering(node.features, []) for node in self._names}
        leaves = {
            node: steering.place("type")
            for node, steering in steerings.items()
            if steering.type not in INNER
        }
        return Solver(list(self._names), links, leaves).shapes()

    def _give_fathers(self, parents: dict[Vertex, Vertex]) -> None:
        for vertex, cell in self._description.fathers.items():
            if parent := parents.get(vertex.find()):
                try:
                    self._description.store.unify(parent.features, cell, "the decoration")
                except ClashError as clash:
                    context = f"as '{spelt(parent.key)}' is the father of '{spelt(vertex.key)}', "
                    raise NoTreeError(of_clash(clash, Stage.SHAPE, context)) from None

    def draft(self, shape: Shape) -> tuple[Draft, Guards]:
        """The root, with the guards simplified. Raises as `shapes` does."""
        description = self._description
        for vertex, cell in description.fathers.items():
            if vertex.find() is shape.root:
                place = cell.site, f"father({spelt(vertex.key)})"
                raise of_statements(Stage.SHAPE, "the root has no father", [place])
        self._give_fathers(dict(shape.parents))
        if "ht" in description.desc.arcs:
            arc = description.desc.arcs["ht"]
            try:
                description.store.unify(arc.cell, Cell(arc.site, {}), "ht")
            except ClashError:
                place = arc.cell.find().site, "ht"
                raise of_statements(Stage.SHAPE, "a hypertag is a structure", [place]) from None
        drafts = {node: self._node(node) for node in self._names}
        for node, own in drafts.items():
            if node is not shape.root:
                drafts[shape.parents[node]].children.append(own)
        for first, second in shape.order:
            drafts[first].later.add(drafts[second])
        root, level = drafts[shape.root], [drafts[shape.root]]
        for _ in range(most := limits.current().nesting):
            for each in level:
                _arrange(each, shape)
            level = [child for each in level for child in each.children]
        if level:
            raise LimitError(f"its tree is more than {most:,} nodes deep{limits.advice('nesting')}")

        guards = Guards(description, self._problems)
        for member, statement in description.guards:
            own = drafts[description.vertex(statement.node, member).find()]
            tests = own.absent if statement.kind == "absent" else own.present
            tests.append(guards.test(statement.formula, member))
            own.optional |= statement.kind != "tied" and own.steering.values.get("optional") != "no"
        root.optional = False
        while True:
            _prune(root, guards)
            if not (certain := list(_take_certain(root))):
                break
            guards.impose(certain)
        self._note_loose(shape)
        return root, guards

    def _node(self, node: Vertex) -> Draft:
        steering, named = read_steering(node.features, self._problems), self._names[node]
        values = steering.values
        return Draft(
            values.get("id") or spelt(named.key),
            named,
            steering,
            steering.type,
            optional=values.get("optional") == "yes",
            star=values.get("star") in ("*", "yes"),
        )

    def _note_loose(self, shape: Shape) -> None:
        links = [link for link in self._description.links if link.operator[0] == ">"]
        placed, uppers = {e.right.find() for e in links}, {e.left.find() for e in links}
        tops = [node for node in self._names if node not in placed]
        # A node by itself is likelier to be a slip than the top of a fragment, even as the root.
        alone = [node for node in tops if node not in uppers] if links else []
        linked = [
            name.key for node, name in self._names.items() if node in placed or node in uppers
        ]
        for node in alone or [node for node in tops if node is not shape.root]:
            message = (
                f"nothing says where the node '{spelt(node.key)}' hangs, so it goes as high as it "
                "can; place it with '>>' or '>>+', or join it to another with '='"
            )
            message += did_you_mean(near_names(node.key, linked))
            self._problems.append(Problem("loose-node", "warning", message, node.site.span))


def _arrange(parent: Draft, shape: Shape) -> None:
    """Completes the order of the children with their ranks, and lists them in that order."""
    children = parent.children
    parent.is_inner = bool(children)
    if children and parent.type not in INNER:
        raise of_statements(Stage.SHAPE, "a leaf has a child", [parent.steering.place("type")])
    if parent.type is NodeType.ALTERNATIVE:
        return
    for rank in ("first", "last"):
        ranked = [child for child in children if child.steering.values.get("rank") == rank]
        places = [(each.steering.sites["rank"], f"{each.name} is {rank}") for each in ranked]
        if len(ranked) > 1:
            sentence = f"only one child of '{parent.name}' can be {rank}"
            raise of_statements(Stage.SHAPE, sentence, places, "rank-conflict")
        for own in ranked:
            for other in children:
                first, second = (own, other) if rank == "first" else (other, own)
                if link := shape.order.get((second.vertex.find(), first.vertex.find())):
                    sentence = "a rank contradicts the order"
                    raise of_statements(Stage.SHAPE, sentence, [*places, link.place])
                if first is not second:
                    first.later.add(second)
    for middle in children:
        for child in children:
            if middle in child.later:
                child.later |= middle.later
    waiting, parent.children = list(children), []
    before = {child: sum(child in other.later for other in children) for child in children}
    while waiting:
        waiting.remove(first := next(child for child in waiting if not before[child]))
        parent.children.append(first)
        for other in first.later:
            before[other] -= 1


def _prune(draft: Draft, guards: Guards) -> None:
    """Cuts what cannot be there. Raises if the node can be neither there nor left out."""
    absent: list[Test] | None = None
    if draft.optional or draft.star:
        try:
            absent = draft.absent = guards.simplified(draft.absent)
        except NoTreeError:
            draft.optional = False  # A star keeps the guard that fails, to have a first round.
    if not (draft.optional or draft.star):
        draft.absent = []
    try:
        _prune_children(draft, guards)
        draft.present = guards.simplified(draft.present)
    except NoTreeError:
        if absent is None:
            raise
        draft.type, draft.children, draft.present, draft.absent = NodeType.SEQUENCE, [], absent, []
        draft.optional, draft.star, draft.is_gap = False, False, True


def _prune_children(draft: Draft, guards: Guards) -> None:
    is_choice, kept, failure = draft.type is NodeType.ALTERNATIVE, [], None
    for child in draft.children:
        try:
            _prune(child, guards)
        except NoTreeError as error:
            if not is_choice:
                raise
            failure = failure or error
            continue
        if child.is_gap and not is_choice:
            draft.present += child.present
        else:
            kept.append(child)
    if is_choice and not kept:
        place = draft.steering.place("type")
        message = f"'{draft.name}' has no child to choose: {cited(*place)}"
        raise failure or NoTreeError(Reason(Stage.SHAPE, message, (place,)))
    draft.children = kept


def _take_certain(draft: Draft) -> Iterator[Equality]:
    """The conditions that every variant meets, which then need no guard."""
    if draft.optional or draft.star:
        return
    yield from (each for each in draft.present if isinstance(each, Equality))
    draft.present = [each for each in draft.present if not isinstance(each, Equality)]
    if draft.type is not NodeType.ALTERNATIVE or len(draft.children) == 1:
        for child in draft.children:
            yield from _take_certain(child)

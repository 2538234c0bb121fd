"""A fragment as it is written: its nodes, and the relations between them, unsolved."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal, NamedTuple

from metagrammar.compiler.building import Builder
from metagrammar.compiler.entries import Entry
from metagrammar.compiler.families import origin_of
from metagrammar.compiler.machine import Machine
from metagrammar.compiler.procedures import ProgramProcedures
from metagrammar.compiler.recording import Recorder
from metagrammar.language.program import Program
from metagrammar.solver.description import COLOURS, Principles, Statement
from metagrammar.solver.merging import PARENTHOOD
from metagrammar.solver.models import Model
from metagrammar.solver.terms import AVM, NODE, NodeParts, Term, arcs_of, atom_at, resolve
from parser_core.problems import LimitError, Problem, Span
from parser_core.tag.replay import UNKNOWN_CATEGORY
from parser_core.walks import Descent, descend, each_of
from treewright.drawing.elementary import Plate, plate_of
from treewright.drawing.figures import Figure, side_by_side

MAX_DESCRIPTIONS = 1000


@dataclass(slots=True)
class Descriptions:
    plates: list[Callable[..., Plate]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    is_open: bool = False
    """Whether one waits for others: by a white or uncoloured node, loose parts or no head."""


class _Relation(NamedTuple):
    operator: str
    left: int
    right: int


@dataclass(slots=True)
class _Shape:
    """A forest that shows as many of the relations as it can. Its last node holds the roots."""

    names: list[str]
    colours: list[str]
    children: list[list[int]]
    edges: dict[int, str]
    """The operator that leads down to a node."""
    relations: list[_Relation]
    spelt: tuple[str, ...]


def describe(program: Program, name: str) -> Descriptions:
    """One for each way through the disjunctions of a class. No plates if none has a node."""
    owner, found = program.classes[name], Descriptions()
    principles = Principles(program.principles)
    machine, recorder = Machine(ProgramProcedures(program)), Recorder(typed=principles.furcation)
    shapes: list[_Shape] = []
    has_colours = any(principle.name == "color" for principle in program.principles)
    has_tuples = any(principle.name == "tuples" for principle in program.principles)
    unsaturated = {"white", ""} if has_colours else set()
    try:
        for _ in filter(None, machine.paths(name, origin_of(owner))):
            if len(shapes) == MAX_DESCRIPTIONS:
                raise LimitError(f"it has more than {MAX_DESCRIPTIONS:,} descriptions")
            nodes = [node for node in machine.nodes if node.ref is None]
            shapes.append(shape := _shape(nodes, machine.relations))
            if has_tuples:
                roots = principles.describe(nodes, machine.relations).argument_roots or ()
                found.is_open |= all(top in roots for top in shape.children[-1])
            nodes.append(
                Term(NODE, NodeParts(Term(AVM, {}), Term(AVM, {}), None), origin_of(owner))
            )
            model = Model(
                root=len(nodes) - 1,
                children=dict(enumerate(map(tuple, shape.children))),
                leader=list(range(len(nodes))),
                properties=[node.value.properties for node in nodes],
                features=[node.value.features for node in nodes],
            )
            recorder.add_entry(machine, nodes, model)
            found.is_open |= bool(unsaturated & {*shape.colours}) or len(shape.children[-1]) > 1
    except (LimitError, RecursionError) as error:
        reason = str(error) if isinstance(error, LimitError) else "it is nested too deeply"
        message = f"not all of '{name}' is shown: {reason}"
        found.problems.append(Problem("limit", "warning", message, owner.name_span))
        found.is_open = True
    if any(shape.names for shape in shapes):
        record = recorder.record()
        builder = Builder(record, program.classes)
        for number, (written, shape) in enumerate(zip(record["entries"], shapes, strict=False)):
            entry = partial(builder.entry, f"{name}_{number}", name, written)
            found.plates.append(partial(_plate, entry, shape, owner.name_span))
    return found


def _shape(nodes: Sequence[Term], statements: Sequence[Statement]) -> _Shape:
    numbers = {node: number for number, node in enumerate(nodes)}
    names = list(_names(nodes))
    relations, spelt = [], []
    for statement in statements:
        left, right = (numbers.get(resolve(end)) for end in (statement.left, statement.right))
        if left is not None and right is not None:
            relations.append(_Relation(statement.operator, left, right))
        # A parameter of the class is a node only once a caller gives one.
        pairs = zip((left, right), statement.names, strict=True)
        first, second = (written if end is None else f"?{names[end]}" for end, written in pairs)
        spelt.append(f"{first} {statement.operator} {second}")

    parents: dict[int, int] = {}
    edges = {}
    downward = [each for each in relations if each.operator.startswith("-")]
    for operator, left, right in sorted(downward, key=lambda r: r.operator not in PARENTHOOD):
        above = left
        while above != right and above in parents:
            above = parents[above]
        if right not in parents and above != right:
            parents[right], edges[right] = left, operator
    children: list[list[int]] = [[] for _ in range(len(nodes) + 1)]
    for number in range(len(nodes)):
        children[parents.get(number, -1)].append(number)
    ends = {"-L>": -1, "-R>": 1}
    for sisters in children:
        sisters.sort(key=lambda number: ends.get(edges.get(number, ""), 0))
    children = [_in_order(sisters, relations) for sisters in children]
    atoms = (atom_at(arcs_of(node.value.properties), "color") for node in nodes)
    colours = [atom.value if atom and atom.value in COLOURS else "" for atom in atoms]
    return _Shape(names, colours, children, edges, relations, tuple(dict.fromkeys(spelt)))


def _names(nodes: Sequence[Term]) -> Iterator[str]:
    """Classes may each have a variable of one name; primes tell those apart."""
    taken = set()
    for number, node in enumerate(nodes, 1):
        name = node.value.variable or f"_{number}"
        while name in taken:
            name += "'"
        taken.add(name)
        yield name


def _in_order(sisters: list[int], relations: Sequence[_Relation]) -> list[int]:
    """As precedence has it, and else as written."""
    pairs = [r for r in relations if r.operator.startswith(">>") and r.left != r.right]
    ordered: list[int] = []
    while sisters:
        free = [n for n in sisters if not any(r.right == n and r.left in sisters for r in pairs)]
        adjacent = [n for n in free if ordered and (">>", ordered[-1], n) in pairs]
        ordered.append((adjacent or free or sisters)[0])
        sisters = [each for each in sisters if each != ordered[-1]]
    return ordered


def _is_bare(node: Figure) -> bool:
    return node.label == UNKNOWN_CATEGORY


def _plate(build: Callable[[], Entry], shape: _Shape, span: Span, *, traced: bool) -> Plate:
    plate = plate_of(build().schema(span), is_fragment=True, traced=traced)
    assert plate.figure

    def follows(left: int | None, right: int) -> Literal["", "next", "later"]:
        operators = {r.operator for r in shape.relations if (r.left, r.right) == (left, right)}
        return "next" if ">>" in operators else "later" if operators & {">>+", ">>*"} else ""

    def below(figure: Figure, parent: int) -> Descent[tuple[Figure, ...]]:
        numbers = shape.children[parent]
        lower = yield each_of(map(below, figure.children, numbers))
        return tuple(
            replace(
                child,
                children=children,
                label=f"?{shape.names[number]}" if _is_bare(child) else child.label,
                subscript="" if _is_bare(child) else shape.names[number],
                note=", ".join(
                    filter(None, (child.subscript and f"name={child.subscript}", child.note))
                ),
                colour=shape.colours[number],
                dashed=number in shape.edges and shape.edges[number] not in PARENTHOOD,
                follows=follows(left, number),
            )
            for child, children, left, number in zip(
                figure.children, lower, [None, *numbers], numbers, strict=False
            )
        )

    roots = descend(below(plate.figure, -1))
    return replace(plate, figure=side_by_side(roots) if roots else None, relations=shape.spelt)

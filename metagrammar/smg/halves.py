"""Halves that nodes of different categories share, as in `node(NP).bot = node(N).top`.

In SMG a category is no part of a half, but the parser keeps it in both. So such halves share each
feature instead, and for that we must know all the features that a half can have.
"""

from collections.abc import Collection, Iterable, Iterator

from metagrammar.smg import syntax
from metagrammar.smg.description import Description, steps_of
from metagrammar.smg.guards import HALVES, Equality
from metagrammar.smg.program import Program
from metagrammar.smg.reasons import NoTreeError, Stage, of_clash
from metagrammar.smg.steering import STEERING
from metagrammar.smg.store import Arc, Cell, ClashError

NOT_SHARED = frozenset({"cat", "lex", *HALVES, *STEERING})


def _placed_terms(program: Program) -> Iterator[tuple[list[str], syntax.Path | syntax.Term | None]]:
    """The steps that lead from a node or a variable to each thing that is written of it."""
    stack: list[tuple[list[str], syntax.Path | syntax.Term | None]] = []
    for statement in (each for own in program.constraints.values() for each in own):
        for part in (
            syntax.walk(statement) if isinstance(statement, syntax.Guarded) else [statement]
        ):
            if isinstance(part, syntax.Decoration) and part.target.name:
                stack.append(([], part.value))
            elif isinstance(part, syntax.Equation):
                for side, other in ((part.left, part.right), (part.right, part.left)):
                    if isinstance(side, syntax.Path) and side.name:
                        stack.append((steps_of(side), other))
    while stack:
        yield (found := stack.pop())
        if isinstance(found[1], syntax.Avm):
            stack += [([*found[0], pair.name.text], pair.value) for pair in found[1].pairs]


def features_of_halves(program: Program) -> frozenset[str] | None:
    """At least those that the classes give to a half. None if no half is shared as a whole."""
    names, is_shared = set(), False
    for steps, other in _placed_terms(program):
        is_half = bool(steps) and steps[0] in HALVES
        names.update(steps[is_half : is_half + 1])
        is_shared |= is_half and not steps[1:] and isinstance(other, syntax.Path | syntax.Var)
    return frozenset(names - NOT_SHARED) if is_shared else None


def spell_out(
    description: Description, conditions: Iterable[Equality], features: Collection[str]
) -> set[Cell]:
    """Gives all the features to such halves, and returns them. Each node is to get a copy."""
    owners: dict[Cell, list[dict[str, Arc]]] = {}
    for vertex in description.vertices.values():
        arcs = vertex.features.arcs
        for side in HALVES:
            if side in arcs and "cat" in arcs:
                owners.setdefault(arcs[side].cell.find(), []).append(arcs)

    def differ(*halves: Cell) -> bool:
        cats = (arcs["cat"].cell.find() for half in halves for arcs in owners.get(half, ()))
        return len({cat.content if isinstance(cat.content, str) else cat for cat in cats}) > 1

    found = [half for half in owners if differ(half)]
    for pair in ((each.left.find(), each.right.find()) for each in conditions):
        if all(half in owners for half in pair) and (differ(*pair) or {*pair} & {*found}):
            found += pair
    store = description.store
    try:
        for half in dict.fromkeys(found):
            own = set(half.arcs)
            for name in sorted(features):
                cell = store.step(half, name, half.site, "top")
                for arcs in owners[half] if name not in own else ():
                    if name in arcs:  # It stands beside the half, which no longer lacks it.
                        store.unify(cell, arcs[name].cell, name)
    except ClashError as clash:
        raise NoTreeError(
            of_clash(clash, Stage.GUARDS, "in a half that two nodes share, ")
        ) from None
    return {half.find() for half in found}

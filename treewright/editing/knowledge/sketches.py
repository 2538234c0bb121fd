"""What the classes of a family say of its anchor and its named nodes, without compiling them.

Nodes are told apart by their variables alone, so a sketch may list more than the trees have.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from metagrammar.compiler.reach import reached
from metagrammar.language import statements as s
from metagrammar.language.outline import parts_of
from metagrammar.language.program import Class, Program
from metagrammar.language.resolving import calls_of
from parser_core.grammar import ANCHORS, COANCHORS

_ANCHOR_MARKS = {each.value for each in ANCHORS}
_COANCHOR_MARKS = {each.value for each in COANCHORS}
_OPEN = ""
"""Stands for a value that cannot be told."""


class Sketch(NamedTuple):
    categories: frozenset[str]
    """Of the anchor."""
    is_open: bool
    """The anchor may have other categories too."""
    nodes: tuple[str, ...]
    coanchors: tuple[str, ...]


def statements_of(syntax: s.ClassSyntax) -> Iterator[s.Statement | s.Expression]:
    """With the expressions in them, in the order of the text."""
    pending: list[s.Statement | s.Expression | None] = [syntax.body]
    while pending:
        if part := pending.pop():
            yield part
            pending += reversed(list(parts_of(part)))


@lru_cache(maxsize=4096)
def _node_facts(syntax: s.ClassSyntax) -> list[tuple[object, str, s.Expression]]:
    """Each mark, name and category, with the variable of its node."""
    facts: list[tuple[object, str, s.Expression]] = []
    for node in statements_of(syntax):
        if isinstance(node, s.NodeStatement):
            variable = node.variable.name if isinstance(node.variable, s.Dot) else node.variable
            key = variable.text if isinstance(variable, s.Name) else node
            structures = [node.properties, node.features]
            for structure in structures:  # It grows.
                for each in structure.attributes if isinstance(structure, s.Avm) else ():
                    if each.name.text in ("top", "bot"):
                        structures.append(each.value)
                    elif each.name.text in ("mark", "name", "cat") and each.value:
                        facts.append((key, each.name.text, each.value))
    return facts


def _atoms(classes: list[Class], owner: Class, value: s.Expression, depth: int = 0) -> set[str]:
    """A parameter has the values of the arguments that these classes give it."""
    match value:
        case s.Constant(text):
            return {text}
        case s.AtomicDisjunction(members):
            return {member.text for member in members}
        case s.ValueChoice(options):
            return {atom for each in options for atom in _atoms(classes, owner, each, depth)}
        case s.Name(text) if text not in owner.scope.variables and not value.sigil:
            return {text}
        case s.Name(text) if depth < 4:
            given = {
                atom
                for index, parameter in enumerate(owner.syntax.parameters)
                if parameter.text == text
                for caller in classes
                for call in calls_of(caller)
                if call.name.text == owner.name and index < len(call.arguments)
                for atom in _atoms(classes, caller, call.arguments[index], depth + 1)
            }
            return given or {_OPEN}
    return {_OPEN}


def _sketch(program: Program, family: str) -> Sketch:
    classes = reached(program.classes, [family])
    found: dict[str, dict[object, set[str]]] = defaultdict(lambda: defaultdict(set))
    for owner in classes:
        for node, name, value in _node_facts(owner.syntax):
            found[name][node] |= _atoms(classes, owner, value)
    marks = found["mark"]
    anchors = [node for node in marks if marks[node] & _ANCHOR_MARKS]
    categories = {cat for node in anchors for cat in found["cat"][node] or {_OPEN}} or {_OPEN}
    names = {name for each in found["name"].values() for name in each}
    coanchors = {n for node in marks if marks[node] & _COANCHOR_MARKS for n in found["name"][node]}
    return Sketch(
        frozenset(categories - {_OPEN}),
        _OPEN in categories or any(owner.broken for owner in classes),
        tuple(sorted(names - {_OPEN})),
        tuple(sorted(coanchors - {_OPEN})),
    )


_sketches: WeakKeyDictionary[Program, dict[str, Sketch]] = WeakKeyDictionary()


def sketch(program: Program, family: str) -> Sketch:
    known = _sketches.setdefault(program, {})
    if family not in known:
        known[family] = _sketch(program, family)
    return known[family]

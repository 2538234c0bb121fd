"""Where the variables of a class come from, and which classes they stand for."""

from collections.abc import Iterator, Mapping

from metagrammar.language.program import Class, Program
from metagrammar.language.statements import Name


def bases(program: Program, heir: Class) -> Iterator[tuple[Class, Mapping[str, str]]]:
    """The classes that it imports, each with the names that their exports have in the heir."""
    for each, names in zip(heir.syntax.imports, heir.scope.inherited, strict=False):
        if base := program.classes.get(each.call.name.text):
            yield base, names


def _holders(program: Program, owner: Class, name: str) -> Iterator[tuple[Class, str]]:
    """The class, and those that it inherits the variable from, each with its name there."""
    found = [(owner, name)]
    for heir, here in found:  # It grows.
        yield heir, here
        for base, names in bases(program, heir):
            for outer in (outer for outer, inner in names.items() if inner == here):
                if (step := (base, base.scope.exports.get(outer, outer))) not in found:
                    found.append(step)


def origins(program: Program, owner: Class, name: str) -> list[tuple[Class, Name]]:
    """The declarations of a variable, the nearest first."""
    return [
        (holder, declared)
        for holder, there in _holders(program, owner, name)
        for declared in (*holder.syntax.parameters, *holder.syntax.declared)
        if declared.text == there
    ]


def called(program: Program, owner: Class, name: str) -> list[Class]:
    """The classes whose call a variable is bound to, as in `?C = A[]`."""
    return [
        program.classes[call.name.text]
        for holder, there in _holders(program, owner, name)
        for call in holder.outline.calls
        if isinstance(call.result, Name)
        and call.result.text == there
        and call.name.text in program.classes
    ]

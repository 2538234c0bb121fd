"""What a class can come to use, whichever disjuncts are taken."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import lru_cache

from metagrammar.language import graphs
from metagrammar.language.program import Class, Program
from metagrammar.language.statements import (
    Call,
    ClassSyntax,
    Constant,
    Dimension,
    Disjunction,
    Name,
    Place,
    ValueChoice,
)


def reached(classes: Mapping[str, Class], names: Iterable[str]) -> list[Class]:
    """These classes, and all that they import or call."""
    roots = (name for name in names if name in classes)
    return [classes[name] for name in graphs.reached(lambda name: classes[name].uses, roots)]


def parts_of(part: object) -> Iterable[object]:
    if is_dataclass(part):
        return [getattr(part, field.name) for field in fields(part)]
    return part if isinstance(part, tuple) and not isinstance(part, Place) else ()


def walk(root: object) -> Iterator[object]:
    stack = [root]
    while stack:
        yield (part := stack.pop())
        stack += reversed(list(parts_of(part)))


@lru_cache(maxsize=4096)
def words_of(syntax: ClassSyntax) -> frozenset[str]:
    return frozenset(part.text for part in walk(syntax) if isinstance(part, Name | Constant))


@lru_cache(maxsize=4096)
def choices_of(syntax: ClassSyntax) -> tuple[Disjunction | ValueChoice, ...]:
    return tuple(part for part in walk(syntax.body) if isinstance(part, Disjunction | ValueChoice))


@lru_cache(maxsize=4096)
def dimensions_of(syntax: ClassSyntax) -> frozenset[str]:
    return frozenset(part.name for part in walk(syntax.body) if isinstance(part, Dimension))


def colours_are_idle(program: Program, classes: Iterable[Class]) -> bool:
    """Whether white nodes are written, though nothing makes them merge."""
    return all(principle.name != "color" for principle in program.principles) and any(
        {"color", "white"} <= words_of(each.syntax) for each in classes
    )


def calls_in(part: object) -> list[str]:
    return [each.name.text for each in walk(part) if isinstance(each, Call)]

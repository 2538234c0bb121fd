"""What a class can come to use, whichever disjuncts are taken."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from metagrammar.language import graphs
from metagrammar.language import statements as s
from metagrammar.language.outline import walk
from metagrammar.language.program import Class, Program


def reached(classes: Mapping[str, Class], names: Iterable[str]) -> list[Class]:
    """These classes, and all that they import or call."""
    roots = (name for name in names if name in classes)
    return [classes[name] for name in graphs.reached(lambda name: classes[name].uses, roots)]


@lru_cache(maxsize=4096)
def words_of(syntax: s.ClassSyntax) -> frozenset[str]:
    """Its values, and the names of its features and properties."""
    words: list[s.Name | s.Constant] = []
    for root in (*(each.call for each in syntax.imports), syntax.body):
        for part in walk(root):
            if isinstance(part, s.Name | s.Constant):
                words.append(part)
            elif isinstance(part, s.AtomicDisjunction):
                words += part.members
            elif isinstance(part, s.Avm):
                words += [each.name for each in part.attributes]
            elif isinstance(part, s.Dot):
                words.append(part.name)
    return frozenset(word.text for word in words)


def colours_are_idle(program: Program, classes: Iterable[Class]) -> bool:
    """Whether white nodes are written, though nothing makes them merge."""
    return all(principle.name != "color" for principle in program.principles) and any(
        {"color", "white"} <= words_of(each.syntax) for each in classes
    )

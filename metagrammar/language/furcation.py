"""The principles `furcation` and `preference`, and what can be wrong with their lines."""

from collections.abc import Iterator, Sequence

from metagrammar.language import declarations as d
from metagrammar.language.program import Declared, Principle, Program
from metagrammar.language.resolving import with_suggestions
from parser_core.problems import Problem, Related

_RESERVED = ("cat", "top", "bot", "tree", "relation")


def preference_of(principles: Sequence[Principle]) -> tuple[str, ...] | None:
    """The semantic features, the strongest first. None without furcation."""
    if all(each.name != "furcation" for each in principles):
        return None
    tests = next((each.arguments for each in principles if each.name == "preference"), ())
    return tuple(dict.fromkeys(name for name, _ in tests if name not in _RESERVED))


def conflicting_principles(principles: Sequence[Principle]) -> Iterator[Problem]:
    furcation = next((each for each in principles if each.name == "furcation"), None)
    for each in principles:
        if furcation and each.name == "tuples":
            message = (
                "a grammar cannot have both tuples and furcation, as the arguments of a tuple "
                "adjoin; drop one of the two lines"
            )
            related = (Related(furcation.span, "this line turns furcation on"),)
            yield Problem("bad-principle", "error", message, each.span, related)


def check_preference(program: Program, is_whole: bool) -> Iterator[Problem]:
    lines = [
        (item, item.syntax)
        for item in program.declarations
        if isinstance(item.syntax, d.PrincipleUse) and item.syntax.name.text == "preference"
    ]
    for number, (item, use) in enumerate(lines):
        if number:
            message = "only the first 'use preference' line counts; list all the features there"
            related = (Related(lines[0][0].span(lines[0][1].place), "the first"),)
            yield Problem("bad-principle", "warning", message, item.span(use.place), related)
        elif is_whole and preference_of(program.principles) is None:
            message = "this line has no effect without 'use furcation with () dims (syn)'"
            yield Problem("bad-principle", "warning", message, item.span(use.place))
        else:
            yield from _check_features(program, item, use, is_whole)


def _check_features(
    program: Program, item: Declared, use: d.PrincipleUse, is_whole: bool
) -> Iterator[Problem]:
    seen = set()
    for argument in use.arguments:
        name, span, fault = argument.name.text, item.span(argument.name.place), None
        if name in _RESERVED:
            fault = f"'{name}' has a meaning of its own, and cannot be a semantic feature"
        elif name in seen:
            fault = f"'{name}' is already in the list, where its first place counts"
        elif argument.value is not None:
            fault = f"'preference' orders features, and not values: write just '{name}'"
        elif is_whole and name not in (*program.features, *program.unread_declared):
            message = f"the semantic feature '{name}' is not declared"
            problem = Problem("unknown-feature", "warning", message, span, feature=name)
            yield with_suggestions(problem, name, list(program.features))
        if fault:
            yield Problem("bad-principle", "warning", fault, span)
        seen.add(name)

"""Lints for principles, mutex sets, and things that are declared twice."""

from collections.abc import Iterator

from metagrammar.language import declarations as d
from metagrammar.language import signature
from metagrammar.language.lints.folding import MOST_APART, at_each, at_first, grouped, summary
from metagrammar.language.program import Declared, Program
from metagrammar.language.resolving import with_suggestions
from metagrammar.language.statements import Name
from parser_core.problems import Problem, Related
from parser_core.wording import counted, listing, quoted

_EXAMPLES = ("()", "(a = v)", "(a = v, b = w)")


def check_principles(program: Program) -> Iterator[Problem]:
    for item in program.declarations:
        if not isinstance(use := item.syntax, d.PrincipleUse) or use.name.text == "dimtype":
            continue
        name = use.name.text
        wanted = signature.PRINCIPLE_ARGUMENTS.get(name)
        if wanted is None:
            message = f"there is no principle '{name}', so this line has no effect"
            if name == "tag":
                message = "the principle 'tag' has no effect, as in XMG-2"
            problem = Problem("unknown-principle", "warning", message, item.span(use.name.place))
            yield with_suggestions(problem, name, list(signature.PRINCIPLE_ARGUMENTS))
        elif wanted not in (len(use.arguments), signature.ANY_NUMBER):
            message = (
                f"'{name}' takes {counted(wanted, 'argument') if wanted else 'no arguments'}, as in"
                f" 'use {name} with {_EXAMPLES[wanted]}'; "
                + ("this line has no effect" if wanted else "those here are ignored")
            )
            if name == "furcation":
                message += ". The semantic features go in 'use preference with (…) dims (syn)'"
            yield Problem("bad-principle", "warning", message, item.span(use.place))


def check_mutexes(program: Program) -> Iterator[Problem]:
    lines = [(i, i.syntax) for i in program.declarations if isinstance(i.syntax, d.MutexLine)]
    created = [mutex.name for mutex in program.mutexes]
    additions = [(item, line.name, line.member) for item, line in lines if line.member]
    for name, group in grouped(additions, lambda addition: addition[1].text).items():
        if name not in created and name not in program.unread_words:
            message = f"the set '{name}' is never created with 'mutex {name}', so it has no effect"
            problem = with_suggestions(Problem("unknown-mutex", "warning", message), name, created)
            yield at_first(problem, [item.span(word.place) for item, word, _ in group])
    for name, group in grouped(additions, lambda addition: addition[2].text).items():
        if name not in program.classes and name not in program.unread_words:
            message = f"no class is named '{name}', so it excludes nothing"
            problem = Problem("unknown-mutex-member", "warning", message)
            problem = with_suggestions(problem, name, list(program.classes))
            yield from at_each(problem, [item.span(word.place) for item, _, word in group])


def check_repeats(program: Program) -> Iterator[Problem]:
    for name, (first, *others) in grouped(program.values, lambda value: value.name).items():
        message = f"'{name}' already has a 'value' line, so each of its entries is there again"
        related = (Related(first.span, "the first 'value' line"),)
        problem = Problem("duplicate-value", "warning", message, None, related)
        yield from at_each(problem, [other.span for other in others])
    seen: dict[tuple[str, str], tuple[Declared, Name, object]] = {}
    for item in program.declarations:
        match item.syntax:
            case d.TypeDeclaration(word, definition):
                keyword, effect = "type", "differently; the first definition counts"
            case d.FeatureDeclaration(keyword, word, definition):
                effect = "with another type; it takes the values of both"
            case _:
                continue
        shape = _shape(definition)
        earlier, old, old_shape = seen.setdefault((keyword, word.text), (item, word, shape))
        if shape != old_shape:
            message = f"the {keyword} '{word.text}' is already declared {effect}"
            related = (Related(earlier.span(old.place), "the first declaration"),)
            yield Problem(
                "duplicate-declaration", "warning", message, item.span(word.place), related
            )
    yield from _shared_constants(program)


def _shape(definition: d.TypeExpression | None) -> object:
    match definition:
        case Name(text):
            return text
        case d.Enumeration(members):
            return frozenset(member.text for member in members)
        case d.IntegerRange():
            return signature.bounds(definition)
        case d.Record(fields):
            return frozenset((name.text, getattr(inner, "text", "")) for name, inner in fields)
    return None


def _shared_constants(program: Program) -> list[Problem]:
    """Harmless here, but XMG-2 refuses the grammar."""
    homes: dict[str, str] = {}
    problems = {}
    for item in program.declarations:
        match item.syntax:
            case d.TypeDeclaration(Name(name), d.Enumeration(members)):
                for member in members:
                    home = homes.setdefault(member.text, name)
                    if home != name and isinstance(member, Name) and member.text not in problems:
                        message = (
                            f"'{member.text}' is a member of both {home} and {name}, "
                            "which XMG-2 does not allow"
                        )
                        span = item.span(member.place)
                        problems[member.text] = Problem("shared-constant", "note", message, span)
    if len(problems) <= MOST_APART:
        return list(problems.values())
    message = f"{listing(quoted(problems))} are each in several types, which XMG-2 does not allow"
    return [summary(list(problems.values()), message)]

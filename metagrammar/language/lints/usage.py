"""Lints for how classes are put together: brackets, variables, and classes that nothing uses."""

from collections.abc import Iterator

from metagrammar.language.graphs import reached
from metagrammar.language.lints.folding import MOST_APART, grouped, summary
from metagrammar.language.program import Class, Program
from metagrammar.language.statements import Conjunction, Name
from parser_core.problems import Problem, Related
from parser_core.wording import counted, listing, quoted


def check_mixtures(program: Program) -> Iterator[Problem]:
    for owner in program.classes.values():
        for mixture in owner.outline.mixtures:
            outer, inner = ";|" if isinstance(mixture, Conjunction) else "|;"
            message = (
                f"';' and '|' are mixed without brackets: 'a {outer} b {inner} c' is read as "
                f"'a {outer} {{ b {inner} c }}'"
            )
            span = owner.span(mixture.mixed_at or mixture.place)
            yield Problem("mixed-operators", "warning", message, span)


def check_variables(program: Program) -> Iterator[Problem]:
    for owner in program.classes.values():
        if owner.outline.is_whole:
            inherited = {
                here: imported.call.name.text
                for imported, names in zip(owner.syntax.imports, owner.scope.inherited, strict=True)
                for here in names.values()
            }
            yield from _redeclared(owner, inherited)
            yield from _exported_parameters(owner, inherited)
            yield from _unused_variables(owner, inherited)


def _each_once(names: list[Name]) -> list[Name]:
    return [group[0] for group in grouped(names, lambda name: name.text).values()]


def _about(owner: Class, names: list[Name], problem: Problem, remark: str) -> Problem:
    """One problem for some variables of a class, at the first."""
    related = tuple(
        Related(owner.span(name.place), f"'{name.text}' {remark}") for name in names[1:]
    )
    subject = listing(quoted(name.sigil + name.text for name in names))
    message = f"{subject} {'are' if related else 'is'} {problem.message}"
    return Problem(problem.code, problem.severity, message, owner.span(names[0].place), related)


def _redeclared(owner: Class, inherited: dict[str, str]) -> Iterator[Problem]:
    own = (*owner.syntax.parameters, *owner.syntax.declared)
    if names := _each_once([name for name in own if name.text in inherited]):
        bases = listing(quoted(dict.fromkeys(inherited[name.text] for name in names)))
        message = f"already inherited from {bases}; declaring a name again makes no new variable"
        problem = Problem("redeclared-variable", "warning", message)
        yield _about(owner, names, problem, "is inherited too")


def _exported_parameters(owner: Class, inherited: dict[str, str]) -> Iterator[Problem]:
    syntax = owner.syntax
    if not syntax.parameters or owner.scope.is_partial:
        return
    bare = {name.text for name in syntax.parameters} - {name.text for name in syntax.declared}
    if names := [old for old, _ in syntax.exports if old.text in bare - inherited.keys()]:
        message = "exported; XMG-2 allows that of a parameter only if it is declared too"
        yield _about(owner, names, Problem("exported-parameter", "warning", message), "likewise")


def _unused_variables(owner: Class, inherited: dict[str, str]) -> Iterator[Problem]:
    used = {*owner.outline.names, *owner.scope.exports.values(), *inherited}
    if names := _each_once([name for name in owner.syntax.declared if name.text not in used]):
        message = f"declared in '{owner.name}', but never used"
        yield _about(owner, names, Problem("unused-variable", "note", message), "is never used")


def check_unused_classes(program: Program) -> Iterator[Problem]:
    classes = program.classes
    if not program.values:
        return
    # What unreadable text or a misspelt name may stand for is given the benefit of the doubt.
    guessed = [name for problem in program.problems for name in problem.suggestions]
    roots = [mention.name for mention in (*program.values, *program.macro_classes)]
    roots += [name for name in (*program.unread_words, *guessed) if name in classes]
    live = reached(lambda name: classes[name].uses, roots)
    unused = [owner for owner in classes.values() if owner.name not in live]
    used_by_unused = {name for owner in unused for name in owner.uses}
    for group in grouped(unused, lambda owner: owner.file).values():
        problems = []
        for owner in group:
            message = f"the class '{owner.name}' is not used, and has no 'value' line"
            if owner.name in used_by_unused:
                message = f"the class '{owner.name}' is used only by classes that are not used"
            problems.append(Problem("unused-class", "note", message, owner.name_span))
        if len(group) > MOST_APART:
            names = listing(quoted(owner.name for owner in group))
            message = f"no valued class uses {counted(len(group), 'class', 'classes')} of this file"
            problems = [summary(problems, f"{message}: {names}")]
        yield from problems

"""Type faults, and constants that were meant as variables: finds, gathers and words them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

from metagrammar.language import declarations as d
from metagrammar.language import signature
from metagrammar.language.graphs import components
from metagrammar.language.lints.folding import MOST_APART, at_each, at_first, grouped, summary
from metagrammar.language.lints.inference import MARKS, Checker, Finding, Inferred, infer
from metagrammar.language.lints.types import TypeTable, ValueType, type_table
from metagrammar.language.outline import Outline
from metagrammar.language.program import Class, Declared, Program
from metagrammar.language.resolving import hidden_variable, with_suggestions
from metagrammar.language.statements import Constant, Name
from parser_core.problems import Problem, Related, Span
from parser_core.wording import counted, listing, quoted

# With more undeclared features than this, the author does not declare them: one remark will do.
_MOST_STRANGERS = {"trees": 8, "interface": MOST_APART}
# An outline lives as long as the text of its class is unchanged.
_INFERRED: WeakKeyDictionary[Outline, tuple[object, Inferred]] = WeakKeyDictionary()


class _Found(NamedTuple):
    finding: Finding
    home: Class | Declared

    @property
    def span(self) -> Span:
        return self.home.span(self.finding.place)


def check_values(program: Program, is_whole: bool) -> list[Problem]:
    typing = [
        item.syntax
        for item in program.declarations
        if not isinstance(item.syntax, d.MutexLine | d.NameList)
        or getattr(item.syntax, "keyword", "") == "frame-types"
    ]
    table = type_table(tuple(typing))
    results = [*_check_declarations(program, table), *_check_classes(program, table)]
    found = [_Found(finding, home) for home, result in results for finding in result.findings]
    wording = _Wording(program, table, found)
    problems = [*wording.operands(), *wording.marks()]
    if is_whole:
        problems += [*wording.features(), *wording.values(), *wording.clashes()]
        problems += wording.frame_types()
        used = {feature for _, result in results for feature in result.features}
        problems += _check_type_names(program, table, used)
    return problems


def _check_classes(program: Program, table: TypeTable) -> list[tuple[Class | Declared, Inferred]]:
    results: dict[str, Inferred] = {}
    for component in components({name: owner.uses for name, owner in program.classes.items()}):
        for owner in map(program.classes.__getitem__, component):
            used = {name: results[name] for name in owner.uses if name in results}
            inputs = (table, used, owner.scope.variables, owner.scope.is_partial)
            cached = _INFERRED.get(owner.outline)
            if not cached or cached[0] != inputs:
                cached = _INFERRED[owner.outline] = inputs, infer(table, owner, used)
            results[owner.name] = cached[1]
    return [(owner, results[name]) for name, owner in program.classes.items()]


def _check_declarations(
    program: Program, table: TypeTable
) -> Iterator[tuple[Class | Declared, Inferred]]:
    for item in program.declarations:
        checker = Checker(table)
        match item.syntax:
            case d.PrincipleUse(name, tests) if signature.PRINCIPLE_ARGUMENTS.get(name.text, 0) > 0:
                for test in tests:
                    if isinstance(test.value, Name | Constant):
                        wanted = checker.feature(test.name, None, "syn")
                        checker.check_constant(test.value, wanted, test.name.text)
                    else:
                        checker.check_bare(test.name)
            case d.FeatureDeclaration(_, name, _, abbreviations):
                for short in abbreviations:
                    if isinstance(short.value, Name | Constant):
                        wanted = checker.feature(name, None, "syn")
                        checker.check_constant(short.value, wanted, name.text)
            case d.FrameConstraints(constraints):
                for side in (side for each in constraints for side in (*each.left, *each.right)):
                    known = {"+", "-"} | table.frame_types
                    if isinstance(side, d.TypeCondition) and side.type.text not in known:
                        checker.report(Finding("frame-type", side.type.text, side.type.place))
            case _:
                continue
        yield item, checker.result


def _check_type_names(program: Program, table: TypeTable, used: set[str]) -> Iterator[Problem]:
    """As in XMG-2, an undefined type matters only if its feature is used."""
    known = [*table.definitions, *signature.BUILT_IN_TYPES]
    undefined = []
    for item in program.declarations:
        names = [kind for name, kind in signature.typed_names(item) if name.text in used]
        if isinstance(item.syntax, d.TypeDeclaration) and item.syntax.definition:
            names.append(item.syntax.definition)
        for kind in names:
            if isinstance(kind, Name) and kind.text not in known:
                undefined.append((kind.text, item.span(kind.place)))
    for name, group in grouped(undefined, lambda pair: pair[0]).items():
        if name not in program.unread_words:
            message = f"the type '{name}' is not declared, so any value is accepted"
            problem = with_suggestions(Problem("unknown-type", "warning", message), name, known)
            yield at_first(problem, [span for _, span in group])


class _Wording:
    def __init__(self, program: Program, table: TypeTable, found: list[_Found]) -> None:
        self.program, self.table, self.found = program, table, found

    def of(self, *kinds: str) -> list[_Found]:
        return [each for each in self.found if each.finding.kind in kinds]

    def undeclared(self, *kinds: str) -> dict[str, list[_Found]]:
        """By word, but for those that a broken declaration may have declared."""
        unread = self.program.unread_declared
        found = (each for each in self.of(*kinds) if each.finding.word not in unread)
        return grouped(found, lambda each: each.finding.word)

    def features(self) -> Iterator[Problem]:
        if not self.table.features:
            return
        strangers: dict[str, dict[str, Problem]] = {"trees": {}, "interface": {}}
        for word, group in self.undeclared("feature", "interface").items():
            message = f"the feature '{word}' is not declared"
            problem = Problem("unknown-feature", "warning", message, feature=word)
            known = [*self.table.features, *self.table.abbreviations]
            problem = with_suggestions(problem, word, known)
            spans = [each.span for each in group]
            in_trees = any(each.finding.kind == "feature" for each in group)
            if problem.suggestions and (in_trees or len(spans) == 1):
                yield from at_each(problem, spans)
            else:
                strangers["trees" if in_trees else "interface"][word] = at_first(problem, spans)
        for where, problems in strangers.items():
            if len(problems) <= _MOST_STRANGERS[where]:
                yield from problems.values()
            else:
                message = f"{counted(len(problems), 'feature')} of the {where} are not declared: "
                yield summary(list(problems.values()), message + listing(quoted(problems)))
        closed = grouped(self.of("closed"), lambda each: (each.finding.word, each.finding.wanted))
        for (word, record), group in closed.items():
            assert record
            message = f"the closed type {record.name} has no feature '{word}'"
            problem = Problem("unknown-feature", "warning", message, feature=word)
            problem = with_suggestions(problem, word, list(record.fields))
            yield from at_each(problem, [each.span for each in group])

    def values(self) -> Iterator[Problem]:
        table = self.table
        found = self.of("value", "structure")
        for group in self.undeclared("constant").values():
            for each in group:
                # The values of a feature that is not declared are no news.
                context = each.finding.context
                is_typed = not context or context in table.features or _in_scope(each, context)
                if (table.constants and is_typed) or self.as_variable(each):
                    found.append(each)
        strangers: dict[str, dict[str, list[Problem]]] = {}
        for (_, word, context, wanted), group in grouped(found, _cause).items():
            rest = []
            for each in group:
                if hidden := self.as_variable(each):
                    yield hidden
                else:
                    rest.append(each)
            if not rest:
                continue
            problem = self.bad_value(rest[0], word, context, wanted)
            problems = at_each(problem, [each.span for each in rest])
            if problem.suggestions:
                yield from problems
            else:
                strangers.setdefault(context, {})[word] = problems
        for context, by_word in strangers.items():
            problems = [problem for problems in by_word.values() for problem in problems]
            if len(by_word) <= MOST_APART:
                yield from problems
            else:
                what = f"values that '{context}' is not declared to take"
                message = f"{listing(quoted(by_word))} are {what if context else 'in no type'}"
                yield summary(problems, message)

    def bad_value(self, at: _Found, word: str, context: str, wanted: ValueType | None) -> Problem:
        known = list(wanted.members if wanted else self.table.constants)
        if isinstance(at.home, Class) and word not in self.table.constants:
            known += at.home.scope.variables if not wanted or wanted.kind == "node" else ()
        shown = word if word.startswith('"') else f"'{word}'" if word else "a feature structure"
        subject = f"'{context}'" if context else "this"
        if not wanted:
            message = f"the constant {shown} is in no type"
        elif wanted.kind == "node":
            message = f"{subject} is a node, and cannot be {shown}"
        else:
            message = f"{subject} takes {wanted.described()}, not {shown}"
            if word.startswith('"') and word[1:-1] in known:
                message += "; a string is not the constant of the same spelling"
                known = []
            elif home := self.table.constants.get(word) if word not in "+-" else None:
                message += f", which is of the type {home}"
        feature = context if context in self.table.features else None
        problem = Problem("bad-value", "warning", message, feature=feature)
        return with_suggestions(problem, word, known if word[:1].isidentifier() else [])

    def as_variable(self, each: _Found) -> Problem | None:
        """For a constant that no type has, but that is a variable just out of reach."""
        word, owner = each.finding.word, each.home
        if not isinstance(owner, Class) or word in self.table.constants or not word:
            return None
        if word in owner.outline.variables:
            return None
        if not (hidden := hidden_variable(self.program.classes, owner, word)):
            return None
        message = f"'{word}' is a constant here, and not a variable: {hidden.message}"
        return Problem("constant-for-variable", "warning", message, each.span, (hidden,))

    def operands(self) -> Iterator[Problem]:
        groups = grouped(self.of("operand"), lambda each: (id(each.home), each.finding.word))
        for (_, word), group in groups.items():
            first = group[0]
            assert isinstance(first.home, Class)
            if word in first.home.outline.variables:
                continue  # With its sigil it is an error already.
            problem = self.as_variable(first)
            if not problem:
                message = (
                    f"'{word}' is used {first.finding.context}, but is a constant, "
                    f"since '{first.home.name}' does not declare it"
                )
                problem = Problem("constant-for-variable", "warning", message)
                problem = with_suggestions(problem, word, list(first.home.scope.variables))
            yield at_first(problem, [each.span for each in group])

    def clashes(self) -> Iterator[Problem]:
        by_variable = grouped(self.of("clash"), lambda each: (id(each.home), each.finding.word))
        for group in grouped((first for first, *_ in by_variable.values()), _features).values():
            problems = [_clash(each) for each in group]
            if len(group) <= MOST_APART:
                yield from problems
            else:
                yield at_first(problems[0], [each.span for each in group])

    def marks(self) -> Iterator[Problem]:
        for word, group in grouped(self.of("mark"), lambda each: each.finding.word).items():
            message = f"the mark '{word}' means nothing to a parser"
            problem = with_suggestions(Problem("unknown-mark", "warning", message), word, [*MARKS])
            yield from at_each(problem, [each.span for each in group])

    def frame_types(self) -> Iterator[Problem]:
        for word, group in self.undeclared("frame-type").items():
            if self.table.frame_types or isinstance(group[0].home, Declared):
                problem = Problem("unknown-type", "warning", f"'{word}' is no declared frame type")
                problem = with_suggestions(problem, word, sorted(self.table.frame_types))
                yield from at_each(problem, [each.span for each in group])


def _in_scope(each: _Found, key: str) -> bool:
    return isinstance(each.home, Class) and key.partition(".")[0] in each.home.scope.variables


def _cause(each: _Found) -> tuple[str, str, str, ValueType | None]:
    finding = each.finding
    return finding.kind, finding.word, finding.context, finding.wanted


def _features(each: _Found) -> frozenset[object]:
    """The two features of a clash, which many variables may join; else its place."""
    finding, other = each.finding, each.finding.other
    names = (finding.context, other.source if other else "")
    return frozenset(names if all(names) else [each.span])


def _clash(each: _Found) -> Problem:
    def role(source: str, kind: ValueType) -> str:
        return f"the value of '{source}', {kind.described()}" if source else kind.described()

    finding, other = each.finding, each.finding.other
    assert other
    assert finding.wanted
    before = role(other.source, other.type)
    message = (
        f"'{finding.word}' cannot be both {role(finding.context, finding.wanted)}, and {before}"
    )
    problem = Problem("type-clash", "warning", message, each.span)
    if other.place and other.place != finding.place:
        return replace(problem, related=(Related(each.home.span(other.place), f"as {before}"),))
    return problem

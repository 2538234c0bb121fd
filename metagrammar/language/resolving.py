"""Gives each class its scope, and reports the names that cannot be resolved."""

from collections.abc import Mapping
from dataclasses import replace

from metagrammar.language.graphs import components, reached, shortest_cycle
from metagrammar.language.program import Class, Mention, Scope
from metagrammar.language.statements import Call, ClassSyntax, Dot, Expression, Import, Name, Place
from parser_core.problems import Problem, Related, Severity
from parser_core.wording import counted, did_you_mean, listing, nearest, quoted


def calls_of(owner: Class) -> list[Call]:
    return [*(imported.call for imported in owner.syntax.imports), *owner.outline.calls]


class Resolver:
    """Fills in `scope`, `uses` and `broken`."""

    def __init__(self, classes: Mapping[str, Class]) -> None:
        self.classes = classes
        self.problems: list[Problem] = []
        self.unknown: list[Mention] = []
        """The imports and calls that name no class."""

    def resolve(self) -> None:
        for owner in self.classes.values():
            self._check_calls(owner)
        graph = {name: owner.uses for name, owner in self.classes.items()}
        order = {name: index for index, name in enumerate(graph)}
        for component in components(graph):
            if len(component) > 1 or component[0] in graph[component[0]]:
                self._report_cycle(shortest_cycle(graph, min(component, key=order.__getitem__)))
                for name in component:
                    self.classes[name].broken = True
            for name in reversed(component):
                owner = self.classes[name]
                self._make_scope(owner)
                self._check_variables(owner)
                self._check_dots(owner)

    def _check_calls(self, owner: Class) -> None:
        uses = {}
        for index, call in enumerate(calls_of(owner)):
            name = call.name.text
            if not (callee := self.classes.get(name)):
                if owner.outline.is_whole:
                    self.unknown.append(Mention(name, owner.span(call.name.place)))
                continue
            uses[name] = True
            wanted, given = len(callee.syntax.parameters), len(call.arguments)
            if wanted != given and callee.outline.is_whole and owner.outline.is_whole:
                is_import = index < len(owner.syntax.imports)
                severity: Severity = "warning" if is_import or given < wanted else "error"
                message = (
                    f"'{name}' takes {counted(wanted, 'argument') if wanted else 'no arguments'}, "
                    f"but is given {given or 'none'}, so this "
                    f"{'class' if is_import else 'call'} has no solution"
                )
                related = (Related(callee.name_span, f"'{name}' is defined here"),)
                span = owner.span(call.place)
                self.problems.append(Problem("argument-count", severity, message, span, related))
        owner.uses = tuple(uses)

    def _report_cycle(self, cycle: list[str]) -> None:
        steps = []
        for name, following in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
            owner = self.classes[name]
            call = next(call for call in calls_of(owner) if call.name.text == following)
            verb = "calls" if call in owner.outline.calls else "imports"
            steps.append(Related(owner.span(call.name.place), f"'{name}' {verb} '{following}'"))
        way = listing([step.message for step in steps])
        message = f"a class cannot use itself, but {way}"
        self.problems.append(
            Problem("class-cycle", "error", message, steps[0].span, tuple(steps[1:20]))
        )

    def _make_scope(self, owner: Class) -> None:
        syntax = owner.syntax
        exports: dict[str, str] = {}
        bindings: dict[str, tuple[str, ...]] = {}
        inherited: list[Mapping[str, str]] = []
        is_partial = not owner.outline.is_whole
        for imported in syntax.imports:
            base = self.classes.get(imported.call.name.text)
            names = self._inherit(owner, imported, base)
            inherited.append(names)
            exports.update(zip(names.values(), names.values(), strict=True))
            owner.broken |= not base or base.broken
            is_partial |= not base or base.scope.is_partial
            if base and (bound := base.scope.calls):
                for outer, here in names.items():
                    if called := bound.get(base.scope.exports.get(outer, "")):
                        bindings[here] = (*bindings.get(here, ()), *called)
        declared = {name.text: name.text for name in syntax.declared}
        parameters = dict.fromkeys(name.text for name in syntax.parameters)
        variables = {**parameters, **declared, **exports}
        if (slip := _misspelt_declare(syntax)) and slip.text not in variables:
            self._error(owner, "syntax", f"'{slip.text}' is not a keyword", slip, ["declare"])
            is_partial = True
        for old, new in syntax.exports:
            if old.text not in variables:
                variables[old.text] = None
                if not is_partial:
                    message = f"'{old.text}' is exported, but neither declared nor inherited"
                    known = [name for name in variables if name not in exports]
                    self._error(owner, "unknown-variable", message, old, known)
            exports[new.text] = old.text
        if syntax.exports_all:
            exports = declared | exports
        for call in owner.outline.calls:
            if isinstance(call.result, Name):
                bindings[call.result.text] = (*bindings.get(call.result.text, ()), call.name.text)
        calls = {key: tuple(dict.fromkeys(v)) for key, v in bindings.items()}
        owner.scope = Scope(tuple(variables), exports, inherited, is_partial, calls)

    def _inherit(self, owner: Class, imported: Import, base: Class | None) -> dict[str, str]:
        offered = base.scope.exports if base else {}
        if imported.only is None:
            return dict(zip(offered, offered, strict=True))
        names: dict[str, str] = {}
        for old, new in imported.only:
            if base and old.text not in offered and not base.scope.is_partial:
                self._not_exported(owner, old, [base])
            elif names.get(old.text, new.text) != new.text:
                message = f"'{old.text}' is already imported as '{names[old.text]}'"
                self._error(owner, "duplicate-name", message, old, [])
            names[old.text] = new.text
        return names

    def _check_variables(self, owner: Class) -> None:
        if owner.scope.is_partial:
            return
        known = set(owner.scope.variables)
        for text, name in owner.outline.variables.items():
            if text in known:
                continue
            message = f"the variable '{name.sigil}{text}' is not declared in '{owner.name}'"
            hidden = hidden_variable(self.classes, owner, text)
            if hidden:
                message += f": {hidden.message}"
            others = [other for other in owner.outline.names[text] if other is not name][:20]
            related = [hidden] if hidden else []
            related += [Related(owner.span(other.place), "also here") for other in others]
            candidates = [] if hidden else list(owner.scope.variables)
            self._error(owner, "unknown-variable", message, name, candidates, tuple(related))

    def _check_dots(self, owner: Class) -> None:
        for dot in owner.outline.dots:
            called = self._called(owner, dot.base)
            if called and not any(
                other.scope.is_partial or dot.name.text in other.scope.exports for other in called
            ):
                self._not_exported(owner, dot.name, called)

    def _called(self, owner: Class, expression: Expression) -> list[Class]:
        """The classes whose exports an expression may stand for; none if that is not known."""
        names: list[str] = []
        if isinstance(expression, Name):
            names += owner.scope.calls.get(expression.text, ())
        elif isinstance(expression, Dot):
            for other in self._called(owner, expression.base):
                inner = other.scope.exports.get(expression.name.text, "")
                names += other.scope.calls.get(inner, ())
        if all(name in self.classes for name in names):
            return [self.classes[name] for name in dict.fromkeys(names)]
        return []

    def _not_exported(self, owner: Class, name: Name, bases: list[Class]) -> None:
        who = listing(quoted(base.name for base in bases))
        message = f"{who} {'does' if len(bases) == 1 else 'do'} not export '{name.text}'"
        related = tuple(
            Related(base.span(place), "it is declared here, but not exported")
            for base in bases
            if (place := _declaration(base, name.text))
        )
        known = [] if related else [export for base in bases for export in base.scope.exports]
        self._error(owner, "unknown-export", message, name, known, related)

    def _error(
        self,
        owner: Class,
        code: str,
        message: str,
        name: Name,
        known: list[str],
        related: tuple[Related, ...] = (),
    ) -> None:
        owner.broken = True
        if owner.outline.is_whole:
            problem = Problem(code, "error", message, owner.span(name.place), related)
            self.problems.append(with_suggestions(problem, name.text, known))


def with_suggestions(problem: Problem, name: str, known: list[str]) -> Problem:
    near = nearest(name, known) if known else ()
    return replace(problem, message=problem.message + did_you_mean(near), suggestions=near)


def hidden_variable(classes: Mapping[str, Class], owner: Class, name: str) -> Related | None:
    """Why a class does not see a variable of a class that it imports or calls."""

    def imports(heir: str) -> list[str]:
        names = (imported.call.name.text for imported in classes[heir].syntax.imports)
        return [base for base in names if base in classes]

    for ancestor in map(classes.__getitem__, reached(imports, [owner.name])):
        if name not in ancestor.scope.exports and (place := _declaration(ancestor, name)):
            message = f"'{ancestor.name}' declares it, but does not export it"
            return Related(ancestor.span(place), message)
        for imported in ancestor.syntax.imports:
            base = classes.get(imported.call.name.text)
            if base and imported.only is not None and name in base.scope.exports:
                new = next((new.text for old, new in imported.only if old.text == name), None)
                if new != name:
                    effect = f"renames it to '{new}'" if new else "leaves it out"
                    message = f"the 'as' list of the import of '{base.name}' {effect}"
                    return Related(ancestor.span(imported.call.place), message)
    for call in owner.outline.calls:
        if (callee := classes.get(call.name.text)) and name in callee.scope.exports:
            message = f"'{callee.name}' exports it, but is called and not imported"
            return Related(owner.span(call.place), message)
    return None


def _misspelt_declare(syntax: ClassSyntax) -> Name | None:
    """It parses, as one more name in the list of exports."""
    names = () if syntax.declared else (old for old, _ in syntax.exports if not old.sigil)
    return next((n for n in names if len(n.text) > 5 and nearest(n.text, ["declare"])), None)


def _declaration(owner: Class, text: str) -> Place | None:
    names = (*owner.syntax.declared, *owner.syntax.parameters)
    return next((name.place for name in names if name.text == text), None)

"""Writes templates and named paths out in the statements that use them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

from metagrammar.smg import syntax
from metagrammar.smg.syntax import MacroUse, Name, NamedPath, Template
from parser_core import limits
from parser_core.problems import Problem, Related, Span
from parser_core.wording import did_you_mean, nearest

MAX_PARTS = 20_000
MAX_CHAIN = 20

_Part = TypeVar("_Part")


class _MacroError(Exception):
    def __init__(self, code: str, message: str, span: Span, near: tuple[str, ...] = ()) -> None:
        self.problem = Problem(code, "error", message + did_you_mean(near), span, (), near)


class Macros:
    def __init__(self, document: syntax.Document, problems: list[Problem]) -> None:
        self.templates: dict[str, Template] = {}
        self.paths: dict[str, NamedPath] = {}
        self._problems = problems
        self._open: list[Template | NamedPath] = []
        self._size = self._depth = 0
        items = [item for item in document.items if isinstance(item, Template | NamedPath)]
        for item in items:
            table: dict[str, Any] = self.templates if isinstance(item, Template) else self.paths
            if (first := table.setdefault(item.name.text, item)) is not item:
                message = f"'@{item.name.text}' is defined already, and this one is not used"
                related = (Related(first.name.span, "the first definition"),)
                problems.append(
                    Problem("duplicate-declaration", "warning", message, item.name.span, related)
                )
        for item in items:
            self.expanded(item)

    def expanded(self, part: _Part) -> _Part | None:
        """None if that fails, which is reported. What a template holds keeps its own spans."""
        self._open, self._size, self._depth = [], 0, 0
        try:
            result: _Part = self._expand(part)
        except _MacroError as error:
            self._problems.append(error.problem)
            return None
        return result

    def _expand(self, part: Any) -> Any:
        self._size += 1
        expand = self._expand
        match part:
            case MacroUse():
                return self._use(part, self.templates, "template")
            case syntax.Choice():
                return replace(part, members=tuple(self._members(part)))
            case syntax.Path() | NamedPath():
                return replace(part, steps=tuple(self._steps(part)))
            case syntax.Avm():
                return self._structure(part)
            case syntax.Pair() | syntax.Decoration() | Template():
                return replace(part, value=expand(part.value))
            case syntax.Equation():
                return replace(part, left=expand(part.left), right=expand(part.right))
            case syntax.Junction():
                return replace(part, parts=tuple(map(expand, part.parts)))
            case syntax.Guarded():
                return replace(part, formula=expand(part.formula))
        return part

    def _structure(self, avm: syntax.Avm) -> syntax.Avm:
        """The reader has bounded the brackets of each template, but not their sum."""
        self._depth += 1
        if self._depth > limits.current().nesting:
            span = self._open[0].name.span if self._open else avm.span
            raise _MacroError("limit", limits.too_deep("with its templates, a value"), span)
        pairs = tuple(map(self._expand, avm.pairs))
        self._depth -= 1
        return replace(avm, pairs=pairs)

    def _use(self, use: MacroUse, table: dict[str, Any], kind: str) -> Any:
        name = use.name.text
        if name not in table:
            message = f"there is no {kind} '@{name}'"
            if name in self.templates or name in self.paths:
                message += f", only a {'path' if kind == 'template' else 'template'} of that name"
            raise _MacroError(f"unknown-{kind}", message, use.name.span, nearest(name, table))
        if table[name] in self._open:
            raise _MacroError("macro-cycle", f"'@{name}' is defined by itself", use.name.span)
        if len(self._open) >= MAX_CHAIN or self._size > MAX_PARTS:
            outermost = self._open[0].name if self._open else use.name
            message = (
                f"'@{outermost.text}' goes through more than {MAX_CHAIN} definitions, "
                f"or has more than {MAX_PARTS:,} parts"
            )
            raise _MacroError("limit", message, outermost.span)
        self._open.append(table[name])
        item = self._expand(table[name])
        self._open.pop()
        return item.value if isinstance(item, Template) else item.steps

    def _members(self, choice: syntax.Choice) -> Iterator[Name | MacroUse]:
        for member in choice.members:
            self._size += 1
            if isinstance(member, Name):
                yield member
            elif isinstance(value := self._expand(member), syntax.Choice) and not value.negated:
                yield from value.members
            else:
                message = f"'@{member.name.text}' is no constant or finite set, to be in a set"
                raise _MacroError("bad-value", message, member.span)

    def _steps(self, path: syntax.Path | NamedPath) -> Iterator[Name]:
        for step in path.steps:
            self._size += 1
            yield from (step,) if isinstance(step, Name) else self._use(step, self.paths, "path")

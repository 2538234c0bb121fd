"""Runs the Lark grammar over the tokens of one statement or declaration."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from metagrammar.lalr import Parser
from metagrammar.smg import syntax
from metagrammar.smg.syntax import Name, joined
from metagrammar.smg.tokens import Token, kinds_in_context
from parser_core.problems import Span

Start = Literal["statement", "declaration"]


class _Wrapped(NamedTuple):
    """What brackets hold, and their own span."""

    inner: Any
    span: Span


def parse(tokens: Sequence[Token], start: Start) -> Any:
    """A part of the syntax tree, or `Stuck`."""
    return _PARSER.parse(kinds_in_context(tokens), tokens, start)


def expected_at(tokens: Sequence[Token], at: int, start: Start) -> frozenset[str]:
    """The kinds of token that can follow the first `at`, which must be a good beginning."""
    return _PARSER.expected_after(list(kinds_in_context(tokens))[:at], start)


def _whole(parts: Sequence[Any]) -> Span:
    return joined(parts[0].span, parts[-1].span)


def _bare(part: Any) -> Any:
    return part.inner if isinstance(part, _Wrapped) else part


def _name(token: Token) -> Name:
    return Name(token.text, token.span)


class _Builder:
    def inheritance(self, parts: list[Any]) -> syntax.Inheritance:
        return syntax.Inheritance(_name(parts[1]), _whole(parts))

    def resource(self, parts: list[Any]) -> syntax.Resource:
        return syntax.Resource(parts[0].text, parts[1], _whole(parts))

    def relation(self, parts: list[Any]) -> syntax.Relation:
        return syntax.Relation(parts[1].text, parts[0], parts[2], _whole(parts))

    def decoration(self, parts: list[Any]) -> syntax.Decoration:
        node = parts[1] if parts[0].text == "node" else None
        target = syntax.Path(parts[0].text, node, (), _whole(parts[:-2]))
        return syntax.Decoration(target, _bare(parts[-1]), _whole(parts))

    def guarded(self, parts: list[Any]) -> syntax.Guarded:
        node, sign, formula = parts[-3:]
        kind: Any = "tied" if sign.text == "+" else "absent" if parts[3:] else "present"
        return syntax.Guarded(kind, node, _bare(formula), _whole(parts))

    def template(self, parts: list[Any]) -> syntax.Template:
        return syntax.Template(parts[1].name, _bare(parts[3]), _whole(parts))

    def named_path(self, parts: list[Any]) -> syntax.NamedPath:
        return syntax.NamedPath(parts[1].name, tuple(parts[3:]), _whole(parts))

    def disabling(self, parts: list[Any]) -> syntax.Disabling:
        return syntax.Disabling(_name(parts[1]), _whole(parts))

    def qualified(self, parts: list[Any]) -> syntax.Qualified:
        names = tuple(map(_name, parts[::2]))
        return syntax.Qualified(names, tuple([name.text for name in names]), _whole(parts))

    def macro(self, parts: list[Any]) -> syntax.MacroUse:
        return syntax.MacroUse(_name(parts[1]), _whole(parts))

    def variable(self, parts: list[Any]) -> syntax.Var:
        return syntax.Var(parts[1], _whole(parts))

    def junction(self, parts: list[Any]) -> syntax.Junction:
        return syntax.Junction(parts[1].text, tuple(map(_bare, parts[::2])), _whole(parts))

    def grouped(self, parts: list[Any]) -> _Wrapped:
        return _Wrapped(_bare(parts[-2]), _whole(parts))

    wrapped = grouped

    def equation(self, parts: list[Any]) -> syntax.Equation:
        return syntax.Equation(_bare(parts[0]), _bare(parts[2]), _whole(parts))

    def path(self, parts: list[Any]) -> syntax.Path:
        if isinstance(parts[0], syntax.Var):
            return syntax.Path("variable", parts[0].name, tuple(parts[1:]), _whole(parts))
        if parts[0].text == "desc":
            return syntax.Path("desc", None, tuple(parts[1:]), _whole(parts))
        return syntax.Path(parts[0].text, parts[2], tuple(parts[4:]), _whole(parts))

    def member(self, parts: list[Any]) -> Name | syntax.MacroUse:
        return parts[-1] if isinstance(parts[-1], syntax.MacroUse) else _name(parts[-1])

    step = member

    def avm(self, parts: list[Any]) -> syntax.Avm:
        return syntax.Avm(tuple(parts[1:-1:2]), _whole(parts))

    def pair(self, parts: list[Any]) -> syntax.Pair:
        return syntax.Pair(_name(parts[0]), _bare(parts[2]), _whole(parts))

    def choice(self, parts: list[Any]) -> syntax.Choice | syntax.MacroUse:
        if len(parts) == 1 and isinstance(parts[0], syntax.MacroUse):
            return parts[0]
        negated = isinstance(parts[0], Token)
        return syntax.Choice(tuple(parts[negated::2]), negated, _whole(parts))


_PARSER = Parser(Path(__file__).with_name("smg.lark"), ["statement", "declaration"], _Builder())

"""Parses tokens by the LALR table of a Lark grammar.

Lark takes longer to make a table than a whole sentence takes to parse, so tables are plain data,
which a cache can keep. With one at hand, Lark is not even imported.
"""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from parser_core.plain_data import Store

END = "$END"


class Stuck(NamedTuple):
    at: int
    """The index of the token that does not fit; past the last, if the text is cut short."""


class _Table(TypedDict):
    states: list[dict[str, int]]
    """For each symbol, the next state; or `~n`, to reduce by rule n."""
    rules: list[tuple[str, int, str, bool, list[int]]]
    """The head, the length, the builder's method, whether one part stands for the whole, and the
    parts that are spliced in."""
    starts: dict[str, tuple[int, int]]
    """The first and the last state."""
    terminals: dict[str, str]
    """Lark's names for the marks and keywords."""


_SHAPE = {
    "states": [{str: int}],
    "rules": [(str, int, str, bool, [int])],
    "starts": {str: (int, int)},
    "terminals": {str: str},
}


class Parser:
    """The builder has a method for each rule, which gets a list of its tokens and built parts."""

    store: Store | None = None
    """Whoever has a disk sets this."""

    def __init__(self, grammar: Path, starts: Sequence[str], builder: object) -> None:
        self._grammar = grammar
        self._starts = list(starts)
        self._builder = builder

    @cached_property
    def _table(self) -> _Table:
        text, store = self._grammar.read_text("utf-8"), Parser.store
        key = f"table {hashlib.sha256(text.encode()).hexdigest()}"
        table: _Table | None = None if store is None else store.get(key, _SHAPE)
        if table is None:
            table = _made(text, self._starts)
            if store is not None:
                store.put(key, table)
        return table

    @cached_property
    def _rules(self) -> list[tuple[str, int, Callable[[list[Any]], Any] | None, bool, list[int]]]:
        return [
            (head, length, getattr(self._builder, name, None), inline, spliced)
            for head, length, name, inline, spliced in self._table["rules"]
        ]

    def parse(self, kinds: Iterable[str], tokens: Sequence[Any], start: str) -> Any:
        """What the builder makes of the tokens, or `Stuck`. A kind is a terminal, or its text."""
        states, terminals, rules = self._table["states"], self._table["terminals"], self._rules
        state, last = self._table["starts"][start]
        stack = [state]
        values: list[Any] = []
        for index, kind in enumerate((*kinds, END)):
            terminal = terminals.get(kind, kind)
            while (action := states[stack[-1]].get(terminal)) is not None and action < 0:
                head, length, build, inline, spliced = rules[~action]
                cut = len(values) - length
                parts = values[cut:]
                del values[cut:], stack[cut + 1 :]
                for number in spliced:
                    if number:
                        parts[number : number + 1] = parts[number]
                    else:  # In place, or a long list would take quadratic time.
                        parts[0] += parts[1:]
                        parts = parts[0]
                if inline and len(parts) == 1:
                    values.append(parts[0])
                else:
                    values.append(build(parts) if build else parts)
                stack.append(states[stack[-1]][head])
                if stack[-1] == last and kind == END:
                    return values[-1]
            if action is None:
                return Stuck(index)
            stack.append(action)
            values.append(tokens[index])
        raise AssertionError("the end is never shifted")

    def expected_after(self, kinds: Iterable[str], start: str) -> frozenset[str]:
        """The kinds that can follow a good beginning."""
        terminals = self._table["terminals"]
        first, last = self._table["starts"][start]
        stack = [first]
        for kind in kinds:
            stack = self._after(stack, terminals.get(kind, kind), last) or stack
        texts = {terminal: text for text, terminal in terminals.items()}
        return frozenset(
            texts.get(symbol, symbol)
            for symbol in self._table["states"][stack[-1]]
            if symbol.isupper() and self._after(stack, symbol, last)
        )

    def _after(self, stack: list[int], terminal: str, last: int) -> list[int] | None:
        states, stack = self._table["states"], stack.copy()
        while (action := states[stack[-1]].get(terminal)) is not None and action < 0:
            head, length, *_ = self._table["rules"][~action]
            del stack[len(stack) - length :]
            stack.append(states[stack[-1]][head])
            if stack[-1] == last and terminal == END:
                return stack
        return None if action is None else [*stack, action]


def _made(grammar: str, starts: list[str]) -> _Table:
    from lark import Lark

    lark = Lark(grammar, parser="lalr", lexer="basic", start=starts, keep_all_tokens=True)
    made: Any = lark.parse_interactive("", starts[0]).parser_state.parse_conf.parse_table
    numbers = {rule: number for number, rule in enumerate(lark.rules)}
    return _Table(
        states=[
            {
                str(symbol): ~numbers[target] if action.name == "Reduce" else target
                for symbol, (action, target) in made.states[state].items()
            }
            for state in range(len(made.states))
        ],
        rules=[
            (
                str(rule.origin.name),
                len(rule.expansion),
                str(rule.alias or rule.options.template_source or rule.origin.name),
                rule.options.expand1 and not rule.alias,
                [n for n, part in enumerate(rule.expansion) if _is_spliced(part)][::-1],
            )
            for rule in lark.rules
        ],
        starts={start: (made.start_states[start], made.end_states[start]) for start in starts},
        terminals={each.pattern.value: each.name for each in lark.terminals},
    )


def _is_spliced(symbol: Any) -> bool:
    return not symbol.is_term and symbol.name.startswith("_")

"""Reads `John (sees | looks at) (the | ) man` as a lattice."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from parser_core.lattices.lattice import Arc, Lattice
from parser_core.problems import LimitError, Problem
from parser_core.tokens import as_typed

MAX_WORDS = 2_000
MAX_ARCS = 20_000

_ITEM = re.compile(r"[()|]|(?:[^\s()|\\]|\\[()|\\])+|\\")
_ESCAPE = re.compile(r"\\(.)")


class Item(NamedTuple):
    text: str
    is_word: bool


class NotationError(Exception):
    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message, offset)
        self.problem = Problem("syntax", "error", f"column {offset + 1} of the lattice: {message}")


def read_items(text: str) -> list[Item]:
    """The words, brackets and bars. Raises `NotationError`."""
    items, opened = [], []
    for match in _ITEM.finditer(text):
        if match[0] == "\\":
            message = (
                r"only (, ), | and \ can follow a backslash; write \\ for the backslash itself"
            )
            raise NotationError(message, match.start())
        if match[0] == "(":
            opened.append(match.start())
        elif match[0] == ")":
            if not opened:
                message = r"this ')' closes nothing; write \) for the character itself"
                raise NotationError(message, match.start())
            opened.pop()
        items.append(Item(_ESCAPE.sub(r"\1", match[0]), match[0] not in ("(", ")", "|")))
    if opened:
        message = r"this '(' is never closed; write \( for the character itself"
        raise NotationError(message, opened[-1])
    return items


def lattice_of(items: Sequence[Item], tokenize: Callable[[str], Sequence[str]]) -> Lattice:
    """Paths with the same tokens become one. Raises `LimitError`."""
    if sum(item.is_word for item in items) > MAX_WORDS:
        raise LimitError(f"the lattice has more than {MAX_WORDS:,} words")
    tokens, following = _positions(items, tokenize)
    finish = len(tokens)
    # A state is the set of the positions that can come next, so there is one way to read a path.
    start, end = frozenset(following[0]), frozenset((finish,))
    states, known = [start], {start, end}
    moves: list[tuple[frozenset[int], frozenset[int], str]] = []
    for state in states:  # It grows.
        for token, target in _moves(state - end, tokens, following):
            # Where a path may end or go on, it forks: all paths end in one state.
            for own in filter(None, (target - end, target & end)):
                moves.append((state, own, token))
                if own not in known:
                    known.add(own)
                    states.append(own)
        if len(moves) > MAX_ARCS:
            raise LimitError(f"the lattice has more than {MAX_ARCS:,} arcs")
    numbers = {state: n for n, state in enumerate(sorted(dict.fromkeys([*states, end]), key=min))}
    arcs = [Arc(numbers[source], numbers[to], token, (token,)) for source, to, token in moves]
    return Lattice(sorted(arcs, key=lambda arc: arc.start), finish in start)


def _positions(
    items: Sequence[Item], tokenize: Callable[[str], Sequence[str]]
) -> tuple[list[str], list[set[int]]]:
    """The tokens as written, from 1, and what can follow each (Glushkov 1961). 0 is the start."""
    tokens: list[str] = [""]
    following: list[set[int]] = [set()]
    last = {0}
    groups: list[tuple[set[int], set[int]]] = [(last, set())]
    for text, is_word in items:
        if is_word:
            for token in tokenize(text):
                for position in last:
                    following[position].add(len(tokens))
                last = {len(tokens)}
                tokens.append(token)
                following.append(set())
        elif text == "(":
            groups.append((last, set()))
        elif text == "|":
            groups[-1][1].update(last)
            last = groups[-1][0]
        else:
            last = last | groups.pop()[1]
    for position in last | groups.pop()[1]:
        following[position].add(len(tokens))
    return tokens, following


def _moves(
    state: frozenset[int], tokens: Sequence[str], following: Sequence[set[int]]
) -> Iterator[tuple[str, frozenset[int]]]:
    targets: dict[str, tuple[str, set[int]]] = {}
    for position in sorted(state):
        token = tokens[position]
        targets.setdefault(as_typed(token), (token, set()))[1].update(following[position])
    return ((token, frozenset(target)) for token, target in targets.values())

"""Finds symbols written without blanks between them, as papers print `A(aX, aY)` and `S(XYZ)`."""

import re
from collections.abc import Collection, Iterator

from parser_core.problems import Problem, Severity
from parser_core.rcg.grammar import Call, Production, Symbol
from parser_core.rcg.notation.tokens import is_capitalised, quote

_INDEX = "[0-9₀-₉_'′’]*"
_LONGEST_RUN = 2


def glued_symbols(
    production: Production, bare: Collection[Symbol], letters: Collection[str]
) -> Iterator[Problem]:
    """`bare` are the clause's symbols without brackets or quotes, and `letters` the grammar's
    terminals of one letter.

    It is an error where the word hides a variable that its side of the clause would lack.
    """
    sides = _symbols([production.head]), _symbols(production.body)
    variables = [{symbol.text for symbol in side if symbol.is_variable} for side in sides]
    known, passed_on = variables[0] | variables[1], variables[0] & variables[1]
    suspects = [
        (symbol, side)
        for side in (0, 1)
        for symbol in sides[side]
        if len(symbol.text) > 1
        and symbol in bare
        and not (symbol.is_variable and symbol.text in passed_on)
    ]
    split = {symbol: _pieces(symbol.text, known - {symbol.text}) for symbol, _ in suspects}
    for symbol, side in suspects:
        pieces = split[symbol]
        capitals = [piece for piece in pieces if is_capitalised(piece)]
        runs = [piece for piece in pieces if not is_capitalised(piece)]
        is_terse = all(len(run) <= _LONGEST_RUN or set(run) <= set(letters) for run in runs)
        elsewhere = {piece for other in split if other != symbol for piece in split[other]}
        severity: Severity = "warning"
        if not capitals:
            if not set(symbol.text) <= set(letters) or not symbol.text.isalpha():
                continue
        elif len(pieces) < 2:
            continue
        elif set(capitals) <= known and set(capitals) & variables[1 - side] - variables[side]:
            severity = "error"
        elif not is_terse or not (
            not symbol.is_variable
            or set(capitals) <= known | elsewhere
            or len(set(capitals)) < len(capitals)
        ):
            continue
        meant = " ".join(
            " ".join(piece) if is_terse and piece in runs else piece for piece in pieces
        )
        noun = "variable" if symbol.is_variable else "terminal"
        kept = f"_{symbol.text}" if symbol.is_variable else quote(symbol.text)
        message = (
            f"'{symbol.text}' is one {noun}, as blanks separate symbols; "
            f"did you mean '{meant}'? If not, write {kept}"
        )
        yield Problem("glued-symbols", severity, message, symbol.span, (), (meant,))


def _symbols(calls: Collection[Call]) -> list[Symbol]:
    return [symbol for call in calls for argument in call.arguments for symbol in argument]


def _pieces(word: str, variables: set[str]) -> list[str]:
    """The clause's variables, other capitals with their indices, and the runs between them."""
    if word.islower():
        return [word]
    longest_first = sorted(filter(is_capitalised, variables), key=len, reverse=True)
    pieces: list[str] = []
    for piece in re.findall(f"(?:{'|'.join([*map(re.escape, longest_first), '.'])}){_INDEX}", word):
        if pieces and not is_capitalised(piece) and not is_capitalised(pieces[-1]):
            pieces[-1] += piece
        else:
            pieces.append(piece)
    return pieces

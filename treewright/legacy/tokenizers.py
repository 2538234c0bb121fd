"""TuLiPA's tokenisers. None of them looks at the lexicon, or changes letter case."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable

from parser_core.problems import Span, TreewrightError
from parser_core.tokens import nfc

Tokenizer = Callable[[str], list[str]]

_MARKS = ",.!?;"
_QUOTES = "\"'`\u00ab\u00bb\u2018\u2019\u201a\u201c\u201d\u201e\u2039\u203a"
_WORD = rf"[^\s{_MARKS}{_QUOTES}]+"
_TOKEN = re.compile(rf"[{_QUOTES}]|\d+(?:,\d+)*(?:[-_/]{_WORD})?|{_WORD}")
_KEYWORDS = {"space": " ", "epsilon": ""}


def built_in(mode: str) -> Tokenizer:
    """Any unknown mode is `pre`, as in TuLiPA."""
    if mode == "german":
        return _TOKEN.findall
    if mode == "whitespace":
        return lambda sentence: [word for word in sentence.split() if word not in set(_MARKS)]
    return str.split


class Transducer:
    """Rewrites a sentence character by character; the result is split at white space.

    Of several ways to a final state, the one through the earliest lines counts.
    """

    def __init__(self, text: str, file: str) -> None:
        self._file = file
        self._finals: set[str] = set()
        self._moves: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
        starts: list[str] = []
        for number, line in enumerate(nfc(text).split("\n"), 1):
            match line.partition("%")[0].split():
                case []:
                    pass
                case ["start", state] if not starts:
                    starts.append(state)
                case ["final", *states] if states:
                    self._finals.update(states)
                case [source, target, characters, *output] if len(output) < 2:
                    for read in [_KEYWORDS[characters]] if characters in _KEYWORDS else characters:
                        written = _KEYWORDS.get(output[0], output[0]) if output else read
                        self._moves[source, read].append((target, written))
                case _:
                    message = (
                        "expected one 'start STATE', 'final STATE...' "
                        "or 'FROM TO CHARACTERS [OUTPUT]'"
                    )
                    span = Span(file, number, 1, number, len(line) + 1)
                    raise TreewrightError(message, span, "syntax")
        if not starts or not self._finals:
            message = f"the tokeniser has no '{'final' if starts else 'start'}' line"
            raise TreewrightError(message, Span.start_of(file), "syntax")
        self._start = starts[0]

    def __call__(self, sentence: str) -> list[str]:
        outputs = self._closure([(self._start, "")])
        for position, character in enumerate(nfc(sentence), 1):
            read = " " if character.isspace() else character
            outputs = self._closure(
                (target, output + written)
                for state, output in outputs.items()
                for target, written in self._moves.get((state, read), ())
            )
            if not outputs:
                raise self._stuck(f"has no move for '{character}', character {position}", sentence)
        for state, output in outputs.items():
            if state in self._finals:
                return output.split()
        raise self._stuck("is in no final state at the end", sentence)

    def _closure(self, reached: Iterable[tuple[str, str]]) -> dict[str, str]:
        """The output so far in each state, after any moves that read nothing."""
        outputs: dict[str, str] = {}
        stack = list(reached)[::-1]
        while stack:
            state, output = stack.pop()
            if state not in outputs:
                outputs[state] = output
                moves = reversed(self._moves.get((state, ""), ()))
                stack += [(target, output + written) for target, written in moves]
        return outputs

    def _stuck(self, how: str, sentence: str) -> TreewrightError:
        return TreewrightError(f"the tokeniser {how} of '{sentence}'", Span.start_of(self._file))

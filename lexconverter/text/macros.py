"""The definitions of a macro file (.mac)."""

import re
from collections.abc import Iterator
from itertools import pairwise

from lexconverter.text import syntax
from lexconverter.text.drafts import Draft
from lexconverter.text.shortcuts import parse
from parser_core.lexicon import Macro

_START = re.compile(
    rf"(?:^|(?<=\]))[^\S\n]*+(?!(?i:semantics|interface)(?!{syntax.WORD_CHARACTER}))"
    rf"({syntax.WORD})(?=\s*+\[|\s++(?i:semantics)\s*+:)",
    re.MULTILINE,
)
_WHOLE = re.compile(r"(?i:interface)\s*:\s*\[[^\[\]]*\]\s*")


def cut(text: str) -> Iterator[tuple[int, int]]:
    starts = {len(text) - len(text.lstrip()), len(text)}
    starts.update(match.start(1) for match in _START.finditer(text))
    starts.update(match.end() for match in _WHOLE.finditer(text))
    return pairwise(sorted(starts))


def read_entry(draft: Draft) -> None:
    text = draft.text
    try:
        macro: syntax.Macro = parse("macro", text, 0, len(text))
    except syntax.TextError as error:
        draft.error(error.message, error.start, error.end)
        draft.leave_out(syntax.words_of(text)[:1])
        return
    for name, value in macro.parameters:
        if not value.is_variable:
            message = f"the value of the parameter '{name.text}' must be a variable, such as ?X"
            draft.error(message, value.start, value.end)
    draft.add(
        lambda at: Macro(
            macro.name.text,
            at.features(macro.parameters),
            at.features(macro.interface),
            at.span(0, len(text)),
            at.of(macro.name),
            macro.semantics,
        )
    )

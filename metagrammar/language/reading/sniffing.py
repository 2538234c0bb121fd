"""Tells a file that is no metagrammar at all from one that is only broken."""

import re

from metagrammar.language.reading.parser import Stuck, parse
from metagrammar.language.reading.splitting import split
from metagrammar.language.reading.tokens import DIMENSION, in_context, masked, scan
from parser_core.problems import Span, TreewrightError

_OTHER_FORMATS = (
    (re.compile(rf"\A\s*+(?!{DIMENSION})<(?:[?!]|\w[^>]*+>(?!\s*\{{))"), "XML"),
    (re.compile(r"^[ \t]*+\*ENTRY\b", re.MULTILINE), "a lemma lexicon"),
)
_SIGN_OF_LIFE = re.compile(
    rf"""{DIMENSION} | ^[ \t]*+(?:
      class[\s*]++[^\s{{\[]++\s*+(?:\{{|\[[^\]=]*+\]|import|export|declare)
    | (?:type|feature|property)\s++[\w-]++\s*+[=:!]
    | (?:class|value|mutex|include)[ \t]++\S++[ \t]*+$
    | use\s++\S++\s++with\s*+\(
    | frame-\w++\s*+=
    )""",
    re.MULTILINE | re.VERBOSE,
)
_FORM_ENTRY = re.compile(r"\[\s*+pos\s*+=")
_FEW_TOKENS = 8
"""So little after a keyword is a metagrammar that is being typed, and not prose."""


def refuse_other_formats(file: str, text: str) -> None:
    """Raises `TreewrightError`."""
    if reason := _reason(text):
        code = "wrong-kind" if split(text) else "empty-file"
        raise TreewrightError(reason, Span.start_of(file), code)


def _reason(text: str) -> str | None:
    chunks = split(text)
    if not chunks:
        return "the file has nothing but comments" if text.strip() else "the file is empty"
    first = chunks[0]
    code = masked(text)
    for pattern, name in _OTHER_FORMATS:
        if first.kind != "item" and pattern.search(code):
            return f"this is {name}, not a metagrammar"
    if _SIGN_OF_LIFE.search(code):
        return None
    if _FORM_ENTRY.search(code):
        return "this is a lexicon of forms, not a metagrammar"
    if first.kind != "rest":
        tokens = in_context(scan(first.text))
        if len(tokens) <= _FEW_TOKENS or not isinstance(parse(tokens), Stuck):
            return None
    return "this is not a metagrammar: it has no class and no declaration"

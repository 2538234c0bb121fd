"""Lays out a suite: one blank between words, after the star and around `=>`."""

import re
from collections.abc import Iterator

from lexconverter.spacing import LaidOut, Tail, Writer, aligned, tail_at, width
from treewright.suites import ARROW, as_typed, read_suite

_CODE = re.compile(r"^(?:[^%\n]|(?<=\S)%)*", re.MULTILINE)
_WORD = re.compile(r"\S+")
# A star stays on a word that starts with `%`, which would otherwise become a comment.
_TOKEN = re.compile(rf"\A\s*+(\*)(?!%)|({ARROW}|(?:(?!{ARROW})\S)+)")

_Tokens = list[tuple[int, int]]


def lay_out(text: str) -> LaidOut:
    broken = {problem.span.line for problem in read_suite(text, "").problems if problem.span}
    lines = {number: tokens for number, tokens in enumerate(_lines(text), 1) if tokens}
    arrows: list[Tail] = []
    for number, tokens in lines.items():
        if number not in broken and len(tokens) > 2 and text[slice(*tokens[-2])] in ("=>", "⇒"):
            sentence = " ".join(text[start:end] for start, end in tokens[:-2])
            if "\f" not in text[tokens[0][0] : tokens[-1][1]]:  # It stays, and has no width.
                arrows.append(tail_at(text, tokens[-2][0], number, width(sentence) + 1))
    columns = zip(arrows, aligned(arrows, alone=False), strict=True)
    padding = {arrow.line: column - arrow.least for arrow, column in columns}

    out = Writer(text)
    for number, tokens in lines.items():
        if number in broken:
            out.skip(tokens[0][0], tokens[-1][1])
            continue
        out.item(*tokens[0])
        for index, token in enumerate(tokens[1:], 1):
            out.put(*token, 1 + (padding.get(number, 0) if index == len(tokens) - 2 else 0))
    return out.finish()


def essence(text: str) -> object:
    suite = read_suite(text, "")
    cases = [(case.sentence, case.expected, case.axiom) for case in suite.cases]
    comments = [comment.rstrip() for comment in re.findall(r"(?<!\S)%.*", text)]
    return cases, comments, [problem.message for problem in suite.problems]


def _lines(text: str) -> Iterator[_Tokens]:
    for line in _CODE.finditer(as_typed(text)):
        code, offset = line[0], line.start()
        is_directive = code.lstrip().startswith("@")
        tokens = (_WORD if is_directive else _TOKEN).finditer(code)
        spans = (token.span(token.lastindex or 0) for token in tokens)
        yield [(offset + start, offset + end) for start, end in spans]

"""The parts of a hover, as Markdown or as plain text. Users' text is never taken for markup."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_MOST_ROWS = 20
_MARKUP = re.compile(
    r"[\\`*_\[\]<>#|~&$@]|:(?=//)|(?<=www)\.|^[-+=]|(?<=\d)[.)](?=\s|$)", re.MULTILINE | re.I
)


class Part(NamedTuple):
    text: str
    is_code: bool = False


def code(text: str) -> Part:
    return Part(text, is_code=True)


def table(rows: Sequence[Sequence[str]]) -> list[Part]:
    """With aligned columns. Repeated rows are given once, and a long table is cut short."""
    from wcwidth import wcswidth

    def width(cell: str) -> int:
        return max(0, wcswidth(cell))

    distinct = list(dict.fromkeys(map(tuple, rows)))
    shown = distinct[:_MOST_ROWS]
    widths = [max(map(width, column)) for column in zip(*shown, strict=True)]
    lines = [
        "  ".join(c + " " * (w - width(c)) for c, w in zip(row, widths, strict=True)).rstrip()
        for row in shown
    ]
    if len(distinct) > len(shown):
        lines.append(f"… and {len(distinct) - len(shown):,} more")
    return [code("\n".join(lines))] if lines else []


def as_plain_text(parts: Iterable[Part]) -> str:
    return "\n\n".join(part.text for part in parts if part.text)


def as_markdown(parts: Iterable[Part]) -> str:
    return "\n\n".join(_markdown(part) for part in parts if part.text)


def _markdown(part: Part) -> str:
    if part.is_code:
        fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", part.text)))
        return f"{fence}text\n{part.text}\n{fence}"
    lines = (_MARKUP.sub(r"\\\g<0>", line.strip()) for line in part.text.split("\n"))
    return "  \n".join(lines)

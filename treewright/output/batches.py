"""One document from a member for each sentence, with one member at a time in memory.

The heads of HTML, SVG and LaTeX depend on all that follows, so their bodies wait on disk.
"""

import re
import tempfile
from collections.abc import Iterable, Iterator
from typing import Any

from treewright.drawing.latex import sheet_to_latex
from treewright.drawing.svg import sheet_to_svg
from treewright.output.html_format import PAGE_END, Lights, page_start
from treewright.output.xml_format import BATCH_END, BATCH_START

_BLOCK = 1 << 16
_SVG_SIZE = re.compile(r'width="(\d+)" height="(\d+)" viewBox="[\d ]+"')
_SVG_START, _SVG_END = "</style>\n", "</svg>\n"
_LATEX_START, _LATEX_END = "\\begin{document}\n", "\\end{document}\n"
_FOREIGN = re.compile(r"[^\0-\x7f]")


def batch_document(kind: str, members: Iterable[Any]) -> Iterator[str]:
    return {"xml": _xml, "html": _html, "svg": _svg, "latex": _latex}[kind](members)


def _xml(members: Iterable[str]) -> Iterator[str]:
    start = BATCH_START  # Not before the input has proved to have a sentence.
    for member in members:
        yield start + member
        start = ""
    yield start + BATCH_END


def _html(members: Iterable[Any]) -> Iterator[str]:
    lights = Lights()
    with _spool() as body:
        for text, shared, words in members:
            body.write(text)
            lights.add(shared, words)
        yield page_start("Parses", lights)
        yield from _read_back(body)
    yield PAGE_END


def svg_member(sheet: str) -> tuple[str, int, int]:
    return _between(sheet, _SVG_START, _SVG_END), *_size(sheet)


def _size(sheet: str) -> tuple[int, int]:
    width, height = next(_SVG_SIZE.finditer(sheet)).groups()
    return int(width), int(height)


def _svg(members: Iterable[Any]) -> Iterator[str]:
    empty = sheet_to_svg([])
    width, height = _, margin = _size(empty)
    with _spool() as body:
        for markup, own_width, own_height in members:
            body.write(f'<g transform="translate(0 {height - margin})">\n{markup}</g>\n')
            width, height = max(width, own_width), height + own_height - margin
        size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
        yield _SVG_SIZE.sub(size, empty.partition(_SVG_START)[0]) + _SVG_START
        yield from _read_back(body)
    yield _SVG_END


def latex_member(document: str) -> str:
    return _between(document, _LATEX_START, _LATEX_END)


def _latex(members: Iterable[str]) -> Iterator[str]:
    foreign: set[str] = set()
    with _spool() as body:
        for pages in members:
            body.write(pages)
            foreign.update(() if pages.isascii() else _FOREIGN.findall(pages))
        # The preamble depends only on which characters occur.
        sample = sheet_to_latex([f"x{character}x" for character in foreign])
        yield sample.partition(_LATEX_START)[0] + _LATEX_START
        yield from _read_back(body)
    yield _LATEX_END


def _between(text: str, start: str, end: str) -> str:
    return text.partition(start)[2].removesuffix(end)


def _spool() -> "tempfile.SpooledTemporaryFile[str]":
    return tempfile.SpooledTemporaryFile(
        _BLOCK, "w+", encoding="utf-8", errors="replace", newline=""
    )


def _read_back(body: "tempfile.SpooledTemporaryFile[str]") -> Iterator[str]:
    body.seek(0)
    while text := body.read(_BLOCK):
        yield text

"""The lines of a file of any size, blank ones too, so that they can be numbered."""

import io
from collections.abc import Iterator
from pathlib import Path

from parser_core.problems import Span, TreewrightError
from treewright.corpora.reading import _blocks, _texts
from treewright.files import read_bytes


def lines_of(path: Path) -> Iterator[str]:
    if path.is_dir() or not path.exists():
        read_bytes(path)  # For its message.
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    unfinished: list[str] = []
    for text in _texts(_blocks(path), str(path)):
        if "\0" in text:
            raise TreewrightError("this is not a text file", Span.start_of(str(path)))
        *ends, rest = newlines.decode(text).split("\n")
        for end in ends:
            yield "".join([*unfinished, end]).removeprefix("\ufeff")
            unfinished.clear()
        unfinished.append(rest)
    yield "".join(unfinished).removeprefix("\ufeff")

"""The lines of a file of any size, in the encodings that `decode` takes, as they arrive."""

import codecs
import io
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from lexconverter.decoding import decode_unmarked, marked_encoding
from parser_core.problems import Span, TreewrightError
from treewright.files import read_failures, require_no_stream, unpacking
from treewright.processors import take_standard_input

_BLOCK_BYTES = 1 << 16
_TELLING_BYTES = 200
_LINE_END = re.compile("\r\n?|\n")
_OPEN_CHARACTER = re.compile(rb"[\xc0-\xff][\x80-\xbf]{0,2}\Z")


def lines_of(path: Path, *, streams: bool = False) -> Iterator[str]:
    """Blank ones too, so that they can be numbered. With `streams`, it may be a pipe."""
    if not streams:
        require_no_stream(path)
    return lines_in(_blocks(path, path), str(path))


def lines_of_input(name: Path) -> Iterator[str]:
    """Of standard input, which has this name in a message."""
    # Not sys.stdin itself: Python aborts if it exits while another thread waits on that.
    descriptor = take_standard_input() if sys.platform == "win32" else sys.stdin.fileno()
    yield from lines_in(_blocks(descriptor, name), str(name))


def lines_in(blocks: Iterable[bytes], file: str) -> Iterator[str]:
    unfinished: list[str] = []
    after_return = False
    for text in chain(filter(None, _texts(iter(blocks), file)), [""]):
        if "\0" in text:
            raise TreewrightError("this is not a text file", Span.start_of(file))
        # A line is given at its carriage return, though a line feed may belong to that.
        *ends, rest = _LINE_END.split(text.removeprefix("\n") if after_return else text)
        after_return = text.endswith("\r")
        for end in ends if text else [""]:
            # Files that were joined have a byte-order mark each.
            yield "".join([*unfinished, end]).removeprefix("\ufeff")
            unfinished.clear()
        unfinished.append(rest)


def _texts(blocks: Iterator[bytes], file: str) -> Iterator[str]:
    head = b""
    for block in blocks:
        head += block
        if len(head) >= _TELLING_BYTES or b"\n" in head:
            break
    if encoding := marked_encoding(head):
        try:
            yield from codecs.iterdecode(chain([head], blocks), encoding)
        except UnicodeError:
            message = f"the file starts as {encoding}, but is cut short or damaged"
            raise TreewrightError(message, Span.start_of(file)) from None
        return
    rest = b""
    for block in chain([head], blocks):
        data = rest + block
        cut = _OPEN_CHARACTER.search(data, len(data) - 3)
        end = cut.start() if cut else len(data)
        yield decode_unmarked(data[:end])
        rest = data[end:]
    yield decode_unmarked(rest)


def _blocks(source: Path | int, name: Path) -> Iterator[bytes]:
    with read_failures(name), open(source, "rb", closefd=isinstance(source, Path)) as file:
        stream: io.BufferedIOBase = unpacking(file)
        while block := stream.read1(_BLOCK_BYTES):
            yield block

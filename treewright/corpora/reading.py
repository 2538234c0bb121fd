"""The sentences of a file of any size, in the encodings that `decode` takes, as they arrive."""

import codecs
import gzip
import io
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from lexconverter.decoding import decode_unmarked, marked_encoding
from parser_core.problems import Span, TreewrightError
from treewright.files import _GZIP_MAGIC, absolute, read_bytes

_BLOCK_BYTES = 1 << 16
_TELLING_BYTES = 200
_LINE_END = re.compile("\r\n?|\n")


def sentences_of(file: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, numbered. `-` is standard input. Raises if there is none."""
    path = absolute(file)
    if file != "-" and (path.is_file() or path.is_dir() or not path.exists()):
        read_bytes(path, 0)  # To fail now, and not after the grammar is loaded.
    return sentences_in(_blocks(None if file == "-" else path), str(path))


def count_sentences(file: str) -> int | None:
    """None for what can be read only once."""
    is_file = file != "-" and not (path := absolute(file)).match("/dev/*") and path.is_file()
    return sum(1 for _ in sentences_of(file)) if is_file else None


def sentences_in(blocks: Iterable[bytes], file: str) -> Iterator[tuple[int, str]]:
    unfinished: list[str] = []
    is_empty = is_first = True
    line, after_return = 1, False
    for text in chain(filter(None, _texts(iter(blocks), file)), "\n"):
        if "\0" in text:
            raise TreewrightError("this is not a text file", Span.start_of(file))
        if is_first:
            text, is_first = text.removeprefix("\ufeff"), False
        # A line is answered at its carriage return, though a line feed may belong to that.
        *ends, rest = _LINE_END.split(text.removeprefix("\n") if after_return else text)
        after_return = text.endswith("\r")
        for end in ends:
            if sentence := "".join([*unfinished, end]).strip():
                is_empty = False
                yield line, sentence
            unfinished.clear()
            line += 1
        unfinished.append(rest)
    if is_empty:
        raise TreewrightError("there is no sentence to parse", Span.start_of(file))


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
        # No character is cut after white space.
        end = max(map(data.rfind, b"\n\r ")) + 1
        yield decode_unmarked(data[:end])
        rest = data[end:]
    yield decode_unmarked(rest)


def _blocks(path: Path | None) -> Iterator[bytes]:
    try:
        # Not sys.stdin itself: Python aborts if it exits while another thread waits on that.
        with open(path or sys.stdin.fileno(), "rb", closefd=bool(path)) as file:
            stream: io.BufferedIOBase = file
            if file.peek(2)[:2] == _GZIP_MAGIC:
                stream = gzip.GzipFile(fileobj=file)
            while block := stream.read1(_BLOCK_BYTES):
                yield block
        return
    except (EOFError, zlib.error, gzip.BadGzipFile):
        reason = "the gzipped file is cut short or damaged"
    except OSError as error:
        reason = f"the file cannot be read: {error.strerror}"
    raise TreewrightError(reason, Span.start_of(str(path or absolute("-"))))

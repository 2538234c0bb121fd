"""The sentences of a batch."""

from collections.abc import Iterable, Iterator

from parser_core.problems import Span, TreewrightError
from treewright.files import absolute, is_stream, read_bytes
from treewright.lines import lines_of, lines_of_input


def sentences_of(file: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, numbered. `-` is standard input. Raises if there is none."""
    path = absolute(file)
    if file != "-" and not is_stream(path):
        read_bytes(path, 0)  # To fail now, and not after the grammar is loaded.
    lines = lines_of_input(path) if file == "-" else lines_of(path, streams=True)
    return _sentences(lines, str(path))


def count_sentences(file: str) -> int | None:
    """None for what can be read only once."""
    is_file = file != "-" and not (path := absolute(file)).match("/dev/*") and path.is_file()
    return sum(1 for _ in sentences_of(file)) if is_file else None


def _sentences(lines: Iterable[str], file: str) -> Iterator[tuple[int, str]]:
    is_empty = True
    for number, line in enumerate(lines, 1):
        if sentence := line.strip():
            is_empty = False
            yield number, sentence
    if is_empty:
        raise TreewrightError("there is no sentence to parse", Span.start_of(file))

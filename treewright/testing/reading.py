"""Reads any kind of suite: a `.suite`, a profile, or a plain list of sentences."""

from collections.abc import Iterator
from pathlib import Path

from parser_core.problems import Problem, Span, TreewrightError
from treewright.lines import lines_of
from treewright.suites import Case, Word, is_suite, read_lines
from treewright.testing.profiles import Ignored, item_file, read_items

Entry = Case | Problem | Word | Ignored
"""A word is an axiom."""

_OTHER_SUFFIXES = {".cfg", ".lex", ".mac", ".mg", ".mph", ".rcg", ".smg", ".snap", ".toml", ".xml"}


def suite_file(path: Path) -> Path:
    """The file that has the sentences."""
    if Path(path.name.removesuffix(".gz")).suffix.lower() in _OTHER_SUFFIXES:
        message = "this is no suite, list of sentences or profile"
        raise TreewrightError(message, Span.start_of(str(path)), "wrong-kind")
    if path.is_dir() and not item_file(path):
        message = "this folder is no profile, as it has no file 'item'"
        raise TreewrightError(message, Span.start_of(str(path)), "wrong-kind")
    return path if is_suite(path) and not path.is_dir() else item_file(path) or path


def entries(path: Path, *, is_listed: bool = False) -> Iterator[Entry]:
    """What a project lists among its suites is one, whatever its suffix."""
    lines = lines_of(path, streams=not is_listed)
    has_suffix = is_suite(Path(path.name.removesuffix(".gz")))
    if not has_suffix and item_file(path):
        return read_items(lines, path)
    return read_lines(lines, str(path), plain=not (has_suffix or is_listed))

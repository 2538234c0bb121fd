"""TSNLP and [incr tsdb()] profiles: `item` has a row for each sentence, `relations` its columns."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from parser_core.problems import Problem, Span, TreewrightError
from parser_core.tokens import nfc
from treewright.files import read_head, read_text
from treewright.suites import Case

_ROW = re.compile(r"\s*-?\d+\s*(@[^@\n]*){6}")
_ESCAPE = re.compile(r"\\([sn\\])")
_ESCAPED = {"s": "@", "n": "\n", "\\": "\\"}


class Ignored(NamedTuple):
    """An item whose `i-wf` is 2."""

    sentence: str
    span: Span


class _Columns(NamedTuple):
    width: int
    input: int
    wf: int | None


# Those of TSNLP, and of [incr tsdb()] since it has i-tokens, i-gloss and i-translation.
_USUAL_COLUMNS = {12: _Columns(12, 6, 7), 15: _Columns(15, 6, 10)}


def _is_named(path: Path, name: str) -> bool:
    return path.name.lower().removesuffix(".gz") == name


def _worth(path: Path) -> tuple[bool, float]:
    status = path.stat()
    return status.st_size > 0, status.st_mtime


def _table(folder: Path, name: str) -> Path | None:
    """Of a packed and a plain file, the newer, unless it is empty."""
    try:
        found = [path for path in folder.iterdir() if _is_named(path, name) and path.is_file()]
        return max(sorted(found), key=_worth, default=None)
    except OSError:
        return None


def item_file(path: Path) -> Path | None:
    """Of a profile that is named by its folder, or by one of its two files."""
    if path.is_dir():
        return _table(path, "item")
    if _is_named(path, "relations"):
        return _table(path.parent, "item")
    has_rows = path.is_file() and _ROW.match(read_head(path))
    return path if _is_named(path, "item") or has_rows else None


def _declared_columns(path: Path) -> _Columns:
    names, table = [], None
    for line in read_text(path).split("\n"):
        words = line.partition("#")[0].split()
        if words and "".join(words).endswith(":"):
            table = words[0].rstrip(":")
        elif words and table == "item":
            names.append(words[0].partition(":")[0])
    if "i-input" not in names:
        message = "this file declares no relation 'item' with a column 'i-input'"
        raise TreewrightError(message, Span.start_of(str(path)), "syntax")
    wf = names.index("i-wf") if "i-wf" in names else None
    return _Columns(len(names), names.index("i-input"), wf)


def read_items(lines: Iterable[str], path: Path) -> Iterator[Case | Problem | Ignored]:
    relations = _table(path.parent, "relations")
    columns = _declared_columns(relations) if relations else None
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        fields, span = line.split("@"), Span(str(path), number, 1, number, len(line) + 1)
        columns = columns or _USUAL_COLUMNS.get(len(fields))
        if columns is None:
            message = (
                f"no 'relations' file beside it says which of these {len(fields)} fields "
                "is the sentence"
            )
            raise TreewrightError(message, span, "syntax")
        yield _item(fields, columns, span)


def _item(fields: list[str], columns: _Columns, span: Span) -> Case | Problem | Ignored:
    if len(fields) != columns.width:
        message = f"a row has {columns.width} fields, but this one has {len(fields)}"
        advice = r"; in a field, write \s for @" * (len(fields) > columns.width)
        return Problem("syntax", "error", message + advice, span)
    text = _ESCAPE.sub(lambda match: _ESCAPED[match[1]], fields[columns.input])
    sentence = " ".join(nfc(text).split())
    wf = "" if columns.wf is None else fields[columns.wf].strip()
    if wf == "2":
        return Ignored(sentence, span)
    if wf not in ("0", "1", ""):
        message = f"i-wf is '{wf}', but must be 1 (good), 0 (bad) or 2 (ignored)"
        return Problem("syntax", "error", message, span)
    if not sentence:
        return Problem("syntax", "error", "this row has no sentence in i-input", span)
    if wf == "0":
        return Case(sentence.removeprefix("*").lstrip(), 0, None, (), span)
    return Case(sentence, None, None, (), span)

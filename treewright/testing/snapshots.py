"""The file beside a suite that records its parses."""

import re
import sqlite3
import threading
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Self

from parser_core.problems import Span, TreewrightError
from treewright.files import Draft, require_no_stream
from treewright.lines import lines_of
from treewright.testing.records import damaged, plain, read_record

SUFFIX = ".snap"
FORMAT_VERSION = 1

_HEADING = re.compile(r"treewright snapshot (\d{1,9})")
_FAMILY = re.compile(r"family (.*): (\d{1,18})")
_END = "end"


def snapshot_path(suite: Path) -> Path:
    """Packing a suite does not part it from its snapshot."""
    return suite.with_name(suite.name.removesuffix(".gz") + SUFFIX)


def _scratch_database(schema: str) -> sqlite3.Connection:
    """On disk once it outgrows a small cache, so that memory does not grow with a suite."""
    database = sqlite3.connect("", check_same_thread=False)
    database.execute(f"create table records (axiom, sentence, {schema}, unique (axiom, sentence))")
    return database


class StoredSnapshot:
    """Empty if there is no file. Raises if that is damaged, or of a later version."""

    def __init__(self, path: Path | None) -> None:
        self.exists = path is not None and path.exists()
        self.families: dict[str, int] = {}
        self._database = _scratch_database("text, asked")
        self._lock = threading.Lock()  # The thread that feeds a run may outlast it.
        try:
            if path and self.exists:
                self._read(lines_of(path), str(path))
        except TreewrightError:
            self._database.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._database.close()

    def _read(self, text: Iterable[str], file: str) -> None:
        numbered = ((number, line.rstrip()) for number, line in enumerate(text, 1))
        lines = ((number, line) for number, line in numbered if line and line[0] != "%")
        number = _check_heading(lines, file)
        block: list[tuple[int, str]] = []
        for number, line in lines:
            if block and line[0].isspace():
                block.append((number, line))
                continue
            if line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
                raise damaged("it has a conflict from a merge", file, number)
            self._add(block, file)
            block = []
            if line.startswith("sentence:"):
                block = [(number, line)]
            elif family := _FAMILY.fullmatch(line):
                self.families[family[1]] = int(family[2])
            elif line != _END:
                raise damaged("this line has no place in it", file, number)
            elif after := next(lines, None):
                raise damaged("it goes on after its end", file, after[0])
            else:
                return
        raise damaged("it is cut short", file, number)

    def _add(self, block: list[tuple[int, str]], file: str) -> None:
        if block:
            record = read_record(block, file)
            row = record.axiom, record.sentence, record.text
            try:
                self._database.execute("insert into records values (?, ?, ?, 0)", row)
            except sqlite3.IntegrityError:
                raise damaged("it has this sentence twice", file, block[0][0]) from None

    def record(self, sentence: str, axiom: str) -> str | None:
        key, where = (plain(axiom), plain(sentence)), "where axiom = ? and sentence = ?"
        with self._lock:
            self._database.execute(f"update records set asked = 1 {where}", key)
            row = self._database.execute(f"select text from records {where}", key).fetchone()
        return row[0] if row else None

    @property
    def unasked(self) -> int:
        """How many of its sentences nobody has asked for."""
        query = "select count(*) from records where not asked"
        return int(self._database.execute(query).fetchone()[0])


def _check_heading(lines: Iterator[tuple[int, str]], file: str) -> int:
    number, line = next(lines, (1, ""))
    heading = _HEADING.fullmatch(line)
    if not heading or not int(heading[1]):
        raise damaged(
            f"it does not start with 'treewright snapshot {FORMAT_VERSION}'", file, number
        )
    if int(heading[1]) > FORMAT_VERSION:
        message = f"the snapshot has version {heading[1]}, which needs a newer Treewright"
        raise TreewrightError(message, Span(file, number, 1, number, 2), "newer-snapshot")
    return number


def replaceable_snapshot(path: Path) -> StoredSnapshot:
    """A damaged one is as good as none, but one of a later version is not to be overwritten."""
    require_no_stream(path)
    try:
        return StoredSnapshot(path)
    except TreewrightError as error:
        if error.problem.code == "newer-snapshot":
            raise
        if path.is_symlink() and path.resolve().suffix != SUFFIX:
            message = "this is a link to a file that is no snapshot, and would overwrite that"
            raise TreewrightError(message, Span.start_of(str(path)), "bad-snapshot") from None
        return StoredSnapshot(None)


class SnapshotDraft:
    """Sentences are sorted, so that moving them in the suite changes nothing."""

    def __init__(self) -> None:
        self._database = _scratch_database("text")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    def add(self, sentence: str, axiom: str, text: str) -> None:
        row = plain(axiom), plain(sentence), text
        self._database.execute("insert or ignore into records values (?, ?, ?)", row)

    def publish(self, path: Path, families: Mapping[str, int]) -> None:
        with Draft(path) as draft:
            draft.write(f"treewright snapshot {FORMAT_VERSION}\n")
            draft.write("% Written by `treewright test --update`.\n\n")
            for name in sorted(families):
                draft.write(f"family {name}: {families[name]}\n")
            query = "select text from records order by axiom, sentence"
            for (text,) in self._database.execute(query):
                draft.write(f"\n{text}")
            draft.write(f"\n{_END}\n")
            draft.publish()

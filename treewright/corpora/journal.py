"""The outcomes of an unfinished command, from which it can go on.

After a line with the version, each run has a line that says what it is of, and one for each item:
a digest of the item, and its outcome. Each of these lines starts with its checksum. The first one
that fails it ends the journal, so it does not matter when the command was killed.
"""

import hashlib
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from parser_core.problems import Span, TreewrightError

_NAME = b"treewright journal "
_HEAD = _NAME + b"1\n"
_RUN = "run"
_NO_MORE = object()


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:24]


class Journal:
    """Several runs may follow each other in it."""

    def __init__(self, path: Path, *, resume: bool) -> None:
        """Without `resume`, what the file holds is dropped."""
        self.path = path
        self._resume = resume
        self._file: BinaryIO | None = None

    def _open(self) -> BinaryIO:
        if self._file is None:
            self.path.touch()
            self._file = self.path.open("r+b")
            head = self._file.readline(100)
            if not (head.startswith(_NAME) or _HEAD.startswith(head)):
                raise self._error("this file is in the way of the run's journal; move it")
            if self._resume and not _HEAD.startswith(head):
                raise self._refusal("the version of Treewright")
            if not self._resume or head != _HEAD:
                self._file.seek(0)
                self._file.truncate()
                self._file.write(_HEAD)
        return self._file

    def replay(self, facts: dict[str, Any], items: Iterator[Any]) -> Iterator[str]:
        """Starts a run: the outcomes that are known, for each of which an item is taken.

        `facts` are all that outcomes depend on, each by the words that name it in a refusal.
        """
        digests = {name: digest(value) for name, value in facts.items()}
        if (record := self._read()) is None:
            self._write(_RUN, json.dumps(digests))
            return
        known = json.loads(record[1]) if record[0] == _RUN else {}
        for name in digests:
            if known.get(name) != digests[name]:
                raise self._refusal(name)
        number = 0
        while record := self._read(stop_at=_RUN):
            number += 1
            if (item := next(items, _NO_MORE)) is _NO_MORE or digest(item) != record[0]:
                raise self._refusal(f"sentence {number} of the input")
            yield record[1]

    def add(self, item: Any, outcome: str) -> None:
        self._write(digest(item), outcome)

    def _read(self, stop_at: str | None = None) -> tuple[str, str] | None:
        with self._failures():
            file = self._open()
            start, line = file.tell(), file.readline()
            if line == _checked(body := line[9:-1]):
                key, _, content = body.decode().partition(" ")
                if key != stop_at:
                    return key, content
            file.seek(start)
            return None

    def _write(self, key: str, content: str) -> None:
        with self._failures():
            file = self._open()
            if self._resume:
                file.truncate()
                self._resume = False
            file.write(_checked(f"{key} {content}".encode()))
            file.flush()

    def close(self) -> None:
        if self._file:
            with suppress(OSError):
                self._file.close()

    def finish(self) -> None:
        """The results are safe elsewhere."""
        self.close()
        if self._file:
            self.path.unlink(missing_ok=True)

    def _refusal(self, changed: str) -> TreewrightError:
        return self._error(
            f"{changed} has changed since the interrupted run; "
            "undo that, or delete this file to start again"
        )

    def _error(self, message: str) -> TreewrightError:
        return TreewrightError(message, Span.start_of(str(self.path)))

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self._error(f"the journal cannot be kept: {error.strerror}") from None


def _checked(body: bytes) -> bytes:
    return b"%08x %s\n" % (zlib.crc32(body), body)

"""The outcomes of an unfinished command, from which it can go on.

After a line with the version, each run has a line that says what it is of, and one for each item:
a digest of the item, and its outcome. Each of these lines starts with its checksum. The first one
that fails it ends the journal, so it does not matter when the command was killed.
"""

import hashlib
import json
import os
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from parser_core.problems import Span, TreewrightError
from treewright.corpora.locking import delete_locked, open_locked
from treewright.files import is_stream

_NAME = b"treewright journal "
_HEAD = _NAME + b"1\n"
_RUN = "run"
_OPTIONS = "options"
_NO_MORE = object()
_IN_THE_WAY = "this file is in the way of the run's journal; move it"


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:24]


class Journal:
    """Several runs may follow each other in it. It is also the lock on the command's output."""

    def __init__(self, path: Path, *, resume: bool, options: Mapping[str, str] = {}) -> None:
        """Without `resume`, what the file holds is dropped.

        `options` has each flag with the way it was given, if it was: to name it in a refusal.
        """
        self.path = path
        self._resume = resume
        self._options = dict(options)
        self._file: BinaryIO | None = None
        self._is_used = False

    def claim(self) -> BinaryIO:
        """No other command can, until this one closes it or ends."""
        if self.path.is_symlink() or is_stream(self.path):
            raise self._error(_IN_THE_WAY)
        self._file = self._file or open_locked(self.path)
        if self._file is None:
            raise self._error(
                "another run is still at work on this output; wait for it to end, or stop it"
            )
        return self._file

    @property
    def is_empty(self) -> bool:
        return self._file is None or not os.fstat(self._file.fileno()).st_size

    def _open(self) -> BinaryIO:
        file = self.claim()
        if not self._is_used:
            head = file.readline(100)
            if not (head.startswith(_NAME) or _HEAD.startswith(head)):
                raise self._error(_IN_THE_WAY)
            if self._resume and not _HEAD.startswith(head):
                raise self._refusal("the version of Treewright")
            if not self._resume or head != _HEAD:
                file.seek(0)
                file.truncate()
                file.write(_HEAD)
            self._is_used = True
        return file

    def replay(self, facts: dict[str, Any], items: Iterator[Any]) -> Iterator[str]:
        """Starts a run: the outcomes that are known, for each of which an item is taken.

        `facts` are all that outcomes depend on, each by the words that name it in a refusal.
        """
        digests = {name: digest(value) for name, value in facts.items()}
        if (record := self._read()) is None:
            self._write(_RUN, json.dumps(digests | {_OPTIONS: self._options}))
            return
        known = json.loads(record[1]) if record[0] == _RUN else {}
        for name in digests:
            if known.get(name) != digests[name]:
                raise self._other_option(known.get(_OPTIONS, {})) or self._refusal(name)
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
        with suppress(OSError):
            if self._file and not self._file.closed:
                with self._file:
                    self._file.flush()
                    if self.is_empty:
                        delete_locked(self._file, self.path)

    def finish(self) -> None:
        """The results are safe elsewhere."""
        if self._file and self._is_used:
            delete_locked(self._file, self.path)
        self.close()

    def _other_option(self, earlier: Mapping[str, str]) -> TreewrightError | None:
        for flag, given in earlier.items():
            if self._options.get(flag, given) != given:
                detail = f", which had {given}" if given else ", which did not have it"
                return self._refusal(flag, detail)
        return None

    def _refusal(self, changed: str, detail: str = "") -> TreewrightError:
        return self._error(
            f"{changed} has changed since the interrupted run{detail}; "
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

"""The editor's open documents, and the paths that their URIs stand for."""

import ntpath
import os
import posixpath
import re
import sys
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from treewright.suites import is_suite
from treewright_server.positions import Lines

# Not `urlsplit`: some clients leave `#` and `?` in file names as they are.
_FILE_URI = re.compile(r"file:(?://([^/]*))?(/.*)", re.IGNORECASE | re.DOTALL)
_DRIVE = re.compile(r"/+([a-zA-Z])[:|](/.*)?", re.DOTALL)
_SHARE = re.compile(r"//+[^/]+/[^/]")
_UNTITLED = Path("/.treewright-untitled").absolute()
_BLOCK = 1 << 15


def path_of(uri: str) -> Path | None:
    """The file that a URI names, if it names one."""
    name = file_name(uri, windows=sys.platform == "win32")
    try:
        return None if name is None or b"\0" in os.fsencode(name) else Path(name)
    except UnicodeEncodeError:
        return None


def file_name(uri: str, *, windows: bool) -> str | None:
    """One name for all the ways in which clients spell a file's URI."""
    match = _FILE_URI.fullmatch(uri)
    if not match:
        return None
    host = "" if (match[1] or "").lower() == "localhost" else unquote(match[1] or "")
    name = unquote(match[2], errors="surrogateescape")
    if not windows:
        return None if host else posixpath.normpath("/" + name.lstrip("/"))
    name = (f"//{host}{name}" if host else name).replace("\\", "/")
    if drive := _DRIVE.fullmatch(name):
        return ntpath.normpath(f"{drive[1].upper()}:{drive[2] or '/'}")
    return ntpath.normpath("//" + name.lstrip("/")) if _SHARE.match(name) else None


def is_untitled(path: Path) -> bool:
    return path.is_relative_to(_UNTITLED)


class Document(NamedTuple):
    uri: str
    """As the client spells it."""
    version: int
    text: str


class Revision(NamedTuple):
    """A document, as what lies between the start and the end that it shares with its last text."""

    middle: Document
    head: int
    tail: int

    @classmethod
    def of(cls, old: Document | None, new: Document) -> "Revision":
        before, after = old.text if old else "", new.text
        head, tail, room = 0, 0, min(len(before), len(after)) - _BLOCK
        while head <= room and before[head : head + _BLOCK] == after[head : head + _BLOCK]:
            head += _BLOCK
        while head + tail <= room and _block(before, tail) == _block(after, tail):
            tail += _BLOCK
        return cls(new._replace(text=after[head : len(after) - tail]), head, tail)

    def applied(self, old: Document | None) -> Document:
        before = old.text if old else ""
        pieces = before[: self.head], self.middle.text, before[len(before) - self.tail :]
        return self.middle._replace(text="".join(pieces))


def _block(text: str, tail: int) -> str:
    return text[len(text) - tail - _BLOCK : len(text) - tail]


class Documents:
    """Kept here and not by pygls, whose copy goes wrong after a form feed or U+2028."""

    def __init__(self) -> None:
        self.encoding = "utf-16"
        self.open: dict[Path, Document] = {}
        self._last_edited = Lines("")

    def path(self, uri: str) -> Path | None:
        """Untitled text gets a made-up path. Other schemes, such as `git:`, get none."""
        if uri.startswith("untitled:"):
            # A suite that knows where it is to be saved belongs to the project there.
            intended = path_of(uri.replace("untitled:", "file:", 1))
            if intended and is_suite(intended):
                return intended
            return _UNTITLED / quote(uri, safe="", errors="replace")
        return path_of(uri)

    def open_path(self, uri: str) -> Path | None:
        """On saving an untitled suite, a client may open its file before it closes the draft."""
        path = self.path(uri)
        document = self.open.get(path) if path else None
        is_draft = uri.startswith("untitled:")
        return path if document and document.uri.startswith("untitled:") == is_draft else None

    def replace(self, path: Path, start: tuple[int, int], end: tuple[int, int], text: str) -> None:
        """Apply an edit between two positions of the client."""
        document = self.open[path]
        old = document.text
        lines = self._last_edited if self._last_edited.text is old else Lines(old)
        first, last = sorted(lines.offset(*each, self.encoding) for each in (start, end))
        new = "".join((old[:first], text, old[last:]))
        self.open[path] = document._replace(text=new)
        self._last_edited = lines.revised(new, first, len(old) - last)

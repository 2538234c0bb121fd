"""The editor's open documents, and the paths that their URIs stand for."""

import os
import re
import sys
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from treewright_server.positions import offset_at

# Not `urlsplit`: some clients leave `#` and `?` in file names as they are.
_FILE_URI = re.compile(r"file:(?://([^/]*))?(/.*)", re.IGNORECASE | re.DOTALL)
_DRIVE = re.compile(r"/[a-zA-Z]:")
_UNTITLED = Path("/.treewright-untitled").absolute()


def path_of(uri: str) -> Path | None:
    """The file that a URI names, if it names one."""
    match = _FILE_URI.fullmatch(uri)
    if not match:
        return None
    host = "" if match[1] in (None, "localhost") else unquote(match[1])
    name = unquote(match[2], errors="surrogateescape")
    if sys.platform == "win32":
        if host:
            name = f"//{host}{name}"
        elif _DRIVE.match(name):
            name = name[1].upper() + name[2:]
        else:
            return None
    elif host:
        return None
    try:
        return None if b"\0" in os.fsencode(name) else Path(os.path.normpath(name))
    except UnicodeEncodeError:
        return None


def is_untitled(path: Path) -> bool:
    return path.is_relative_to(_UNTITLED)


class Document(NamedTuple):
    uri: str
    """As the client spells it."""
    version: int
    text: str


class Documents:
    """Kept here and not by pygls, whose copy goes wrong after a form feed or U+2028."""

    def __init__(self) -> None:
        self.encoding = "utf-16"
        self.open: dict[Path, Document] = {}

    def path(self, uri: str) -> Path | None:
        """Untitled text gets a made-up path. Other schemes, such as `git:`, get none."""
        if uri.startswith("untitled:"):
            return _UNTITLED / quote(uri, safe="", errors="replace")
        return path_of(uri)

    def replace(self, path: Path, start: tuple[int, int], end: tuple[int, int], text: str) -> None:
        """Apply an edit between two positions of the client."""
        document = self.open[path]
        old = document.text
        first, last = sorted(offset_at(old, *each, self.encoding) for each in (start, end))
        self.open[path] = document._replace(text=old[:first] + text + old[last:])

"""Compiled families on disk, in the user's cache folder.

A file is named by its key and by the compiler's own source, and holds compressed JSON. zlib's
checksum shows damage. The cache is only ever a saving: any failure is a miss.
"""

import hashlib
import json
import os
import sys
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import metagrammar
from metagrammar.lalr import Parser
from treewright.version import __version__

MAX_BYTES = 200_000_000


def cache_folder() -> Path:
    if own := os.environ.get("TREEWRIGHT_CACHE"):
        return Path(own).absolute()
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home raises without a home)
    if general := os.environ.get("XDG_CACHE_HOME"):
        folder = Path(general)
    elif sys.platform == "win32":
        folder = Path(os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local")
    elif sys.platform == "darwin":
        folder = home / "Library" / "Caches"
    else:
        folder = home / ".cache"
    return folder.absolute() / "treewright"


@cache
def _compiler_digest() -> bytes:
    digest = hashlib.sha256(__version__.encode())
    for path in sorted(Path(metagrammar.__file__).parent.rglob("*")):
        if path.suffix in (".py", ".lark"):
            digest.update(path.read_bytes())
    return digest.digest()


def keep_tables() -> None:
    """Let the readers of metagrammars keep their parse tables here too."""
    Parser.store = FamilyCache("tables")


class FamilyCache:
    def __init__(self, subfolder: str = "families") -> None:
        self._folder = cache_folder() / subfolder
        self._pruned = False

    def _path(self, key: str) -> Path:
        return self._folder / hashlib.sha256(_compiler_digest() + key.encode()).hexdigest()[:40]

    def get(self, key: str) -> Any:
        try:
            path = self._path(key)
            stored = json.loads(zlib.decompress(path.read_bytes()))
            record = stored["record"] if stored["key"] == key else None
        except (OSError, ValueError, KeyError, TypeError, RecursionError, zlib.error):
            return None
        with suppress(OSError):
            path.touch()
        return record

    def put(self, key: str, record: object) -> None:
        with suppress(OSError, RecursionError):
            text = json.dumps({"key": key, "record": record}, separators=(",", ":"))
            self._folder.mkdir(parents=True, exist_ok=True)
            draft = self._folder / f"{os.urandom(8).hex()}.tmp"
            draft.write_bytes(zlib.compress(text.encode(), 1))
            draft.replace(self._path(key))
            if not self._pruned:
                self._pruned = True
                self._prune()

    def _prune(self) -> None:
        """What was used longest ago goes first."""
        files = [(path.stat(), path) for path in self._folder.iterdir()]
        room = MAX_BYTES
        for status, path in sorted(files, key=lambda file: -file[0].st_mtime_ns):
            room -= max(status.st_size, 4096)
            if room < 0:
                path.unlink(missing_ok=True)

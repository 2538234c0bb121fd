"""What is costly to compute, kept on disk in the user's cache folder.

A file is named by its key and by the source of the code that computed it. A checksum shows damage.
The cache is only ever a saving: any failure is a miss.
"""

import json
import math
import os
import re
import sys
import time
import zlib
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from parser_core.plain_data import fits
from treewright.version import __version__

if TYPE_CHECKING:
    from _hashlib import HASH

MAX_BYTES = 200_000_000
_PRUNING_SECONDS = 60
_DRAFT_SECONDS = 3600
"""An older draft is that of a process that was killed."""
_OWN_NAME = r"[0-9a-f]{40}|[0-9a-f]{16}\.tmp"

_pruned: dict[Path, float] = {}
"""When this process last pruned each folder. It takes a look at every file."""


def cache_folder() -> Path:
    """Only the user can put it in the working directory, which may be a stranger's project."""
    if own := os.environ.get("TREEWRIGHT_CACHE"):
        return Path(own).absolute()
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home raises without a home)
    folders = [Path(os.environ.get("XDG_CACHE_HOME", ""))]
    if sys.platform == "win32":
        folders += Path(os.environ.get("LOCALAPPDATA", "")), home / "AppData" / "Local"
    elif sys.platform == "darwin":
        folders.append(home / "Library" / "Caches")
    else:
        folders.append(home / ".cache")
    # Nothing can be made below the null device, so without a home nothing is kept.
    return next(filter(Path.is_absolute, folders), Path(os.devnull)) / "treewright"


def sha256(text: str) -> "HASH":
    import hashlib  # It loads OpenSSL, which a project without a cache can do without.

    return hashlib.sha256(text.encode(errors="surrogatepass"))


@cache
def _source_digest(package: str) -> bytes:
    digest = sha256(__version__)
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(package)
    sources = [spec.origin]
    if spec.submodule_search_locations:
        sources = [
            f"{folder}/{name}"
            for folder, _, names in os.walk(Path(spec.origin).parent)
            for name in names
            if name.endswith((".py", ".lark"))
        ]
    for source in sorted(sources):
        with open(source, "rb", buffering=0) as file:  # noqa: PTH123 (a Path each is slow)
            digest.update(file.read())
    return digest.digest()


def keep_tables() -> None:
    """Let the readers of metagrammars keep their parse tables here too."""
    from metagrammar.lalr import Parser

    Parser.store = DiskCache("tables")


class DiskCache:
    """A change in the source of one of `packages` (or modules) outdates all that it holds."""

    def __init__(
        self, subfolder: str = "families", packages: tuple[str, ...] = ("metagrammar",)
    ) -> None:
        self._folder = cache_folder() / subfolder
        self._packages = packages

    def _path(self, key: str) -> Path:
        source = b"".join(map(_source_digest, self._packages))
        name = sha256(source.hex() + key).hexdigest()[:40]
        return self._folder / name

    def has(self, key: str) -> bool:
        """It may still prove to be damaged."""
        return os.path.isfile(self._path(key))  # noqa: PTH113 (it never raises)

    def get(self, key: str, shape: object) -> Any:
        """A record of plain data with that shape, or None."""
        data = self.get_bytes(key)
        try:
            record = None if data is None else json.loads(zlib.decompress(data))
        except (ValueError, RecursionError, zlib.error):
            return None
        return record if fits(record, shape) else None

    def put(self, key: str, record: object) -> None:
        with suppress(RecursionError):
            text = json.dumps(record, separators=(",", ":"))
            self.put_bytes(key, zlib.compress(text.encode(), 1))

    def get_bytes(self, key: str) -> bytes | None:
        try:
            path = self._path(key)
            if not path.is_file():  # Opening a pipe would wait.
                return None
            with path.open("rb", buffering=0) as file:
                checksum, data = file.read(4), file.read()
        except OSError:
            return None
        if checksum != _checksum(path, data):
            return None
        with suppress(OSError):
            os.utime(path)
        return data

    def put_bytes(self, key: str, data: bytes) -> None:
        # First, as that makes room on a full disk.
        if time.monotonic() > _pruned.get(self._folder, -math.inf) + _PRUNING_SECONDS:
            _pruned[self._folder] = time.monotonic()
            self._prune()
        draft = self._folder / f"{os.urandom(8).hex()}.tmp"
        try:
            with suppress(OSError):
                path = self._path(key)
                self._folder.mkdir(parents=True, exist_ok=True)
                with draft.open("xb") as file:
                    file.write(_checksum(path, data))
                    file.write(data)
                if path.is_dir():
                    import shutil

                    shutil.rmtree(path, ignore_errors=True)
                # Windows refuses this while another process reads the same record there.
                draft.replace(path)
        finally:
            with suppress(OSError):
                draft.unlink()

    def _prune(self) -> None:
        """What was used longest ago goes first. Other processes may be doing the same."""
        files = []
        with suppress(OSError):
            for path in self._folder.iterdir():
                with suppress(OSError):
                    if re.fullmatch(_OWN_NAME, path.name):
                        files.append((path.lstat(), path))
        room, stale = MAX_BYTES, time.time() - _DRAFT_SECONDS
        for status, path in sorted(files, key=lambda file: -file[0].st_mtime_ns):
            room -= max(status.st_size, 4096)
            if room < 0 or (path.suffix == ".tmp" and status.st_mtime < stale):
                with suppress(OSError):
                    path.unlink()


def _checksum(path: Path, data: bytes) -> bytes:
    """It covers the name, so that a file cannot stand in for another."""
    return zlib.crc32(data, zlib.crc32(path.name.encode())).to_bytes(4, "big")

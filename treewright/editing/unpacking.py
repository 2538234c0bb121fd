"""Read-only copies of compressed files, which an editor could not open."""

import contextlib
import hashlib
import os
import stat
import sys
from pathlib import Path

from treewright.project.cache import cache_folder


def is_packed(path: Path) -> bool:
    return path.suffix.lower() == ".gz"


def is_unpacked_copy(path: Path) -> bool:
    return path.is_relative_to(_copies())


def unpacked_copy(path: Path, text: str) -> Path:
    """A file in the user's cache that holds `text`. Each packed file has one, kept up to date."""
    copy = _copies() / hashlib.sha256(os.fsencode(path)).hexdigest()[:16] / path.stem
    data = text.encode("utf-8", "replace")
    with contextlib.suppress(OSError):
        if copy.read_bytes() == data:
            return copy
    copy.parent.mkdir(parents=True, exist_ok=True)
    draft = copy.with_name(f".{os.getpid()}.tmp")
    try:
        draft.write_bytes(data)
        if sys.platform == "win32" and copy.exists():
            copy.chmod(stat.S_IWRITE)  # Windows replaces no read-only file.
        draft.replace(copy)
        copy.chmod(stat.S_IREAD)
    finally:
        draft.unlink(missing_ok=True)
    return copy


def _copies() -> Path:
    return cache_folder() / "unpacked"

"""A file that one process at a time may have. The system ends the lock with the process."""

import errno
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO


def open_locked(path: Path) -> BinaryIO | None:
    """For reading and writing; it is created if need be. None if another process has it."""
    while True:
        flags = os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0)
        file = os.fdopen(os.open(path, flags, 0o666), "r+b")
        if not _lock(file.fileno()):
            file.close()
            return None
        # Its last owner may have deleted it since it was opened here.
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(file.fileno()), path.stat()):
                return file
        file.close()


def delete_locked(file: BinaryIO, path: Path) -> None:
    """Closes it too. The file of the next owner is never hit."""
    with suppress(OSError):
        if sys.platform == "win32":
            file.close()  # Windows deletes no file that anyone has open.
        path.unlink()
    with suppress(OSError):
        file.close()


def _lock(descriptor: int) -> bool:
    """On a file system without locks, the work goes on unguarded."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True

"""Reading and writing files, with failures in one clear line."""

import errno
import io
import os
import re
import stat
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO, Self, cast
from unicodedata import normalize

from lexconverter.decoding import decode, normalize_lines
from parser_core import limits
from parser_core.problems import Span, TreewrightError

LOST = "\ufffd"
"""What an editor shows for a byte that is not UTF-8."""

_GZIP_MAGIC = b"\x1f\x8b"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS  # With a gzip header, which then has no date.
_BEST_PACKING = 1032
"""Deflate packs no better than by this factor."""
_HEAD_BYTES = 1 << 16
_SPOOLED_BYTES = 1 << 20
_REPLACING_WAITS = (0.01, 0.05, 0.2, 0.5, 1) if sys.platform == "win32" else ()
"""Windows replaces no file that is open, and scanners and indexers open each new one."""


class WriteError(TreewrightError):
    """The file is as it was."""


def absolute(path: str | os.PathLike[str]) -> Path:
    """Links are not followed: a file is known by the name that its user gave it."""
    return Path(os.path.normpath(Path(path).absolute()))


def existing(path: str | os.PathLike[str]) -> Path:
    found = absolute(path)
    if not os.path.exists(found):  # noqa: PTH110 (Path.exists raises on a name that is too long.)
        raise TreewrightError("there is no such file or folder", Span.start_of(str(found)))
    return found


def as_spelt_on_disk(path: Path) -> Path:
    """Accents in a name may be composed in one place, and not in the other."""
    if str(path).isascii() or os.path.lexists(path):
        return path
    folder, name = as_spelt_on_disk(path.parent), normalize("NFC", path.name)
    with suppress(OSError, ValueError):
        return next((p for p in folder.iterdir() if normalize("NFC", p.name) == name), path)
    return path


def shown(file: str | Path, relative_to: Path | None) -> str:
    if relative_to is None:
        return str(file)
    try:
        return os.path.relpath(file, relative_to)
    except ValueError:  # Another drive.
        return str(file)


def is_stream(path: Path) -> bool:
    """A pipe, a socket or a device."""
    try:
        return stat.S_IFMT(path.stat().st_mode) not in (stat.S_IFREG, stat.S_IFDIR)
    except (OSError, ValueError):
        return False


def require_no_stream(path: Path) -> None:
    """Reading one might never end, so only the command line may name it, and no project."""
    if is_stream(path):
        raise TreewrightError("this is a pipe or a device, not a file", Span.start_of(str(path)))


def read_bytes(path: Path, most: int = -1, *, streams: bool = False) -> bytes:
    """The content, unpacked if it is gzipped. With `streams`, it may be a pipe."""
    if not streams:
        require_no_stream(path)
    with read_failures(path), path.open("rb") as file:
        stream = unpacking(file)
        size = os.fstat(file.fileno()).st_size if stream is file else _unpacked_size(stream, most)
        return _within_limit(stream, most, path, size)


def unpacking(file: io.BufferedReader) -> io.BufferedIOBase:
    if file.peek(2)[:2] != _GZIP_MAGIC:
        return file
    import gzip

    return gzip.GzipFile(fileobj=file)


@contextmanager
def read_failures(path: Path) -> Iterator[None]:
    try:
        yield
        return
    except FileNotFoundError:
        reason = "there is no such file"
    except ValueError:
        reason = "no file can have this name"
    except (OSError, EOFError, zlib.error) as error:
        if os.path.isdir(path):  # noqa: PTH112 (it never raises)
            reason = "this is a folder, not a file"
        elif isinstance(error, OSError) and error.strerror:
            reason = f"the file cannot be read: {error.strerror}"
        else:
            reason = "the gzipped file is cut short or damaged"
    raise TreewrightError(reason, Span.start_of(str(path)))


def _within_limit(stream: io.BufferedIOBase, most: int, path: Path, size: int) -> bytes:
    """A pipe or a device has no `size`, and may have no end."""
    if most >= 0:
        return stream.read(most)
    megabytes, blocks = limits.current().file_size, []
    room = megabytes * 1_000_000
    while size <= room and (block := stream.read(size or _SPOOLED_BYTES)):
        blocks.append(block)
        room, size = room - len(block), 0
    if size > room:
        message = f"the file has more than {megabytes:,} MB{limits.advice('file_size')}"
        raise TreewrightError(message, Span.start_of(str(path)), "limit")
    return b"".join(blocks)


def _unpacked_size(stream: io.BufferedIOBase, most: int) -> int:
    """Counted first if it may be too large, so that a refusal takes no memory."""
    room, size = limits.current().file_size * 1_000_000, 0
    if most < 0 and os.fstat(stream.fileno()).st_size * _BEST_PACKING > room:
        while size <= room and (block := stream.read(_SPOOLED_BYTES)):
            size += len(block)
        stream.seek(0)
    return size


def read_text(path: Path, *, streams: bool = False) -> str:
    return decode(read_bytes(path, streams=streams), str(path))


def with_lost_letters(text: str, path: Path) -> str:
    """An editor's text, with those letters from the file that the editor could not read."""
    try:
        data = read_bytes(path)
        shown = normalize_lines(data.decode("utf-8", "replace"))
        true = decode(data, str(path))
    except TreewrightError:
        return text
    if len(shown) != len(true):
        return text
    # By whole lines where they are unchanged, as two words may have lost different letters.
    for pattern in (re.compile(r".+"), re.compile(rf"[\w{LOST}]+")):
        known = {m[0]: true[m.start() : m.end()] for m in pattern.finditer(shown) if LOST in m[0]}
        text = _replaced(text, pattern, known)
    return text


def _replaced(text: str, pattern: re.Pattern[str], known: dict[str, str]) -> str:
    return pattern.sub(lambda match: known.get(match[0], match[0]), text) if LOST in text else text


def read_head(path: Path) -> str:
    """Enough of a file to tell its kind; nothing if it is not text."""
    try:
        data = read_bytes(path, _HEAD_BYTES)
    except TreewrightError:
        return ""
    # The cut may fall inside a character.
    for end in range(len(data), len(data) - 4, -1):
        try:
            return decode(data[:end], str(path))
        except TreewrightError:
            continue
    return ""


def write_atomically(path: Path, text: str) -> None:
    """The file is either as it was, or whole. A name that ends in `.gz` is gzipped."""
    with Draft(path) as draft:
        draft.write(text)
        draft.publish()


class Draft:
    """Text on its way to a file or a stream, where nothing shows until it is published.

    It waits on disk, so it may be of any size. A name that ends in `.gz` is gzipped.
    """

    def __init__(self, target: Path | BinaryIO) -> None:
        self._target = target
        self._beside: Path | None = None
        self._packer = packer_for(target) if isinstance(target, Path) else None
        self._file: BinaryIO
        with self._failures():
            if isinstance(target, Path) and target.is_dir():
                raise IsADirectoryError(errno.EISDIR, "it is a folder")
            if isinstance(target, Path) and is_replaceable(target):
                real = Path(os.path.realpath(target))
                self._beside = real.with_name(f".{real.name[:100]}.{os.urandom(4).hex()}.tmp")
                self._file = self._beside.open("xb")
            else:
                import tempfile

                self._file = cast(BinaryIO, tempfile.SpooledTemporaryFile(_SPOOLED_BYTES))  # noqa: SIM115

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):  # On a full disk; what is still buffered is not wanted.
            self._file.close()
        if self._beside:
            with suppress(OSError):
                self._beside.unlink()

    def write(self, text: str) -> None:
        self.write_bytes(text.encode("utf-8", "replace"))

    def write_bytes(self, data: bytes) -> None:
        with self._failures():
            self._file.write(self._packer.compress(data) if self._packer else data)

    def publish(self) -> None:
        target = self._target
        with self._failures():
            if self._packer:
                self._file.write(self._packer.flush())
            self._file.flush()
            if not isinstance(target, Path):
                self._copy_to(target)
            elif self._beside is None:
                with target.open("ab") as device:
                    self._copy_to(device)
            else:
                put_in_place(self._file, self._beside, target)

    def _copy_to(self, stream: BinaryIO) -> None:
        self._file.seek(0)
        while data := self._file.read(_SPOOLED_BYTES):
            stream.write(data)
        stream.flush()

    def _failures(self) -> AbstractContextManager[None]:
        return write_failures(self._target) if isinstance(self._target, Path) else nullcontext()


def packer_for(path: Path) -> "zlib._Compress | None":
    return zlib.compressobj(wbits=_GZIP_WINDOW) if path.suffix == ".gz" else None


def put_in_place(file: BinaryIO, name: Path, target: Path) -> None:
    """The open and flushed `file`, which has that `name`, is closed and becomes the target."""
    os.fsync(file.fileno())
    file.close()
    with suppress(OSError):  # It is new, or the file system has no modes.
        name.chmod(target.stat().st_mode)
    real = os.path.realpath(target)
    for seconds in _REPLACING_WAITS:
        with suppress(PermissionError):
            name.replace(real)
            return
        time.sleep(seconds)
    name.replace(real)


@contextmanager
def write_failures(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = error.strerror if path.parent.is_dir() else "its folder does not exist"
        message = f"the file cannot be written: {reason}"
        raise WriteError(message, Span.start_of(str(path))) from None


def is_replaceable(path: Path) -> bool:
    """Not a device or a pipe, nor `/dev/stdout`, even if that leads to a file."""
    if path.match("/dev/std*") or path.match("/dev/fd/*") or path.match("/proc/*/fd/*"):
        return False
    return path.is_file() or not path.exists()


def is_same_file(first: Path, second: Path) -> bool:
    """By any name or link, and whether or not it exists yet."""
    try:
        return first.samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)

"""Reading and writing files, with failures in one clear line."""

import errno
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Self, cast
from unicodedata import normalize

from lexconverter.decoding import decode, normalize_lines
from parser_core import limits
from parser_core.problems import Span, TreewrightError

if TYPE_CHECKING:
    from gzip import GzipFile

LOST = "\ufffd"
"""What an editor shows for a byte that is not UTF-8."""

_GZIP_MAGIC = b"\x1f\x8b"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS  # With a gzip header, which then has no date.
_BEST_PACKING = 1032
"""Deflate packs no better than by this factor."""
_HEAD_BYTES = 1 << 16
_SPOOLED_BYTES = 1 << 20


def absolute(path: str | os.PathLike[str]) -> Path:
    """Links are not followed: a file is known by the name that its user gave it."""
    return Path(os.path.normpath(Path(path).absolute()))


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


def read_bytes(path: Path, most: int = -1) -> bytes:
    """The content, unpacked if it is gzipped."""
    try:
        with path.open("rb") as stream:
            if stream.peek(2)[:2] != _GZIP_MAGIC:
                return _within_limit(stream, most, path, os.fstat(stream.fileno()).st_size)
            import gzip

            with suppress(EOFError, zlib.error, gzip.BadGzipFile):
                unpacked = gzip.GzipFile(fileobj=stream)
                return _within_limit(unpacked, most, path, _unpacked_size(unpacked, most))
        reason = "the gzipped file is cut short or damaged"
    except FileNotFoundError:
        reason = "there is no such file"
    except IsADirectoryError:
        reason = "this is a folder, not a file"
    except OSError as error:
        reason = f"the file cannot be read: {error.strerror}"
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


def _unpacked_size(stream: "GzipFile", most: int) -> int:
    """Counted first if it may be too large, so that a refusal takes no memory."""
    room, size = limits.current().file_size * 1_000_000, 0
    if most < 0 and os.fstat(stream.fileno()).st_size * _BEST_PACKING > room:
        while size <= room and (block := stream.read(_SPOOLED_BYTES)):
            size += len(block)
        stream.rewind()
    return size


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))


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
        self._packer = None
        self._file: BinaryIO
        with self._failures():
            if isinstance(target, Path) and target.is_dir():
                raise IsADirectoryError(errno.EISDIR, "it is a folder")
            if isinstance(target, Path) and _is_replaceable(target):
                real = Path(os.path.realpath(target))
                self._beside = real.with_name(f".{real.name[:100]}.{os.urandom(4).hex()}.tmp")
                self._file = self._beside.open("xb")
            else:
                import tempfile

                self._file = cast(BinaryIO, tempfile.SpooledTemporaryFile(_SPOOLED_BYTES))  # noqa: SIM115
        if isinstance(target, Path) and target.suffix == ".gz":
            self._packer = zlib.compressobj(wbits=_GZIP_WINDOW)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):  # On a full disk; what is still buffered is not wanted.
            self._file.close()
        if self._beside:
            self._beside.unlink(missing_ok=True)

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
                os.fsync(self._file.fileno())
                self._file.close()
                if target.exists():
                    self._beside.chmod(target.stat().st_mode)
                self._beside.replace(os.path.realpath(target))

    def _copy_to(self, stream: BinaryIO) -> None:
        self._file.seek(0)
        while data := self._file.read(_SPOOLED_BYTES):
            stream.write(data)
        stream.flush()

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            path = self._target
            if not isinstance(path, Path):
                raise
            reason = error.strerror if path.parent.is_dir() else "its folder does not exist"
            message = f"the file cannot be written: {reason}"
            raise TreewrightError(message, Span.start_of(str(path))) from None


def _is_replaceable(path: Path) -> bool:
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

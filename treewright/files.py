"""Reading and writing files, with failures in one clear line."""

import gzip
import os
import zlib
from pathlib import Path

from lexconverter.decoding import decode
from parser_core.problems import Span, TreewrightError

_GZIP_MAGIC = b"\x1f\x8b"
_HEAD_BYTES = 1 << 16


def absolute(path: str | os.PathLike[str]) -> Path:
    """Links are not followed: a file is known by the name that its user gave it."""
    return Path(os.path.normpath(Path(path).absolute()))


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
                return stream.read(most)
            return gzip.GzipFile(fileobj=stream).read(most)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        reason = "the gzipped file is cut short or damaged"
    except FileNotFoundError:
        reason = "there is no such file"
    except IsADirectoryError:
        reason = "this is a folder, not a file"
    except OSError as error:
        reason = f"the file cannot be read: {error.strerror}"
    raise TreewrightError(reason, Span.start_of(str(path)))


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))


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
    data = text.encode("utf-8", "replace")
    if path.suffix == ".gz":
        data = gzip.compress(data, mtime=0)
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A device or a pipe cannot be replaced.
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        reason = "its folder does not exist" if not path.parent.is_dir() else error.strerror
        raise TreewrightError(
            f"the file cannot be written: {reason}", Span.start_of(str(path))
        ) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)

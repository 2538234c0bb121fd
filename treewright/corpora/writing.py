"""An output file that grows under another name, and gets its own when it is whole."""

import os
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from parser_core.problems import Span, TreewrightError
from treewright.files import _GZIP_WINDOW, _is_replaceable


def beside(output: Path, suffix: str) -> Path | None:
    """None for a device or a pipe."""
    return Path(os.path.realpath(output) + suffix) if _is_replaceable(output) else None


@contextmanager
def growing(output: Path) -> Iterator[Callable[[str], None]]:
    """Unlike a `Draft`, it can be read meanwhile, and a killed run leaves no litter for good."""
    part = beside(output, ".part")
    packer = zlib.compressobj(wbits=_GZIP_WINDOW) if output.suffix == ".gz" else None
    with _failures(output):
        file = part.open("wb") if part else output.open("ab")

    def write(text: str) -> None:
        data = text.encode("utf-8", "replace")
        with _failures(output):
            file.write(packer.compress(data) if packer else data)
            file.flush()

    try:
        yield write
        with _failures(output):
            file.write(packer.flush() if packer else b"")
            file.flush()
            if part:
                os.fsync(file.fileno())
                file.close()
                if output.exists():
                    part.chmod(output.stat().st_mode)
                part.replace(os.path.realpath(output))
    finally:
        with suppress(OSError):
            file.close()
            if part and not part.stat().st_size:
                part.unlink()


@contextmanager
def _failures(output: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = error.strerror if output.parent.is_dir() else "its folder does not exist"
        message = f"the file cannot be written: {reason}"
        raise TreewrightError(message, Span.start_of(str(output))) from None

"""An output file that grows under another name, and gets its own when it is whole."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from treewright.files import is_replaceable, packer_for, put_in_place, write_failures


def beside(output: Path, suffix: str) -> Path | None:
    """None for a device or a pipe."""
    return Path(os.path.realpath(output) + suffix) if is_replaceable(output) else None


@contextmanager
def growing(output: Path) -> Iterator[Callable[[str], None]]:
    """Unlike a `Draft`, it can be read meanwhile, and a killed run leaves no litter for good."""
    part, packer = beside(output, ".part"), packer_for(output)
    with write_failures(output):
        if part:
            part.unlink(missing_ok=True)  # It might be a link to any file, or a pipe.
        file = part.open("xb") if part else output.open("ab")

    def write(text: str) -> None:
        data = text.encode("utf-8", "replace")
        with write_failures(output):
            file.write(packer.compress(data) if packer else data)
            file.flush()

    try:
        yield write
        with write_failures(output):
            file.write(packer.flush() if packer else b"")
            file.flush()
            if part:
                put_in_place(file, part, output)
    finally:
        with suppress(OSError):
            file.close()
        with suppress(OSError):
            if part and not part.stat().st_size:
                part.unlink()

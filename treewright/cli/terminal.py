"""What standard output can show."""

import shutil
import sys


def columns() -> int | None:
    """None for a file or a pipe."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


def lacks_unicode() -> bool:
    return not (sys.stdout.encoding or "").lower().startswith("utf")

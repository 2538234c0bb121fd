"""A project can name any file, by a path or a link. That must not get the file changed."""

import os
from collections.abc import Iterable
from pathlib import Path

from parser_core.problems import Span, TreewrightError


def is_within(path: Path, folders: Iterable[Path]) -> bool:
    """With all links followed."""
    real = Path(os.path.realpath(path))
    return any(real.is_relative_to(os.path.realpath(folder)) for folder in folders)


def require_own(output: Path, root: Path) -> None:
    """For an output whose name the user did not choose."""
    if not is_within(output, [root]):
        message = f"'{output.name}' leads outside the project, to {os.path.realpath(output)}"
        raise TreewrightError(message, Span.start_of(str(output)), "output-exists")

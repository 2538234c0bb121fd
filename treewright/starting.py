"""A new project: a copy of the small grammar of English."""

import os
from contextlib import suppress
from pathlib import Path

from parser_core.problems import Span, TreewrightError
from parser_core.wording import listing, quoted
from treewright.files import absolute
from treewright.project.settings import PROJECT_FILE

_PACKAGE = Path(__file__).resolve().parent
# Where setup.py puts the example in a wheel, and where it is in a checkout.
_EXAMPLES = (_PACKAGE / "example", _PACKAGE.parent / "examples" / "english")
_SUFFIXES = {".lex", ".mac", ".md", ".mg", ".mph", ".snap", ".suite", ".toml"}


def init(folder: Path) -> list[Path]:
    """Writes all the files of the project or none, and returns them. Nothing is overwritten."""
    folder = absolute(folder)
    place = Span.start_of(str(folder))
    contents = {folder / source.name: source.read_bytes() for source in _example()}
    if taken := [path.name for path in contents if os.path.lexists(path)]:
        message = f"the folder already has {listing(quoted(taken))}, so nothing was written"
        raise TreewrightError(message, place)
    written: list[Path] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, content in contents.items():
            with path.open("xb") as stream:
                written.append(path)
                stream.write(content)
    except OSError as error:
        for path in written:
            with suppress(OSError):
                path.unlink()
        reason = "this is a file, not a folder" if os.path.isfile(folder) else error.strerror  # noqa: PTH113
        raise TreewrightError(f"the project cannot be written: {reason}", place) from None
    return written


def _example() -> list[Path]:
    for folder in _EXAMPLES:
        if (folder / PROJECT_FILE).is_file():
            return sorted(path for path in folder.iterdir() if path.suffix in _SUFFIXES)
    raise TreewrightError("the example project is missing: install Treewright again")

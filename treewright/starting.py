"""A new project: a copy of the small grammar of English."""

import os
from contextlib import ExitStack
from pathlib import Path

from parser_core.problems import Span, TreewrightError
from parser_core.wording import listing, quoted
from treewright.files import Draft, absolute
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
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "this is a file, not a folder" if os.path.isfile(folder) else error.strerror  # noqa: PTH113
        raise TreewrightError(f"the project cannot be written: {reason}", place) from None
    with ExitStack() as stack:
        drafts = {path: stack.enter_context(Draft(path)) for path in contents}
        for path, draft in drafts.items():
            draft.write_bytes(contents[path])
        with ExitStack() as undo:
            for path, draft in drafts.items():
                undo.callback(path.unlink, missing_ok=True)
                draft.publish()
            undo.pop_all()
    return list(contents)


def _example() -> list[Path]:
    for folder in _EXAMPLES:
        if (folder / PROJECT_FILE).is_file():
            return sorted(path for path in folder.iterdir() if path.suffix in _SUFFIXES)
    raise TreewrightError("the example project is missing: install Treewright again")

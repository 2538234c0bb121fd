"""SMG metagrammars. Each is one file, and always a grammar; `metagrammars` is about XMG's."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from parser_core.problems import Span, TreewrightError
from treewright.project.sources import Sources

if TYPE_CHECKING:
    from metagrammar.smg.compilation import SmgCompilation

SMG_SUFFIX = ".smg"

_CLASS = re.compile(r"^[^%#\n]*\bclass\s", re.MULTILINE)
_OTHER_FORMATS = (
    (re.compile(r"\A\s*<[?!\w]"), "XML"),
    (re.compile(r"^[ \t]*\*ENTRY\b", re.MULTILINE), "a lemma lexicon"),
)


def is_smg(path: Path) -> bool:
    return path.suffix.lower() == SMG_SUFFIX


def is_blank_smg(sources: Sources, path: Path) -> bool:
    """A file that has just been made is no rival to the grammar beside it."""
    try:
        return is_smg(path) and not _CLASS.search(sources.text(path))
    except TreewrightError:
        return False


def read_smg(sources: Sources, path: Path) -> "SmgCompilation":
    """Raises if the file cannot be read at all. No class is crossed yet."""
    from metagrammar.smg.compilation import SmgCompilation

    return sources.computed(
        path, "smg", lambda: SmgCompilation.of_text(sources.text(path), str(path))
    )


def usable_smg(sources: Sources, path: Path) -> "SmgCompilation":
    """Raises too if it has no class."""
    compilation = read_smg(sources, path)
    if compilation.program.classes:
        return compilation
    text, whole = sources.text(path), Span.start_of(str(path))
    for pattern, name in _OTHER_FORMATS:
        if pattern.search(text):
            raise TreewrightError(f"this is {name}, not an SMG metagrammar", whole, "wrong-kind")
    for problem in compilation.document.problems:
        message = f"no class of this file can be read: {problem.message}"
        raise TreewrightError(message, problem.span, problem.code)
    message = "the file has no class" if text.strip() else "the file is empty"
    raise TreewrightError(message, whole, "empty-file")

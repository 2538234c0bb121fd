"""Signs that a file is not in the encoding that it was read in, here or by the editor."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from lexconverter.decoding import guessed_bytes
from parser_core.problems import Problem, Span, TreewrightError
from treewright.files import LOST, read_bytes
from treewright.project.sources import Sources

_LARGE = 1_000_000
# A byte that is not UTF-8 stands as U+DC00 plus its value.
_NOT_WESTERN = (
    r"([\udc80-\udc9f\udca1-\udcff])(?!\1)[\udc80-\udc9f\udca1-\udcff]{3}"  # Another alphabet.
    r"|(?<=[a-z])[\udc8a\udc8e\udc9f]"  # Mac letters, which Windows has as capitals.
    r"|(?<=[A-Za-z])[\udc80-\udc84\udc86-\udc89\udc8d\udc8f\udc90\udc9d\udca1-\udca9\udcb1-\udcb3"
    r"\udcb6\udcb9\udcbc-\udcbf](?=[a-z])"  # A sign inside a word.
)
# A file in Windows-1252 with no other accent is valid UTF-8.
_ACCENT_AND_MARKS = [f"{a}\xa0{mark}".encode("cp1252").decode() for a in "àèé" for mark in "\xa0»œ"]
_TWICE_ENCODED = re.compile("Ã[\x80-\x9f¡-¿]")


def encoding_problems(
    sources: Sources, paths: Iterable[Path], *, only_small: bool = False
) -> list[Problem]:
    """`only_small` spares a parse the second reading of a large file."""
    problems = []
    for path in paths:
        with suppress(TreewrightError):  # What cannot be read is reported by its reader.
            if not only_small or sources.size(path) < _LARGE:
                key = "encoding", sources.first_restored(path) is None
                problems += sources.computed(path, key, partial(_doubts, sources, path))
    return problems


def _doubts(sources: Sources, path: Path) -> list[Problem]:
    text = sources.text(path)

    def doubt(start: int, end: int, message: str) -> list[Problem]:
        line, before = text.count("\n", 0, start) + 1, text.rfind("\n", 0, start)
        span = Span(str(path), line, start - before, line, end - before)
        return [Problem("encoding", "warning", message, span)]

    if text.isascii():
        return []
    if (at := sources.first_restored(path)) is not None:
        message = (
            "the editor has opened this file as UTF-8, but it is in Windows-1252; reopen it in "
            "that encoding before you save it, or its accented letters are lost"
        )
        return doubt(at, at + 1, message)
    if (at := text.find(LOST)) >= 0:
        message = f"'{LOST}' stands for a letter that was lost in a change of encoding"
        return doubt(at, at + 1, message)
    if "Ã" in text and (found := _TWICE_ENCODED.search(text)):
        meant = found[0].encode("latin-1").decode()
        message = f"'{found[0]}' looks like '{meant}', read as Latin-1 and saved as UTF-8 again"
        return doubt(*found.span(), message)
    for character in filter(text.__contains__, _ACCENT_AND_MARKS):
        if found := re.search(rf"(?<=[A-Za-z]){character}", text):
            meant = character.encode().decode("cp1252")
            message = f"'{character}' is read as UTF-8; if it is '{meant}', save the file as UTF-8"
            return doubt(*found.span(), message)
    guessed = guessed_bytes(read_bytes(path)) if sources.is_on_disk(path) else None
    if guessed and (found := re.search(_NOT_WESTERN, guessed)):
        message = (
            f"this file is not in UTF-8, and as Windows-1252 it has '{text[slice(*found.span())]}' "
            "here; if that is not what you wrote, save the file as UTF-8"
        )
        return doubt(*found.span(), message)
    return []
